"""How often chance gives each of a run's strong reductions."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from gmorph.reductions.chance.trials import TRIALS, Significance, rewired_trials
from gmorph.repository.runs.settings import seconds_for
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.collection import Collection
from gmorph.repository.store.limits import settles
from gmorph.repository.views.best import BestMappings
from gmorph.search.allowance import Allowance

# A pair gets this share of the stage's time, but no less than a second.
_SHARE_PER_PAIR = 1 / 30


class Tally(NamedTuple):
    source: str  # the key of a class
    target: str
    yes: int
    no: int
    unknown: int
    version: str = ""
    limit: float = 0


class Chances:
    """Isomorphic models share their trials, as they share their answers."""

    def __init__(self, mappings: BestMappings) -> None:
        self._mappings, self._results = mappings, mappings.results
        self._records = Collection(
            Tally, self._results.store, f"chances-1/{self._results.question}"
        )

    def of(self, source: str, target: str) -> Significance | None:
        """Of the pair's tallies, the one with the fewest unknowns. None if it has had no trials."""
        counts = [tally[2:5] for tally in self._stored.get(self._key(source, target), ())]
        return Significance(*min(counts, key=lambda c: (c[2], c))) if counts else None

    def measure(
        self, pairs: Iterable[tuple[str, str]], clock: Allowance, most_seconds: float
    ) -> None:
        """Make and store the trials of each pair that this run could add to."""
        settings, version = self._results.settings, version_in(self._results.manifest, "chances")
        share = _SHARE_PER_PAIR * seconds_for(settings, "mappings")
        limit = min(max(share, 1.0), settings["timeout"], most_seconds)
        with self._records.writer() as writer:
            for pair in pairs:
                earlier = self._stored[key := self._key(*pair)]
                if all(tally.unknown and not settles(tally, version, limit) for tally in earlier):
                    limits = clock.at_most(limit).limits(seed=settings["seed"])
                    found = rewired_trials(self._mappings.question(*pair), TRIALS, limits)
                    if clock.over:  # trials that the budget cut short are left for the next run
                        return
                    earlier.append(Tally(*key, found.yes, found.no, found.unknown, version, limit))
                    writer.add(earlier[-1])

    @cached_property
    def _stored(self) -> dict[tuple[str, str], list[Tally]]:
        tallies = defaultdict(list)
        for tally in self._records.new_records():
            tallies[tally.source, tally.target].append(tally)
        return tallies

    def _key(self, source: str, target: str) -> tuple[str, str]:
        results = self._results
        first, second = (results.class_of[results.index(name)] for name in (source, target))
        return results.class_keys[first], results.class_keys[second]
