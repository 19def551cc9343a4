"""How often chance gives each of a run's strong reductions."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from gmorph.reductions.chance.trials import TRIALS, Significance, rewired_trials
from gmorph.repository.mappings.best import BestMappings
from gmorph.repository.store.collection import Collection
from gmorph.search.allowance import Allowance

_SECONDS_PER_PAIR = 1.0


class Tally(NamedTuple):
    source: str  # the key of a class
    target: str
    yes: int
    no: int
    unknown: int


class Chances:
    """Isomorphic models share their trials, as they share their answers."""

    def __init__(self, mappings: BestMappings) -> None:
        self._mappings, self._results = mappings, mappings.results
        folder = self._results.store / "chances-1" / self._results.question
        self._records = Collection(Tally, folder)

    def of(self, source: str, target: str) -> Significance | None:
        """None if the pair has had no trials."""
        return self._stored.get(self._key(source, target))

    def measure(self, pairs: Iterable[tuple[str, str]], clock: Allowance) -> None:
        """Make and store the trials of each pair that has had none."""
        settings = self._results.settings
        with self._records.writer() as writer:
            for pair in pairs:
                if self.of(*pair) is None:
                    own = clock.at_most(min(_SECONDS_PER_PAIR, settings["timeout"]))
                    limits = own.limits(seed=settings["seed"])
                    found = rewired_trials(self._mappings.question(*pair), TRIALS, limits)
                    if clock.over:  # trials that the budget cut short are left for the next run
                        return
                    key = self._key(*pair)
                    self._stored[key] = found
                    writer.add(Tally(*key, found.yes, found.no, found.unknown))

    @cached_property
    def _stored(self) -> dict[tuple[str, str], Significance]:
        """Of two tallies for a pair, the one with fewer unknowns."""
        tallies = sorted(self._records.new_records(), key=lambda tally: (-tally.unknown, tally))
        return {(source, target): Significance(*counts) for source, target, *counts in tallies}

    def _key(self, source: str, target: str) -> tuple[str, str]:
        results = self._results
        first, second = (results.class_of[results.index(name)] for name in (source, target))
        return results.class_keys[first], results.class_keys[second]
