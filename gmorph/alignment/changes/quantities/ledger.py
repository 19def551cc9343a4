"""One model's quantities, arranged for comparing."""

import zlib
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from gmorph.alignment.changes.quantities.algebra import Formula, symbols_in, written_out
from gmorph.alignment.changes.quantities.infix import infix
from gmorph.alignment.changes.words import Words, short_labels, spelled, titled
from gmorph.alignment.network import Network

Facts = dict[str, Any]

_TABLES = {
    "compartments": "compartment",
    "species": "species",
    "parameters": "parameter",
    "reactions": "reaction",
}
_EVENT_OPTIONS = ("may fire at the start", "not persistent", "values from firing time")


class Statement(NamedTuple):
    """A rate law, a rule, an event or the like, as one formula that calls no function."""

    kind: str
    owner: str  # the reaction, variable or event that it belongs to, if any
    formula: Formula
    symbols: frozenset[str]


def has_quantities(network: Network) -> bool:
    """Not so a graph from another source, or one that lost vertices after it was read."""
    quantities = network.graph.graph.get("quantities")
    if not isinstance(quantities, dict) or quantities.get("format_version") != 1:
        return False
    present = {*network.graph, *quantities["outside"]}
    present.update(
        key for _, key in network.graph.nodes(data="reaction") if f"{key}~rev" in present
    )
    return present.issuperset(quantities["species"]) and present.issuperset(quantities["reactions"])


def is_local(symbol: str) -> bool:
    """A local parameter is called REACTION.ID, which no SBML id can be."""
    return "." in symbol


class Ledger:
    """Get it as `network.derived(Ledger)`.

    `facts` and `subjects` hold every symbol that the model defines. `symbol_of` gives the symbol of
    each vertex that has one, and `loose` are the global symbols that the graph knows nothing of.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self._quantities = quantities = network.graph.graph["quantities"]
        self.model: Facts = quantities["model"]
        self.facts: dict[str, Facts] = {}
        self.subjects: dict[str, str] = {}
        for table, subject in _TABLES.items():
            self.facts |= quantities[table]
            self.subjects |= dict.fromkeys(quantities[table], subject)
        self.symbol_of: dict[Hashable, str] = {
            v: str(v) for v in network.species if v in self.facts
        }
        for reaction in network.reactions:
            key = network.graph.nodes[reaction.vertex].get("reaction")
            if key in quantities["reactions"]:
                self.symbol_of[reaction.vertex] = key
        self.in_graph = set(self.symbol_of.values())
        self.loose = self.facts.keys() - self.in_graph
        self.locals: dict[str, dict[str, str]] = {}
        for key, facts in quantities["reactions"].items():
            self.locals[key] = {name: f"{key}.{name}" for name in facts.get("parameters", ())}
            for name, symbol in self.locals[key].items():
                self.facts[symbol], self.subjects[symbol] = facts["parameters"][name], "parameter"
        self.statements = sorted(self._statements(), key=lambda s: (s.kind, s.owner, repr(s[2])))
        # Formulas may also use what the convention left out, and the ids of stoichiometries.
        self.used = {symbol for statement in self.statements for symbol in statement.symbols}
        self.globals = self.loose | {symbol for symbol in self.used if not is_local(symbol)}
        self.varying = {variable for _, variable, _ in quantities["rules"]}
        self.varying |= {
            v for event in quantities["events"] for v, _ in event.get("assignments", ())
        }
        self.varying.update(*(s.symbols for s in self.statements if s.kind == "algebraic rule"))
        self.overridden = {
            statement.owner
            for statement in self.statements
            if statement.kind in ("assignment rule", "initial assignment")
        }

    @cached_property
    def order_key(self) -> tuple[str, int]:
        """Puts any two models that differ in one fixed order."""
        return self._network.fingerprint, zlib.crc32(ascii(self._quantities).encode())

    def name(self, symbol: str) -> str:
        return self.facts.get(symbol, {}).get("name") or symbol.rpartition(".")[2]

    def value(self, symbol: str) -> Any:
        facts = {} if symbol in self.overridden else self.facts.get(symbol, {})
        keys = ("value", "size", "initial concentration", "initial amount")
        return next((facts[key] for key in keys if key in facts), None)

    @cached_property
    def labels(self) -> dict[str, str]:
        labels = {symbol: symbol.rpartition(".")[2] for symbol in self.facts}
        for subject in _TABLES.values():
            loose = sorted(s for s in self.loose if self.subjects[s] == subject)
            labels |= short_labels({symbol: self.name(symbol) for symbol in loose})
        shown = self._network.derived(Words).labels
        return labels | {symbol: shown[vertex] for vertex, symbol in self.symbol_of.items()}

    def title(self, symbol: str) -> str:
        return titled(symbol, self.name(symbol), self.labels.get(symbol, symbol))

    def event_title(self, key: str) -> str:
        names = (
            event.get("name") for event in self._quantities["events"] if event.get("id") == key
        )
        return titled(key, next(names, None) or key, key)

    def rate_law(self, vertex: Hashable) -> str | None:
        """As text, with the values of its local parameters."""
        if (law := self._laws.get(self.symbol_of.get(vertex, ""))) is None:
            return None
        own = (s for s in self.locals[law.owner].values() if s in law.symbols)
        values = ", ".join(f"{self.labels[s]} = {spelled(self.value(s))}" for s in own)
        return self.text(law.formula) + (values and f", where {values}")

    @cached_property
    def _laws(self) -> dict[str, Statement]:
        return {s.owner: s for s in self.statements if s.kind == "rate law"}

    def text(self, formula: Formula, borrowed: Mapping[str, str] | None = None) -> str:
        """`borrowed` gives other labels to some symbols."""
        labels = {s: self.labels.get(s, s) for s in symbols_in(formula)} | dict(borrowed or {})
        # A name such as "ERK-P" would read as a difference.
        return infix(formula, {s: x if x.isidentifier() else f"[{x}]" for s, x in labels.items()})

    def _statements(self) -> Iterator[Statement]:
        for kind, owner, formula in self._formulas():
            renaming = self.locals.get(owner, {}) if kind == "rate law" else {}
            whole = written_out(formula, self._quantities["functions"], renaming)
            yield Statement(kind, owner, whole, frozenset(symbols_in(whole)))

    def _formulas(self) -> Iterator[tuple[str, str, Formula]]:
        for owner, facts in (*self.facts.items(), ("", self.model)):
            for kind in ("rate law", "stoichiometry formula", "conversion factor"):
                if kind in facts:
                    yield kind, owner, facts[kind]
        for kind, variable, formula in self._quantities["rules"]:
            formula = _or_missing(formula)
            if kind == "algebraic rule":
                formula = ["equals", 0.0, formula]
            elif kind != "constraint":
                formula = ["rate" if kind == "rate rule" else "equals", variable, formula]
            yield kind, variable, formula
        for event in self._quantities["events"]:
            effects = [["becomes", v, _or_missing(f)] for v, f in event.get("assignments", ())]
            effects += [["delayed by", event["delay"]]] if "delay" in event else []
            effects += [["priority", event["priority"]]] if "priority" in event else []
            effects += [[option] for option in _EVENT_OPTIONS if option in event]
            whole = ["event", _or_missing(event.get("when")), ["all", *(effects or [["nothing"]])]]
            yield "event", event.get("id", ""), whole


def _or_missing(formula: Formula | None) -> Formula:
    return ["missing"] if formula is None else formula
