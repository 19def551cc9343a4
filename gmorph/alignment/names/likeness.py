"""What ids, names, annotations and compartments say about the pairs of two models' vertices."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import product

from gmorph.alignment.databases.meanings import names_a_molecule
from gmorph.alignment.names.abbreviations import Term, resemblance
from gmorph.alignment.names.vocabulary import EXACT, INITIALS, REORDERED, TRIMMED, Vocabulary
from gmorph.alignment.numbered import Link, same_ids
from gmorph.alignment.traits import parameter_values
from gmorph.search.allowance import Allowance

# A key that makes more pairs than this singles out none of them.
_MOST_NAMESAKES = 400
_MOST_COMPARISONS = 40_000
_LEAST_RESEMBLANCE = 0.25
# What an equal name scores at most if it is one letter, or a brief id beside another name.
_SYMBOL, _BRIEF_ID, _PER_SHARED_NAMES = 0.55, 0.4, 0.4
_GAINSAID, _OTHER_ENTRY, _SECOND_WITNESS = 0.7, 0.15, 0.3
# More than the clear lead, so that an equal id decides between two namesakes.
_VERBATIM = 0.11
_CERTAIN, _CLEAR_LEAD = 0.9, 0.1
_PLACE, _MOVED = 0.08, 0.58
_AGREEING_ARCS, _ARCS_BEYOND_CHANCE = 0.75, 10
# Versions of one model share this much of their values, or of their ids.
_SAME_VALUES, _SAME_IDS = 0.5, 0.8
_AGREEING_PER_CONFLICT = 10

_SAME_NAME, _VARIANT, _SIMILAR = "same name", "variant of the name", "abbreviation or similar name"
_SAME_ENTRIES, _SHARED_ENTRY = "same annotation", "shared annotation"
# The phrases of evidence that say who a species is, apart from an equal id.
IDENTIFYING = {_SAME_NAME, _VARIANT, _SAME_ENTRIES, _SHARED_ENTRY}


class Likeness:
    """Scores for pairs of species: 1 for an equal name, more if all agrees, absent for nothing."""

    def __init__(self, a: Vocabulary, b: Vocabulary) -> None:
        self.a, self.b = a, b
        self.named = {
            link: score
            for link, score in _shared_keys(a.species_keys, b.species_keys).items()
            if score >= EXACT or not self._descriptors_conflict(*link)
        }
        self.same_ids = same_ids(a.model, b.model)
        exact = [link for link, score in self.named.items() if score >= TRIMMED]
        if self.ids_agree:
            self.named |= {link: EXACT for link in self.same_ids if link[0] in a.model.species}
        fewest = max(min(len(a.model.species), len(b.model.species)), 1)
        # The share of the smaller model's species that the other calls by the same name.
        self.shared_names = min(len(set(ends)) for ends in _sides(exact)) / fewest
        self.annotated = dict(self._shared_annotations())
        self.scores = {
            link: self._score(link) for link in sorted(self.named.keys() | self.annotated.keys())
        }

    @cached_property
    def reactions(self) -> set[Link]:
        """The pairs of reaction vertices with one id or name."""
        named = set(_shared_keys(self.a.reaction_keys, self.b.reaction_keys))
        if self.ids_agree:
            named |= {link for link in self.same_ids if link[0] in self.a.model.reactions}
        return named

    @property
    def shared_reaction_names(self) -> float:
        fewest = min(len(self.a.model.reactions), len(self.b.model.reactions))
        return min(len({r for r, _ in self.reactions}) / max(fewest, 1), 1)

    def certain(self) -> list[Link]:
        """The pairs that identity settles alone: each is clearly the other's best."""
        ranked = sorted(self.scores.items(), key=lambda item: -item[1])
        ours: dict[int, list[float]] = defaultdict(list)
        theirs: dict[int, list[float]] = defaultdict(list)
        for (v, x), score in ranked:
            ours[v].append(score)
            theirs[x].append(score)
        return [
            (v, x)
            for (v, x), score in ranked
            if score >= _CERTAIN
            and self.a.model.labels[v] == self.b.model.labels[x]
            and all(
                len(all_) == 1 or all_[1] <= score - _CLEAR_LEAD for all_ in (ours[v], theirs[x])
            )
        ]

    def add_resemblances(self, ours: list[int], theirs: list[int], allowance: Allowance) -> None:
        """Also score abbreviations and similar spellings among these species."""
        if len(ours) * len(theirs) > _MOST_COMPARISONS:
            return
        index: dict[str, list[tuple[int, Term]]] = defaultdict(list)
        for x in theirs:
            for term in self.b.spelled[x]:
                for key in _openings(term):
                    index[key].append((x, term))
        found: dict[Link, float] = {}
        for v in ours:
            if allowance.over:
                break
            for term in self.a.spelled[v]:
                for key in _openings(term):
                    for x, other in index.get(key, ()):
                        score = resemblance(term, other)
                        if (
                            len(key) > 2
                            and key[0].isdigit()
                            and (term.is_symbol or other.is_symbol)
                        ):
                            score = max(score, INITIALS)
                        if score > found.get((v, x), _LEAST_RESEMBLANCE):
                            found[v, x] = score
        for link, score in sorted(found.items()):
            if score > self.named.get(link, 0) and not self._descriptors_conflict(*link):
                self.named[link] = score
                self.scores[link] = self._score(link)

    def places_clash(self, v: int, x: int) -> bool:
        """Whether two species are in different compartments that both models have."""
        ours, theirs = self.a.places[v], self.b.places[x]
        return (
            (ours, theirs) not in self._same_places
            and any(ours == known for known, _ in self._same_places)
            and any(theirs == known for _, known in self._same_places)
        )

    def are_unlike(self, v: int, x: int) -> bool:
        """Whether identity says that two species differ, so that structure must not pair them."""
        if self.named.get((v, x), 0) >= EXACT or (v, x) in self.annotated:
            return False
        if self._entries_conflict(v, x) and self._annotated_alike:
            return True
        ours, theirs = self.a.stems[v], self.b.stems[x]
        other_words = bool(ours and theirs) and ours.isdisjoint(theirs)
        return other_words and (v, x) not in self.named and not self.are_versions

    @cached_property
    def values_agree(self) -> bool | None:
        """Whether the models have mostly the same parameter values; None if one has none."""
        ours, theirs = (side.model.network.derived(parameter_values) for side in (self.a, self.b))
        fewest = min(len(ours), len(theirs))
        return len(ours & theirs) >= _SAME_VALUES * fewest if fewest else None

    @cached_property
    def are_versions(self) -> bool:
        """Whether one model was made from the other, so that a new name may be a renaming."""
        if self.values_agree is False:
            fewest = min(self.a.model.order, self.b.model.order)
            return self.ids_agree and len(self.same_ids) >= _SAME_IDS * fewest
        return self.values_agree or self.ids_agree

    def objections(self, v: int, x: int) -> Iterator[str]:
        """What speaks against a pair of vertices."""
        if v in self.a.model.species:
            if self._descriptors_conflict(v, x):
                yield "but conflicting names"
            if self._entries_conflict(v, x):
                yield "but conflicting annotations"

    def words(self, v: int, x: int) -> Iterator[str]:
        """The evidence of identity for a pair of vertices."""
        a, b = self.a, self.b
        named = self.named.get((v, x), 0)
        if same_id := a.ids[v] == b.ids[x]:
            yield "same id"
        same_word = named >= EXACT or (v in a.model.reactions and (v, x) in self.reactions)
        if (a.names[v] == b.names[x] not in ("", a.ids[v])) or (same_word and not same_id):
            yield _SAME_NAME
        elif not same_id and named:
            yield _VARIANT if named >= REORDERED else _SIMILAR
        if (v, x) in self.annotated:
            same = (a.terms[v], a.parts[v]) == (b.terms[x], b.parts[x])
            yield _SAME_ENTRIES if same else _SHARED_ENTRY

    def _descriptors_conflict(self, v: int, x: int) -> bool:
        """As those of D- and L-lactate do. A name that gives none agrees with both."""
        kinds = zip(self.a.descriptors[v], self.b.descriptors[x], strict=True)
        return any(not (ours <= theirs or theirs <= ours) for ours, theirs in kinds)

    def _entries_conflict(self, v: int, x: int) -> bool:
        """Whether one database has them as different things, and none as the same."""
        return (v, x) not in self.annotated and not (
            _databases(self.a.terms[v]).isdisjoint(_databases(self.b.terms[x]))
            or self.a.terms[v] & self.b.terms[x]
        )

    @cached_property
    def _annotated_alike(self) -> bool:
        """Whether namesakes have the same entries here, so that another entry is another thing."""
        namesakes = [link for link, score in self.named.items() if score >= EXACT]
        agreeing = sum(link in self.annotated for link in namesakes)
        conflicting = sum(self._entries_conflict(*link) for link in namesakes)
        return agreeing >= _AGREEING_PER_CONFLICT * (conflicting + 1)

    @cached_property
    def _same_places(self) -> set[tuple[frozenset[str], frozenset[str]]]:
        ours, theirs = set(self.a.places), set(self.b.places)
        if len(ours) == len(theirs) == 1 or len(ours) * len(theirs) > _MOST_COMPARISONS:
            return set()
        same = {(p, q) for p, q in product(ours, theirs) if p and p == q}
        ours, theirs = ours - {p for p, _ in same}, theirs - {q for _, q in same}
        return same | {(p, q) for p, q in product(ours, theirs) if _openings_meet(p, q)}

    def _score(self, link: Link) -> float:
        v, x = link
        a, b = self.a, self.b
        named, annotated = self._name_score(v, x), self.annotated.get(link, 0)
        if named < TRIMMED and _other_form(a.forms[v], b.forms[x]):
            named, annotated = 0, annotated / 3
        if self._entries_conflict(v, x):
            # One substance has several entries, and one protein an entry for each organism.
            named -= _OTHER_ENTRY / 3 if named >= EXACT else _OTHER_ENTRY
            if self.are_unlike(v, x):
                named = min(named, 0)
        score = max(named, annotated) + _SECOND_WITNESS * max(min(named, annotated), 0)
        same_id = a.ids[v] == b.ids[x]
        if named >= EXACT:
            score += _VERBATIM * (same_id + (a.names[v] == b.names[x]))
        if self.places_clash(v, x):
            return score - _PLACE if same_id else min(score - _PLACE, _MOVED)
        return score + _PLACE * ((a.places[v], b.places[x]) in self._same_places)

    def _name_score(self, v: int, x: int) -> float:
        """Less where different species could well have come by such names."""
        a, b = self.a, self.b
        named = self.named.get((v, x), 0)
        if self.ids_agree or not named:
            return named
        if min(_longest(a.texts[v]), _longest(b.texts[x])) == 1:
            most = _BRIEF_ID if self._only_brief_ids(v, x) else _SYMBOL
        elif a.texts[v][-1].casefold() == b.texts[x][-1].casefold():
            return named
        elif self._only_brief_ids(v, x):
            most = _BRIEF_ID
        else:
            return named * (_GAINSAID if _spelled_differently(a.spelled[v], b.spelled[x]) else 1)
        return min(named, most + _PER_SHARED_NAMES * self.shared_names)

    def _only_brief_ids(self, v: int, x: int) -> bool:
        """Whether one has a name and an id such as X or C1, and the name says nothing here."""
        ours, theirs = self.a.spelled[v], self.b.spelled[x]
        brief = [len(terms) > 1 and terms[0].length <= 2 for terms in (ours, theirs)]
        return any(brief) and not any(
            first == second or resemblance(first, second) > _LEAST_RESEMBLANCE
            for first, second in product(ours[brief[0] :], theirs[brief[1] :])
        )

    def _shared_annotations(self) -> Iterator[tuple[Link, float]]:
        a, b = self.a, self.b
        rivals: dict[Link, int] = {}
        for term in a.annotated.keys() & b.annotated.keys():
            ours, theirs = a.annotated[term], b.annotated[term]
            if (count := len(ours) * len(theirs)) <= _MOST_NAMESAKES:
                for link in product(ours, theirs):
                    rivals[link] = min(rivals.get(link, count), count)
        for (v, x), count in rivals.items():
            if shared := a.terms[v] & b.terms[x]:
                is_partial = shared not in (a.terms[v], b.terms[x])
                if count > 1 and is_partial and not any(map(names_a_molecule, shared)):
                    continue  # two members of one class, which their other entries tell apart
                # All forms of a protein, and all pools of a metabolite, have the same entry.
                score = 0.95 if count == 1 else 0.65
                share = len(shared) / min(len(a.terms[v]), len(b.terms[x]))
                yield (v, x), score - 0.1 * (1 - share) - 0.2 * (a.parts[v] != b.parts[x])
            elif a.terms[v] | a.parts[v] == b.terms[x] | b.parts[x]:
                yield (v, x), 0.75 if count == 1 else 0.55

    @cached_property
    def ids_agree(self) -> bool:
        """Whether the models are versions of one file, so that even an id such as s1 tells."""
        a, b = self.a.model, self.b.model
        image = dict(self.same_ids)
        reached = set(image.values())
        kept = sum(image.get(u) in b.succ[x] for v, x in self.same_ids for u in a.succ[v])
        arcs = sum(
            len(a.succ[v] & image.keys()) + len(b.succ[x] & reached) for v, x in self.same_ids
        )
        species = [link for link in self.same_ids if link[0] in a.species]
        gainsaid = Counter(
            self.named.get((v, x), 0) < REORDERED
            for v, x in species
            if self.a.texts[v] and self.b.texts[x]
        )
        return (
            2 * len(image) >= min(a.order, b.order)
            and 2 * kept >= _AGREEING_ARCS * arcs
            and (kept >= _ARCS_BEYOND_CHANCE or gainsaid[False] >= 2 <= kept)
            and gainsaid[True] <= gainsaid[False] + 1
        )


