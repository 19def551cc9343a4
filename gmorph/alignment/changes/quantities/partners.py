"""The symbols of two models that are paired so far, and what that makes of two formulas."""

import math
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from typing import Any

from gmorph.alignment.changes.quantities.algebra import token
from gmorph.alignment.changes.quantities.ledger import Ledger, Statement, is_local
from gmorph.alignment.changes.quantities.renaming import Renaming, agree, find_renaming

Symbols = tuple[Sequence[str], Sequence[str]]
Statements = tuple[Statement, Statement]


def are_equal(x: Any, y: Any) -> bool:
    """Files hold 15 digits."""
    if isinstance(x, float) and isinstance(y, float):
        return math.isclose(x, y, rel_tol=1e-14)
    return bool(x == y)


class Partners:
    """Partners share a token, which is their value in formulas. The graph's symbols are `fixed`.

    `groups` stand for each other already. b writes a's `flipped` reactions backwards.
    """

    def __init__(self, a: Ledger, b: Ledger, groups: Iterable[Symbols], flipped: set[str]) -> None:
        self.ledgers = a, b
        self.flipped = flipped
        self.pairs: list[tuple[str, str]] = []
        self.tokens: tuple[dict[str, int], dict[str, int]] = {}, {}
        self.fixed: tuple[set[str], set[str]] = set(), set()
        for group in groups:
            self.join(*group)
        for side, ledger in enumerate(self.ledgers):
            self.fixed[side].update(self.tokens[side])
            for symbol in ledger.in_graph - self.fixed[side]:
                self.tokens[side][symbol] = token(f"only in {side}: {symbol}")
                self.fixed[side].add(symbol)

    def join(self, ours: Sequence[str], theirs: Sequence[str]) -> None:
        if ours and theirs:
            for side, symbols in enumerate((ours, theirs)):
                self.tokens[side].update(dict.fromkeys(symbols, token(f"paired {min(ours)}")))
            if len(ours) == len(theirs) == 1:
                self.pairs.append((ours[0], theirs[0]))

    def free(self) -> list[list[str]]:
        return [sorted(self.ledgers[side].globals - self.tokens[side].keys()) for side in (0, 1)]

    def unknown(self, side: int, statement: Statement) -> list[str]:
        return [s for s in statement.symbols if s not in self.tokens[side] and not is_local(s)]

    def renaming(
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
            return 2 * self.has_same_value(s, t) + (_own_id(s) == _own_id(t))

        namesakes = _namesakes(*free)
        if (
            len(namesakes) == len(free[0]) == len(free[1])
            and all(likeness(*pair) >= 0 for pair in namesakes)
            and agree(formulas, known, namesakes)
            and all(self.has_same_value(*pair) for pair in namesakes)
        ):
            return namesakes
        return find_renaming(formulas, known, free, likeness)

    def locals_of_differing(self, statements: Statements) -> Renaming:
        """A law changed, but its local parameters may live on. Each is paired by its id, or by its
        part if only a species was exchanged, by its value, or by how its name begins.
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
            take(self.renaming(statements, settled=False, any_species=True) or ())
        for is_alike in (self.has_same_value, self._begin_alike):
            alike = [(s, t) for s in ours for t in theirs if is_alike(s, t)]
            take(sorted(alike, key=lambda pair: -_resemblance(a.name(pair[0]), b.name(pair[1]))))
        return list(found.items())

    def only_swaps_locals(self, renaming: Renaming) -> bool:
        """V * S / (K + S) to K * S / (V + S) is a new law, rather than new values of V and K."""
        namesakes = _namesakes([s for s, _ in renaming], [t for _, t in renaming])
        return (
            len(namesakes) == len(renaming)
            and all(self.has_same_value(*pair) for pair in namesakes)
            and not all(self.has_same_value(*pair) for pair in renaming)
        )

    def other_locals(self, r: str, q: str, used: Renaming) -> Renaming:
        """The other local parameters of two reactions, by id."""
        ours, theirs = (
            sorted(set(self.ledgers[side].locals[key].values()) - {pair[side] for pair in used})
            for side, key in enumerate((r, q))
        )
        return _namesakes(ours, theirs)

    def _begin_alike(self, s: str, t: str) -> bool:
        """As VmPFK and Vmax do."""
        return self.ledgers[0].name(s)[:2].lower() == self.ledgers[1].name(t)[:2].lower()

    def has_same_value(self, s: str, t: str) -> bool:
        return are_equal(self.ledgers[0].value(s), self.ledgers[1].value(t))


def _own_id(symbol: str) -> str:
    return symbol.rpartition(".")[2]


def _resemblance(ours: str, theirs: str) -> float:
    return SequenceMatcher(None, ours.lower(), theirs.lower()).ratio()


def _namesakes(ours: list[str], theirs: list[str]) -> Renaming:
    called = {_own_id(t): t for t in theirs}
    return [(s, called.pop(_own_id(s))) for s in ours if _own_id(s) in called]
