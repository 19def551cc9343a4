"""Where the searches start: hints need not be mappings, and no answer depends on them."""

from gmorph.graphs.packed import Ints
from gmorph.reductions.constrained import Question
from gmorph.reductions.sameness import Sameness
from gmorph.search.invariants.counts import shortage

# Of a search's time, the most that aligning may take.
SHARE_FOR_ALIGNING = 0.25


def first_sameness(question: Question, seconds: float) -> Sameness | None:
    """The alignment, for graphs with names. None where counting will answer without a search."""
    source, target = question.source, question.target
    if shortage(source.prepared, target.prepared):
        return None
    return Sameness.by_aligning(source, target, SHARE_FOR_ALIGNING * seconds)


def first_hint(question: Question, seconds: float) -> Ints | None:
    sameness = first_sameness(question, seconds)
    return sameness.hint() if sameness else None
