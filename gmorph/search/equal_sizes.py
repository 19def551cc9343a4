"""Between graphs with equally many vertices, a reduction is an isomorphism.

It reaches every target vertex, so it can neither delete nor merge. It then sends different arcs to
different arcs, and reaches them all.
"""

import numpy as np

from gmorph.graphs.canonical import canonical_form
from gmorph.search.prepared import Prepared
from gmorph.search.problem import Decision, Restriction

_REASON = "with equally many vertices nothing can be deleted or merged, and the graphs differ"
_DIFFERENT = Decision("no", "equal-size", reason=_REASON)


def compare_degrees(source: Prepared, target: Prepared) -> Decision | None:
    """A no if the degrees tell the graphs apart. This needs no library."""
    return _DIFFERENT if _degrees(source) != _degrees(target) else None


def compare_forms(source: Prepared, target: Prepared, restriction: Restriction) -> Decision | None:
    """The answer, unless the restriction forbids the isomorphism that the forms give."""
    (ours, position), (theirs, their_position) = map(canonical_form, (source.packed, target.packed))
    if not all(map(np.array_equal, ours, theirs)):
        return _DIFFERENT
    image = np.argsort(their_position)[position].astype(np.int32)
    if restriction.allowed[np.arange(source.order), image].all():
        return Decision("yes", "isomorphism", image)
    return None


def _degrees(graph: Prepared) -> list[tuple[int, ...]]:
    labels, *ends = graph.packed
    degrees = (np.bincount(end, minlength=graph.order).tolist() for end in ends)
    return sorted(zip(labels.tolist(), *degrees, strict=True))
