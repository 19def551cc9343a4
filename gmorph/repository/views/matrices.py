"""The final answers of a run, read from its work folder one pair or one row at a time."""

import json
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import Ints
from gmorph.repository.matrices.files import CLASS_STATUS, INDEX, METHODS, mapped
from gmorph.repository.matrices.statuses import YES, Statuses
from gmorph.repository.store.answers import StoredSearches
from gmorph.repository.store.collection import Place

TRANSITIVITY = "transitivity"

_SOURCES_KEPT = 1200
_BATCHES_KEPT = 32


class Answers:
    """`methods` index `method_names`."""

    def __init__(self, path: Path, searches: StoredSearches) -> None:
        self.path, self._searches = path, searches
        self._rows_at = lru_cache(_BATCHES_KEPT)(searches.rows_at)
        self._images_from = lru_cache(_SOURCES_KEPT)(self._read_images)
        self.status: Statuses = mapped(path / CLASS_STATUS)
        self.methods: NDArray[np.uint8] = mapped(path / METHODS)
        self._index = json.loads((path / INDEX).read_bytes())
        self.method_names: list[str] = self._index["methods"]

    def steps(self, source: int, target: int) -> Iterator[Ints | None]:
        """Stored images that compose to this yes. None stands for one that the store has lost."""
        implied = [code for code, name in enumerate(self.method_names) if name == TRANSITIVITY]
        while source != target:
            step = target
            if self.methods[source, target] in implied:
                # An implied yes starts with a searched one, to a class that reduces to the target.
                searched = (self.status[source] == YES) & ~np.isin(self.methods[source], implied)
                searched[source] = False
                options = np.flatnonzero(searched)
                options = options[self.status[options, target] == YES]
                step = int(options[np.isin(self.methods[options, target], implied).argmin()])
            yield self._image(source, step)
            source = step

    def _image(self, source: int, target: int) -> Ints | None:
        targets, images = self._images_from(source)
        found = np.flatnonzero(targets == target)
        return images[found[0]].astype(np.int32) if len(found) else None

    def _read_images(self, source: int) -> tuple[Ints, NDArray[np.integer]]:
        rows = (row for place in self._places[source] for row in self._rows_at(place))
        parts = [row.mappings() for row in rows if row.source == source and len(row.images)]
        if not parts:
            return np.zeros(0, np.int32), np.zeros((0, 0), np.int32)
        targets, images = map(np.concatenate, zip(*parts, strict=True))
        return targets, images

    @cached_property
    def _places(self) -> dict[int, list[Place]]:
        """Where in the store each source has mappings."""
        if "places" in self._index:
            listed = [(Place(*place), sources) for place, sources in self._index["places"]]
        else:
            listed = [(place, [row.source]) for place, row in self._searches.new_rows()]
        places = defaultdict(list)
        for place, sources in listed:
            for source in sources:
                places[source].append(place)
        return places
