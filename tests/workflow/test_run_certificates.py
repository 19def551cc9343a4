from dataclasses import replace
from itertools import permutations

from click.testing import CliRunner

from gmorph.cli.commands.mapping import command
from gmorph.proofs.certificate import certificate_text, same_graph
from gmorph.proofs.checker import check
from gmorph.repository.certificates import certify_pair
from gmorph.repository.views.best import BestMappings


def test_every_decided_pair_of_a_run_has_a_certificate(repository, tmp_path):
    repository.add_random(8, size=4)
    results, kinds, parents = repository.run(), set(), set()
    for pair in permutations(results.names, 2):
        answer = BestMappings(results).reduction(*pair)
        # Any no can be read as inferred, from itself or from an easier one.
        for told in (answer, replace(answer, decided_by="transitivity")):
            certificate = check(certificate_text(certify_pair(results, *pair, told, 10)).encode())
            assert certificate["answer"] == answer.status
            assert same_graph(certificate["source"], results.graph(pair[0]))
            assert same_graph(certificate["target"], results.graph(pair[1]))
            kinds.add((proof := certificate["proof"])["kind"])
            if "above" in proof:
                parents.add((proof["above"]["name"], proof["below"]["name"]) != pair)
    assert kinds == {"mapping", "count", "tree", "transitivity"} and True in parents

    file = tmp_path / "proof.json"
    CliRunner().invoke(command, [str(repository.outdir), *pair, "--certificate", str(file)])
    assert check(file.read_bytes())["answer"] == answer.status
