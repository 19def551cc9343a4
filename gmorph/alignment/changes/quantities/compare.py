"""Changes to values, rate laws, rules and events."""

from collections.abc import Hashable, Iterator
from typing import Any

from gmorph.alignment.changes.groups import Groups
from gmorph.alignment.changes.quantities.anchors import pairing_under
from gmorph.alignment.changes.quantities.genes import are_same_rule
from gmorph.alignment.changes.quantities.ledger import Facts, Ledger, Statement, is_local
from gmorph.alignment.changes.quantities.partners import are_equal
from gmorph.alignment.changes.result import Change, Vertices
from gmorph.alignment.changes.words import Words, from_to, spelled

_FORMULAS = ("rate law", "stoichiometry formula", "conversion factor")
_STARTS = ("initial concentration", "initial amount", "value", "size")
# These are compared elsewhere, or in a way of their own.
_SET_ASIDE = {"name", "units", "compartment", "parameters", *_FORMULAS, *_STARTS}
_OUTSIDE = {"species": "in no reaction", "reaction": "with no species"}
_UNITS_BY_DIMENSION = {1.0: "length units", 2.0: "area units"}


class QuantityChanges:
    def __init__(self, groups: Groups) -> None:
        self.ledgers = self.a, self.b = groups.a.derived(Ledger), groups.b.derived(Ledger)
        self.words = groups.a.derived(Words), groups.b.derived(Words)
        self.vertex_of = [{s: v for v, s in ledger.symbol_of.items()} for ledger in self.ledgers]
        self.pairing = pairing_under(groups)
        self.partners: tuple[dict[str, list[str]], dict[str, list[str]]] = {}, {}
        for s, t in self.pairing.symbols:
            self.partners[0].setdefault(s, []).append(t)
            self.partners[1].setdefault(t, []).append(s)

    @property
    def renamed_parameters(self) -> tuple[tuple[str, str], ...]:
        return tuple(
            (s, t)
            for s, t in sorted(self.pairing.symbols)
            if s != t and self.a.subjects.get(s) == "parameter" and not is_local(s + t)
        )

    def __iter__(self) -> Iterator[Change]:
        for key, before, after in _differing(self.a.model, self.b.model):
            yield Change("model", key, (), (), before, after, "", _from_to(key, before, after))
        place = {symbol: n for n, symbol in enumerate(self.a.facts)}
        for s, t in sorted(self.pairing.symbols, key=lambda pair: place[pair[0]]):
            yield from self._of_symbols(s, t)
        for statements in sorted(
            self.pairing.differing, key=lambda pair: place.get(pair[0].owner, -1) if pair[0] else -1
        ):
            yield from self._of_statements(*statements)
        for side in (0, 1):
            yield from self._unpaired(side)

    def _of_symbols(self, s: str, t: str) -> Iterator[Change]:
        ours, theirs = self.a.facts[s], self.b.facts[t]
        subjects = self.a.subjects[s], self.b.subjects[t]
        edits = [*self._start(s, t)]
        is_loose = s in self.a.loose or t in self.b.loose
        if subjects[0] != subjects[1]:
            edits.append(("type", *subjects, "was a {}, is now a {}".format(*subjects)))
        else:
            edits += [
                (key, before, after, _from_to(key, before, after))
                for key, before, after in _differing(ours, theirs)
            ]
            units = _units(self.a, s), _units(self.b, t)
            if "units" in ours | theirs and all(units) and units[0] != units[1]:
                edits.append(("units", *units, _from_to("units", *units)))
            c, d = ours.get("compartment"), theirs.get("compartment")
            if is_loose and c and d and self.partners[0].get(c) != [d]:
                places = self.a.name(c), self.b.name(d)
                edits.append(("compartment", c, d, "moved from {} to {}".format(*places)))
        if is_loose and subjects == ("species", "species"):
            before, after = {"id": s, "name": self.a.name(s)}, {"id": t, "name": self.b.name(t)}
            if before != after:
                edits.append(("renamed", before, after, f"renamed to {self.b.title(t)}"))
        subject = subjects[0] if subjects[0] == subjects[1] else "parameter"
        for kind, before, after, detail in edits:
            ids = (self._id(0, s),), (self._id(1, t),)
            yield Change(subject, kind, *ids, before, after, self._pair_title(s, t), detail)

    def _start(self, s: str, t: str) -> Iterator[tuple[str, Any, Any, str]]:
        """A value that a rule or an initial assignment overrides has no effect."""
        if s in self.a.overridden or t in self.b.overridden:
            return
        before, after = self.a.value(s), self.b.value(t)
        old, new = (_start_key(facts) for facts in (self.a.facts[s], self.b.facts[t]))
        if {old, new} == set(_STARTS[:2]):
            amounts = _amount(self.a, s), _amount(self.b, t)
            if amounts[0] is None or not are_equal(*amounts):
                detail = f"{old} {spelled(before)} → {new} {spelled(after)}"
                yield "initial amount", {old: before}, {new: after}, detail
        elif not are_equal(before, after):
            key = min(key for key in (old, new) if key)
            yield key, before, after, _from_to("" if key == "value" else key, before, after)

    def _of_statements(self, ours: Statement | None, theirs: Statement | None) -> Iterator[Change]:
        side, either = (0, ours) if ours else (1, theirs)
        assert either
        ledger, owner = self.ledgers[side], either.owner
        before, after = (
            statement and self.ledgers[n].text(statement.formula)
            for n, statement in enumerate((ours, theirs))
        )
        ids: tuple[Vertices, Vertices]
        if either.kind in _FORMULAS:
            if owner and owner not in self.partners[side]:
                return  # its owner was added, removed or merged, which is the change
            partner = self.partners[side][owner][0] if owner else ""
            s, t = (partner, owner) if side else (owner, partner)
            subject, kind = self.a.subjects.get(s, "model"), either.kind
            ids = ((self._id(0, s),), (self._id(1, t),)) if owner else ((), ())
            title = self._pair_title(s, t) if owner else ""
        else:
            subject = "rule" if either.kind.endswith("rule") else either.kind
            kind = "formula" if ours and theirs else "removed" if ours else "added"
            ids = _owners(ours), _owners(theirs)
            title = ledger.event_title(owner) if subject == "event" else ledger.title(owner)
        detail = f"{before or 'none'} → {after or 'none'}"
        if kind in ("added", "removed"):
            detail = before or after or ""
        elif kind != "formula":
            detail = f"{kind} {detail}"
        if before == after:
            detail += ", in which the same id stands for something else"
        translated = self._translated(ours, theirs) if ours and theirs else None
        yield Change(subject, kind, ids[0], ids[1], before, after, title, detail, translated)

    def _translated(self, ours: Statement, theirs: Statement) -> str:
        pairs = (
            (s, t) for s in ours.symbols for t in self.partners[0].get(s, ()) if t in theirs.symbols
        )
        return self.a.text(ours.formula, {s: self.b.labels.get(t, t) for s, t in pairs})

    def _unpaired(self, side: int) -> Iterator[Change]:
        ledger = self.ledgers[side]
        for symbol in ledger.facts:
            if symbol in self.partners[side] or symbol in ledger.in_graph:
                continue
            if is_local(symbol) and symbol.partition(".")[0] not in self.partners[side]:
                continue  # it comes and goes with its reaction
            subject, value = ledger.subjects[symbol], ledger.value(symbol)
            detail = _OUTSIDE.get(subject) or spelled(value, unset="")
            title = self._title(side, symbol)
            if side:
                yield Change(subject, "added", (), (symbol,), None, value, title, detail)
            else:
                yield Change(subject, "removed", (symbol,), (), value, None, title, detail)

    def _id(self, side: int, symbol: str) -> Hashable:
        return self.vertex_of[side].get(symbol, symbol)

    def _title(self, side: int, symbol: str) -> str:
        if symbol in self.vertex_of[side]:
            return self.words[side].title(self.vertex_of[side][symbol])
        ledger = self.ledgers[side]
        if is_local(symbol):
            return f"{ledger.labels[symbol]} of {ledger.labels[symbol.partition('.')[0]]}"
        return ledger.title(symbol)

    def _pair_title(self, s: str, t: str) -> str:
        title = self._title(0, s)
        is_parameter = self.a.subjects[s] == "parameter" and s not in self.a.in_graph
        is_renamed = is_parameter and self.a.labels[s] != self.b.labels[t]
        return f"{title} (now {self.b.labels[t]})" if is_renamed else title


