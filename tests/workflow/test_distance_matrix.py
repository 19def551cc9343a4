import math

import numpy as np
import pyarrow.parquet as pq
import pytest

from gmorph.distances.common import Common
from gmorph.files.tables import read_tsv
from gmorph.report.pictures.heatmap import write_heatmap
from gmorph.repository.distances import knowledge
from gmorph.repository.distances.checking import stored_faults
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.results import YES
from gmorph.repository.store.distances import Finding, stored_findings
from tests.distances.brute import brute_distance


def distances(repository, **settings):
    return DistanceMatrix(repository.make("distance_tables", "neighbours", **settings))


def true_distances(results, metric):
    graphs = [results.packed(name) for name in results.names]
    return np.array([[brute_distance(a, b, metric) for b in graphs] for a in graphs])


def stored(results):
    return [finding[:5] for finding in stored_findings(results.store, "md").new_records()]


@pytest.mark.parametrize(
    ("metric", "settings"),
    [
        ("md", {"relation": "sepi"}),
        ("md", {"relation": "siso"}),
        ("md", {"constraints": {"keep": ["A"]}}),
        ("d", {"relation": "sepi"}),
        ("d", {"relation": "epi"}),
        ("m", {"relation": "sepi"}),
    ],
)
def test_bounds_hold_without_time_and_meet_with_it(repository, metric, settings):
    repository.add_random(8)
    repository.add("inflow", "> A")
    repository.add("same_inflow", "> B")
    results = repository.run(metric=metric, distance_share=0, **settings)
    truth = true_distances(results, metric)
    rough = distances(repository, metric=metric, distance_share=0, **settings)
    assert (rough.lower <= truth).all() and (truth <= rough.upper).all()
    assert (metric == "m") == (math.inf in truth)
    if metric == "md":
        assert (rough.lower == rough.upper)[results.status == YES].all()

    tight = distances(repository, metric=metric, **settings)
    assert (tight.lower == truth).all() and (tight.upper == truth).all()


@pytest.mark.parametrize("metric", ["md", "m"])
def test_bounds_hold_where_a_run_is_split_into_groups(repository, monkeypatch, metric):
    monkeypatch.setattr(knowledge, "_MOST_IN_ONE_GROUP", 3)
    monkeypatch.setattr(knowledge, "_GROUP_SIZE", 3)
    repository.add_random(12)
    matrix = distances(repository, metric=metric, relation="sepi" if metric == "md" else "epi")
    results = repository.results()
    truth = true_distances(results, metric)
    assert (matrix.lower <= truth).all() and (truth <= matrix.upper).all()
    assert np.array_equal(matrix.lower, matrix.lower.T)
    assert np.array_equal(matrix.upper, matrix.upper.T)
    orders = np.array([model.species + model.reactions for model in results.models])
    reduces = results.status == YES
    for a, b, shared in np.argwhere(reduces[:, None] & reduces):
        assert matrix.upper[a, b] <= orders[a] + orders[b] - 2 * orders[shared]

    rows = pq.read_table(repository.outdir / "distances.parquet").to_pylist()
    assert len(rows) == math.comb(12, 2)
    for row in rows:
        pair = results.index(row["first"]), results.index(row["second"])
        assert (row["distance"], row["distance_lower"]) == (matrix.upper[pair], matrix.lower[pair])


def test_findings_are_kept_and_checked(repository):
    repository.add_random(8)
    results = repository.run()
    assert distances(repository).summary["mean_gap"] == 0
    findings = stored(results)
    assert findings and set(stored_faults(results)) == {None}

    assert distances(repository, seed=1).summary["mean_gap"] == 0
    assert stored(results) == findings

    graphs = results.class_graphs[:2]
    wrong = Common(1, *(np.zeros(graph.order, np.int32) for graph in graphs))
    stored_findings(results.store, "md").add([Finding(*results.class_digests[:2], 9, 0, *wrong)])
    assert sum(map(bool, stored_faults(results))) == 1


def test_files(repository):
    repository.add("one step", "A > B")
    repository.add("two_steps", "A > B", "B > C")
    repository.add("$three$", "A > B", "B > C", "C > D")
    distances(repository)
    out = repository.outdir

    def row(file):
        return next(row for row in read_tsv(out / file) if row["model"] == "one step")

    assert row("distance.tsv") == row("distance_lower.tsv")
    assert row("distance.tsv") == {
        "model": "one step",
        "one step": "0",
        "two_steps": "2",
        "$three$": "4",
    }
    assert row("distance_normalised.tsv")["two_steps"] == "0.4"
    nearest = row("neighbours.tsv")
    assert [nearest[key] for key in ("neighbour", "exact", "rank_proved")] == [
        "two_steps",
        "yes",
        "yes",
    ]
    tree = (out / "clustering.nwk").read_text()
    assert "'two_steps':0.142857" in tree and "'one step':0.242857" in tree
    write_heatmap(repository.results(), out / "distance_heatmap.svg")
    assert "$three$" in (out / "distance_heatmap.svg").read_text()


def test_files_of_a_single_model(repository):
    repository.add("alone", "A > B")
    assert distances(repository).summary["pairs"] == 0
    assert (repository.outdir / "clustering.nwk").read_text() == "alone;\n"
    assert not list(read_tsv(repository.outdir / "neighbours.tsv"))
