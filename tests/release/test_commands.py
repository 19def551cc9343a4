"""The flags, exit codes and output of the release's commands."""

import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import networkx as nx
import pytest

DETAILED = "models/enzymes/michaelis_menten.xml"
REDUCED = "models/enzymes/michaelis_menten_reduced.xml"
PAIR = f"{DETAILED} {REDUCED}"
CYCLE = "models/phosphorylation/cycle.xml"

CONVENTION = "--reversible --modifiers --placeholders --exclude"
CONSTRAINTS = "--pin --keep --compatible --connected"
COMPARISON = f"--metric --timeout --seed -o --output --json {CONVENTION}"
FLAGS = {
    "": "--version -h --help",
    "run": "-o --outdir --example --config -c --cores --timeout --budget --relation --engine "
    f"--metric --seed --slurm {CONVENTION} {CONSTRAINTS}",
    "graph": f"--json --draw {CONVENTION}",
    "reduce": "--relation --engine --timeout --seed --first --all --limit --draw --json "
    f"{CONVENTION} {CONSTRAINTS}",
    "distance": COMPARISON,
    "intersect": COMPARISON,
    "union": COMPARISON,
    "isomorphic": f"--limit --stoichiometry --json {CONVENTION}",
    "homomorphisms": f"--one-to-one --count --limit --timeout --json {CONVENTION}",
    "roles": f"--counted --apart --timeout --json {CONVENTION}",
    "catalog build": f"-o --output {CONVENTION}",
    "catalog code": f"--method --stoichiometry {CONVENTION}",
    "catalog find": "-c --catalog --stoichiometry --json",
    "mapping": "--draw --json",
    "verify": "--json",
    "fetch": "-o --outdir --refresh --retries --timeout --base-url",
}
ANSWER_KEYS = "status source target relation decided_by reason mapping operations"
JSON_KEYS = {
    f"graph {REDUCED}": "species reactions arcs convention nodes edges",
    f"reduce {PAIR}": ANSWER_KEYS,
    f"reduce {PAIR} --all --limit 0": f"{ANSWER_KEYS} mappings complete",
    "mapping results seirs seir": ANSWER_KEYS,
    f"distance {PAIR}": "lower upper exact infinite normalised common mappings edits",
    f"intersect {PAIR}": "vertices optimal bound graph mappings",
    f"union {PAIR} --metric d": "vertices optimal bound graph mappings",
    f"isomorphic {CYCLE} {CYCLE}": "status decided_by level equal_levels reached_limit mapping",
    f"homomorphisms {REDUCED} {REDUCED}": "status count complete mappings",
    f"roles {CYCLE}": "roles",
    f"roles {CYCLE} {CYCLE}": "status mapping",
    "catalog find models/epidemics/sir.xml": "matches",
    "verify results": "finished mappings pairs problems",
}
EXIT_CODES = {
    f"reduce {PAIR} --first --seed 3 --timeout 30": 0,
    f"reduce {PAIR} --engine cpsat": 0,
    f"reduce {PAIR} --pin S=S --keep E --compatible": 0,
    f"reduce {PAIR} --relation epi": 1,
    f"reduce {PAIR} --relation siso": 1,
    f"reduce {PAIR} --relation role": 1,
    f"reduce {REDUCED} {DETAILED}": 1,
    f"reduce {PAIR} --pin nobody=S": 2,
    f"reduce {DETAILED} missing.xml": 2,
    f"reduce {CYCLE} {DETAILED} --engine cpsat --timeout 0": 3,
    "graph models/empty.xml": 2,
    f"distance {PAIR} --timeout 0 --seed 1": 0,
    f"distance {PAIR} --timeout inf --metric m": 0,
    f"union {PAIR} --metric m": 2,
    f"isomorphic {PAIR} --limit 5 --stoichiometry": 1,
    f"homomorphisms {DETAILED} {REDUCED} --one-to-one": 1,
    f"roles {CYCLE} --apart ERK": 0,
    f"roles {PAIR}": 1,
    f"catalog find {CYCLE}": 1,
    "catalog find models/epidemics/sir.xml -c missing.json": 2,
    "mapping results seir seirs": 1,
    "mapping results seir nobody": 2,
    "verify missing": 2,
    "run missing -o out": 2,
}


def lines_of(text):
    return {line.strip() for line in text.splitlines()}


@pytest.mark.parametrize("command", FLAGS)
def test_flags(shell, command):
    shown = shell(f"{command} --help")
    assert shown.status == 0
    assert set(FLAGS[command].split()) <= set(re.findall(r"--?[a-z][a-z-]*", shown.out))


@pytest.mark.parametrize("command", JSON_KEYS)
def test_json_keys(shell, command):
    done = shell(f"{command} --json")
    assert done.status == 0
    assert set(JSON_KEYS[command].split()) <= done.json().keys()


@pytest.mark.parametrize("command", EXIT_CODES)
def test_exit_codes(shell, command):
    done = shell(command)
    assert done.status == EXIT_CODES[command]
    assert "Traceback" not in done.err
    assert done.err if done.status == 2 else done.out


