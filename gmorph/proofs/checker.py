"""Checks a certificate that one graph reduces to another, or does not.

This file is all that a referee has to trust. It needs only Python's standard library, searches for
nothing, and runs alone as `python checker.py FILE`. Its format: docs/internals/certificates.md.

A SEPI is a partial map from the source's vertices onto the target's that keeps labels, sends every
arc between two kept vertices to an arc, and reaches every arc. An EPI is a SEPI that keeps every
vertex, and a SISO is an injective SEPI. Below, u and v are vertices of the source, and x and y of
the target. A set of vertices or arcs is an integer with one bit for each member.
"""

import hashlib
import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, islice, product
from pathlib import Path
from typing import Any, NamedTuple

FORMAT, VERSION = "gmorph-certificate", 1
OUT, IN = 0, 1
# A mapping or a count is checked in linear time and memory, so only the file's size limits it.
MOST_MIB = 256
# A tree or a packing has tables over every two vertices, and a packing over every two arcs.
MOST_VERTICES = MOST_ARCS = 20_000
# A tree keeps a bit for each pair of vertices in each open case. A program has far more per pair.
MOST_OPEN_BITS, MOST_WEIGHED_PAIRS = 2**32, 2_400_000

Arc = tuple[int, int]
Json = dict[str, Any]
Option = tuple[Any, ...]


class Invalid(Exception):
    """The certificate does not prove its answer. That says nothing about the answer itself."""


class TooLarge(Invalid):
    """The certificate is beyond a limit, so it was not checked."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Invalid(otherwise)


def limit(count: float, most: int, things: str) -> None:
    if count > most:
        raise TooLarge(f"it is beyond the checker's limit of {most:,} {things}")


def below(size: int, numbers: Iterable[Any]) -> list[int]:
    listed = list(numbers)
    require(all(type(n) is int and 0 <= n < size for n in listed), "a number is out of range")
    return listed


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def union(sets: Iterable[int]) -> int:
    result = 0
    for bits in sets:
        result |= bits
    return result


def as_set(numbers: Iterable[int]) -> int:
    return union(1 << n for n in numbers)


class Graph:
    def __init__(self, stated: Json) -> None:
        self.labels = [label for _name, label in stated["vertices"]]
        require(all(label is None or type(label) is str for label in self.labels), "a bad label")
        self.order = len(self.labels)
        self.arcs = [(u, v) for u, v in (below(self.order, arc) for arc in stated["arcs"])]
        self.joined = set(self.arcs)
        require(len(self.joined) == len(self.arcs), "an arc is listed twice")
        self.reach = lru_cache(1 << 16)(self._reach)

    @cached_property
    def next(self) -> tuple[list[int], list[int]]:
        """`next[OUT][u]` holds the successors of u, and `next[IN][u]` its predecessors."""
        sets = [0] * self.order, [0] * self.order
        for u, v in self.arcs:
            sets[OUT][u] |= 1 << v
            sets[IN][v] |= 1 << u
        return sets

    def has(self, u: int, v: int) -> bool:
        return (u, v) in self.joined

    def _reach(self, vertices: int, way: int, one_way: bool = False) -> int:
        """The successors or predecessors of these vertices; if asked, not over a two-cycle."""
        ahead, back = self.next[way], self.next[1 - way]
        return union(ahead[u] & ~back[u] if one_way else ahead[u] for u in members(vertices))


def read(path: Path) -> bytes:
    """A pipe states no size, so it is read until it passes the limit."""
    limit(path.stat().st_size / 2**20, MOST_MIB, "MiB")
    with path.open("rb") as file:
        return b"".join(islice(iter(lambda: file.read(2**20), b""), MOST_MIB + 1))


def check(content: bytes) -> Json:
    """Return the certificate in a file's content if it proves its answer, or raise Invalid."""
    limit(len(content) / 2**20, MOST_MIB, "MiB")
    try:
        certificate = json.loads(content, object_pairs_hook=without_repeats)
    except (ValueError, RecursionError) as error:
        raise Invalid("it is cut short, or is not JSON") from error
    require(type(certificate) is dict and certificate.get("format") == FORMAT, "wrong format")
    require(certificate.get("version") == VERSION, f"this checker reads only version {VERSION}")
    require(certificate.get("sha256") == checksum(certificate), "it was altered: wrong checksum")
    try:
        source, target = Graph(certificate["source"]), Graph(certificate["target"])
        relation, answer, proof = (certificate[key] for key in ("relation", "answer", "proof"))
        require(relation in ("sepi", "epi", "siso", "role"), "unknown relation")
        if answer == "yes" and proof["kind"] == "mapping":
            check_mapping(source, target, relation, proof["image"])
        else:
            require(answer == "no" and relation != "role", "no proof is known for this answer")
            check_refutation(source, target, relation, proof)
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise Invalid(f"a part is missing or malformed ({error!r})") from error
    return certificate


