import json
import random
import shutil
from pathlib import Path

import networkx as nx
import pytest

from gmorph.errors import InputError
from gmorph.files.convention import Convention
from gmorph.methods import catalog as catalogs
from gmorph.methods.catalog import build_catalog, find_matches, read_catalog, write_catalog

SIR = Path(__file__).parents[2] / "examples" / "epidemics" / "sir.xml"


def fork(first, second, names="rab"):
    root, a, b = names
    return nx.DiGraph([(root, a, {"stoichiometry": first}), (root, b, {"stoichiometry": second})])


def store(path, **graphs):
    entries = [catalogs.make_entry(name, graph) for name, graph in graphs.items()]
    write_catalog(catalogs.Catalog(Convention(), catalogs._coder(), entries), path)
    return read_catalog(path)


def test_stoichiometry_narrows_the_matches_and_guides_the_renaming(tmp_path):
    known = {"plain": fork(1, 1), "double": fork(2, 1), "free": fork(None, 0.5)}
    catalog = store(tmp_path / "c.json", **known, chain=nx.DiGraph(["ab", "bc"]))
    assert [match.model for match in find_matches(catalog, fork(1, 2))] == list(known)
    for name, query in (("double", fork(1, 2, "sxy")), ("free", fork(0.5, None, "sxy"))):
        (match,) = find_matches(catalog, query, stoichiometry=True)
        assert (match.model, match.renaming) == (name, {"s": "r", "x": "b", "y": "a"})


def test_shared_ids_stay_where_they_can(tmp_path):
    catalog = store(tmp_path / "c.json", known=fork(1, 1))
    for names in ("rax", "rxa"):
        (match,) = find_matches(catalog, fork(1, 1, names))
        assert match.renaming == {"r": "r", "a": "a", "x": "b"}


def test_a_catalogue_survives_a_change_of_igraph(tmp_path, monkeypatch):
    rng = random.Random(0)
    graphs = {f"g{seed}": nx.gnm_random_graph(9, 16, seed, directed=True) for seed in range(10)}
    with monkeypatch.context() as other:
        other.setattr(catalogs, "version", lambda _: "0.1")
        other.setattr(catalogs, "canonical_positions", lambda _: rng.sample(range(9), 9))
        catalog = store(tmp_path / "c.json", **graphs)
    for name, graph in graphs.items():
        (match,) = find_matches(catalog, nx.relabel_nodes(graph, str))
        assert match.model == name
        renamed = {(match.renaming[str(u)], match.renaming[str(v)]) for u, v in graph.edges}
        assert renamed == set(graph.edges)


def test_build_skips_unusable_models_and_takes_graph_files(tmp_path):
    (tmp_path / "bad.xml").write_text("<sbml")
    (tmp_path / "arc.edges").write_text("a b\n")
    with pytest.warns(UserWarning, match="skipped .*bad.xml"):
        with pytest.raises(InputError, match="no usable model"):
            build_catalog([tmp_path], Convention())
        shutil.copy(SIR, tmp_path)
        catalog = build_catalog([tmp_path, tmp_path / "arc.edges"], Convention())
    assert [entry.name for entry in catalog.entries] == ["arc", "sir"]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda stored: stored.update(format_version=99), "has format 99"),
        (lambda stored: stored.pop("format"), "not a catalogue"),
        (lambda stored: stored.pop("models"), "damaged"),
        (lambda stored: stored["models"][0].update(arcs=[[0, 1, float("inf")]]), "damaged"),
        (lambda stored: stored["models"][0]["vertices"].pop(), "damaged"),
        (lambda stored: stored["models"][0]["stoichiometry"].pop(), "damaged"),
    ],
)
def test_a_damaged_catalogue_is_refused(tmp_path, damage, message):
    store(path := tmp_path / "c.json", known=fork(1, 1))
    damage(stored := json.loads(path.read_text()))
    path.write_text(json.dumps(stored))
    with pytest.raises(InputError, match=message):
        read_catalog(path)
