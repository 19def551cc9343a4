"""What a user may demand of a reduction beyond the relation."""

import hashlib
import json
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Self

from gmorph.alignment.pins import species_names, vertices_called
from gmorph.errors import SettingError
from gmorph.files.wording import suggestion

if TYPE_CHECKING:
    import networkx as nx

# Part of `key`: raise it when a constraint changes its meaning.
_VERSION = 1


@dataclass(frozen=True)
class Constraints:
    """Demands on a reduction. A species is given by its id or, failing that, by its name.

    Parameters
    ----------
    pin : mapping
        Each of these source species must go to that target species.
    keep : collection
        These source species may not be deleted. They may be merged.
    compatible : bool
        An annotated species may go only to one that shares an annotation with it or has none.
        The annotations of a complex are its parts.
    connected : bool
        The vertices that merge into one must be linked by a chain, within their group, in which
        each is next to the following one or shares a neighbour with it in the source.

    Examples
    --------
    >>> Constraints(pin={"ERK": "MAPK"}, keep=["MEK"]).to_config()
    {'pin': {'ERK': 'MAPK'}, 'keep': ['MEK'], 'compatible': False, 'connected': False}
    """

    pin: Mapping[Any, Any] = field(default_factory=dict, hash=False)
    keep: Collection[Any] = ()
    compatible: bool = False
    connected: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.pin, Mapping) or not _all_hashable(self.pin.values()):
            raise SettingError(f"pin must map source species to target species, not {self.pin!r}")
        is_list = isinstance(self.keep, Collection) and not isinstance(self.keep, str)
        if not is_list or not _all_hashable(self.keep):
            raise SettingError(f"keep must be a list of source species, not {self.keep!r}")
        for name in ("compatible", "connected"):
            if not isinstance(value := getattr(self, name), bool):
                raise SettingError(f"{name} must be true or false, not {value!r}")
        object.__setattr__(self, "pin", {v: self.pin[v] for v in sorted(self.pin, key=repr)})
        object.__setattr__(self, "keep", tuple(sorted(set(self.keep), key=repr)))

    def __bool__(self) -> bool:
        return self.sees_names or self.connected

    @property
    def sees_names(self) -> bool:
        """Whether isomorphic models can get different answers."""
        return bool(self.pin or self.keep or self.compatible)

    @property
    def key(self) -> str:
        """Equal for equal constraints, and the same on every machine."""
        text = json.dumps([_VERSION, self.to_config()], default=repr)
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    @classmethod
    def from_config(cls, config: Mapping[str, Any] | None) -> Self | None:
        """The constraints of a config file's `constraints` section; None if it has none."""
        known = [entry.name for entry in fields(cls)]
        for name in config or ():
            if name not in known:
                raise SettingError(f"unknown constraint {name!r}; choose from {', '.join(known)}")
        return cls(**(config or {})) or None

    def to_config(self) -> dict[str, Any]:
        """The constraints as the `constraints` section of a config file."""
        return {**vars(self), "pin": dict(self.pin), "keep": list(self.keep)}

    def check_names(self, sources: Iterable["nx.Graph"], targets: Iterable["nx.Graph"]) -> None:
        """Refuse a species that none of the graphs has, which is most likely a typing error."""
        for side, graphs, wanted in (
            ("source", sources, [*self.pin, *self.keep]),
            ("target", targets, list(self.pin.values())),
        ):
            searched = list(graphs) if wanted else []
            for graph in searched:
                wanted = [species for species in wanted if not vertices_called(graph, species)]
            if wanted:
                raise SettingError(
                    f"the constraints name {wanted[0]!r}, but no {side} species has that id or name"
                    + suggestion(str(wanted[0]), species_names(searched))
                )


def _all_hashable(values: Iterable[object]) -> bool:
    return all(isinstance(value, Hashable) for value in values)
