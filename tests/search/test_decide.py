import random

import pytest

from gmorph.search.decide import decide, enumerate_images
from gmorph.search.prepared import prepare
from tests.oracle import brute_force, random_graph


@pytest.mark.parametrize("relation", ["sepi", "epi", "siso"])
def test_agrees_with_brute_force(relation):
    rng = random.Random(1)
    for _ in range(600):
        style = {
            "labels": rng.randint(1, 2),
            "bipartite": rng.random() < 0.4,
            "loops": rng.random() < 0.5,
        }
        source = random_graph(rng, rng.randint(0, 6), **style)
        target = random_graph(rng, rng.randint(0, 3), **style)
        expected = sorted(brute_force(source, target, relation))
        pair = prepare(source), prepare(target)
        assert decide(*pair, relation).status == ("yes" if expected else "no")
        assert sorted(tuple(image) for image in enumerate_images(*pair, relation)) == expected