def without_repeats(entries: list[tuple[str, Any]]) -> Json:
    require(len(dict(entries)) == len(entries), "a key is given twice")
    return dict(entries)


def checksum(certificate: Json) -> str:
    """Shows damage, even where the proof would survive it. No lemma rests on this."""
    rest = {key: value for key, value in certificate.items() if key != "sha256"}
    return hashlib.sha256(json.dumps(rest, sort_keys=True).encode()).hexdigest()


def check_mapping(source: Graph, target: Graph, relation: str, image: list[Any]) -> None:
    require(len(image) == source.order, "the mapping is not one of the source")
    to = {u: x for u, x in enumerate(image) if x is not None}
    require(len(set(below(target.order, to.values()))) == target.order, "a vertex is not reached")
    require(all(source.labels[u] == target.labels[x] for u, x in to.items()), "a label changes")
    reached = {(to[u], to[v]) for u, v in source.arcs if u in to and v in to}
    require(reached == target.joined, "the images of the arcs are not the target's arcs")
    require(relation != "siso" or len(to) == target.order, "the mapping merges vertices")
    require(relation in ("sepi", "siso") or len(to) == source.order, "a vertex is deleted")
    # The neighbours of u go to neighbours of its image, so they reach all if they reach as many.
    for near, far in ((0, 1), (1, 0)) if relation == "role" else ():
        seen = Counter(u for u, _ in {(arc[near], to[arc[far]]) for arc in source.arcs})
        wanted = Counter(arc[near] for arc in target.arcs)
        whole = all(seen[u] == wanted[x] for u, x in to.items())
        require(whole, "a vertex misses a neighbour of its image")


def check_refutation(source: Graph, target: Graph, relation: str, proof: Json) -> None:
    if proof["kind"] in ("packing", "tree"):
        limit(max(source.order, target.order), MOST_VERTICES, f"vertices for a {proof['kind']}")
    if proof["kind"] == "count":
        require(counts(target) - counts(source), "the target has more of nothing that is counted")
    elif proof["kind"] == "packing":
        limit(max(len(source.arcs), len(target.arcs)), MOST_ARCS, "arcs for a packing")
        Packing(source, target, proof).check(proof["steps"])
    elif proof["kind"] == "tree":
        Tree(source, target, relation, proof).check(proof["steps"])
    else:
        # Reductions compose: were there one here, `above` would reduce to `below`.
        require(proof["kind"] == "transitivity", "unknown kind of proof")
        larger, smaller = Graph(proof["above"]), Graph(proof["below"])
        check_mapping(larger, source, relation, proof["to_source"])
        check_mapping(target, smaller, relation, proof["from_target"])
        check_refutation(larger, smaller, relation, proof["proof"])


def counts(graph: Graph) -> Counter[tuple[Any, ...]]:
    """Each thing counted in the target has a preimage of its own that is counted likewise.

    The preimage of an arc outside two-cycles is outside them too, as arcs go to arcs.
    """
    label = graph.labels
    return Counter(
        [("vertex", kind) for kind in label]
        + [("arc", label[u], label[v]) for u, v in graph.arcs]
        + [("one-way", label[u], label[v]) for u, v in graph.arcs if not graph.has(v, u)]
    )


