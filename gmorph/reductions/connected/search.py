"""Searching for a mapping whose merges are all connected.

Three searches take turns, by work. Local search finds most mappings. A tree with the rules of
`chains` is strong where counting decides, and clause learning where a few vertices do.
"""

import itertools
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
# The work of the tree that counts as one unit of the others'. It ends early or not at all.
_TREE_HANDICAP = 2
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
    """The search that has had least goes next."""
    trials.clock.spend(SETTING_UP)
    tree = _tree(trials, restriction)
    spent = {_walks(trials, restriction, image): 0, tree: 0}
    if ClauseSearch.size(full := _full(trials, restriction)) <= MOST_CLAUSES:
        spent[_clauses(trials, full)] = _HEAD_START
    while True:
        search = min(spent, key=spent.__getitem__)
        if isinstance(turn := next(search), Decision):
            return turn
        trials.clock.spend(turn)
        spent[search] += turn * (_TREE_HANDICAP if search is tree else 1)


def _walks(trials: Trials, restriction: Restriction | None, image: Ints) -> Turns:
    """A walk that does not succeed soon seldom does, so ever longer ones start afresh."""
    for number in itertools.count(1):
        walk = _new_walk(trials, restriction, image)
        for _ in range(number * _SLICES_OF_FIRST_WALK):
            found = walk.advance(_slice(trials))
            yield Decision("yes", _METHOD, walk.best) if found else _slice(trials)


def _tree(trials: Trials, restriction: Restriction | None) -> Turns:
    pair = trials.source.prepared, trials.target.prepared
    tree = CompleteSearch(*pair, _full(trials, restriction), connected=True)
    while (outcome := tree.advance(_slice(trials))) == PAUSED:
        yield _slice(trials)
        if restriction is None:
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
