import json
import re
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

import gmorph
from gmorph.cli.commands.search import command
from gmorph.files import batch
from gmorph.files.tables import read_tsv
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.mappings.ranking import ROW
from gmorph.repository.relatives import jobs, query, stored
from gmorph.repository.relatives.families import find_families
from gmorph.repository.relatives.placing import place_model
from gmorph.repository.relatives.ranked import Relatives
from tests.workflow.conftest import Repository

GLYCOLYSIS = ["Glc > G6P", "G6P > F6P", "F6P > FBP", "FBP > GAP + DHAP", "DHAP > GAP"]
MODELS = {
    "glycolysis": GLYCOLYSIS,
    "upper": GLYCOLYSIS[:3],
    # Neither reduces to the other.
    "feedback": ["Glc > G6P", "G6P > F6P", "F6P + FBP > FBP", "FBP > GAP"],
    "cascade": ["Ras > Raf", "Raf > Mek", "Mek > Erk"],
    "branched": ["Ras > Raf", "Raf > Mek", "Mek > Erk", "Ras > Akt"],
}


def finish(repository, **settings):
    return repository.finish(**settings)


def filled(folder):
    repository = Repository(folder)
    for name, reactions in MODELS.items():
        repository.add(name, *reactions)
    return repository


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return finish(filled(tmp_path_factory.mktemp("run")))


@pytest.fixture
def write(tmp_path_factory):
    scratch = Repository(tmp_path_factory.mktemp("queries"))

    def write(*reactions):
        scratch.add("query", *reactions)
        return scratch.models / "query.xml"

    return write


def search(model, outdir, *options):
    arguments = [str(model), "--in", str(outdir), *options]
    return CliRunner().invoke(command, arguments, catch_exceptions=False).stdout


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_each_model_lists_the_others_with_the_evidence(finished):
    rows = list(read_tsv(finished.outdir / "relatives.tsv"))
    assert list(rows[0])[:4] == ["model", "rank", "relative", "score"]
    assert [row["rank"] for row in rows] == list("1234") * 5
    hits = {hit.model: hit for hit in finished.relatives("glycolysis")}
    assert set(list(hits)[:2]) == {"upper", "feedback"}
    assert hits["upper"][2:] == (4, 3, "to-relative", 4, 4)
    assert hits["feedback"].reduction == "none"
    back = next(hit for hit in finished.relatives("upper") if hit.model == "glycolysis")
    assert back == hits["upper"]._replace(model="glycolysis", reduction="from-relative")
    with pytest.raises(gmorph.SettingError, match="did you mean upper"):
        finished.relatives("uper")


def test_near_relatives_share_a_family_without_a_reduction(finished):
    sugars, kinases = Evidence(finished).families
    assert sugars.members == ["glycolysis", "feedback", "upper"]
    assert ("feedback", "glycolysis") in sugars.links
    assert set(sugars.name.split(", ")) < {"Glc", "G6P", "F6P", "FBP"}
    assert kinases.members == ["branched", "cascade"]


@pytest.mark.parametrize("pair", [("glycolysis", "upper"), ("upper", "glycolysis")])
def test_alignments_are_read_back_either_way_round(finished, pair):
    alignment = Relatives(finished).alignment(*pair)
    assert set(alignment.pairs) == {(vertex, vertex) for vertex in finished.graph("upper")}
    assert ("GAP" in alignment.only_a) == (pair[0] == "glycolysis")
    assert all(alignment.evidence.values())


def test_the_closest_pairs_share_no_model(finished):
    (a, b, first), (c, d, second) = Relatives(finished).closest(2)
    assert len({a, b, c, d}) == 4
    assert first == Relatives(finished).table["score"].max() >= second


def test_a_rerun_aligns_only_the_new_model_and_equals_a_fresh_run(tmp_path, monkeypatch):
    repository, aligned, compare = filled(tmp_path), [], stored.compare
    repository.prepare()
    monkeypatch.setattr(stored, "compare", lambda *pair: aligned.append(pair) or compare(*pair))
    repository.add("lower", *GLYCOLYSIS[2:])
    repository.prepare()
    assert len(aligned) == len(MODELS)
    resumed = Relatives(repository.results()).table
    shutil.rmtree(repository.outdir)
    repository.prepare()
    assert resumed.tolist() == Relatives(repository.results()).table.tolist()


def test_a_very_large_run_aligns_the_best_candidates_only(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "_MOST_ALIGNED", 5)
    monkeypatch.setattr(jobs, "_VERTICES_IN_A_BLOCK", 20)
    nearest, farthest = finish(filled(tmp_path)).relatives("cascade")[::3]
    assert (nearest.model, nearest.shared_species) == ("branched", 4)
    assert farthest.shared_species is None