class Branching:
    """A proof by cases, written depth first.

    A step either narrows the present case, opens a new one, or shows the present one impossible.
    Then the alternative that was put aside last becomes the present case.
    """

    waiting: list[Any]

    def step(self, rule: str, *lists: list[int]) -> bool:
        """Apply a rule. True if it shows the present case impossible."""
        raise NotImplementedError

    def resume(self, alternative: Any) -> None:
        raise NotImplementedError

    def check(self, steps: list[str]) -> None:
        for number, text in enumerate(steps, 1):
            rule, _, rest = text.partition(" ")
            lists = [[int(word) for word in part.split()] for part in rest.split("/")]
            try:
                impossible = self.step(rule, *lists)
            except Invalid as error:
                raise type(error)(f"step {number}: {error}") from None
            if impossible and not self.waiting:
                require(number == len(steps), "steps follow the end of the proof")
                return
            if impossible:
                self.resume(self.waiting.pop())
        raise Invalid("the proof ends with a case still open")


class Packing(Branching):
    """Some arcs of the target are listed. A reduction lets us *choose* a preimage of each.

    The proof shows that the source has no such choice. `live` holds the arcs that may be chosen.
    """

    def __init__(self, source: Graph, target: Graph, proof: Json) -> None:
        listed = [target.arcs[a] for a in set(below(len(target.arcs), proof["arcs"]))]
        self.wanted, self.waiting = len(listed), []
        self.live, self.conflicts = choices(source, target, listed)
        self.cliques = [as_set(below(len(source.arcs), arcs)) for arcs in proof["cliques"]]
        for clique in self.cliques:
            mutual = all(clique & ~self.conflicts[a] == 1 << a for a in members(clique))
            require(mutual, "two arcs of a clique are not in conflict")

    def resume(self, alternative: int) -> None:
        self.live = alternative

    def step(self, rule: str, *lists: list[int]) -> bool:
        if rule == "choose":
            # Either one of these arcs is chosen, and then none in conflict with all; or none is.
            (arcs,) = lists
            arcs = below(len(self.conflicts), arcs)
            self.waiting.append(self.live & ~as_set(arcs))
            self.live &= union(~self.conflicts[a] for a in arcs)
            return False
        # A clique holds at most one chosen arc. So if the cliques of each live arc weigh `unit` or
        # more, all cliques together weigh at least `unit` for each chosen arc.
        require(rule == "cover", "unknown rule")
        cliques, weights = lists
        carried = dict.fromkeys(members(self.live), 0)
        for clique, weight in zip(below(len(self.cliques), cliques), weights, strict=True):
            require(weight > 0, "a weight is not positive")
            for a in members(self.cliques[clique] & self.live):
                carried[a] += weight
        unit = min(carried.values(), default=1)
        require(sum(weights) < unit * self.wanted, "the cliques leave room for enough arcs")
        return True


def choices(source: Graph, target: Graph, listed: list[Arc]) -> tuple[int, list[int]]:
    """The source's arcs that could go to a listed arc, and for each those in *conflict* with it.

    What `facts` says of some arcs holds of their images too, and close arcs go to close arcs. So
    two close arcs are in conflict, and are not both chosen, unless all that it says of them holds
    of two different listed arcs that are close.
    """
    singles = {facts(target, arc) for arc in listed}
    doubles = {facts(target, e + f) for e, f in close_arcs(target, listed)}
    live = [arc for arc in source.arcs if any(facts(source, arc) <= known for known in singles)]
    fits = lru_cache(None)(lambda said: any(said <= known for known in doubles))
    number = {arc: a for a, arc in enumerate(source.arcs)}
    conflicts = [0] * len(source.arcs)
    for e, f in close_arcs(source, live):
        if e < f and not fits(facts(source, e + f)):
            conflicts[number[e]] |= 1 << number[f]
            conflicts[number[f]] |= 1 << number[e]
    return as_set(number[arc] for arc in live), conflicts


