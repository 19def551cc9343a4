"""Which parameter, rule and event of one model is which of the other.

The alignment has paired species and reactions. A parameter is paired by its id, name and value, and
by the part that it plays in formulas that are paired already.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import Any, NamedTuple, TypeVar

from gmorph.alignment.changes.quantities.algebra import token
from gmorph.alignment.changes.quantities.ledger import Ledger, Statement, is_local
from gmorph.alignment.changes.quantities.renaming import (
    Renaming,
    agree,
    find_renaming,
    shape,
)

_Thing = TypeVar("_Thing")
Symbols = tuple[Sequence[str], Sequence[str]]
Statements = tuple[Statement, Statement]


class Pairing(NamedTuple):
    """`symbols` has global and local ones. A statement with no partner stands beside None."""

    symbols: list[tuple[str, str]]
    differing: list[tuple[Statement | None, Statement | None]]

    def mirrored(self) -> "Pairing":
        return Pairing([(t, s) for s, t in self.symbols], [(t, s) for s, t in self.differing])


def are_equal(x: Any, y: Any) -> bool:
    """Files hold 15 digits."""
    if isinstance(x, float) and isinstance(y, float):
        return math.isclose(x, y, rel_tol=1e-14)
    return bool(x == y)


def pair_quantities(a: Ledger, b: Ledger, groups: Iterable[Symbols], flipped: set[str]) -> Pairing:
    """`groups` stand for each other already. b writes a's `flipped` reactions backwards."""
    pairer = _Pairer(a, b, groups, flipped)
    pairer.pair_globals()
    return pairer.result()


