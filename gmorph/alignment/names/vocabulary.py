"""What the vertices of one model are called, and which of those names mean something."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from gmorph.alignment.databases.meanings import names_a_molecule
from gmorph.alignment.identity import Identity, identify, is_serial
from gmorph.alignment.names import spelling
from gmorph.alignment.names.abbreviations import Term, as_term
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import Numbered

# How sure a match is, by how far a name had to be changed for it.
EXACT, TRIMMED, REORDERED, INITIALS = 1.0, 0.85, 0.75, 0.55

_LONGEST_NAME = 200
_WHOLE_WORD, _STEM = re.compile(r"[A-Za-z][a-z]{3,}(?!\d)"), 3
_SERIAL_REACTION = re.compile(r"((r|re|v|j|rx|rxn|reac|react|reaction|flux|rate)?\d++)+[a-z]?")
_GENERATED = re.compile(r"[a-z]{0,8}(?=[a-f]*\d)[0-9a-f]{8,}")
_NUMBERED = re.compile(r"(\D*)\d+")
_REACTION_PREFIX = re.compile(r"^(?:[RrVvJ]_|v(?=[A-Z])|[Rr]eaction_)")
_AFFIXES = (re.compile(r"(.+?)[\W_]+([^\W_]+)[\W_]*"), re.compile(r"[\W_]*([^\W_]+)[\W_]+(.+)"))
_GLOSS = re.compile(r"\(([^()]{3,})\) (.+)|(.+) \(([^()]{3,})\)")


class Vocabulary:
    """`texts[v]` are the id and name of vertex v, less what is only a running number."""

    def __init__(self, network: Network) -> None:
        self.model = model = network.derived(Numbered)
        # Both directions of a reaction go by its own id and name.
        self._ids = [
            network.reaction_of[vertex].vertex if vertex in network.reaction_of else vertex
            for vertex in model.vertices
        ]
        self._data = [network.graph.nodes[vertex] for vertex in self._ids]
        self.ids = list(map(str, self._ids))
        self.names = [str(data.get("name") or "") for data in self._data]
        ids, names = (_telling(column, len(model.species)) for column in (self.ids, self.names))
        self.texts = [
            list(dict.fromkeys(filter(None, both))) for both in zip(ids, names, strict=True)
        ]
        self.places = [_place(self._data[v]) for v in model.species]
        identities = [identify(self._ids[v], self._data[v]) for v in model.species]
        subject = _subject_terms(identities)
        self.terms = [identity.terms - subject for identity in identities]
        self.parts = [identity.parts - subject for identity in identities]

    @property
    def is_nameless(self) -> bool:
        return 4 * sum(bool(self.texts[v]) for v in self.model.species) <= len(self.model.species)

    @cached_property
    def cores(self) -> list[list[str]]:
        """The texts of each species without compartment, affixes and descriptors."""
        texts = self.texts[: len(self.model.species)]
        affixes = self._affixes()
        return [
            list(dict.fromkeys(c for text in own for c in _cores(text, place, affixes[place])))
            for own, place in zip(texts, self.places, strict=True)
        ]

    @cached_property
    def species_keys(self) -> dict[str, list[tuple[int, float]]]:
        """The species that can be spelled in each way, with how sure that spelling is."""
        return _holders((v, self._keys(v)) for v in self.model.species)

    @cached_property
    def reaction_keys(self) -> dict[str, list[tuple[int, float]]]:
        return _holders(
            (r, {spelling.compact(_REACTION_PREFIX.sub("", text)): EXACT for text in self.texts[r]})
            for r in self.model.reactions
        )

    @cached_property
    def annotated(self) -> dict[str, list[int]]:
        """The species that have each term, themselves or in a part."""
        holders = defaultdict(list)
        for v in self.model.species:
            for term in self.terms[v] | self.parts[v]:
                holders[term].append(v)
        return dict(holders)

    @cached_property
    def spelled(self) -> list[list[Term]]:
        return [list(map(as_term, cores)) for cores in self.cores]

    @cached_property
    def forms(self) -> list[set[tuple[str, int]]]:
        return [set(map(spelling.phospho_form, cores)) for cores in self.cores]

    @cached_property
    def descriptors(self) -> list[tuple[set[str], ...]]:
        """Those of each species' name, or else of its id."""
        texts = self.texts[: len(self.model.species)]
        return [spelling.descriptors(own[-1] if own else "") for own in texts]

    @cached_property
    def stems(self) -> list[set[str]]:
        """How the whole words in each species' name begin. A symbol such as Cdc20 has none."""
        return [
            {word[:_STEM].lower() for core in cores for word in _WHOLE_WORD.findall(core)}
            for cores in self.cores
        ]

    def _keys(self, v: int) -> dict[str, float]:
        keys = {}
        for core in self.cores[v]:
            words = spelling.tokens(core.casefold())
            whole = "".join(words)
            keys[f"words {sorted(words)}"] = REORDERED
            keys[whole] = TRIMMED
            if len(whole) < 6 and sum(map(str.isdigit, whole)) == 1 and len(whole) > 2:
                keys[f"letters {sorted(whole)}"] = INITIALS
        keys |= {f"form {form}": REORDERED for form in self.forms[v] if form[0]}
        return keys | {spelling.compact(text) or text: EXACT for text in self.texts[v]}

    def _affixes(self) -> dict[frozenset[str], set[str]]:
        """The first and last words that most species of a compartment have, such as M_ and _c."""
        named = {spelling.compact(text) for texts in self.texts for text in texts}
        counts: dict[frozenset[str], Counter[str]] = defaultdict(Counter)
        for v in self.model.species:
            ends = {end for text in self.texts[v] for end, _ in _ends(text)}
            counts[self.places[v]].update(ends - named - {"p", "pp"})
        sizes = Counter(self.places)
        return {
            place: {
                end
                for end, n in counts[place].items()
                if n >= max(3, size * (0.4 if len(end) <= 4 else 0.9))
            }
            for place, size in sizes.items()
        }