def close_arcs(graph: Graph, arcs: list[Arc]) -> Iterator[tuple[Arc, Arc]]:
    """The ordered pairs of different arcs that share an end, or are joined by an arc."""
    for e in arcs:
        around = set(members(union(ahead[end] for end in e for ahead in graph.next)))
        yield from ((e, f) for f in arcs if not around.isdisjoint(f) and e != f)


def facts(graph: Graph, ends: tuple[int, ...]) -> frozenset[tuple[Any, ...]]:
    """The labels of these vertices, which of them coincide, and which are joined."""
    places = list(enumerate(ends))
    return frozenset(
        [("label", i, graph.labels[u]) for i, u in places]
        + [("same", i, j) for i, u in places for j, v in places if u == v]
        + [("arc", i, j) for i, u in places for j, v in places if graph.next[OUT][u] >> v & 1]
    )


@dataclass
class Case:
    """Stands for the *lean* reductions that send each vertex u of `image` to `image[u]`.

    A reduction is lean if deleting one more vertex never leaves a reduction of the same relation.
    Where there is a reduction there is a lean one. The rules keep this true: each reduction of the
    case sends to x only members of `candidates[x]`, and deletes no member of `kept`. The vertices
    outside `image` are `free`.
    """

    image: dict[int, int]
    candidates: list[int]
    free: int
    kept: int


class Needs(NamedTuple):
    """What x needs of its *new* preimages, those that are free. Pairs are indexed by OUT and IN.

    There are at least `demand` of them, and if just one, it is `sufficient`. Their `ability` adds
    up to `short` or more. No `idle` vertex is among them, unless the relation is EPI.
    """

    demand: int
    sufficient: int
    short: tuple[int, int]
    ability: dict[int, tuple[int, int]]
    idle: int


class Side(NamedTuple):
    """The same for the arcs of one direction. `servers` has a set for each open arc."""

    servers: list[int]
    short: int
    ability: dict[int, int]
    fewest: int
    sufficient: int


# Each neighbour of a target vertex, with its candidates and those of them that are mapped.
Around = tuple[tuple[int, int, int], ...]


