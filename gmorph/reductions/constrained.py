"""Whether one named graph reduces to another, under constraints."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gmorph.errors import SettingError, SoundnessError
from gmorph.graphs.check import Relation, find_fault
from gmorph.graphs.packed import DELETED, Ints
from gmorph.reductions.connected.search import find_connected
from gmorph.reductions.constraints import Constraints
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.trials import Trials
from gmorph.search.allowance import Allowance
from gmorph.search.decide import check_choices, decide, enumerate_images
from gmorph.search.problem import Decision, Engine, Limits, Restriction


@dataclass(frozen=True)
class Question:
    """A pin applies if the source has its one end and the target its other."""

    source: NamedGraph
    target: NamedGraph
    relation: Relation = "sepi"
    constraints: Constraints | None = None
    engine: Engine = "native"

    def __post_init__(self) -> None:
        check_choices(self.relation, self.engine)
        if self.relation == "role" and self.engine != "native":
            raise SettingError(f"the {self.engine} engine decides sepi, epi and siso, not 'role'")

    def decide(self, limits: Limits, hint: Ints | None = None) -> Decision:
        """A yes comes with an image that was checked against relation and constraints."""
        clock = Allowance(limits)
        source, target = self.source.prepared, self.target.prepared
        restriction = self.restriction
        decision = decide(source, target, self.relation, limits, restriction, hint, self.engine)
        if decision.image is not None and self._has_forbidden_merge(decision.image):
            pair = self.source, self.target
            trials = Trials(*pair, self.relation, self.engine, clock, limits.seed)
            decision = find_connected(trials, restriction, decision.image)
        if decision.image is not None and self.constraints:
            self.require_valid(decision.image)
        return decision

    def images(self, limits: Limits) -> Iterator[Ints]:
        """Every reduction once, lazily. Raises TimeoutError if the limits end the search."""
        source, target, restriction = self.source.prepared, self.target.prepared, self.restriction
        images = enumerate_images(
            source, target, self.relation, restriction, limits, self.connected
        )
        for image in images:
            if not self._has_forbidden_merge(image):
                if self.constraints:
                    self.require_valid(image)
                yield image

    def fault(self, image: Ints) -> str | None:
        """Say why `image` does not answer the question, or None if it does."""
        if fault := find_fault(self.source.packed, self.target.packed, image, self.relation):
            return fault
        if self.restriction is not None:
            kept = image != DELETED
            if (self.restriction.keep & ~kept).any():
                return "it deletes a species that must stay"
            if not self.restriction.allowed[kept, image[kept]].all():
                return "it sends a species where the constraints forbid"
        return "it merges unconnected vertices" if self._has_forbidden_merge(image) else None

    def require_valid(self, image: Ints) -> None:
        if fault := self.fault(image):
            raise SoundnessError(f"a {self.relation} mapping failed its check: {fault}")

    @property
    def connected(self) -> bool:
        return self.constraints is not None and self.constraints.connected

    @cached_property
    def restriction(self) -> Restriction | None:
        """Pins, keeps and compatibility, as the searches take them."""
        if self.constraints is None or not self.constraints.sees_names:
            return None
        shape = self.source.packed.order, self.target.packed.order
        allowed, keep = np.ones(shape, np.bool_), np.zeros(shape[0], np.bool_)
        for species in self.constraints.keep:
            keep[self.source.called(species)] = True
        for species, destination in self.constraints.pin.items():
            if columns := self.target.called(destination):
                rows = self.source.called(species)
                allowed[rows] &= np.isin(np.arange(shape[1]), columns)
                keep[rows] = True
        if self.constraints.compatible:
            for v, compatible in self._compatible_targets():
                allowed[v] &= compatible
        return Restriction(allowed, keep)

    def _compatible_targets(self) -> Iterator[tuple[int, np.ndarray]]:
        plain = np.array([not identity.entries for identity in self.target.identities], np.bool_)
        for v, identity in enumerate(self.source.identities):
            if identity.entries:
                compatible = plain.copy()
                compatible[self.target.sharing_entries(identity.entries)] = True
                yield v, compatible

    def _has_forbidden_merge(self, image: Ints) -> bool:
        return self.connected and self.source.strangers(image) > 0
