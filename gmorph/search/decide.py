"""Deciding one pair: the cheapest arguments first, then the searches in turn."""

import time
from collections.abc import Iterator

import numpy as np

from gmorph.errors import SettingError
from gmorph.graphs.check import RELATIONS, Relation, require_valid
from gmorph.graphs.packed import DELETED, Ints
from gmorph.search.complete import EXHAUSTED, FOUND, CompleteSearch
from gmorph.search.local import LocalSearch
from gmorph.search.prepared import Prepared
from gmorph.search.problem import Decision, Engine, Limits, Restriction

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
    """Does `source` reduce to `target`? A yes comes with a checked image."""
    if relation not in RELATIONS:
        raise SettingError(f"unknown relation {relation!r}; choose from {', '.join(RELATIONS)}")
    if relation == "role":
        from gmorph.search.roles import decide_role

        decision = decide_role(source.packed, target.packed, limits, restriction)
    elif engine == "cpsat":
        from gmorph.search.cpsat import decide_cpsat

        decision = decide_cpsat(source.packed, target.packed, relation, limits, restriction)
    else:
        decision = _native(source, target, relation, limits, restriction, hint)
    if decision.image is not None:
        require_valid(source.packed, target.packed, decision.image, relation)
    return decision


def _full(
    source: Prepared, target: Prepared, relation: Relation, given: Restriction | None
) -> Restriction:
    g, h = source.adjacency, target.adjacency
    allowed = (g.labels[:, None] == h.labels) & (g.looped[:, None] <= h.looped)
    keep = np.full(source.order, relation == "epi")
    if given:
        allowed &= given.allowed
        keep |= given.keep
    return Restriction(allowed, keep)


def _native(
    source: Prepared,
    target: Prepared,
    relation: Relation,
    limits: Limits,
    restriction: Restriction | None,
    hint: Ints | None,
) -> Decision:
    if source.order < target.order or len(source.packed.tails) < len(target.packed.tails):
        return Decision("no", "count", reason="the target is larger than the source")
    restriction = _full(source, target, relation, restriction)
    local = (
        None if relation == "siso" else LocalSearch(source, target, restriction, limits.seed, hint)
    )
    complete = None
    if local:
        local.advance(0)
    deadline = time.monotonic() + limits.seconds
    work, spent = 100_000, 0
    while time.monotonic() < deadline and spent < limits.work:
        if local and local.advance(work):
            return Decision("yes", "local-search", local.image)
        complete = complete or CompleteSearch(
            source, target, restriction, injective=relation == "siso"
        )
        outcome = complete.advance(work)
        if outcome == FOUND:
            return Decision("yes", "complete-search", complete.image)
        if outcome == EXHAUSTED:
            return Decision("no", "complete-search")
        spent += 2 * work
        work = min(2 * work, 2_000_000)
    return Decision("unknown")


def enumerate_images(
    source: Prepared,
    target: Prepared,
    relation: Relation = "sepi",
    restriction: Restriction | None = None,
    limits: Limits = UNLIMITED,
) -> Iterator[Ints]:
    """Every reduction once, lazily. Raises TimeoutError if the limits end the search."""
    restriction = _full(source, target, relation, restriction)
    search = CompleteSearch(
        source, target, restriction, injective=relation == "siso", list_all=True
    )
    deadline = time.monotonic() + limits.seconds
    while (outcome := search.advance(1_000_000)) != EXHAUSTED:
        if outcome == FOUND:
            require_valid(source.packed, target.packed, search.image, relation)
            yield search.image.copy()
        if time.monotonic() > deadline:
            raise TimeoutError
