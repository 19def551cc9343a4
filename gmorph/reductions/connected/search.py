"""Searching for a mapping whose merges are all connected.

Three searches take turns, by work. Local search finds most mappings. A tree with the rules of
`chains` is strong where counting decides, and clause learning where a few vertices do.
"""

import itertools
import math
from collections.abc import Iterator

from gmorph.graphs.packed import Ints
from gmorph.reductions.connected.cases import mappings_by_cases
from gmorph.reductions.connected.clauses import MOST_CLAUSES, ClauseSearch
from gmorph.reductions.connected.joining import Joining
from gmorph.reductions.trials import SETTING_UP, SINGLE_MOVES, Trials
from gmorph.search.complete.tree import FOUND, PAUSED, CompleteSearch
from gmorph.search.portfolio import full_restriction
from gmorph.search.problem import Decision, Restriction

_METHOD = "connected-search"
_NO = Decision("no", _METHOD, reason="every mapping merges vertices that are not connected")
# A slice is short on a small pair, which some search soon decides.
_WORK_PER_CHOICE, _LONGEST_SLICE = 400, 1_000_000
_SLICES_OF_FIRST_WALK = 20
# The handicaps of the walk, the tree and the clauses, by the estimated work of the whole tree.
# A small tree mostly means a no, and a vast one a yes.
_HANDICAPS = ((1e9, (8, 1, 2)), (1e13, (2, 3, 1)), (math.inf, (1, 15, 5)))
# Clauses and automorphisms take a while to set up, and most pairs need neither.
_HEAD_START = 5_000_000

# A turn is the work that it took, or the answer.
Turns = Iterator[int | Decision]


def find_connected(trials: Trials, restriction: Restriction | None, image: Ints) -> Decision:
    """Decide whether `restriction` admits a connected mapping, given any mapping that it admits."""
    if not trials.source.strangers(image):
        return Decision("yes", _METHOD, image)
    try:
        if trials.engine == "native" and trials.relation in SINGLE_MOVES:
            return _take_turns(trials, restriction, image)
        return _by_cases(trials, restriction, image)
    except TimeoutError:
        return Decision("unknown")


def joined(trials: Trials, restriction: Restriction | None, image: Ints) -> Iterator[Ints]:
    """After each slice of local search, the mapping with the fewest strangers. It never ends."""
    search = _new_walk(trials, restriction, image)
    while True:
        trials.clock.spend(_slice(trials))
        search.advance(_slice(trials))
        yield search.best


def _by_cases(trials: Trials, restriction: Restriction | None, image: Ints) -> Decision:
    mappings = mappings_by_cases(trials, restriction, image)
    if trials.relation in SINGLE_MOVES:
        turns = zip(joined(trials, restriction, image), mappings, strict=False)
        mappings = itertools.chain.from_iterable(turns)
    found = next((each for each in mappings if not trials.source.strangers(each)), None)
    return _NO if found is None else Decision("yes", _METHOD, found)


def _take_turns(trials: Trials, restriction: Restriction | None, image: Ints) -> Decision:
    """The search that has had least goes next, after a handicap for its chances."""
    trials.clock.spend(SETTING_UP)
    full = _full(trials, restriction)
    tree = CompleteSearch(trials.source.prepared, trials.target.prepared, full, connected=True)
    searches = [_walks(trials, restriction, image), _tree(trials, tree, restriction is None)]
    spent = [0, 0]
    if ClauseSearch.size(full) <= MOST_CLAUSES:
        searches.append(_clauses(trials, full))
        spent.append(_HEAD_START)
    while True:
        size = tree.work / max(1 - tree.share_left, 1e-30)
        handicaps = next(each for largest, each in _HANDICAPS if size < largest)
        due = min(range(len(spent)), key=lambda search: spent[search] * handicaps[search])
        if isinstance(turn := next(searches[due]), Decision):
            return turn
        trials.clock.spend(turn)
        spent[due] += turn


def _walks(trials: Trials, restriction: Restriction | None, image: Ints) -> Turns:
    """A walk that does not succeed soon seldom does, so ever longer ones start afresh."""
    for number in itertools.count(1):
        walk = _new_walk(trials, restriction, image)
        for _ in range(number * _SLICES_OF_FIRST_WALK):
            found = walk.advance(_slice(trials))
            yield Decision("yes", _METHOD, walk.best) if found else _slice(trials)


def _tree(trials: Trials, tree: CompleteSearch, symmetric: bool) -> Turns:
    while (outcome := tree.advance(_slice(trials))) == PAUSED:
        yield _slice(trials)
        if symmetric:
            tree.use_symmetry(beyond_twins=tree.work > _HEAD_START)
    yield Decision("yes", _METHOD, tree.image) if outcome == FOUND else _NO


def _clauses(trials: Trials, restriction: Restriction) -> Turns:
    search = ClauseSearch(trials.source, trials.target, restriction)
    yield from search.turns()
    yield _NO if search.image is None else Decision("yes", _METHOD, search.image)


def _new_walk(trials: Trials, restriction: Restriction | None, image: Ints) -> Joining:
    trials.seed += 1
    pair = trials.source.prepared, trials.target.prepared
    return Joining(*pair, _full(trials, restriction), trials.seed, image)


def _full(trials: Trials, restriction: Restriction | None) -> Restriction:
    pair = trials.source.prepared, trials.target.prepared
    return full_restriction(*pair, trials.relation, restriction)


def _slice(trials: Trials) -> int:
    choices = trials.source.packed.order * trials.target.packed.order
    return min(_WORK_PER_CHOICE * choices, _LONGEST_SLICE)
