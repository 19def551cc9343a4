"""The steps of a tree proof, as a kernel notes them and as a certificate spells them."""

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words
from gmorph.kernels.compiling import inline

# In a log, entry 0 is its length. A rule starts a step, and THEN starts its second list.
TRY, IDLE_RULE, HALL, ARCS, KEPT_RULE, WEIGH, THEN = range(-1, -8, -1)
_SPELLING = ["/", "\nweigh", "\nkept", "\narcs", "\nhall", "\nidle", "\ntry"]
# What a rule did to the case.
NOTHING, NARROWED, IMPOSSIBLE = range(3)


@inline
def note(log: Ints, entry: int) -> None:
    log[log[0]] = entry
    log[0] += 1


@inline
def strike(case: Words, x: int, word: int, members: int) -> int:
    """Take candidates from x. NARROWED if it had any of them."""
    had = case[x, word] & members
    case[x, word] ^= had
    return NARROWED if had else NOTHING


def spell(entries: Ints) -> list[str]:
    words = np.array([*map(str, range(entries.max(initial=0) + 1)), *_SPELLING], object)
    return " ".join(words[entries].tolist())[1:].split(" \n")