class Tree(Branching):
    """Shows that no lean reduction exists, by cases on where vertices go."""

    def __init__(self, source: Graph, target: Graph, relation: str, proof: Json) -> None:
        self.source, self.target, self.waiting = source, target, []
        # Onto equally many vertices, a reduction of any relation is a bijection.
        self.relation = relation = "siso" if source.order == target.order else relation
        self.symmetries = Symmetry(source, proof["source"]), Symmetry(target, proof["target"])
        everyone = (1 << source.order) - 1
        loops = as_set(u for u, v in source.arcs if u == v)
        # Labels are kept, and a loop goes to a loop.
        labelled = {
            kind: as_set(u for u, label in enumerate(source.labels) if label == kind)
            for kind in set(target.labels)
        }
        candidates = [
            labelled[kind] & (everyone if target.has(x, x) else ~loops)
            for x, kind in enumerate(target.labels)
        ]
        self.case = Case({}, candidates, everyone, everyone if relation == "epi" else 0)
        self.near = [list(members(ahead | back)) for ahead, back in zip(*target.next, strict=True)]
        self.derive = lru_cache(1 << 14)(self._derive)

    def step(self, rule: str, *lists: list[int]) -> bool:
        rules: dict[str, Any] = {
            "try": self.assume,
            "idle": self.drop_idle,
            "hall": self.count_vertices,
            "arcs": self.count_arcs,
            "kept": self.follow_kept,
            "weigh": self.weigh,
        }
        require(rule in rules, "unknown rule")
        return rules[rule](*lists)

    def assume(self, sent: list[int], image: list[int]) -> bool:
        """Either u goes to x, which is the case taken first, or it does not."""
        (u,), (x,), case = below(self.source.order, sent), self.targets(image), self.case
        require(self.options(x) >> u & 1, "the vertex is not a free candidate")
        self.waiting.append((case, u, x))
        held = len(self.waiting) * self.source.order * self.target.order
        limit(held, MOST_OPEN_BITS, "pairs of vertices in open cases")
        candidates = [bits & ~(1 << u) for bits in case.candidates]
        candidates[x] = 1 << u if self.relation == "siso" else case.candidates[x]
        self.case = Case(case.image | {u: x}, candidates, case.free & ~(1 << u), case.kept)
        self.confine_neighbours(u, 1 << x)
        return False

    def resume(self, alternative: tuple[Case, int, int]) -> None:
        """No reduction of the case sends u to x. So none sends s(u) to t(x), for automorphisms s
        and t that leave the case's `image` as it is: they permute its lean reductions.
        """
        case, u, x = alternative
        used = {y: y for y in case.image.values()}
        lost = self.symmetries[0].mirror_images(u, case.image)
        self.case = replace(case, candidates=list(case.candidates))
        for y in [x] if x in used else members(self.symmetries[1].mirror_images(x, used)):
            self.case.candidates[y] &= ~lost

    def follow_kept(self, vertices: list[int]) -> bool:
        """A vertex that is kept has an image, among those of which it is a candidate."""
        for u in below(self.source.order, vertices):
            require(self.case.kept >> u & 1, "the vertex is not known to be kept")
            images = as_set(x for x, bits in enumerate(self.case.candidates) if bits >> u & 1)
            if not images:
                return True
            self.confine_neighbours(u, images)
        return False

    def confine_neighbours(self, u: int, images: int) -> None:
        """u goes to one of `images`, and arcs go to arcs."""
        out, into = (ahead[u] & self.case.free for ahead in self.source.next)
        after, before = (self.target.reach(images, way) for way in (OUT, IN))
        both = union(self.target.next[OUT][x] & self.target.next[IN][x] for x in members(images))
        for neighbours, places in ((out, after), (into, before), (out & into, both)):
            for y in range(self.target.order if neighbours else 0):
                if not places >> y & 1:
                    self.case.candidates[y] &= ~neighbours

    def drop_idle(self, vertices: list[int]) -> bool:
        """Drop what `Needs` rules out. In a SISO a new preimage is the only one."""
        require(self.relation != "epi", "an EPI cannot delete an idle vertex")
        for x, needs in {x: self.needs(x) for x in self.targets(vertices)}.items():
            lost = self.options(x) & ~needs.sufficient if self.relation == "siso" else needs.idle
            self.case.candidates[x] &= ~lost
        return False

    def count_vertices(self, claimants: list[int], rivals: list[int]) -> bool:
        """Hall's condition: the claimants' new preimages all differ, and lie in one pool.

        Rivals are claimants that demand one. Those that take just one take different sufficient
        vertices, and the others take two or more. If the pool is just large enough, it is used up:
        all of it is kept and goes to claimants, and each that is no rival takes just its demand.
        """
        needs = {x: self.needs(x) for x in self.targets(claimants)}
        require(all(x in needs and needs[x].demand == 1 for x in rivals), "a rival is not one")
        extra = len(set(rivals)) - union(needs[x].sufficient for x in rivals).bit_count()
        pool = union(self.options(x) for x in needs)
        spare = pool.bit_count() - sum(each.demand for each in needs.values()) - max(extra, 0)
        require(spare <= 0, "the claimants have candidates to spare")
        self.case.kept |= pool
        for x in range(self.target.order):
            if x not in needs:
                self.case.candidates[x] &= ~pool
            elif needs[x].demand == 1 and x not in rivals:
                self.case.candidates[x] &= ~pool | needs[x].sufficient
        return spare < 0

    def count_arcs(self, claimants: list[int], ways: list[int]) -> bool:
        """A free vertex has one image, so the best abilities must add up to all that is short.

        No vertex can fall further below its best than the surplus, by its image or by deletion.
        """
        needs = {x: self.needs(x) for x in self.targets(claimants)}
        out, into = (way in below(2, ways) for way in (OUT, IN))
        best: Counter[int] = Counter()
        for each in needs.values():
            for u, ability in each.ability.items():
                best[u] = max(best[u], out * ability[OUT] + into * ability[IN])
        short = sum(out * each.short[OUT] + into * each.short[IN] for each in needs.values())
        spare = best.total() - short
        for u in [u for u in best if best[u] > spare >= 0]:
            self.case.kept |= 1 << u
            for x in range(self.target.order):
                ability = needs[x].ability.get(u, (0, 0)) if x in needs else (0, 0)
                if out * ability[OUT] + into * ability[IN] < best[u] - spare:
                    self.case.candidates[x] &= ~(1 << u)
        return spare < 0

    def weigh(self, weights: list[int]) -> bool:
        """Add up the constraints of `program`, with weights. Not even the cheapest options may
        meet the sum.
        """
        limit(weighed_pairs(self.source, self.target), MOST_WEIGHED_PAIRS, "pairs to weigh")
        staying = self.case.kept | ~self.case.free
        choices, constraints = program(self.source, self.target, self.case.candidates, staying)
        cost: Counter[Option] = Counter()
        for (fewer, more), weight in zip(constraints, weights, strict=True):
            require(weight >= 0, "a weight is negative")
            for options, change in ((fewer, weight), (more, -weight)) if weight else ():
                for option in options:
                    cost[option] += change
        broken = not all(choices) or sum(min(cost[o] for o in each) for each in choices) > 0
        require(broken, "the weighted constraints can be met")
        return True

    def targets(self, numbers: list[int]) -> list[int]:
        return below(self.target.order, numbers)

    def options(self, x: int) -> int:
        return self.case.candidates[x] & self.case.free

    def needs(self, x: int) -> Needs:
        candidates, free = self.case.candidates, self.case.free
        around = tuple((y, candidates[y], candidates[y] & ~free) for y in self.near[x])
        return self.derive(x, candidates[x] & free, candidates[x] & ~free, around)

    def _derive(self, x: int, free: int, mapped: int, around: Around) -> Needs:
        out, into = (self.one_side(x, way, free, mapped, around) for way in (OUT, IN))
        demand = max(out.fewest, into.fewest, 0 if mapped else 1)
        sufficient = out.sufficient & into.sufficient
        serving = free & union(out.servers + into.servers)
        return Needs(
            demand=2 if demand == 1 and not sufficient else demand,
            sufficient=sufficient,
            short=(out.short, into.short),
            ability={u: (out.ability.get(u, 0), into.ability.get(u, 0)) for u in members(serving)},
            # A vertex that serves no open arc could be deleted, if x is sure of another preimage.
            idle=free & ~serving if mapped or out.servers or into.servers else 0,
        )

    def one_side(self, x: int, way: int, free: int, mapped: int, around: Around) -> Side:
        """An arc at x is *open* unless an arc between mapped vertices covers it.

        Only a candidate that *serves* it can cover it: one with a neighbour, joined the right way,
        among the candidates of the other end. An arc is *hard* if no mapped vertex serves it.
        """
        source, ahead, back = self.source, self.target.next[way][x], self.target.next[1 - way][x]
        servers, partners = [], 0
        for y, candidates, placed in around:
            if ahead >> y & 1 and not mapped & source.reach(placed, 1 - way):
                one_way = not back >> y & 1
                servers.append((free | mapped) & source.reach(candidates, 1 - way, one_way))
                partners |= candidates
        hard = [bits for bits in servers if not bits & mapped]
        # A vertex covers no more open arcs than it serves, nor than it has partners for.
        served = Counter(u for bits in servers for u in members(bits))
        most = {u: min(n, (source.next[way][u] & partners).bit_count()) for u, n in served.items()}
        short = max(len(hard), len(servers) - sum(most.get(u, 0) for u in members(mapped)))
        ability = {u: min(n, short) for u, n in most.items() if free >> u & 1}
        # It takes no fewer vertices than it would if the most able were taken first.
        totals = accumulate(sorted(ability.values(), reverse=True), initial=0)
        enough = [n for n, total in enumerate(totals) if total >= short]
        fewest = enough[0] if enough and all(hard) else source.order + 1
        sufficient = as_set(u for u, n in ability.items() if n == short) if short else free
        for bits in hard:
            sufficient &= bits
        return Side(servers, short, ability, fewest, sufficient)


