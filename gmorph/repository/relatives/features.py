"""What a model is made of, as a set of hashed features in several channels.

Only species, reactions and their constants are read. The model's own title, id, notes and
annotation are not: they would state its relatives, and a new model has none of them.
"""

import math
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from enum import IntEnum
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.alignment.identity import identify, is_serial, term
from gmorph.alignment.names.vocabulary import is_serial_reaction
from gmorph.alignment.weights import key_weights

# Raise this whenever a model's features change: stored ones are kept under it. A query meets
# the index of an earlier release too, so a feature may go, but none may change its meaning.
FEATURE_VERSION = 2

# Sorted and distinct: the channel in the upper 32 bits, a hash in the lower.
Features = NDArray[np.uint64]


class Channel(IntEnum):
    SPECIES = 0
    COMMON_SPECIES = 1
    SPECIES_WORDS = 2
    TRIGRAMS = 3
    ANNOTATIONS = 4
    REACTIONS = 5
    EQUATIONS = 6
    CONVERSIONS = 7
    PARAMETERS = 8
    NUMBERS = 9
    CONSTANTS = 10
    COMPARTMENTS = 11
    SHAPE = 12


_WORD = re.compile(r"[A-Z]?[a-z]+\d*|[A-Z]+(?![a-z])\d*|\d+")
_UNBROKEN = re.compile(r"[^\W_]+")
# Editors number reactions and parameters, and some give every element a random id.
_NUMBERED = re.compile(r"([a-z]?|re|rxn|reaction|parameter|param|par)\d+|mw[0-9a-f]{32}")
_MOST_CONVERSIONS = 40  # of one reaction: a biomass reaction would swamp the rest
_SHAPE_ROUNDS = 3

_Found = Iterator[tuple[Channel, Iterable[str]]]


def features_of(graph: nx.DiGraph) -> Features:
    """The features of a graph, whatever the order of its vertices."""
    species = {v: data for v, data in graph.nodes(data=True) if data.get("label") != "reaction"}
    called = {v: _called(v, data) for v, data in species.items()}
    found: dict[Channel, set[str]] = defaultdict(set)
    for part in (_species(species), _reactions(graph, called), _constants(graph, called)):
        for channel, texts in part:
            found[channel].update(texts)
    found[Channel.SHAPE].update(shapes(graph))
    hashed = [channel << 32 | _hash(text) for channel, texts in found.items() for text in texts]
    return np.unique(np.array(hashed, np.uint64))


def channels_of(features: Features) -> NDArray[np.intp]:
    return (features >> np.uint64(32)).astype(np.intp)


def spellings(vertex: Hashable, data: dict[str, Any]) -> list[str]:
    """A species' name and id, without those that are only a running number."""
    texts = dict.fromkeys((str(data.get("name") or vertex), str(vertex).removesuffix("~inferred")))
    return [text for text in texts if _is_telling(_plain(text))]


def is_common(vertex: Hashable, data: dict[str, Any]) -> bool:
    """Whether models of any subject have a species of this name, as they have X and ATP."""
    weights = key_weights(identify(vertex, {"name": data.get("name")}))
    return max(weights.values(), default=0) < 1


def _is_telling(plain: str) -> bool:
    return bool(plain) and not is_serial(plain) and not (len(plain) > 32 and _is_numbered(plain))


def _is_numbered(plain: str) -> bool:
    return _NUMBERED.fullmatch(plain) is not None


def _is_serial_reaction(plain: str) -> bool:
    return _is_numbered(plain) or is_serial_reaction(plain)


def _called(vertex: Hashable, data: dict[str, Any]) -> str:
    return next(map(_plain, spellings(vertex, data)), "")


