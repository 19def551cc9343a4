"""Recognise a model that is another one renamed and reordered."""

from collections import Counter
from collections.abc import Hashable

from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.names.vocabulary import Vocabulary
from gmorph.alignment.numbered import NONE, Link, Numbered
from gmorph.alignment.traits import traits
from gmorph.graphs.canonical import find_renaming
from gmorph.graphs.multigraph import VARIABLE, Multigraph
from gmorph.search.allowance import Allowance


def find_copy(
    likeness: Likeness, settled: list[Link], likely: list[Link], allowance: Allowance
) -> list[Link] | None:
    """An isomorphism that keeps the settled pairs, and as much else as one can."""
    a, b = likeness.a.model, likeness.b.model
    if a.size != b.size or _degrees(a) != _degrees(b):
        return None
    shared = set(likeness.a.names) & set(likeness.b.names)
    worded = [traits(model.network.graph, model.vertices, parameter_ids=True) for model in (a, b)]
    labels = [_labels(words, shared) for words in (likeness.a, likeness.b)]
    both = [list(map(str.__add__, *marks)) for marks in zip(labels, worded, strict=True)]
    valued, bare = [a.traits, b.traits], [[""] * a.order] * 2
    attempts = [(likely, marks, True) for marks in (both, labels, worded, valued, bare)]
    attempts += [(settled, valued, True), (settled, bare, True), (settled, bare, False)]
    for links, marks, detailed in attempts:
        if allowance.over:
            break
        ours, theirs = (
            _coloured(model, [link[side] for link in links], marks[side], detailed)
            for side, model in enumerate((a, b))
        )
        if Counter(ours.labels) == Counter(theirs.labels) and (
            image := find_renaming(ours, a.vertices, theirs, b.vertices)
        ):
            return [(a.number[v], b.number[x]) for v, x in image.items()]
    return None


def _labels(words: Vocabulary, shared_names: set[str]) -> list[str]:
    """All that a vertex is known by, as far as the other model might know it too."""
    terms = dict(enumerate(map(sorted, words.terms)))
    return [
        ascii((name if name in shared_names and words.texts[v] else "", terms.get(v), values))
        for v, (name, values) in enumerate(zip(words.names, words.model.traits, strict=True))
    ]


def _degrees(model: Numbered) -> Counter[tuple[Hashable, int, int]]:
    return Counter(zip(model.labels, map(len, model.succ), map(len, model.pred), strict=True))


def _coloured(model: Numbered, paired: list[int], marks: list[str], detailed: bool) -> Multigraph:
    """With `detailed`, it also has the stoichiometries, the modifiers and what is reversible."""
    pair_of = {vertex: at for at, vertex in enumerate(paired)}
    labels = tuple(ascii((label, pair_of.get(v), marks[v])) for v, label in enumerate(model.labels))
    arcs: list[tuple[int, int, float]] = [
        (v, u, _amount(model, v, u) if detailed else 1)
        for v, heads in enumerate(model.succ)
        for u in heads
    ]
    if detailed:
        arcs += [(v, twin, 1) for v, twin in enumerate(model.twin) if twin != NONE]
    return Multigraph(labels, tuple(sorted(arcs)))


def _amount(model: Numbered, tail: int, head: int) -> float:
    """An arc's stoichiometry, negated on the arc by which a modifier enters."""
    amount = model.network.graph[model.vertices[tail]][model.vertices[head]].get("stoichiometry", 1)
    if not isinstance(amount, int | float):
        return VARIABLE
    return -amount if head in model.roles and tail in model.roles[head][2] else amount