def test_one_model_has_no_relatives(repository):
    repository.add("only", "A > B")
    assert finish(repository).relatives("only") == []


def test_a_search_lists_the_relatives_and_changes_nothing(finished, write):
    before, model = contents(finished.outdir), write(*GLYCOLYSIS, "GAP > Pyr")
    found = json.loads(search(model, finished.outdir, "--json", "--top", "2", "--place"))
    hits = gmorph.find_relatives(gmorph.read_model(model), finished.outdir, top=2)
    assert [(hit["model"], hit["score"]) for hit in found["relatives"]] == [h[:2] for h in hits]
    assert hits[0].model == "glycolysis" and hits[0][2:4] == (6, 5)
    assert found["relatives"][0]["reduction"] == "to-relative"
    text = search(model, finished.outdir, "--place")
    assert re.search(r"1 +0\.\d\d +6 +5 +to it +glycolysis", text)
    assert "10 of 10 pairs decided" in text
    assert contents(finished.outdir) == before


def test_a_search_opens_the_diff_with_a_hit(finished, write, tmp_path):
    model, page = write(*GLYCOLYSIS, "GAP > Pyr"), tmp_path / "changes.html"
    by_rank = search(model, finished.outdir, "--diff", "1")
    assert by_rank == search(model, finished.outdir, "--diff", "glycolysis")
    assert "GAP → Pyr" in by_rank
    found = json.loads(search(model, finished.outdir, "--json", "--html", str(page)))
    assert "Pyr" in json.dumps(found["diff"]) and "Pyr" in page.read_text()
    for hit, message in (("6", "from 1 to 5"), ("uper", "did you mean upper")):
        with pytest.raises(gmorph.SettingError, match=message):
            search(model, finished.outdir, "--diff", hit)


def test_a_search_says_when_nothing_is_near(finished, write):
    model = write("Tumour + Killer > Killer")
    assert "No model is near" in search(model, finished.outdir)
    found = json.loads(search(model, finished.outdir, "--json"))
    assert not found["any_near"] and not any(hit["near"] for hit in found["relatives"])


