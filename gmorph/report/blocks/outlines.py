"""What a family's diagram shows at first: variants in one box, and the main arrows."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
from networkx.utils import UnionFind

from gmorph.report.blocks.arrows import Arrow, Arrows
from gmorph.repository.relatives.scoring import Table, sizes_of
from gmorph.repository.results import Results

_VARIANT_SCORE, _VARIANT_SIMILARITY = 0.95, 0.9
# Without this, small steps would chain unlike models into one box.
_VARIANT_SIZE_RATIO = 0.8
# Almost anything reduces to so few species.
_FEW_SPECIES, _ARROWS_TO_FEW_SPECIES = 3, 2
_UNCROWDED_ARROWS = 12
# A laptop has room for six columns of boxes.
_LONGEST_PATH = 5


class Outline(NamedTuple):
    """The largest model comes first, in a box and among boxes."""

    boxes: list[list[int]]
    arrows: list[tuple[int, int]]
    omitted: int


def outlines_of(
    results: Results, families: list[list[int]], relatives: Table, arrows: Arrows
) -> list[Outline]:
    family_of = family_numbers(results, families)
    is_variant = (relatives["score"] >= _VARIANT_SCORE) & (
        relatives["similarity"] >= _VARIANT_SIMILARITY
    )
    variants = _by_family(relatives[is_variant][["model", "relative"]], family_of)
    within = _by_family(arrows.table, family_of)
    sizes = sizes_of(results.models).tolist()
    outlines = []
    for number, members in enumerate(families):
        boxes = _boxes(results, members, variants[number], sizes)
        box_of = {model: at for at, box in enumerate(boxes) for model in box}
        needed = _without_shortcuts(map(Arrow._make, within[number]), box_of)
        main = _main(results, needed, box_of)
        outlines.append(Outline(boxes, [arrow[:2] for arrow in main], len(needed) - len(main)))
    return outlines


def family_numbers(results: Results, families: list[list[int]]) -> np.ndarray:
    """-1 for a model in no family."""
    family_of = np.full(len(results.models), -1)
    for number, members in enumerate(families):
        family_of[members] = number
    return family_of


def _by_family(rows: np.ndarray, family_of: np.ndarray) -> dict[int, list[tuple]]:
    """The rows whose first two columns are models of one family."""
    first, second = (family_of[rows[column]] for column in (rows.dtype.names or ())[:2])
    found = defaultdict(list)
    inside = (first == second) & (first >= 0)
    for number, row in zip(first[inside].tolist(), rows[inside].tolist(), strict=True):
        found[number].append(row)
    return found


def _boxes(
    results: Results, members: list[int], variants: list[tuple], sizes: list[int]
) -> list[list[int]]:
    by_class = defaultdict(list)
    for model in members:
        by_class[results.class_of[model]].append(model)
    box_of = {model: box for box in by_class.values() for model in box}
    for a, b in variants:
        if box_of[a] is not box_of[b]:
            joined = sorted(box_of[a] + box_of[b], key=lambda model: (-sizes[model], model))
            if sizes[joined[-1]] >= _VARIANT_SIZE_RATIO * sizes[joined[0]]:
                box_of |= dict.fromkeys(joined, joined)
    boxes = (box for model, box in box_of.items() if model == box[0])
    return sorted(boxes, key=lambda box: (-sizes[box[0]], box[0]))


def _without_shortcuts(arrows: Iterable[Arrow], box_of: dict[int, int]) -> list[Arrow]:
    """The best arrow between two boxes, unless a path that is as well proved leads the same way."""
    best = {}
    for arrow in sorted(arrows, key=lambda arrow: (arrow.is_strong, arrow.weight)):
        if len(ends := frozenset((box_of[arrow.source], box_of[arrow.target]))) == 2:
            best[ends] = arrow
    needed = []
    below: dict[int, set[int]] = defaultdict(set)
    proved: dict[int, set[int]] = defaultdict(set)
    # Small sources first, so that all that lies below a target is known; then its large targets.
    for arrow in sorted(best.values(), key=lambda a: (-box_of[a.source], box_of[a.target])):
        source, target = box_of[arrow.source], box_of[arrow.target]
        if target not in (proved if arrow.is_strong else below)[source]:
            needed.append(arrow)
            if source < target:
                below[source] |= {target, *below[target]}
                proved[source] |= {target, *proved[target]} if arrow.is_strong else set()
    return needed


def _main(results: Results, arrows: list[Arrow], box_of: dict[int, int]) -> list[Arrow]:
    """Each box's best arrow out and best strong one in, those that join parts, and more if few."""
    main: list[Arrow] = []
    parts, leaving, arriving = UnionFind(), Counter[int](), Counter[int]()
    best_first = sorted(arrows, key=lambda arrow: (not arrow.is_strong, -arrow.weight))
    for is_filling, arrow in product((False, True), best_first):
        source, target = box_of[arrow.source], box_of[arrow.target]
        is_tiny = results.models[arrow.target].species <= _FEW_SPECIES
        if arrow in main or (is_tiny and arriving[target] >= _ARROWS_TO_FEW_SPECIES):
            continue
        # An arrow that points left tells no story of simplifying.
        is_first = source < target and (
            not leaving[source] or (arrow.is_strong and not arriving[target])
        )
        has_room = is_filling and len(main) < _UNCROWDED_ARROWS
        is_wanted = is_first or has_room or parts[source] != parts[target]
        if is_wanted and _longest_path([*main, arrow], box_of) <= _LONGEST_PATH:
            main.append(arrow)
            parts.union(source, target)
            leaving[source] += 1
            arriving[target] += 1
    return main


def _longest_path(arrows: list[Arrow], box_of: dict[int, int]) -> int:
    lengths = Counter[int]()
    for left, right in sorted(sorted((box_of[a.source], box_of[a.target])) for a in arrows):
        lengths[right] = max(lengths[right], lengths[left] + 1)
    return max(lengths.values())