def _differing(ours: Facts, theirs: Facts) -> Iterator[tuple[str, Any, Any]]:
    if ours == theirs:
        return
    for key in sorted((ours.keys() | theirs.keys()) - _SET_ASIDE):
        before, after = ours.get(key), theirs.get(key)
        if key.endswith(" units") and key != "only substance units" and not (before and after):
            continue  # units that one model leaves undeclared may well be the same
        if before is True or after is True:
            if before != after:
                yield key, bool(before), bool(after)
        elif not (are_same_rule if key == "gene rule" else are_equal)(before, after):
            yield key, before, after


def _from_to(key: str, before: Any, after: Any) -> str:
    return f"{key} {from_to(before, after)}".lstrip()


def _owners(statement: Statement | None) -> tuple[str, ...]:
    return (statement.owner,) if statement and statement.owner else ()


def _start_key(facts: Facts) -> str:
    return next((key for key in _STARTS if key in facts), "")


def _amount(ledger: Ledger, species: str) -> float | None:
    facts = ledger.facts[species]
    if "initial amount" in facts:
        return facts["initial amount"]
    factors = facts["initial concentration"], ledger.value(facts.get("compartment", ""))
    return factors[0] * factors[1] if all(isinstance(x, float) for x in factors) else None


def _units(ledger: Ledger, symbol: str) -> str | None:
    """A species or compartment that names no units has the model's."""
    facts, subject = ledger.facts[symbol], ledger.subjects[symbol]
    inherited = {
        "species": "substance units",
        "compartment": _UNITS_BY_DIMENSION.get(facts.get("dimensions", 3.0), "volume units"),
    }
    return facts.get("units") or ledger.model.get(inherited.get(subject, ""))