def _shared_keys(
    ours: dict[str, list[tuple[int, float]]], theirs: dict[str, list[tuple[int, float]]]
) -> dict[Link, float]:
    scores: dict[Link, float] = {}
    for key in ours.keys() & theirs.keys():
        if len(ours[key]) * len(theirs[key]) <= _MOST_NAMESAKES:
            for (v, first), (x, second) in product(ours[key], theirs[key]):
                scores[v, x] = max(scores.get((v, x), 0), min(first, second))
    return scores


def _sides(links: list[Link]) -> tuple[list[int], list[int]]:
    return [v for v, _ in links], [x for _, x in links]


def _openings(term: Term) -> set[str]:
    """Two names are compared if they share one of these."""
    keys = {term.letters[:1], term.initials if term.digits else ""}
    return (keys if term.is_symbol else {*keys, term.letters[-5:]}) - {""}


def _openings_meet(ours: frozenset[str], theirs: frozenset[str]) -> bool:
    telling = (
        {name[:4] for name in names if not name.startswith("comp")} for names in (ours, theirs)
    )
    return not next(telling).isdisjoint(next(telling))


def _longest(texts: list[str]) -> int:
    return max(map(len, texts), default=0)


def _spelled_differently(ours: list[Term], theirs: list[Term]) -> bool:
    """Whether both have a full name, and these differ: GLU may be glucose or glutamate."""
    full = [
        (first, second)
        for first, second in product(ours[1:], theirs[1:])
        if len(first.letters) > 5 < len(second.letters)
    ]
    return bool(full) and all(resemblance(*both) < _LEAST_RESEMBLANCE for both in full)


def _other_form(ours: set[tuple[str, int]], theirs: set[tuple[str, int]]) -> bool:
    """Whether the names put different numbers of phosphates on one stem."""
    return ours.isdisjoint(theirs) and not {s for s, _ in ours}.isdisjoint(s for s, _ in theirs)


def _databases(terms: frozenset[str]) -> set[str]:
    return {term.partition(":")[0] for term in terms}