def is_serial_reaction(word: str) -> bool:
    """Whether a reaction's compact id or name is only running numbers.

    >>> [is_serial_reaction(spelling.compact(text)) for text in ("re12", "v1_v_0", "v_PFK1")]
    [True, True, False]
    """
    return _SERIAL_REACTION.fullmatch(word) is not None


def _subject_terms(identities: list[Identity]) -> set[str]:
    """The entries that most species carry, such as a disease: they say what the model is about.

    A molecule's entry is not one of them, since a model may be about the forms of one protein.
    """
    counts = Counter(term for identity in identities for term in identity.entries)
    half = max(len(identities) / 2, 1)
    return {term for term, count in counts.items() if count > half and not names_a_molecule(term)}


def _telling(texts: list[str], species: int) -> list[str]:
    """Blank the texts that an editor or a script made up. Those of the species come first."""
    texts = [spelling.plain(text[:_LONGEST_NAME]) for text in texts]
    words = list(map(spelling.compact, texts))
    made_up = _made_up(words) | _made_up(words[:species]) | _made_up(words[species:])
    made_up |= {*filter(is_serial, words[:species]), *filter(_GENERATED.fullmatch, words)}
    return [
        "" if word in made_up or (at >= species and is_serial_reaction(word)) else text
        for at, (text, word) in enumerate(zip(texts, words, strict=True))
    ]


def _made_up(words: list[str]) -> set[str]:
    """The words if they are random, or those that number one stem if most do."""
    if _are_random(distinct := set(words)):
        return distinct
    stems = {word: found[1] for word in distinct if (found := _NUMBERED.fullmatch(word))}
    counts = Counter(stems.values())
    return {word for word, stem in stems.items() if counts[stem] >= max(3, len(distinct) / 2)}


def _are_random(words: set[str]) -> bool:
    """People do not give all their species long names of one length, with nothing in common."""
    if len(words) < 3 or len(lengths := set(map(len, words))) > 1 or min(lengths) < 6:
        return False
    return len({word[-3:] for word in words}) > 0.8 * len(words)


def _place(data: Mapping[str, Any]) -> frozenset[str]:
    texts = (data.get("compartment"), data.get("compartment_name"))
    return frozenset(spelling.compact(str(text)) for text in texts if text)


def _ends(text: str) -> Iterator[tuple[str, str]]:
    """The last and the first word of a text, each with the rest."""
    if found := _AFFIXES[0].fullmatch(text):
        yield found[2].casefold(), found[1]
    if found := _AFFIXES[1].fullmatch(text):
        yield found[1].casefold(), found[2]


def _cores(text: str, place: frozenset[str], affixes: set[str]) -> list[str]:
    for _ in range(2):
        for end, rest in _ends(text):
            if end in affixes or _names_place(end, place):
                text = rest
                break
        else:
            break
    found = _GLOSS.fullmatch(text)
    texts = filter(None, found.groups()) if found else [text]
    return [spelling.with_bisphosphate(spelling.without_descriptors(text)) for text in texts]


def _names_place(word: str, place: frozenset[str]) -> bool:
    """Whether the word is the compartment, as c, cyt and cytosolic are the cytosol."""
    return not word.isdigit() and any(
        name.startswith(word[:5]) and (word != "p" or name == "p") for name in place
    )


def _holders(keys: Iterable[tuple[int, dict[str, float]]]) -> dict[str, list[tuple[int, float]]]:
    holders = defaultdict(list)
    for vertex, own in keys:
        for key, sureness in own.items():
            holders[key].append((vertex, sureness))
    return dict(holders)