class _Pairer:
    def __init__(self, a: Ledger, b: Ledger, groups: Iterable[Symbols], flipped: set[str]) -> None:
        self.ledgers = a, b
        self.flipped = flipped
        self.pairs: list[tuple[str, str]] = []
        self.tokens: tuple[dict[str, int], dict[str, int]] = {}, {}
        self.fixed: tuple[set[str], set[str]] = set(), set()
        for group in groups:
            self._join(*group)
        for side, ledger in enumerate(self.ledgers):
            self.fixed[side].update(self.tokens[side])
            for symbol in ledger.in_graph - self.fixed[side]:
                self.tokens[side][symbol] = token(f"only in {side}: {symbol}")
                self.fixed[side].add(symbol)
        self.waiting = [list(ledger.statements) for ledger in self.ledgers]
        self.paired: list[Statements] = []

    def pair_globals(self) -> None:
        """From the strongest evidence to the weakest."""
        self._join_by(lambda ledger, s: (s, ledger.name(s), ledger.value(s)))
        self._join_by_use(self._has_same_value)
        self._join_by(lambda ledger, s: (s, ledger.name(s)))
        self._join_by(lambda ledger, s: ledger.name(s))
        self._join_by(lambda ledger, s: s)
        self._join_by_use(lambda s, t: True)
        # Last, the rules that nothing depends on, events, and parameters that nothing uses.
        while self._pair_statements(self._shape):
            self._join_by_use(lambda s, t: True)
        self._pair_statements(lambda side, s: s.kind == "event" and s.owner)
        self._join_by_use(lambda s, t: True)
        used = [{s for one in ledger.statements for s in one.symbols} for ledger in self.ledgers]
        self._join_by(
            lambda ledger, s: (
                s not in used[ledger is not self.ledgers[0]]
                and (ledger.subjects.get(s), ledger.value(s))
            ),
            only_unique=False,
        )

    def result(self) -> Pairing:
        differing: list[tuple[Statement | None, Statement | None]] = []
        symbols = list(self.pairs)
        laws = {}
        for statements in self.paired:
            renaming = self._renaming(statements, settled=True)
            if renaming is None or self._only_swaps_locals(renaming):
                differing.append(statements)
                renaming = self._locals_of_differing(statements)
            if statements[0].kind == "rate law":
                laws[statements[0].owner] = renaming
        a, b = self.ledgers
        for r, q in self.pairs:
            found = laws.get(r, [])
            unused = (
                [s for s in ledger.locals.get(key, {}).values() if s not in {p[n] for p in found}]
                for n, (ledger, key) in enumerate(((a, r), (b, q)))
            )
            symbols += found + _namesakes(*unused) if r in a.locals else []
        differing += [(statement, None) for statement in self.waiting[0]]
        differing += [(None, statement) for statement in self.waiting[1]]
        return Pairing(list(dict.fromkeys(symbols)), differing)

    def _join(self, ours: Sequence[str], theirs: Sequence[str]) -> None:
        if ours and theirs:
            for side, symbols in enumerate((ours, theirs)):
                self.tokens[side].update(dict.fromkeys(symbols, token(f"paired {min(ours)}")))
            if len(ours) == len(theirs) == 1:
                self.pairs.append((ours[0], theirs[0]))

    def _join_by(self, key: Callable[[Ledger, str], Hashable], only_unique: bool = True) -> None:
        a, b = self.ledgers
        free = [
            sorted(ledger.globals - tokens.keys())
            for ledger, tokens in zip(self.ledgers, self.tokens, strict=True)
        ]
        for ours, theirs in _alike(free, lambda side, s: key((a, b)[side], s)):
            if not only_unique or len(ours) == len(theirs) == 1:
                for s, t in zip(ours, theirs, strict=False):
                    self._join([s], [t])

    def _join_by_use(self, is_acceptable: Callable[[str, str], bool]) -> None:
        """Pair the symbols that paired formulas use alike, and follow their rules in turn."""
        self._pair_statements(self._owner)
        fresh = self.paired
        while fresh:
            # A formula with few unknowns leaves the least doubt about them.
            for statements in sorted(fresh, key=lambda pair: len(self._unknown(0, pair[0]))):
                if not self._unknown(0, statements[0]) or not self._unknown(1, statements[1]):
                    continue
                renaming = self._renaming(statements, settled=False) or ()
                for s, t in renaming:
                    if not is_local(s) and not is_local(t) and is_acceptable(s, t):
                        self._join([s], [t])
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

    def _unknown(self, side: int, statement: Statement) -> list[str]:
        return [s for s in statement.symbols if s not in self.tokens[side] and not is_local(s)]

    def _renaming(
        self, statements: Statements, settled: bool, any_species: bool = False
    ) -> Renaming | None:
        """Of local parameters, and until all is `settled` of global symbols with no partner.

        A local parameter may also take the place of any global constant.
        """
        ours, theirs = statements
        is_negated = ours.kind == "rate law" and ours.owner in self.flipped
        formulas = ["minus", ours.formula] if is_negated else ours.formula, theirs.formula
        present = [{self.tokens[side].get(s) for s in statements[side].symbols} for side in (0, 1)]
        shared = (present[0] & present[1]) - {None}
        known: tuple[dict[str, int], dict[str, int]] = {}, {}
        free: tuple[list[str], list[str]] = [], []
        for side, statement in enumerate(statements):
            for s in sorted(statement.symbols):
                is_fixed = s in self.fixed[side] and not any_species
                if is_fixed or self.tokens[side].get(s) in shared:
                    known[side][s] = self.tokens[side][s]
                else:
                    free[side].append(s)

        def likeness(s: str, t: str) -> int:
            a, b = self.ledgers
            if s in self.fixed[0] or t in self.fixed[1]:
                is_allowed = s in self.fixed[0] and t in self.fixed[1]
            elif is_local(s) or is_local(t):
                is_allowed = s not in a.varying and t not in b.varying
            else:
                is_allowed = not (settled or s in self.tokens[0] or t in self.tokens[1])
            if not is_allowed or (s in a.facts) != (t in b.facts):
                return -1
            return 2 * self._has_same_value(s, t) + (_own_id(s) == _own_id(t))

        namesakes = _namesakes(*free)
        if (
            len(namesakes) == len(free[0]) == len(free[1])
            and all(likeness(*pair) >= 0 for pair in namesakes)
            and agree(formulas, known, namesakes)
            and all(self._has_same_value(*pair) for pair in namesakes)
        ):
            return namesakes
        return find_renaming(formulas, known, free, likeness)

    def _locals_of_differing(self, statements: Statements) -> Renaming:
        """A law changed, but its local parameters may live on. Each is paired by its id, or by its
        part if only a species was exchanged, or by its value.
        """
        if not any(map(is_local, statements[0].symbols | statements[1].symbols)):
            return []
        a, b = self.ledgers
        ours, theirs = (
            sorted(s for s in one.symbols - tokens.keys() - ledger.varying if s in ledger.facts)
            for one, tokens, ledger in zip(statements, self.tokens, self.ledgers, strict=True)
        )
        found: dict[str, str] = {}

        def take(pairs: Iterable[tuple[str, str]]) -> None:
            for s, t in pairs:
                if s in ours and t in theirs and (is_local(s) or is_local(t)):
                    found[s] = t
                    ours.remove(s)
                    theirs.remove(t)

        take(_namesakes(ours, theirs))
        if ours and theirs:
            take(self._renaming(statements, settled=False, any_species=True) or ())
        alike = [(s, t) for s in ours for t in theirs if self._has_same_value(s, t)]
        alike.sort(key=lambda pair: -_resemblance(a.name(pair[0]), b.name(pair[1])))
        take(alike)
        return list(found.items())

    def _only_swaps_locals(self, renaming: Renaming) -> bool:
        """V * S / (K + S) to K * S / (V + S) is a new law, rather than new values of V and K."""
        namesakes = _namesakes([s for s, _ in renaming], [t for _, t in renaming])
        return (
            len(namesakes) == len(renaming)
            and all(self._has_same_value(*pair) for pair in namesakes)
            and not all(self._has_same_value(*pair) for pair in renaming)
        )

    def _has_same_value(self, s: str, t: str) -> bool:
        return are_equal(self.ledgers[0].value(s), self.ledgers[1].value(t))


def _own_id(symbol: str) -> str:
    return symbol.rpartition(".")[2]


def _resemblance(ours: str, theirs: str) -> float:
    return SequenceMatcher(None, ours.lower(), theirs.lower()).ratio()


def _namesakes(ours: list[str], theirs: list[str]) -> Renaming:
    called = {_own_id(t): t for t in theirs}
    return [(s, called.pop(_own_id(s))) for s in ours if _own_id(s) in called]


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
