"""A certificate is checked in bounded memory, or refused as too large, which is no rejection."""

import resource
import subprocess
import sys

import pytest

from gmorph.proofs import certificate, checker
from gmorph.proofs.certificate import NoCertificate, seal, write_certificate
from gmorph.proofs.checker import Invalid, TooLarge, check

TREE = {"kind": "tree", "source": [], "target": [], "steps": []}
PACKING = {"kind": "packing", "arcs": [0], "cliques": [], "steps": []}


def path_graph(order):
    return {"vertices": [["", None]] * order, "arcs": [[u, u + 1] for u in range(order - 1)]}


def complete_graph(order):
    return path_graph(order) | {"arcs": [[u, v] for u in range(order) for v in range(order)]}


def content(source, target, proof):
    return certificate.certificate_text(seal(source, target, "sepi", proof)).encode()


def in_one_gib():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


@pytest.mark.parametrize("kind", ["mapping", "count"])
def test_a_mapping_or_a_count_needs_only_linear_memory(kind, tmp_path, run_gmorph):
    order = 200_000
    target = path_graph(order + (kind == "count"))
    proof = {"kind": kind, "image": list(range(order))}
    relation = "role" if kind == "mapping" else "sepi"
    write_certificate(tmp_path / "large.json", seal(path_graph(order), target, relation, proof))
    done = run_gmorph("verify", tmp_path / "large.json", preexec_fn=in_one_gib)
    assert (done.returncode, done.stdout[:6]) == (0, "valid:"), done.stderr


@pytest.mark.parametrize(
    ("graph", "proof", "excess"),
    [
        (lambda: path_graph(20_001), TREE, "20,000 vertices for a tree"),
        (lambda: path_graph(20_001), PACKING, "20,000 vertices for a packing"),
        (lambda: complete_graph(142), PACKING, "20,000 arcs for a packing"),
        (lambda: complete_graph(40), TREE | {"steps": ["weigh 1"]}, "pairs to weigh"),
    ],
)
def test_a_proof_with_quadratic_tables_has_limits_also_inside_another(graph, proof, excess):
    graph = graph()
    same = list(range(len(graph["vertices"])))
    outer = {"above": graph, "below": graph, "to_source": same, "from_target": same}
    for each in (proof, {"kind": "transitivity", **outer, "proof": proof}):
        with pytest.raises(TooLarge, match=excess):
            check(content(graph, graph, each))


def test_open_cases_are_limited(monkeypatch):
    graph, steps = path_graph(10), ["try 0 / 0", "try 1 / 1", "try 2 / 2"]
    monkeypatch.setattr(checker, "MOST_OPEN_BITS", 200)
    with pytest.raises(Invalid, match="still open"):
        check(content(graph, graph, TREE | {"steps": steps[:2]}))
    with pytest.raises(TooLarge, match=r"step 3: .* open cases"):
        check(content(graph, graph, TREE | {"steps": steps}))


def test_a_file_beyond_the_limit_is_an_error(tmp_path, run_gmorph):
    with (path := tmp_path / "huge.json").open("wb") as file:
        file.truncate(2**32)
    for given in (path, "/dev/zero"):
        alone = [sys.executable, checker.__file__, given]
        for done in (
            run_gmorph("verify", given, preexec_fn=in_one_gib),
            subprocess.run(alone, capture_output=True, text=True, check=False),
        ):
            assert done.returncode == 2
            assert done.stderr.endswith("checked: it is beyond the checker's limit of 256 MiB\n")


def test_no_certificate_is_written_that_is_too_large_to_check(tmp_path, monkeypatch):
    monkeypatch.setattr(certificate, "MOST_MIB", 0)
    with pytest.raises(NoCertificate, match="limit"):
        write_certificate(tmp_path / "proof.json", {})
    assert not list(tmp_path.iterdir())
