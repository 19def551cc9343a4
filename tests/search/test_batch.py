"""The searches of a batch, and the compiled check, against brute force and the plain checker."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

from gmorph.graphs.check import find_fault
from gmorph.graphs.compiled_check import is_sepi
from gmorph.graphs.packed import from_arcs
from gmorph.kernels.bits import as_flags
from gmorph.repository.matrices.bits import identity
from gmorph.search.batch.rows import LONGEST_LIMIT, OUTCOMES, BatchSearch
from gmorph.search.decide import decide
from gmorph.search.prepared import prepare
from tests.oracle import reduces


def network(rng, species, reactions, widest=2):
    """Reactions are often repeated and often catalysed, so that twins and two-cycles occur."""
    sides = []
    for _ in range(reactions):
        fresh = [
            rng.sample(range(species), rng.randint(low, min(widest, species))) for low in (0, 1)
        ]
        sides.append(
            rng.choice(sides) if sides and rng.random() < 0.25 else fresh[:: rng.choice((1, -1))]
        )
    used = sorted({s for pair in sides for side in pair for s in side})
    arcs = []
    for r, (entering, leaving) in enumerate(sides, len(used)):
        arcs += [(used.index(s), r) for s in entering] + [(r, used.index(s)) for s in leaving]
    return from_arcs([0] * len(used) + [1] * reactions, arcs)


def alone(search, graphs, source, target):
    """The outcome and image for one pair, with nothing known of the order."""
    below = identity(len(graphs))
    found = search.advance(source, np.int32([target]), LONGEST_LIMIT, below, below[0] * 0)
    return OUTCOMES[found.outcomes[0]], found.images


def smaller_targets(graphs):
    pairs = itertools.permutations(range(len(graphs)), 2)
    return [(a, b) for a, b in pairs if graphs[a].order >= graphs[b].order]


def test_masks_agree_with_brute_force():
    rng, seen = random.Random(0), Counter()
    graphs = [network(rng, rng.randint(1, 3), rng.randint(1, 4), widest=3) for _ in range(45)]
    search = BatchSearch(graphs)
    for a, b in smaller_targets(graphs):
        outcome, image = alone(search, graphs, a, b)
        expected = "yes" if reduces(graphs[a], graphs[b], "sepi") else "no"
        assert outcome == f"{expected} complete-search"
        assert expected == "no" or find_fault(graphs[a], graphs[b], image) is None
        seen[expected] += 1
    assert min(seen.values()) > 100


@pytest.mark.parametrize("widest", [2, 4])
def test_masks_agree_with_the_full_search_on_larger_graphs(widest):
    rng, seen = random.Random(widest), Counter()
    graphs = [network(rng, rng.randint(2, 6), rng.randint(3, 12), widest) for _ in range(40)]
    search, prepared = BatchSearch(graphs), list(map(prepare, graphs))
    for a, b in smaller_targets(graphs):
        status = decide(prepared[a], prepared[b]).status
        assert alone(search, graphs, a, b)[0].startswith(status)
        seen[status] += 1
    assert min(seen.values()) > 50


def test_every_bit_of_a_word_is_used_and_larger_graphs_are_walked():
    def inflows(count):
        return from_arcs([0] + [1] * count, [(r, 0) for r in range(1, count + 1)])

    graphs = [inflows(64), inflows(64), inflows(70), network(random.Random(1), 1, 64)]
    search = BatchSearch(graphs)
    assert alone(search, graphs, 0, 1)[0] == "yes complete-search"
    assert alone(search, graphs, 3, 1)[0] == "no complete-search"
    outcome, image = alone(search, graphs, 2, 1)
    assert (outcome, find_fault(graphs[2], graphs[1], image)) == ("yes local-search", None)


def test_the_order_spares_searches_and_changes_no_answer():
    rng = random.Random(2)
    graphs = sorted((network(rng, 3, rng.randint(1, 7)) for _ in range(40)), key=lambda g: g.order)
    search, below, searched = BatchSearch(graphs), identity(len(graphs)), Counter()
    for a in range(len(graphs)):
        targets = np.int32(rng.sample(range(a), a))
        found = search.advance(a, targets, LONGEST_LIMIT, below, below[0] * 0)
        for b, reached in enumerate(as_flags(below[a], a)):
            assert reached == alone(search, graphs, a, b)[0].startswith("yes")
            searched[reached, b in found.targets] += 1
    assert searched[True, False] and searched[False, False]


def test_the_compiled_check_is_the_plain_one(monkeypatch):
    monkeypatch.setitem(
        is_sepi.py_func.__globals__,
        "_first_arc_from",
        is_sepi.py_func.__globals__["_first_arc_from"].py_func,
    )
    rng, valid = random.Random(3), 0
    for _ in range(60):
        source, target = network(rng, 2, 2), network(rng, rng.randint(1, 2), 1)
        scratch = np.empty(20, np.int32)
        for image in map(np.int32, itertools.product(range(-1, target.order), repeat=source.order)):
            accepted = is_sepi.py_func(source, target, image, scratch)
            assert accepted == (find_fault(source, target, image) is None)
            valid += accepted
    assert valid
