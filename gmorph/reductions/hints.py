"""Where the searches start: hints need not be mappings, and no answer depends on them."""

import numpy as np

from gmorph.alignment.aligner import align
from gmorph.alignment.result import Alignment
from gmorph.graphs.packed import DELETED, Ints
from gmorph.reductions.best.choice import guess_image
from gmorph.reductions.constrained import Question
from gmorph.search.invariants.counts import shortage

# Of a search's time, the most that aligning may take.
_SHARE_FOR_ALIGNING = 0.25


def first_hint(question: Question, seconds: float) -> Ints | None:
    """The alignment, for graphs with names. None where counting will answer without a search."""
    source, target = question.source, question.target
    if shortage(source.prepared, target.prepared):
        return None
    guess = guess_image(question)
    if not (source.has_names and target.has_names):
        return guess
    alignment = align(source.graph, target.graph, _SHARE_FOR_ALIGNING * seconds, effort="quick")
    image = aligned_image(question, alignment)
    # An alignment leaves out doubtful pairs, but for a start equal ids and names are worth a try.
    return np.where((image == DELETED) & ~np.isin(guess, image), guess, image)


def aligned_image(question: Question, alignment: Alignment) -> Ints:
    """The partner of each source vertex in an alignment of the source with the target."""
    image = np.full(question.source.packed.order, DELETED, np.int32)
    for vertex, partner in reversed(alignment.pairs):
        image[question.source.number[vertex]] = question.target.number[partner]
    return image
