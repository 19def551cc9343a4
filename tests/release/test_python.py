"""The import paths, arguments and examples of the release's Python interface."""

import inspect
from importlib import import_module
from pathlib import Path

import networkx as nx
import pytest

import gmorph

COMPARISON = "a, b, metric='md', timeout=10.0, *, seed=0"
SIGNATURES = {
    "gmorph.all_homomorphisms": "a, b, one_to_one=False, timeout=None",
    "gmorph.all_reductions": "source, target, relation='sepi', timeout=None, *, constraints=None",
    "gmorph.canonical_code": "graph, multiplicity=None",
    "gmorph.degree_sequences": "graph, levels=None, limit=100000",
    "gmorph.distance": COMPARISON,
    "gmorph.find_reduction": "source, target, relation='sepi', timeout=60, *, work_limit=None, "
    "seed=0, engine='native', constraints=None, best=True",
    "gmorph.find_role_assignment": "graph, roles, timeout=60.0",
    "gmorph.intersect": COMPARISON,
    "gmorph.read_model": "path",
    "gmorph.union": COMPARISON,
    "gmorph.files.model.read_graph": "path",
    "gmorph.graphs.canonical.canonical_code": "graph, multiplicity=None",
    "gmorph.graphs.degrees.compare_levels": "first, second, multiplicity=None, limit=100000",
    "gmorph.graphs.degrees.degree_sequences": "graph, levels=None, limit=100000",
    "gmorph.graphs.maximal_code.adjacency_matrix": "code",
    "gmorph.graphs.maximal_code.maximal_code": "graph, multiplicity=None, limit=500000",
    "gmorph.report.drawing.draw_graph": "graph, path",
    "gmorph.report.drawing.draw_reduction": "source, target, mapping, path",
    "gmorph.repository.catalog.find_matches": "catalog, graph, stoichiometry=False",
    "gmorph.repository.results.Results": "outdir",
    "gmorph.search.homomorphisms.all_homomorphisms": "a, b, one_to_one=False, timeout=None",
    "gmorph.search.homomorphisms.basis_relations": "a, b",
    "gmorph.search.homomorphisms.winnow": "a, b",
    "gmorph.search.mask_matching.largest_matching": "wanted, offers",
    "gmorph.search.role_classes.role_classes": "graph, counted=False, apart=()",
}
# The docs name these, but show no call. Their arguments are internal types.
ARITIES = {
    "gmorph.search.cpsat.decide_cpsat": 4,
    "gmorph.search.decide.decide": 4,
    "gmorph.search.role_search.search_roles": 5,
    "gmorph.search.role_trees.assign_tree_roles": 4,
    "gmorph.search.winnowing.Candidates": 4,
}


def imported(path):
    module, _, name = path.rpartition(".")
    return getattr(import_module(module), name)


@pytest.fixture
def pair(pristine):
    folder = pristine / "models" / "enzymes"
    return [gmorph.read_model(folder / f"michaelis_menten{end}.xml") for end in ("", "_reduced")]


@pytest.mark.parametrize("path", SIGNATURES)
def test_arguments_keep_their_names_places_and_defaults(path):
    old = inspect.signature(eval(f"lambda {SIGNATURES[path]}: None")).parameters
    new = inspect.signature(imported(path))
    for place, (name, parameter) in enumerate(old.items()):
        assert parameter.default in (parameter.empty, new.parameters[name].default)
        if parameter.kind is not parameter.KEYWORD_ONLY:
            assert list(new.parameters)[place] == name
            assert new.parameters[name].kind is parameter.kind
    new.bind(**dict.fromkeys(old))


@pytest.mark.parametrize("path", ARITIES)
def test_the_code_of_each_paper_keeps_its_path(path):
    inspect.signature(imported(path)).bind(*range(ARITIES[path]))


def test_exports():
    functions = {path.removeprefix("gmorph.") for path in SIGNATURES if path.count(".") == 1}
    assert {*functions, "Constraints", "GmorphError", "__version__"} <= set(gmorph.__all__)
    assert (imported("gmorph.repository.bundled.WORKFLOW") / "Snakefile").is_file()


def test_read_model(pristine):
    path = pristine / "models" / "enzymes" / "michaelis_menten_reduced.xml"
    graph = gmorph.read_model(path)
    assert isinstance(graph, nx.DiGraph)
    assert {"id", "name", "annotations"} <= graph.graph.keys()
    assert graph.nodes["S"].items() >= {"label": "species", "name": "substrate"}.items()
    assert graph.nodes["catalysis"]["label"] == "reaction"
    assert not graph.nodes["S"]["annotations"]
    assert sorted(graph.edges(data="stoichiometry")) == [
        *(("E", "catalysis", 1), ("S", "catalysis", 1)),
        *(("catalysis", "E", 1), ("catalysis", "P", 1)),
    ]
    convention = {"reversible": "forward", "modifiers": "ignore", "placeholders": "drop"}
    assert set(gmorph.read_model(path, exclude=["P"], **convention)) == {"S", "catalysis"}
    with pytest.raises(gmorph.GmorphError, match=r"empty\.xml"):
        gmorph.read_model(pristine / "models" / "empty.xml")


