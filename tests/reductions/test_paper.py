"""The examples and constructions of Gay et al. (2014), on both engines."""

import itertools
import random

import networkx as nx
import pytest

from gmorph import all_reductions, find_reduction
from tests.reductions.networks import mechanism, michaelis_menten

both_engines = pytest.mark.parametrize("engine", ["native", "cpsat"])


@both_engines
def test_michaelis_menten_is_example_1(engine):
    answer = find_reduction(mechanism(), michaelis_menten(), engine=engine)
    assert answer.mapping == {"E": "E", "S": "S", "P": "P", "c": "c", "p": "c"}
    assert list(map(str, answer.operations)) == ["delete ES", "delete d", "merge c, p into c"]
    assert answer.mapping in list(all_reductions(mechanism(), michaelis_menten()))


@both_engines
def test_michaelis_menten_needs_both_operations_and_goes_one_way(engine):
    for relation in ("epi", "siso"):
        answer = find_reduction(mechanism(), michaelis_menten(), relation, engine=engine)
        assert (answer.status, answer.mapping) == ("no", None)
    assert find_reduction(michaelis_menten(), mechanism(), engine=engine).status == "no"


@both_engines
def test_complements_of_cycles_are_an_antichain(engine):
    graphs = {n: nx.complement(nx.cycle_graph(n)).to_directed() for n in range(5, 8)}
    for n, m in itertools.product(graphs, repeat=2):
        answer = find_reduction(graphs[n], graphs[m], engine=engine)
        assert answer.status == ("yes" if n == m else "no"), (n, m)


def random_formula(rng, variables):
    literal = lambda: rng.choice([-1, 1]) * rng.randint(1, variables)  # noqa: E731
    return [[literal() for _ in range(rng.randint(1, 3))] for _ in range(rng.randint(3, 6))]


def is_satisfiable(formula, variables):
    choices = itertools.product(*((v, -v) for v in range(1, variables + 1)))
    return any(all(set(clause) & set(true) for clause in formula) for true in choices)


def graphs_of_theorem_25(formula):
    literals = {(i, j): lit for i, clause in enumerate(formula) for j, lit in enumerate(clause)}
    source = nx.empty_graph(literals, nx.DiGraph)
    source.add_edges_from(
        (a, b)
        for a, b in itertools.permutations(literals, 2)
        if a[0] == b[0] or literals[a] == -literals[b]
    )
    return source, nx.empty_graph(len(formula), nx.DiGraph)


@both_engines
@pytest.mark.parametrize("relation", ["sepi", "siso"])
def test_a_formula_is_satisfiable_exactly_if_its_graph_reduces(engine, relation):
    rng, seen = random.Random(25), set()
    for _ in range(20):
        formula = random_formula(rng, 2)
        answer = find_reduction(*graphs_of_theorem_25(formula), relation, engine=engine)
        assert answer.status == ("yes" if is_satisfiable(formula, 2) else "no"), formula
        seen.add(answer.status)
        if answer:
            true = {formula[i][j] for i, j in answer.mapping}
            assert not any(-literal in true for literal in true)
            assert all(true & set(clause) for clause in formula)
    assert seen == {"yes", "no"}
