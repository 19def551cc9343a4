"""The steps of a run, one after the other, against brute force."""

import itertools
import time

import networkx as nx
import numpy as np
import pyarrow.parquet as pq
import pytest

from benchmarks.running import searches, statuses
from gmorph import read_model
from gmorph.errors import GmorphError, InputError, SettingError, SoundnessError
from gmorph.files.tables import read_tsv
from gmorph.graphs.check import RELATIONS, find_fault
from gmorph.graphs.packed import pack
from gmorph.repository.pairs import rounds, schedule
from gmorph.repository.pairs.solver import Solver
from gmorph.repository.results import NO, STATUS_NAMES, UNKNOWN, YES, Results
from gmorph.repository.store.answers import SearchRow
from gmorph.repository.verification import Verification
from gmorph.search.batch.rows import BatchSearch
from gmorph.search.problem import Decision, Limits
from tests.oracle import reduces


def give_up_below(monkeypatch, seconds):
    """Make every search hard: it needs a limit of `seconds`."""
    monkeypatch.setattr(rounds, "has_batches", lambda _: False)
    decide = Solver.decide

    def hard(solver, source, target, limits, hint):
        enough = limits.seconds >= seconds
        return decide(solver, source, target, limits, hint) if enough else Decision("unknown")

    monkeypatch.setattr(Solver, "decide", hard)


def take_share_of_limit(monkeypatch, share):
    """Make every search give up, and be recorded as taking this share of its limit."""
    monkeypatch.setattr(rounds, "has_batches", lambda _: False)

    def outcome(solver, source, target, limits, related):
        return "unknown native", share * limits.seconds, np.zeros(0, np.int32)

    monkeypatch.setattr(Solver, "outcome", outcome)


def store(results, source, target, status, image=(), method="test"):
    searches, (a, b) = results.searches(), results.class_of[[*map(results.index, (source, target))]]
    found = np.int32([b]), np.uint8([0]), np.float32([0]), 0, np.int32(image)
    searches.rows.add([SearchRow(searches.key_list, a, f"{STATUS_NAMES[status]} {method}", *found)])


@pytest.mark.parametrize("relation", RELATIONS)
def test_answers_mappings_and_hierarchy_agree_with_brute_force(repository, relation):
    repository.add_random(24)
    repository.add("copy", "Y > X")
    repository.add("original", "A > B")
    results = repository.run(relation=relation)
    packed = {name: pack(read_model(repository.models / f"{name}.xml")) for name in results.names}
    table = statuses(repository.outdir)
    assert list(table) == list(itertools.permutations(results.names, 2))
    for (source, target), status in table.items():
        assert status == ("yes" if reduces(packed[source], packed[target], relation) else "no")
        if status == "yes":
            image = results.image(source, target)
            assert find_fault(packed[source], packed[target], image, relation) is None
    assert results.decided_by("copy", "original") == "isomorphism"
    assert results.mapping("copy", "original") == {"Y": "A", "X": "B", "r0": "r0"}

    order = nx.DiGraph((a, b) for a, b in np.argwhere(results.class_status == YES) if a != b)
    assert set(map(tuple, results.hasse.edges)) == set(nx.transitive_reduction(order).edges)
    assert Verification(results).problems == []
    columnar = pq.read_table(repository.outdir / "pairs.parquet").to_pylist()
    for row, text in zip(columnar, read_tsv(repository.outdir / "pairs.tsv"), strict=True):
        assert row == text | {"seconds": pytest.approx(float(text["seconds"]), abs=1e-4)}


def test_an_implied_yes_is_not_searched_and_has_a_mapping(chain):
    results = chain.run(shards=1)
    assert len(searches(chain.outdir)) == 2
    assert results.decided_by("long", "short") == "transitivity"
    assert set(results.mapping("long", "short").values()) == {"A", "B", "r0"}
    with pytest.raises(GmorphError, match="no mapping from short to long"):
        results.mapping("short", "long")


def test_graphs_come_back_as_they_were_read(chain):
    results = chain.run()
    graph = read_model(chain.models / "long.xml")
    assert nx.utils.graphs_equal(results.graph("long"), graph)
    assert all(map(np.array_equal, results.packed("long"), pack(graph)))
    with pytest.raises(SettingError, match="did you mean long"):
        results.graph("lnog")


def test_tables_name_skipped_files_and_duplicates(chain, capsys):
    (chain.models / "page.xml").write_text("<html><body>404</body></html>")
    chain.add("twin", "P > Q")
    chain.run()
    rows = {row["model"]: row for row in read_tsv(chain.outdir / "models.tsv")}
    assert rows["page"]["status"] == "skipped"
    assert "HTML" in rows["page"]["reason"]
    assert rows["page"]["reason"] in capsys.readouterr().err
    assert [rows["long"][size] for size in ("species", "reactions", "arcs")] == ["4", "3", "6"]
    assert rows["twin"]["class"] == rows["short"]["class"] != rows["long"]["class"]
    assert [row["model"] for row in read_tsv(chain.outdir / "duplicates.tsv")] == ["short", "twin"]


