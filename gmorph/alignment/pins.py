"""The vertices that a user means by an id or a name."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from gmorph.errors import SettingError
from gmorph.files.wording import suggestion

if TYPE_CHECKING:
    import networkx as nx

Pins = Mapping[Any, Any] | Iterable[tuple[Any, Any]]


def vertices_called(graph: "nx.Graph", species: Hashable) -> list[Hashable]:
    """The vertex with this id, or else all species with this name."""
    if species in graph:
        return [species]
    return [
        vertex
        for vertex, data in graph.nodes(data=True)
        if data.get("name") == species and data.get("label") != "reaction"
    ]


def species_names(graphs: Iterable["nx.Graph"]) -> set[str]:
    """Every id and name by which a species of these graphs can be called."""
    return {
        str(name)
        for graph in graphs
        for vertex, data in graph.nodes(data=True)
        if data.get("label") != "reaction"
        for name in (vertex, data.get("name") or vertex)
    }


def pinned_pairs(a: "nx.Graph", b: "nx.Graph", pins: Pins) -> list[tuple[Hashable, Hashable]]:
    """The pairs of vertices that pins name. Several pins on one vertex make a merge."""
    try:
        named = [(v, x) for v, x in (pins.items() if isinstance(pins, Mapping) else pins)]
    except (TypeError, ValueError):
        problem = f"pins must map species of the first model to those of the second, not {pins!r}"
        raise SettingError(problem) from None
    pairs = sorted({(_one(a, v, "first"), _one(b, x, "second")) for v, x in named}, key=repr)
    ours, theirs = Counter(v for v, _ in pairs), Counter(x for _, x in pairs)
    for v, x in pairs:
        if a.nodes[v].get("label") != b.nodes[x].get("label"):
            raise SettingError(f"cannot pin {v!r} to {x!r}: they are not of one kind")
        if ours[v] > 1 and theirs[x] > 1:
            raise SettingError(f"cannot pin {v!r} to {x!r}: each has another pin as well")
    return pairs


def _one(graph: "nx.Graph", name: Hashable, which: str) -> Hashable:
    found = vertices_called(graph, name)
    if not found:
        near = suggestion(str(name), species_names([graph]))
        raise SettingError(f"cannot pin {name!r}: the {which} model has no such id or name{near}")
    if len(found) > 1:
        ids = ", ".join(map(str, found))
        raise SettingError(f"cannot pin {name!r}: in the {which} model it names {ids}; give an id")
    return found[0]