def _species(species: dict[Hashable, dict[str, Any]]) -> _Found:
    for vertex, data in species.items():
        identity, texts = identify(vertex, data), spellings(vertex, data)
        names = [_plain(text) for text in texts]
        yield Channel.COMMON_SPECIES if is_common(vertex, data) else Channel.SPECIES, names
        yield Channel.SPECIES_WORDS, (word for text in texts for word in _words(text))
        yield Channel.TRIGRAMS, (f"^{n}$"[i : i + 3] for n in names for i in range(len(n)))
        yield Channel.ANNOTATIONS, [*identity.terms, *_terms(data.get("parts"))]
        places = (data.get("compartment"), data.get("compartment_name"))
        yield Channel.COMPARTMENTS, (_plain(str(place)) for place in places if place)


def _reactions(graph: nx.DiGraph, called: dict[Hashable, str]) -> _Found:
    for vertex, data in graph.nodes(data=True):
        if vertex in called:
            continue
        # The name of a backward or an inferred reaction is gmorph's, and not the modeller's.
        if not str(vertex).endswith("~rev") and not data.get("inferred"):
            texts = {str(vertex), str(data.get("name") or vertex)}
            named = [text for text in texts if not _is_serial_reaction(_plain(text))]
            yield Channel.REACTIONS, (f"={_plain(text)}" for text in named)
            yield Channel.REACTIONS, (w for text in named for w in _words(text) if not w.isdigit())
            yield Channel.REACTIONS, _terms(data.get("annotations"))
        inputs = sorted(called.get(v, "") for v in graph.pred[vertex])
        outputs = sorted(called.get(v, "") for v in graph.succ[vertex])
        if any(inputs) or any(outputs):
            yield Channel.EQUATIONS, [f"{'+'.join(inputs)}>{'+'.join(outputs)}"]
        if len(inputs) * len(outputs) <= _MOST_CONVERSIONS:
            steps = (f"{a}>{b}" for a in inputs for b in outputs if a and b and a != b)
            yield Channel.CONVERSIONS, steps


def _constants(graph: nx.DiGraph, called: dict[Hashable, str]) -> _Found:
    """A descendant keeps most of its ancestor's numbers, even where it renames or rescales them."""
    quantities = graph.graph.get("quantities", {})
    scopes = [quantities, *quantities.get("reactions", {}).values()]
    for key, facts in (item for scope in scopes for item in scope.get("parameters", {}).items()):
        names = [_plain(key), _plain(facts.get("name", key))]
        yield Channel.PARAMETERS, (name for name in names if not _is_numbered(name))
        yield from _valued(names[-1], facts.get("value"))
    for key, facts in quantities.get("species", {}).items():
        amount = facts.get("initial concentration", facts.get("initial amount"))
        yield from _valued(called.get(key, ""), amount)


def _valued(name: str, value: object) -> _Found:
    if isinstance(value, int | float) and value and math.isfinite(value):
        number = f"{abs(value):.3e}"
        yield Channel.NUMBERS, (number, number.partition("e")[0])
        yield Channel.CONSTANTS, [f"{name}={number}"] if name else []


def shapes(graph: nx.DiGraph) -> Iterator[str]:
    """Weisfeiler-Leman colours, each with how often it occurs: once, twice, 4 times, and so on."""
    colour = {v: _hash(str(label)) for v, label in graph.nodes(data="label")}
    sides = [(v, list(graph.pred[v]), list(graph.succ[v])) for v in graph]
    for _ in range(_SHAPE_ROUNDS):
        of = colour.__getitem__
        colour = {
            v: _hash(repr((of(v), sorted(map(of, inputs)), sorted(map(of, outputs)))))
            for v, inputs, outputs in sides
        }
        for shade, count in Counter(colour.values()).items():
            yield from (f"{shade} {step}" for step in range(count.bit_length()))


def _terms(uris: Any) -> list[str]:
    listed = uris.split() if isinstance(uris, str) else uris or ()
    return [found for uri in listed if (found := term(str(uri)))]


def _words(text: str) -> list[str]:
    return [word.casefold() for word in (*_WORD.findall(text), *_UNBROKEN.findall(text))]


def _plain(text: str) -> str:
    return "".join(_UNBROKEN.findall(text.casefold()))


def _hash(text: str) -> int:
    return zlib.crc32(text.encode(errors="backslashreplace"))