def test_one_model_is_a_repository(repository):
    repository.add("only", "A > B")
    assert repository.run().counts["pairs"] == 0


def test_no_budget_leaves_pairs_unknown_and_says_so(chain):
    results = chain.run(budget=0)
    assert (results.counts["unknown"], results.counts["no"]) == (3, 3)
    assert (len(results.hasse.edges), len(results.hasse.undecided)) == (0, 3)
    assert chain.run(budget=10).counts["unknown"] == 0


@pytest.mark.parametrize("share", [1, 0.1])
def test_limits_grow_and_a_pair_is_charged_what_it_took(chain, monkeypatch, share):
    take_share_of_limit(monkeypatch, share)
    monkeypatch.setattr(schedule, "_MOST_WEIGHT", 2)
    chain.run(timeout=30)
    answers = searches(chain.outdir)
    *earlier, last = sorted(answer.limit for answer in answers if answer[:2] == answers[0][:2])
    assert len(set(earlier)) == len(earlier) > 0
    assert share * sum(earlier) + last == pytest.approx(30)


@pytest.mark.parametrize("relatives", [0, 20])
def test_every_pair_has_a_turn_though_searches_take_longer_than_planned(
    repository, monkeypatch, relatives
):
    repository.add_random(30)
    real, passed, given = time.monotonic, [], []

    def slow(solver, source, target, limits, hint):
        given.append(limits)
        passed.append(limits.seconds / 2)
        return Decision("unknown")

    monkeypatch.setattr(time, "monotonic", lambda: real() + sum(passed))
    monkeypatch.setattr(rounds, "has_batches", lambda _: False)
    monkeypatch.setattr(schedule, "next_limit", lambda previous, affordable, *_: affordable)
    related = rounds._related
    monkeypatch.setattr(
        rounds, "_related", lambda *a: rounds._Related(*(part[:relatives] for part in related(*a)))
    )
    monkeypatch.setattr(Solver, "decide", slow)
    results = repository.run(budget=200, shards=1)
    tried = {answer[:2] for answer in searches(repository.outdir)}
    assert len(tried) == np.count_nonzero(results.class_status == UNKNOWN) > 50
    assert all(limits.frugal and limits.seconds <= 30 for limits in given)


def test_aligning_relatives_keeps_their_limits_but_for_the_time(chain, monkeypatch):
    solver, given = Solver(chain.run()), []
    monkeypatch.setattr(solver, "decide", lambda *a: given.append(a[2]) or Decision("unknown"))
    solver.outcome(0, 1, Limits(5, seed=3, frugal=True), related=True)
    assert given == [Limits(given[0].seconds, seed=3, frugal=True)] and given[0].seconds < 5


def test_adding_a_model_searches_only_its_pairs(chain, monkeypatch):
    give_up_below(monkeypatch, 1000)
    chain.run(budget=20)
    before = set(searches(chain.outdir))
    chain.add("new", "A > B", "A > C")
    results = chain.run(budget=20)
    added = set(searches(chain.outdir)) - before
    assert added
    assert all(results.class_keys[results.index("new")] in answer[:2] for answer in added)


def test_a_larger_timeout_retries_only_what_is_open(chain, monkeypatch):
    chain.run()
    decided = {answer[:2] for answer in searches(chain.outdir)}
    give_up_below(monkeypatch, 5)
    chain.add("new", "A > B", "A > C")
    assert chain.run(timeout=2).counts["unknown"] > 0
    before = set(searches(chain.outdir))
    assert chain.run(timeout=20).counts["unknown"] == 0
    assert not decided & {answer[:2] for answer in set(searches(chain.outdir)) - before}


def test_editing_removing_and_the_convention_leave_nothing_stale(chain):
    chain.run(shards=1)
    (chain.models / "middle.xml").unlink()
    assert chain.run().mapping("long", "short")
    chain.add("short", "A + X + Y + Z > B")
    chain.run()
    assert statuses(chain.outdir) == {("long", "short"): "no", ("short", "long"): "no"}
    chain.run(exclude=["X", "Y", "Z"])
    assert statuses(chain.outdir)["long", "short"] == "yes"