def test_read_graph(tmp_path):
    (tmp_path / "g.edges").write_text("source,target\na,b\na b\nb -> c\na : red\nd\n# text\n")
    graph = imported("gmorph.files.model.read_graph")(tmp_path / "g.edges")
    assert sorted(graph.edges()) == [("a", "b"), ("a", "b"), ("b", "c")]
    assert graph.nodes["a"]["label"] == "red" and "d" in graph


def test_reductions(pair):
    answer = gmorph.find_reduction(*pair, constraints=gmorph.Constraints(pin={"S": "S"}))
    assert answer and answer.status == "yes" and answer.decided_by
    assert answer.mapping.items() >= {"E": "E", "S": "S", "P": "P"}.items()
    assert "delete ES" in map(str, answer.operations)
    assert answer.mapping in list(gmorph.all_reductions(*pair))
    refusal = gmorph.find_reduction(*pair, "epi", best=False, work_limit=1e6, seed=1)
    assert (refusal.status, refusal.mapping) == ("no", None) and refusal.reason
    demands = gmorph.Constraints({"S": "S"}, ["E"], True, False)
    assert demands == gmorph.Constraints(pin={"S": "S"}, keep=["E"], compatible=True)
    assert gmorph.Constraints(connected=True).connected
    with pytest.raises(ValueError, match="relation"):
        gmorph.find_reduction(*pair, "other")


def test_distances(pair):
    assert [gmorph.distance(*pair, metric).upper for metric in ("md", "d", "m")] == [3, 5, 5]
    result = gmorph.distance(*pair, metric="md", timeout=None)
    assert (result.lower, result.upper, result.exact) == (3, 3, True)
    assert result.normalised == pytest.approx((3 / 7, 3 / 7))
    assert set(result.common) <= set(pair[0])
    assert [set(mapping.values()) for mapping in result.mappings] == [set(result.common)] * 2
    assert "delete ES" in map(str, result.edits)


def test_intersection_and_union(pair):
    core, whole = gmorph.intersect(*pair), gmorph.union(*pair)
    assert (len(core.graph), core.bound, core.optimal) == (4, 4, True)
    assert (len(whole.graph), whole.bound, whole.optimal) == (7, 7, True)
    for graph, down, up in zip(pair, core.mappings, whole.mappings, strict=True):
        assert set(down.values()) == set(core.graph) and set(up.values()) == set(graph)


def test_homomorphisms():
    from gmorph.search.homomorphisms import basis_relations, winnow

    r = nx.DiGraph(["13", "14", "32", "34", "43", "45"])
    s = nx.DiGraph(["ac", "ad", "be", "cb", "cd", "db", "dc"])
    assert sorted(winnow(r, s)["1"]) == ["a", "c", "d"]
    assert sorted(basis_relations(r, s)["3", "c"]["2"]) == ["b", "d"]
    assert len(list(gmorph.all_homomorphisms(r, s))) == 8


def test_codes_and_degree_sequences():
    from gmorph.graphs.maximal_code import adjacency_matrix, maximal_code

    code, doubled = gmorph.canonical_code, nx.DiGraph([("a", "b", {"stoichiometry": 2})])
    assert {code(doubled)} == {code(nx.DiGraph(["xy"]))}
    assert code(doubled, "stoichiometry") == code(nx.MultiDiGraph(["xy", "xy"]))
    assert adjacency_matrix(maximal_code(doubled)).tolist() == [[1, 1], [0, 1]]
    a, b = nx.DiGraph(["01", "12", "13", "20", "30"]), nx.DiGraph(["01", "02", "13", "21", "30"])
    assert gmorph.degree_sequences(a) == gmorph.degree_sequences(b)
    assert code(a) != code(b)


def test_roles():
    found = gmorph.find_role_assignment(nx.path_graph(4), nx.Graph(["ab", "bb"]))
    assert (found.status, found.mapping) == ("yes", {0: "a", 1: "b", 2: "b", 3: "a"})
    assert gmorph.find_role_assignment(nx.cycle_graph(5), nx.cycle_graph(3)).status == "no"


def test_drawing(pair, tmp_path):
    from gmorph.report.drawing import draw_graph, draw_reduction

    draw_reduction(*pair, gmorph.find_reduction(*pair).mapping, tmp_path / "pair.svg")
    draw_graph(pair[1], str(tmp_path / "one.png"))
    assert "substrate" in Path(tmp_path / "pair.svg").read_text()
    assert (tmp_path / "one.png").read_bytes().startswith(b"\x89PNG")