@pytest.mark.parametrize(
    ("options", "arcs"),
    {
        "--reversible split --modifiers both --placeholders keep": 4,
        "--reversible forward --modifiers input": 3,
        "--reversible flux-bounds --modifiers ignore": 2,
        "--modifiers inferred --placeholders drop": 4,
        "--exclude substrate --exclude P": 2,
    }.items(),
)
def test_convention(shell, options, arcs):
    record = shell(f"graph {REDUCED} {options} --json").json()
    assert record["arcs"] == len(nx.node_link_graph(record, edges="edges").edges) == arcs


def test_graph(shell):
    shown = shell(f"graph {REDUCED} --draw graph.svg").out
    assert shown.startswith("Michaelis-Menten rate law: 3 species, 1 reaction, 4 arcs")
    assert {"S  substrate", "catalysis  S + E -> P + E"} <= lines_of(shown)
    assert "<svg" in Path("graph.svg").read_text()


def test_reduce(shell):
    shown = shell(f"reduce {PAIR} --draw pair.pdf").out
    assert shown.startswith(f"yes: {DETAILED} reduces to {REDUCED} (sepi, decided by ")
    assert lines_of(shown) >= {
        *("mapping:", "E -> E", "S -> S", "P -> P", "bind_S -> catalysis", "operations:"),
        *("delete ES", "delete unbind_S", "merge bind_S, catalysis into catalysis"),
    }
    assert Path("pair.pdf").read_bytes().startswith(b"%PDF")


def test_distance(shell):
    shown = shell(f"distance {PAIR} -o common.graphml -o common.xml").out
    assert shown.startswith("d_md = 3 (exact)\nnormalised: 0.429\ncommon graph: 4 vertices, 4 arcs")
    assert {"edit script:", "delete ES", "delete unbind_S"} <= lines_of(shown)
    assert shell("isomorphic common.graphml common.xml").status == 0
    edits = shell(f"distance {PAIR} --json").json()["edits"]
    assert [edit["operation"] for edit in edits] == ["delete", "delete", "merge"]
    assert (edits[0]["vertex"], edits[2]["into"]) == ("ES", "catalysis")


def test_homomorphisms(shell):
    Path("catalyst.edges").write_text("x : species\nr : reaction\nx -> r\nr -> x\n")
    command = "homomorphisms catalyst.edges models/phosphorylation/cycle_reduced.xml"
    assert lines_of(shell(command).out) == {
        "x -> MEKPP, r -> phosphorylate_ERK",
        "x -> MKP3, r -> dephosphorylate_ERKP",
    }
    assert shell(f"{command} --count").out == "2\n"


def test_isomorphic(shell):
    Path("ring.edges").write_text("a b\nb c\nc d\nd e\ne f\nf a\n")
    Path("triangles.edges").write_text("a b\nb c\nc a\nd e\ne f\nf d\n")
    shown = shell("isomorphic ring.edges triangles.edges").out
    assert shown.startswith("not isomorphic: the degree sequences first differ at level 3")


def test_roles(shell):
    shown = shell(f"roles {CYCLE} --counted").out
    assert {"vertices 12, roles 4", "species: MEKPP_ERK, MKP3_ERKP"} <= lines_of(shown)


def test_the_maximal_code_is_stable(shell):
    assert shell("catalog code models/epidemics/sir.xml --method maximal").out.splitlines() == [
        *("species\t2 1 1 0 0", "reaction\t1 1 0 0 0", "reaction\t0 0 1 0 1"),
        *("species\t0 1 0 2 0", "species\t0 0 0 0 2"),
    ]


@pytest.mark.parametrize("rebuilt", [False, True])
def test_catalogue(shell, rebuilt):
    if rebuilt:
        built = shell("catalog build models/epidemics -o catalog.json").out
        assert built == "wrote catalog.json: models 5, distinct structures 4\n"
    found = shell("catalog find models/epidemics/autocatalysis.xml -c catalog.json")
    assert found.status == 0
    assert {"sir (SIR epidemic)", "A -> susceptible", "decay -> recovery"} <= lines_of(found.out)
    for model in Path("models/epidemics").iterdir():
        matches = shell(f"catalog find {model} --stoichiometry --json").json()["matches"]
        assert model.stem in [match["model"] for match in matches]


def test_fetch_keeps_what_it_has_and_reports_what_it_lacks(shell, monkeypatch):
    class NotFound(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_error(404)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    Path(DETAILED).rename("models/BIOMD0000000009.xml")
    with HTTPServer(("127.0.0.1", 0), NotFound) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        fetch = f"fetch -o models --retries 0 --base-url http://127.0.0.1:{server.server_port}"
        statuses = [shell(f"{fetch} {more}").status for more in ("9", "9 10", "9 --refresh")]
        server.shutdown()
    assert statuses == [0, 1, 1]
    assert Path("models/BIOMD0000000009.xml").exists()
