"""What the alignment of two models says about a mapping: which species stay themselves."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gmorph.alignment.aligner import align
from gmorph.alignment.identity import is_serial
from gmorph.graphs.packed import DELETED, Ints
from gmorph.reductions.named_graph import NamedGraph, groups
from gmorph.reductions.trials import Pair

# A source vertex goes to the same species, or is merged where it has no business, or neither.
NO_VERDICT, SAME, UNLIKE = 0, 1, 2

Verdicts = NDArray[np.int8]

_BY_NAME, _BY_ANNOTATION = ("same id", "name"), ("same annotation", "shared annotation")
# What a pair counts for if only its reactions speak for it.
_BY_STRUCTURE = 0.5
_POINTS_FOR_A_WITNESS = 8
# Between two forms of one protein, as from a kinase to its doubly phosphorylated form.
_MOST_CONVERSIONS = 2


class Sameness:
    """`alike` has the aligned species, each pair with more points the more speaks for it."""

    def __init__(
        self,
        source: NamedGraph,
        target: NamedGraph,
        pairs: Iterable[tuple[Pair, Sequence[str]]],
        timed_out: bool = False,
    ) -> None:
        self._source, self._target, self.timed_out = source, target, timed_out
        self._evidence = dict(pairs)
        self.alike = {
            pair: 1 + _POINTS_FOR_A_WITNESS * sum(self._witnesses(pair))
            for pair in sorted(self._evidence)
            if source.is_species[pair[0]]
        }
        self._held: dict[int, set[int]] = {}
        self._partners = Counter(v for v, _ in self.alike)
        self._spoken_for = {x for _, x in self.alike}
        # No mapping sends a species to both halves that the target has of it, so none has to try.
        self.wanted = {p: points for p, points in self.alike.items() if self._partners[p[0]] == 1}

    @classmethod
    def by_aligning(cls, source: NamedGraph, target: NamedGraph, seconds: float) -> Self:
        """Graphs with no names have only their equal vertices in common."""
        if not (source.has_names and target.has_names):
            equal = enumerate(same_ids(source, target).tolist())
            return cls(source, target, ((p, ["same id"]) for p in equal if p[1] != DELETED))
        found = align(source.network, target.network, seconds, effort="quick")
        numbered = (
            ((source.number[v], target.number[x]), why) for (v, x), why in found.evidence.items()
        )
        return cls(source, target, numbered, found.timed_out)

    def hint(self) -> Ints:
        """Where each vertex should go: a start for the searches, not a mapping."""
        image = np.full(len(self._source.vertices), DELETED, np.int32)
        guess = same_ids(self._source, self._target)
        for v, x in reversed(self._evidence):
            image[v] = x
        ours, theirs = self._source.holders, self._target.holders
        for key in sorted(
            ours.keys() & theirs.keys(), key=lambda k: (-len(ours[k] + theirs[k]), k)
        ):
            if not is_serial(key):
                guess[ours[key][0]] = theirs[key][0]
        # An alignment leaves out doubtful pairs, but equal ids and names are worth a try.
        return np.where((image == DELETED) & ~np.isin(guess, image), guess, image)

    def unlike_in(self, group: list[int], x: int) -> list[int]:
        """Those of the vertices that go to x which have no business there."""
        if not self._source.network.is_model:
            return []
        if self._source.is_species[group[0]]:
            return self._unlike_species(group, x)
        # A reaction from elsewhere in the network can only fake a link, such as a feedback.
        parts = self._source.clusters(sorted(group))
        main = max(parts, key=lambda part: (any((r, x) in self._evidence for r in part), len(part)))
        return [r for r in group if r not in main]

    def _unlike_species(self, group: list[int], x: int) -> list[int]:
        others = [v for v in group if (v, x) not in self.alike and x not in self._held_by(v)]
        stand_ins = [v for v in others if self._may_stand_in(v, x)]
        return [v for v in others if v not in stand_ins[:1]]

    def _may_stand_in(self, v: int, x: int) -> bool:
        """Neither has a partner, and their names say too little to tell them apart."""
        names = self._source.weights[v].overall, self._target.weights[x].overall
        is_free = v not in self._partners and x not in self._spoken_for
        return is_free and (min(names) == 0 or max(names) < 1)

    def fitting(self, complexes: bool) -> NDArray[np.bool_]:
        """Where each vertex may go, if aligned species go to each other and to nothing else."""
        allowed = np.ones((len(self._source.vertices), len(self._target.vertices)), np.bool_)
        allowed[list(self._partners)] = allowed[:, list(self._spoken_for)] = False
        for v, x in self.alike:
            allowed[v, x] = True
        for v in range(len(allowed) * complexes):
            allowed[v, list(self._held_by(v))] = True
        return allowed

    def verdicts(self, image: Ints) -> Verdicts:
        found = np.full(len(image), NO_VERDICT, np.int8)
        for x, group in groups(image).items():
            found[[v for v in group if (v, x) in self.alike]] = SAME
            found[self.unlike_in(group, x)] = UNLIKE
        return found

    def weight(self, image: Ints) -> float:
        """How much it says about the two models that these species stay themselves, unmixed."""
        verdicts, weights = self.verdicts(image), dict[int, tuple[bool, float]]()
        kept = np.flatnonzero((verdicts == SAME) & np.isin(image, unmixed(image, verdicts)))
        for pair in zip(kept.tolist(), image[kept].tolist(), strict=True):
            found = any(self._witnesses(pair)), self._weight(pair)
            weights[pair[1]] = max(weights.get(pair[1], found), found)
        named = sum(weight for witnessed, weight in weights.values() if witnessed)
        others = sum(weight for witnessed, weight in weights.values() if not witnessed)
        # Small models align by shape whatever they are about, so shape only adds to names.
        return named + _BY_STRUCTURE * min(others, named)

    def _held_by(self, v: int) -> set[int]:
        """For a complex, the target's forms of its parts. A reduced law often lumps it with one."""
        if v not in self._held:
            parts = self._source.parts_of(v) if v not in self._partners else set()
            forms = {x for part, x in self.alike if part in parts}
            for _ in range(_MOST_CONVERSIONS):
                forms = forms.union(*(self._target.conversions.get(x, ()) for x in forms))
            self._held[v] = forms
        return self._held[v]

    def _weight(self, pair: Pair) -> float:
        ours, theirs = self._source.weights[pair[0]], self._target.weights[pair[1]]
        if self._witnesses(pair)[1]:
            return min(ours.overall, theirs.overall)
        return min(ours.by_name, theirs.by_name)

    def _witnesses(self, pair: Pair) -> tuple[bool, bool]:
        why = self._evidence[pair]
        return any(p.endswith(_BY_NAME) for p in why), any(p in _BY_ANNOTATION for p in why)


def same_ids(source: NamedGraph, target: NamedGraph) -> Ints:
    """The target's vertex with each source vertex's id and label, or DELETED."""
    image = np.array([target.number.get(vertex, DELETED) for vertex in source.vertices], np.int32)
    fits = (image != DELETED) & (np.append(target.packed.labels, -1)[image] == source.packed.labels)
    return np.where(fits, image, DELETED).astype(np.int32)


def unmixed(image: Ints, verdicts: Verdicts) -> Ints:
    """The target species that come from the same species, and from no unlike one."""
    return np.setdiff1d(image[verdicts == SAME], image[verdicts == UNLIKE])