def test_the_query_is_read_under_the_runs_convention(tmp_path, write):
    results = finish(filled(tmp_path), exclude=["DHAP"])
    found = json.loads(search(write(*GLYCOLYSIS), results.outdir, "--json", "--place"))
    assert found["query"]["species"] == 5
    assert found["placement"]["same"] == ["glycolysis"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return filled(tmp_path)


def test_a_folder_of_models_gives_what_its_run_gives(finished, folder, write, monkeypatch):
    graph, before = gmorph.read_model(write(*GLYCOLYSIS[1:])), contents(folder.models)
    expected = gmorph.find_relatives(graph, finished.outdir)
    assert gmorph.find_relatives(graph, folder.models) == expected
    archive = shutil.make_archive(folder.models.with_name("all"), "zip", folder.models)
    assert gmorph.find_relatives(graph, archive) == expected
    for cached in folder.models.with_name("cache").rglob("*.npz"):
        cached.write_bytes(cached.read_bytes()[:100])
    assert gmorph.find_relatives(graph, folder.models) == expected
    monkeypatch.setattr(batch._Child, "read", None)
    assert gmorph.find_relatives(graph, folder.models) == expected
    assert contents(folder.models) == before


def test_the_index_of_a_folder_follows_its_files(folder, write):
    model = write("Per > PerTim", "Tim > PerTim", "PerTim > Clock")

    def found():
        return json.loads(search(model, folder.models, "--json"))

    assert not found()["any_near"]
    shutil.copy(model, folder.models / "upper.xml")
    assert (found()["relatives"][0]["model"], found()["any_near"]) == ("upper", True)
    (folder.models / "upper.xml").rename(folder.models / "clock.xml")
    (folder.models / "cascade.xml").write_text("<sbml")
    assert found()["relatives"][0]["model"] == "clock"
    assert (found()["models"], [file["model"] for file in found()["skipped"]]) == (4, ["cascade"])
    assert re.search("Could not read 1 file .*: cascade", search(model, folder.models))
    with pytest.warns(UserWarning, match="could not read 1 .*cascade"):
        gmorph.find_relatives(gmorph.read_model(model), folder.models)
    assert len(list(folder.models.with_name("cache").glob("gmorph/folders/*/*"))) == 5 + 1


def test_options_for_a_folder_and_for_a_run(finished, folder, write):
    model = write(*GLYCOLYSIS, "GAP > Pyr")
    assert "GAP → Pyr" in search(model, folder.models, "--diff", "1")
    found = json.loads(search(model, folder.models, "--json", "--exclude", "Glc"))
    assert (found["query"]["species"], found["relatives"][0]["shared_species"]) == (6, 5)
    with pytest.raises(gmorph.SettingError, match="--place needs a run"):
        search(model, folder.models, "--place")
    with pytest.raises(gmorph.SettingError, match="has reversible set to 'split'"):
        search(model, finished.outdir, "--reversible", "forward")


def test_a_mechanism_that_two_subjects_share_makes_no_family(repository):
    for family in ("enzymes", "phosphorylation", "cascades"):
        shutil.copytree(Path(__file__).parents[2] / "examples" / family, repository.models / family)
    repository.prepare()
    families = find_families(repository.results(), np.zeros(0, ROW))
    assert [len(family.members) for family in families] == [8, 5]


def test_a_run_with_no_index_gets_one_in_the_users_cache(finished, write, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    graph, old = gmorph.read_model(write(*GLYCOLYSIS[1:])), tmp_path / "old"
    shutil.copytree(finished.outdir, old, ignore=shutil.ignore_patterns("relative*"))
    before, expected = contents(old), gmorph.find_relatives(graph, finished.outdir)
    assert gmorph.find_relatives(graph, old) == expected
    (cached,) = (tmp_path / "cache").rglob("*.npz")
    cached.write_bytes(cached.read_bytes()[:100])
    assert gmorph.find_relatives(graph, old) == expected
    monkeypatch.setattr(query.Retriever, "build", None)
    assert gmorph.find_relatives(graph, old) == expected
    assert contents(old) == before
    with pytest.raises(gmorph.InputError, match="repeat its `gmorph run`"):
        gmorph.Results(old).relatives("upper")


@pytest.mark.parametrize(
    "form", [{"encoding": "utf-8-sig"}, {"encoding": "utf-16"}, {"newline": "\r"}]
)
def test_tables_that_a_spreadsheet_saved_are_not_misread(finished, write, tmp_path, form):
    outdir = shutil.copytree(finished.outdir, tmp_path / "out")
    for table in (outdir / "relatives.tsv", outdir / "families.tsv"):
        table.write_text(table.read_text(), **form)
    with pytest.raises(gmorph.InputError, match="was changed after the run"):
        gmorph.Results(outdir).relatives("upper")
    assert "glycolysis" in search(write(*GLYCOLYSIS), outdir)


def test_what_cannot_be_searched_is_refused(finished, repository, tmp_path):
    graph = finished.graph("upper")
    repository.add("only", "A > B")
    repository.prepare()
    (tmp_path / "empty").mkdir()
    for folder, reason in (
        (tmp_path / "absent", "no such folder"),
        (tmp_path / "empty", "holds no model"),
        (repository.outdir, "has not finished"),
    ):
        with pytest.raises(gmorph.InputError, match=reason):
            gmorph.find_relatives(graph, folder)
    for arguments in ((nx.path_graph(3), 1), (nx.DiGraph(), 1), ("a.xml", 1), (graph, 0)):
        with pytest.raises(gmorph.SettingError):
            gmorph.find_relatives(arguments[0], finished.outdir, arguments[1])


@pytest.mark.parametrize(
    "settings", [{}, {"relation": "siso"}, {"constraints": {"connected": True}}], ids=str
)
def test_a_placement_agrees_with_each_pair_alone(repository, settings):
    repository.add_random(36, seed=1, size=4)
    queries = [gmorph.read_model(path) for path in sorted(repository.models.iterdir())[-6:]]
    for path in sorted(repository.models.iterdir())[-5:]:
        path.unlink()
    results = repository.run(**settings)
    options = {"relation": results.relation, "constraints": results.constraints, "best": False}
    graphs = {name: results.graph(name) for name in results.names}
    for graph in queries:
        placement = place_model(results, graph, 60, results.names[:3], cores=2)
        for name, other in graphs.items():
            alone = (gmorph.find_reduction(*p, **options) for p in ((graph, other), (other, graph)))
            assert placement.statuses(name) == tuple(answer.status for answer in alone)
        assert set(placement.nearest_below) <= set(placement.reduces_to)


def test_the_stored_order_spares_searches(repository, write):
    def chain(length):
        return [f"A{i} > A{i + 1}" for i in range(length)]

    for length in (1, 2, 3, 5, 6, 7):
        repository.add(f"chain{length}", *chain(length))
    results, graph = repository.run(), gmorph.read_model(write(*chain(4)))
    placement = place_model(results, graph, 60)
    assert placement.reduces_to == ["chain3", "chain2", "chain1"]
    assert (placement.nearest_below, placement.nearest_above) == (["chain3"], ["chain5"])
    assert placement.searched == 2
    assert place_model(results, graph, 0).statuses("chain3") == ("unknown", "no")
