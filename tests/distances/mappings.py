import numpy as np

from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import DELETED, pack_pair


def assert_reduces(source, target, mapping, relation="sepi"):
    """Check a mapping as the caller sees it, by vertex name."""
    numbers = {vertex: number for number, vertex in enumerate(target)}
    image = [numbers[mapping[vertex]] if vertex in mapping else DELETED for vertex in source]
    require_valid(*pack_pair(source, target), np.array(image, np.int32), relation)