def weighed_pairs(source: Graph, target: Graph) -> int:
    return max(source.order * target.order, len(source.arcs) * len(target.arcs))


def program(
    source: Graph, target: Graph, candidates: list[int], staying: int
) -> tuple[list[list[Option]], list[tuple[list[Option], list[Option]]]]:
    """Choices and constraints. A reduction takes one option of each choice, and no other option.

    It takes no more options from the first list of a constraint than from the second.
    """
    images = [
        as_set(x for x, bits in enumerate(candidates) if bits >> u & 1) for u in range(source.order)
    ]
    choices: list[list[Option]] = [[("always",)]]
    constraints: list[tuple[list[Option], list[Option]]] = []
    # Each source vertex has an image or is deleted. Each target vertex has a preimage.
    for u in range(source.order):
        deleted = [] if staying >> u & 1 else [("deleted", u)]
        choices.append([*(("goes", u, x) for x in members(images[u])), *deleted])
    for x, bits in enumerate(candidates):
        constraints.append(([("always",)], [("goes", u, x) for u in members(bits)]))
    # Each source arc lands on the arc between the images of its ends, unless one is deleted.
    landings: dict[Any, Any] = defaultdict(lambda: defaultdict(list))
    for u, v in source.arcs:
        options: list[Option] = [("lost", u, v)]
        constraints.append((options[:], [("deleted", u), ("deleted", v)]))
        at: list[dict[Arc, list[Option]]] = [defaultdict(list), defaultdict(list)]
        for x in members(images[u]):
            back = target.next[IN][x] if source.has(v, u) else -1
            for y in members(target.next[OUT][x] & images[v] & back):
                options.append(option := ("lands", u, v, x, y))
                for end, w, z in ((0, u, x), (1, v, y)):
                    at[end][w, z].append(option)
                    landings[x, y, end][w].append(option)
        choices.append(options)
        for end in (0, 1):
            constraints += [(at[end][pair], [("goes", *pair)]) for pair in sorted(at[end])]
    # At each end, a target arc picks a preimage of that end with an arc that lands on it.
    for arc, end in product(target.arcs, (0, 1)):
        able = landings[*arc, end]
        choices.append([("covers", arc, end, u) for u in able])
        for u in sorted(able):
            constraints.append(([("covers", arc, end, u)], able[u]))
            constraints.append(([("covers", arc, end, u)], [("goes", u, arc[end])]))
    return choices, constraints


