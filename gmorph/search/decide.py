"""Deciding one pair, or listing its reductions, with every mapping checked."""

from collections.abc import Iterator
from functools import cache
from typing import get_args

import numpy as np

from gmorph.errors import SettingError
from gmorph.graphs.check import Relation, require_valid
from gmorph.graphs.packed import DELETED, Ints, from_arcs
from gmorph.search.allowance import Allowance
from gmorph.search.complete.tree import EXHAUSTED, FOUND, CompleteSearch
from gmorph.search.invariants.counts import shortage
from gmorph.search.local.beliefs import Beliefs
from gmorph.search.local.walk import LocalSearch
from gmorph.search.portfolio import LONGEST_TURN, Portfolio, full_restriction
from gmorph.search.prepared import Prepared, prepare
from gmorph.search.problem import Decision, Engine, Limits, Restriction
from gmorph.search.relaxation.model import Relaxation
from gmorph.search.relaxation.narrowing import without
from gmorph.search.relaxation.weighing import Weighing
from gmorph.search.roles.assignment import decide_role, enumerate_roles
from gmorph.search.small_sources import decide_small

UNLIMITED = Limits()


def decide(
    source: Prepared,
    target: Prepared,
    relation: Relation = "sepi",
    limits: Limits = UNLIMITED,
    restriction: Restriction | None = None,
    hint: Ints | None = None,
    engine: Engine = "native",
) -> Decision:
    """Does `source` reduce to `target`? The searches start from `hint`, which may be invalid."""
    check_choices(relation, engine)
    if engine == "cpsat" and relation != "role":
        from gmorph.search.solvers.cpsat import decide_cpsat

        decision = decide_cpsat(source.packed, target.packed, relation, limits, restriction)
    elif reason := shortage(source, target):
        decision = Decision("no", "count", reason=reason)
    elif relation == "role":
        decision = decide_role(source.packed, target.packed, limits, restriction)
    else:
        if hint is not None:  # kernels check no bounds
            hint = np.append(hint, np.full(source.order, DELETED))[: source.order]
        decision = Portfolio(source, target, relation, limits, restriction).decide(hint)
    if decision.image is not None:
        require_valid(source.packed, target.packed, decision.image, relation)
    return decision


def enumerate_images(
    source: Prepared,
    target: Prepared,
    relation: Relation = "sepi",
    restriction: Restriction | None = None,
    limits: Limits = UNLIMITED,
    connected: bool = False,
) -> Iterator[Ints]:
    """Every reduction once, lazily. Raises TimeoutError if the limits end the search.

    `connected` leaves out those with a merge that is not connected, except among roles.
    """
    check_choices(relation, "native")
    if shortage(source, target):
        return
    if relation == "role":
        images = enumerate_roles(source.packed, target.packed, limits, restriction)
    else:
        restriction = full_restriction(source, target, relation, restriction)
        injective = relation == "siso"
        search = CompleteSearch(
            source, target, restriction, injective=injective, list_all=True, connected=connected
        )
        images = _leaves(search, limits)
    for image in images:
        require_valid(source.packed, target.packed, image, relation)
        yield image


@cache
def warm_up(relation: Relation = "sepi", engine: Engine = "native") -> None:
    """Load or compile what `decide` needs, so that this does not count against a time limit."""
    arc = prepare(from_arcs([0, 1], [(0, 1)]))
    if relation == "role" or engine == "cpsat":
        decide(arc, arc, relation, engine=engine)
        return
    restriction = full_restriction(arc, arc, relation, None)
    LocalSearch(arc, arc, restriction, 0).advance(0)
    tree = CompleteSearch(arc, arc, restriction)
    tree.advance(0)
    if program := Relaxation(arc, arc).program(tree.restriction_at(0)):
        Weighing(program, 0, Weighing(program, 0)).advance(0)
        without(program, np.zeros(0, int))
    if relation == "sepi":
        decide_small(arc, arc, 0)
    Beliefs(arc, arc, restriction.allowed, 0).sweep()


def _leaves(search: CompleteSearch, limits: Limits) -> Iterator[Ints]:
    clock = Allowance(limits)
    while search.work < limits.work and clock.seconds_left():
        outcome = search.advance(max(1, int(min(LONGEST_TURN, limits.work - search.work))))
        if outcome == EXHAUSTED:
            return
        if outcome == FOUND:
            yield search.image.copy()
    raise TimeoutError


def check_choices(relation: Relation, engine: Engine) -> None:
    for name, value, kind in (("relation", relation, Relation), ("engine", engine, Engine)):
        if value not in (choices := get_args(kind)):
            raise SettingError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")
