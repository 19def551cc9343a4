"""What to call a model's species and reactions, and how to spell equations and values."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from gmorph.alignment.network import Network, Reaction

_NUMBERED = re.compile(r"(\D*)\d+")
_SHORT_ID = 5
_GENERATED = re.compile(r"[0-9a-f]{8}[_-][0-9a-f]{4}[_-]")


class Words:
    """Get it as `network.derived(Words)`."""

    def __init__(self, network: Network) -> None:
        self._nodes = network.graph.nodes
        vertices = [*network.species, *(reaction.vertex for reaction in network.reactions)]
        self.names = {v: str(self._nodes[v].get("name") or v) for v in vertices}
        places = {v: self.compartment(v) for v in network.species}
        self.has_compartments = len(set(places.values()) - {""}) > 1
        self.labels = short_labels({v: self.names[v] for v in network.species}, places)
        # A reaction's name is often a whole phrase, so an id as short as v1 serves better.
        steps = short_labels({r.vertex: self.names[r.vertex] for r in network.reactions})
        self.labels |= {r: str(r) if len(str(r)) <= _SHORT_ID else x for r, x in steps.items()}
        self._inferred = {v for v in vertices if self._nodes[v].get("inferred")}
        for vertex in self._inferred:
            is_reaction = vertex in network.reaction_of
            self.labels[vertex] = (
                str(vertex).removesuffix("~inferred") if is_reaction else self.names[vertex]
            )

    def compartment(self, species: Hashable) -> str:
        data = self._nodes[species]
        return str(data.get("compartment_name") or data.get("compartment") or "")

    def title(self, vertex: Hashable) -> str:
        if vertex in self._inferred:
            return f"{self.labels[vertex]} [inferred]"
        return titled(vertex, self.names[vertex], self.labels[vertex])

    def listed(self, vertices: Iterable[Hashable]) -> str:
        return ", ".join(self.labels[vertex] for vertex in vertices)

    def side(self, amounts: Mapping[Hashable, float | None]) -> str:
        terms = (
            self.labels[species] if n == 1 else f"{spelled(n, '?')} {self.labels[species]}"
            for species, n in amounts.items()
        )
        return " + ".join(terms) or "∅"

    def equation(self, reaction: Reaction) -> str:
        arrow = "→" if reaction.backward is None else "⇌"
        text = f"{self.side(reaction.reactants)} {arrow} {self.side(reaction.products)}"
        return f"{text} {{{self.listed(reaction.modifiers)}}}" if reaction.modifiers else text


def short_labels(
    names: Mapping[Any, str], places: Mapping[Any, str] | None = None
) -> dict[Any, str]:
    """A different label for each: its id, or its name if a program made up the id.

    >>> short_labels({"ATP": "Adenosine triphosphate", "s1": "Ras", "s2": "Raf", "s3": "Raf"})
    {'ATP': 'ATP', 's1': 'Ras', 's2': 'Raf (s2)', 's3': 'Raf (s3)'}
    """
    stems = {key: found[1] for key in names if (found := _NUMBERED.fullmatch(str(key)))}
    series = Counter(stems.values())
    labels = {
        key: name
        if 2 * series[stems.get(key)] > len(names) or _GENERATED.search(str(key))
        else str(key)
        for key, name in names.items()
    }
    taken = Counter(labels.values())
    if places and len(set(places.values())) > 1:
        placed = {k: f"{text} [{places[k]}]" for k, text in labels.items() if taken[text] > 1}
        taken.update(placed.values())
        labels |= {key: text for key, text in placed.items() if taken[text] == 1}
    return {k: text if taken[text] == 1 else f"{text} ({k})" for k, text in labels.items()}


def titled(key: Hashable, name: str, label: str) -> str:
    """The label, and whichever of the id and the name it is not."""
    other = name if label == str(key) else str(key)
    is_idle = other == label or label.endswith(f"({other})") or _GENERATED.search(other)
    return label if is_idle else f"{label} ({other})"


def from_to(before: Any, after: Any) -> str:
    """With six digits, unless it takes more to tell the two apart.

    >>> from_to(0.087, 0.097652231064563), from_to(1.0, 1.0000001)
    ('0.087 → 0.0976522', '1 → 1.0000001')
    """
    short = [f"{x:.6g}" if isinstance(x, float) else spelled(x) for x in (before, after)]
    return " → ".join(short if short[0] != short[1] else map(spelled, (before, after)))


def spelled(value: Any, unset: str = "not set") -> str:
    """
    >>> [spelled(value) for value in (2.0, 1e-07, 0.1 + 0.2, True, None, "mole")]
    ['2', '1e-07', '0.3', 'yes', 'not set', 'mole']
    """
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.15g}"
    return unset if value is None else str(value)