@pytest.mark.parametrize(
    ("relation", "search", "method"), [("sepi", BatchSearch, "advance"), ("siso", Solver, "decide")]
)
def test_an_interrupted_shard_keeps_its_answers_and_goes_on(
    repository, monkeypatch, relation, search, method
):
    repository.add_random(12)
    undisturbed, calls = getattr(search, method), itertools.count()

    def interrupted(*arguments):
        if next(calls) == 3:
            raise InterruptedError
        return undisturbed(*arguments)

    monkeypatch.setattr(search, method, interrupted)
    with pytest.raises(InterruptedError):
        repository.run(shards=1, relation=relation)
    stored = set(searches(repository.outdir))
    assert len(stored) >= 3
    repository.run(shards=1, relation=relation)
    assert repository.jobs[0] == "search_shard"
    assert stored < set(searches(repository.outdir))
    pairs = [answer[:2] for answer in searches(repository.outdir)]
    assert len(set(pairs)) == len(pairs)


def test_relatives_come_first_and_get_more(repository, monkeypatch):
    give_up_below(monkeypatch, 1000)
    repository.add("detailed", "Ras > Raf", "Raf > Mek", "Mek > Erk", "Erk > Rsk")
    repository.add("relative", "Ras > Raf", "Raf > Mek", "Mek > Erk")
    repository.add("stranger", "Glc > Pyr")
    results, done = repository.run(shards=1, budget=20), searches(repository.outdir)
    plan = rounds.read_plan(results.work / "round-0" / "plan.json")
    done = done[: plan.pairs]
    keys = tuple(results.class_keys[results.index(name)] for name in ("detailed", "relative"))
    assert done[0][:2] == keys
    assert done[0].limit > 10 * plan.limit
    assert done[-1].limit < done[0].limit / 10


def test_constraints_have_their_own_answers_and_no_transitivity(chain):
    chain.add("twin", "B > A")
    assert statuses(chain.run().outdir)["short", "twin"] == "yes"
    results = chain.run(constraints={"pin": {"A": "A"}})
    table = statuses(chain.outdir)
    assert (table["short", "twin"], table["long", "short"]) == ("no", "yes")
    assert results.decided_by("long", "short") != "transitivity"
    assert results.mapping("long", "short")["A"] == "A"
    assert results.duplicates == [["short", "twin"]]
    assert Verification(results).problems == []
    with pytest.raises(SettingError, match="Z"):
        chain.run(constraints={"keep": ["Z"]})


def test_an_isomorphism_that_a_search_found_has_its_mapping(repository):
    repository.add("first", "A > B")
    repository.add("second", "A > C")
    repository.prepare(constraints={"keep": ["A"]})
    store(repository.results(), "first", "second", YES, range(3), "isomorphism")
    results = repository.run(constraints={"keep": ["A"]})
    assert results.decided_by("first", "second") == "isomorphism"
    assert results.mapping("first", "second") == {"A": "A", "B": "C", "r0": "r0"}


def test_the_other_engine_agrees(chain):
    assert chain.run(engine="cpsat").counts["yes"] == 3
    assert {answer.decided_by for answer in searches(chain.outdir)} == {"cpsat"}


def test_a_contradiction_stops_the_run(chain):
    store(chain.run(shards=1), "long", "short", NO)
    assert any("contradict" in problem for problem in Verification(chain.results()).problems)
    with pytest.raises(SoundnessError, match="long -> middle -> short"):
        chain.run(seed=1)


def test_verify_finds_a_wrong_mapping(chain):
    results = chain.run(shards=1)
    store(results, "long", "short", YES, np.zeros(7, np.int32))
    assert "long to short is wrong" in Verification(chain.results()).problems[0]


def test_verify_compares_relations(chain):
    chain.run(relation="siso", shards=1)
    results = chain.run(relation="sepi", budget=0)
    store(results, "middle", "short", NO)
    assert "is a no, but has a mapping" in Verification(chain.results()).problems[0]


def test_verify_finds_an_edited_table_and_a_damaged_segment(chain):
    results = chain.run(shards=1)
    table = chain.outdir / "pairs.tsv"
    table.write_text(table.read_text().replace("\tyes\t", "\tno\t", 1))
    assert "pairs.tsv says no for long to middle" in Verification(chain.results()).problems[0]

    segment = next(results.searches().rows.folder.glob("*.segment"))
    segment.write_bytes(segment.read_bytes()[:-3] + b"bad")
    assert "damaged" in Verification(chain.results()).problems[0]
    with pytest.raises(InputError, match="missing"):
        chain.results().mapping("long", "short")


def test_a_folder_without_a_finished_run_is_a_clear_error(chain):
    with pytest.raises(InputError, match="not the output folder"):
        Results(chain.models).names  # noqa: B018
    chain.prepare()
    with pytest.raises(InputError, match="has not finished"):
        assert (chain.results().status == UNKNOWN).any()