class Symmetry:
    """The listed automorphisms, and the swaps of *twins*: vertices alike in label and arcs."""

    def __init__(self, graph: Graph, automorphisms: list[list[int]]) -> None:
        for image in automorphisms:
            check_mapping(graph, graph, "epi", image)
        self.automorphisms = [list(range(graph.order)), *automorphisms]
        self.kind = [
            (label, graph.has(u, u), *(ahead[u] & ~(1 << u) for ahead in graph.next))
            for u, label in enumerate(graph.labels)
        ]
        self.twins: Counter[tuple[Any, ...]] = Counter()
        for u, kind in enumerate(self.kind):
            self.twins[kind] |= 1 << u

    def mirror_images(self, u: int, marks: dict[int, int]) -> int:
        """Where automorphisms that keep every mark can send the unmarked vertex u."""
        return ~as_set(marks) & union(
            self.twins[self.kind[image[u]]]
            for image in self.automorphisms
            if all(marks.get(image[v]) == mark for v, mark in marks.items())
        )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python checker.py CERTIFICATE")
    try:
        proved = check(read(Path(sys.argv[1])))
    except TooLarge as excess:
        print(f"not checked: {excess}", file=sys.stderr)
        sys.exit(2)
    except (Invalid, OSError) as failure:
        sys.exit(f"rejected: {failure}")
    print(f"valid: for {proved['relation']}, the answer is {proved['answer']}")
