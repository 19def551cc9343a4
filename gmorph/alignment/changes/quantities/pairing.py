"""Which parameter, rule and event of one model is which of the other.

The alignment has paired species and reactions. A parameter is paired by its id, name and value, and
by the part that it plays in formulas that are paired already.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeVar

from gmorph.alignment.changes.quantities.ledger import Statement, is_local
from gmorph.alignment.changes.quantities.partners import Partners, Statements
from gmorph.alignment.changes.quantities.renaming import Renaming, shape
from gmorph.alignment.changes.quantities.surroundings import colourings

_MOST_ROUNDS = 6

_Thing = TypeVar("_Thing")


class Pairing(NamedTuple):
    """`symbols` has global and local ones. A statement with no partner stands beside None."""

    symbols: list[tuple[str, str]]
    differing: list[tuple[Statement | None, Statement | None]]

    def mirrored(self) -> "Pairing":
        return Pairing([(t, s) for s, t in self.symbols], [(t, s) for s, t in self.differing])


def pair_quantities(partners: Partners) -> Pairing:
    pairer = _Pairer(partners)
    pairer.pair_globals()
    differing: list[tuple[Statement | None, Statement | None]] = []
    in_laws = {}
    for statements in pairer.paired:
        renaming = partners.renaming(statements, settled=True)
        if renaming is None or partners.only_swaps_locals(renaming):
            differing.append(statements)
            renaming = partners.locals_of_differing(statements)
        if statements[0].kind == "rate law":
            in_laws[statements[0].owner] = renaming
    differing += [(statement, None) for statement in pairer.waiting[0]]
    differing += [(None, statement) for statement in pairer.waiting[1]]
    a, b = partners.ledgers
    symbols = list(partners.pairs)
    for r, q in partners.pairs:
        if r in a.locals and q in b.locals:
            used = in_laws.get(r, [])
            symbols += used + partners.other_locals(r, q, used)
    symbols += _spare_parameters(partners, symbols)
    # An id that a formula uses and its model no longer defines has no partner.
    defined = ((s, t) for s, t in symbols if s in a.facts and t in b.facts)
    return Pairing(list(dict.fromkeys(defined)), differing)


def _spare_parameters(partners: Partners, taken: Renaming) -> Renaming:
    """Those that no formula uses have nothing but their values to go by."""
    spare = []
    for side, ledger in enumerate(partners.ledgers):
        paired = {pair[side] for pair in taken}
        unused = sorted(ledger.facts.keys() - ledger.used - paired)
        spare.append([s for s in unused if ledger.subjects[s] == "parameter"])
        spare[side] = [s for s in spare[side] if not is_local(s) or s.partition(".")[0] in paired]
    alike = _alike(spare, lambda side, s: (partners.ledgers[side].value(s),))
    return [pair for ours, theirs in alike for pair in zip(ours, theirs, strict=False)]


class _Pairer:
    def __init__(self, partners: Partners) -> None:
        self.partners, self.ledgers, self.tokens = partners, partners.ledgers, partners.tokens
        self.waiting = [list(ledger.statements) for ledger in self.ledgers]
        self.paired: list[Statements] = []

    def pair_globals(self) -> None:
        """From the strongest evidence to the weakest."""
        ledgers = self.ledgers
        self._join_by(lambda side, s: (s, ledgers[side].name(s), ledgers[side].value(s)))
        self._join_by_surroundings()
        self._join_by_use(only_same_value=True)
        self._join_by(lambda side, s: (s, ledgers[side].name(s)))
        self._join_by(lambda side, s: ledgers[side].name(s))
        self._join_by(lambda side, s: s)
        self._join_by_use()
        # Last, the rules that nothing depends on, and events.
        while self._pair_statements(self._shape):
            self._join_by_use()
        if self._pair_statements(lambda side, s: s.kind == "event" and s.owner):
            self._join_by_use()

    def _join_by(self, key: Callable[[int, str], Hashable]) -> None:
        for ours, theirs in _alike(self.partners.free(), key):
            if len(ours) == len(theirs) == 1:
                self.partners.join(ours, theirs)

    def _join_by_surroundings(self) -> None:
        """Refine for as long as symbols look alike across the models, but not one to one."""
        rounds = zip(*map(colourings, self.ledgers, map(dict, self.tokens)), strict=True)
        for colours in islice(rounds, _MOST_ROUNDS) if all(self.partners.free()) else ():
            alike = list(_alike(self.partners.free(), partial(_looked_up, colours)))
            for ours, theirs in alike:
                if len(ours) == len(theirs) == 1:
                    self.partners.join(ours, theirs)
            if all(len(ours) == len(theirs) == 1 for ours, theirs in alike):
                return

    def _join_by_use(self, only_same_value: bool = False) -> None:
        """Pair the symbols that paired formulas use alike, and follow their rules in turn."""
        self._pair_statements(self._owner)
        fresh = self.paired
        while fresh:
            # A formula with few unknowns leaves the least doubt about them.
            for statements in sorted(
                fresh, key=lambda pair: len(self.partners.unknown(0, pair[0]))
            ):
                if not self.partners.unknown(0, statements[0]) or not self.partners.unknown(
                    1, statements[1]
                ):
                    continue
                renaming = self.partners.renaming(statements, settled=False) or ()
                for s, t in renaming:
                    is_acceptable = not only_same_value or self.partners.has_same_value(s, t)
                    if is_acceptable and not is_local(s) and not is_local(t):
                        self.partners.join([s], [t])
            fresh = self._pair_statements(self._owner)

    def _pair_statements(self, key: Callable[[int, Statement], Hashable]) -> list[Statements]:
        fresh = [
            pair
            for ours, theirs in _alike(self.waiting, key)
            for pair in zip(ours, theirs, strict=False)
        ]
        for side in (0, 1):
            taken = {id(pair[side]) for pair in fresh}
            self.waiting[side] = [s for s in self.waiting[side] if id(s) not in taken]
        self.paired = self.paired + fresh
        return fresh

    def _owner(self, side: int, statement: Statement) -> Hashable:
        if statement.kind == "conversion factor" and not statement.owner:
            return statement.kind
        owner = statement.kind != "event" and self.tokens[side].get(statement.owner)
        return owner and (statement.kind.endswith("rule") or statement.kind, owner)

    def _shape(self, side: int, statement: Statement) -> Hashable:
        """For a statement that no paired or graph symbol owns."""
        tokens, ledger = self.tokens[side], self.ledgers[side]
        if statement.owner in tokens and statement.kind != "event":
            return None
        if statement.kind == "rate law":
            return None
        known = {s: tokens[s] for s in statement.symbols if s in tokens}
        free = statement.symbols - known.keys()
        values = tuple(sorted(repr(ledger.value(s)) for s in free))
        return statement.kind, values, shape(statement.formula, known, free)


def _looked_up(tables: Sequence[dict[str, int]], side: int, symbol: str) -> int | None:
    return tables[side].get(symbol)


def _alike(
    sides: Sequence[Sequence[_Thing]], key: Callable[[int, _Thing], Hashable]
) -> Iterator[tuple[list[_Thing], list[_Thing]]]:
    """The things of both sides that share a key. A false key is shared with none."""
    found: dict[Hashable, tuple[list[_Thing], list[_Thing]]] = {}
    for side, things in enumerate(sides if all(sides) else ()):
        for thing in things:
            if label := key(side, thing):
                found.setdefault(label, ([], []))[side].append(thing)
    return (both for both in found.values() if all(both))
