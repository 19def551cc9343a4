import os
import random
import signal
import threading

import numpy as np
import pytest

from gmorph.errors import SettingError
from gmorph.graphs.packed import DELETED, from_arcs
from gmorph.search.problem import Limits, Restriction
from gmorph.search.solvers.cpsat import decide_cpsat
from tests.oracle import brute_force, random_graph


def random_pair(rng):
    """Half of the targets are made from their source, so that yes is common."""
    source = random_graph(rng, rng.randint(0, 5), labels=rng.randint(1, 2))
    if rng.random() < 0.5:
        return source, random_graph(rng, rng.randint(0, 3), labels=2)
    groups = [(label, rng.randrange(3)) for label in source.labels.tolist()]
    kept = sorted({group for group in groups if rng.random() < 0.85})
    arcs = [
        (kept.index(groups[u]), kept.index(groups[v]))
        for u, v in zip(source.tails, source.heads, strict=True)
        if groups[u] in kept and groups[v] in kept
    ]
    return source, from_arcs([label for label, _ in kept], arcs)


def hard_pair():
    rng = random.Random(1)
    return [random_graph(rng, order, density=5 / order, bipartite=True) for order in (70, 35)]


@pytest.mark.parametrize("restricted", [False, True])
@pytest.mark.parametrize("relation", ["sepi", "epi", "siso"])
def test_agrees_with_brute_force(relation, restricted, monkeypatch):
    # A process for each tiny pair would take most of the time.
    monkeypatch.setattr("gmorph.search.solvers.cpsat.call_forked", lambda solve, _: solve())
    rng, numbers = random.Random(0), np.random.default_rng(0)
    seen = set()
    for _ in range(100):
        source, target = random_pair(rng)
        images, restriction = set(brute_force(source, target, relation)), None
        if restricted:
            allowed = numbers.random((source.order, target.order)) < 0.85
            keep = numbers.random(source.order) < 0.3
            restriction = Restriction(allowed, keep)
            images = {
                image
                for image in images
                if all(not keep[v] if x == DELETED else allowed[v, x] for v, x in enumerate(image))
            }
        decision = decide_cpsat(source, target, relation, Limits(), restriction)
        assert decision.status == ("yes" if images else "no")
        assert not images or tuple(decision.image) in images
        seen.add(decision.status)
    assert seen == {"yes", "no"}


@pytest.mark.parametrize("limits", [Limits(seconds=0), Limits(seconds=0.1), Limits(work=1000)])
def test_a_limit_gives_unknown(limits):
    assert decide_cpsat(*hard_pair(), "sepi", limits).status == "unknown"


def test_a_seed_repeats_its_answer():
    source = random_graph(random.Random(2), 12, density=0.3)
    target = from_arcs([0, 0, 0], [(0, 1), (1, 2)])
    limits = Limits(work=1e7, seed=2**40)
    first, second = (decide_cpsat(source, target, "sepi", limits) for _ in range(2))
    assert first.status == "yes"
    assert first.image.tolist() == second.image.tolist()


def test_ctrl_c_interrupts_and_leaves_no_solver_running(monkeypatch):
    children, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: children.append(fork()) or children[-1])
    timer = threading.Timer(0.5, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            decide_cpsat(*hard_pair(), "sepi", Limits(seconds=30))
    finally:
        timer.cancel()
        timer.join()
        signal.signal(signal.SIGINT, previous)
    with pytest.raises(ChildProcessError):
        os.waitpid(children[0], os.WNOHANG)


def test_a_solver_that_dies_gives_unknown(monkeypatch):
    monkeypatch.setattr("gmorph.search.solvers.cpsat._solve", lambda *_: os._exit(1))
    with pytest.warns(UserWarning, match="died"):
        assert decide_cpsat(*hard_pair(), "sepi", Limits()).status == "unknown"


def test_a_model_too_large_to_build_gives_unknown():
    graph = random_graph(random.Random(0), 40, density=1)
    with pytest.warns(UserWarning, match="native engine"):
        assert decide_cpsat(graph, graph, "sepi", Limits()).status == "unknown"


def test_role_is_refused():
    with pytest.raises(SettingError, match="role"):
        decide_cpsat(*hard_pair(), "role", Limits())
