"""Guessing where each vertex goes from the likeness of neighbourhoods, by belief propagation.

Each source link tells each of its ends how well every image would suit the other end. Target arcs
and vertices carry rewards, raised or lowered until each is expected to be covered once. The guess
only steers local search, which on its own patches a close relative together from many small matches
that do not fit each other.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words
from gmorph.kernels.compiling import inline, kernel
from gmorph.search.prepared import BOTH, IN, OUT, Prepared

Floats = NDArray[np.float64]

SWEEPS = 60
# What a cover earns when its arc or vertex is covered already.
SPARE_REWARD = 0.5
HIGHEST_REWARD = 100.0
REWARD_RATE = 0.3
MESSAGE_INERTIA = 0.5
# Uncapped messages let a hub gain from all its links covering one arc. The cap rises over time.
FIRST_CAP, LAST_CAP = 2.0, 8.0
COST_PER_LOG_CHANCE = 3.0

# Columns of a table of links. KIND stands for the labels of both ends.
NEAR, FAR, JOINED, KIND = range(4)
# Rows of `scratch`, each for the near end and then the far end of a link.
CAVITY, MESSAGE = 0, 2
HUGE = 1e100


class Network(NamedTuple):
    """Columns of `odds` and `messages` are slots: places among the target vertices of one label.

    `spans` gives the target links of each source link's kind, whose ends are `slots`. `weights` and
    `usage` have a row for each way in which a source link may be joined.
    """

    links: Words
    spans: Words
    slots: Words
    choices: Words
    odds: Floats
    messages: Floats
    weights: Floats
    usage: Floats
    scratch: Floats


class Beliefs:
    """Call `sweep` until it returns True, then read `image` and `cost`.

    An image that a `hint` suggests starts out as likely as all the others together.
    """

    def __init__(
        self,
        source: Prepared,
        target: Prepared,
        allowed: NDArray[np.bool_],
        seed: int,
        hint: Ints | None = None,
    ) -> None:
        self._links = _links(target, both_ways=True)
        links = _links(source, both_ways=False)
        self._source_labels, labels = source.packed.labels, target.packed.labels
        sizes = np.bincount(labels, minlength=self._source_labels.max() + 1)
        slot = np.empty(target.order, np.int64)
        slot[np.argsort(labels, kind="stable")] = np.concatenate([np.arange(n) for n in sizes])
        self._vertex = np.zeros((len(sizes), sizes.max()), np.int64)
        self._vertex[labels, slot] = np.arange(target.order)
        self._choices = self._vertex[self._source_labels]
        self._real = np.arange(sizes.max()) < sizes[self._source_labels, None]
        possible = np.take_along_axis(allowed, self._choices, 1) & self._real
        noise = np.random.default_rng(seed % 2**32).uniform(1, 1.1, possible.shape)
        if hint is not None:
            noise[self._choices == hint[:, None]] *= target.order
        kinds = self._links[:, KIND]
        self._network = Network(
            links=links,
            spans=np.column_stack([kinds.searchsorted(links[:, KIND] + end) for end in (0, 1)]),
            slots=np.ascontiguousarray(slot[self._links[:, :JOINED]]),
            choices=sizes[self._source_labels],
            odds=possible * noise / target.order,
            messages=np.ones((len(links), 2, sizes.max())),
            weights=np.zeros((BOTH + 1, len(kinds))),
            usage=np.zeros((BOTH + 1, len(kinds))),
            scratch=np.zeros((MESSAGE + 2, sizes.max())),
        )
        table, (near, far) = target.arc_table(), self._links[:, :JOINED].T
        # A missing arc is -1, which picks the last reward: one that is never paid.
        self._arcs = {OUT: table[near, far], IN: table[far, near]}
        self._arc_rewards = np.ones(len(target.packed.tails) + 1)
        self._vertex_rewards = np.ones(target.order)
        self._chances = np.zeros_like(noise)
        self._sweeps = 0

    def sweep(self) -> bool:
        network, spare = self._network, SPARE_REWARD
        for way, arcs in self._arcs.items():
            network.weights[way] = np.where(arcs < 0, 0, spare + self._arc_rewards[arcs])
        network.weights[BOTH] = network.weights[OUT] * network.weights[IN]
        network.usage[:] = 0
        _pass_messages(network, FIRST_CAP + (LAST_CAP - FIRST_CAP) * self._sweeps / SWEEPS)
        covers = np.zeros(len(self._arc_rewards))
        for way, arcs in self._arcs.items():
            np.add.at(covers, arcs, network.usage[way] + network.usage[BOTH])
        self._arc_rewards = _adjusted(self._arc_rewards, covers)
        self._chances = network.odds / (1 + network.odds.sum(1, keepdims=True))
        preimages = np.bincount(
            self._choices.ravel(), self._chances.ravel(), len(self._vertex_rewards)
        )
        rewards = _adjusted(self._vertex_rewards, preimages)
        network.odds[:] *= ((spare + rewards) / (spare + self._vertex_rewards))[self._choices]
        self._vertex_rewards = rewards
        self._sweeps += 1
        return self._sweeps >= SWEEPS

    @property
    def image(self) -> Ints:
        """The likeliest image of each vertex."""
        rows, best = np.arange(len(self._chances)), self._chances.argmax(1)
        likely = self._network.odds[rows, best] > 1
        return np.where(likely, self._choices[rows, best], DELETED).astype(np.int32)

    @property
    def cost(self) -> NDArray[np.int8]:
        """What local search should hold against each image (row) of each vertex (column)."""
        costs = np.zeros((len(self._vertex_rewards), len(self._chances)), np.int8)
        vertices, slots = np.nonzero(self._real)
        surprise = -np.log(self._chances[vertices, slots] + 1e-6)
        costs[self._choices[vertices, slots], vertices] = COST_PER_LOG_CHANCE * surprise
        return costs


def sweep_work(source: Prepared, target: Prepared) -> int:
    """About what one sweep costs, in the units of the searches."""
    links = len(source.adjacency.neighbour) // 2
    return 50_000 + links * (len(target.adjacency.neighbour) + 2 * target.order)


def _links(graph: Prepared, both_ways: bool) -> Words:
    """Links from the lower label to the higher, in order of kind."""
    labels, _, start, far, joined = graph.adjacency[:5]
    near = np.repeat(np.arange(graph.order), np.diff(start))
    level = (labels[near] == labels[far]) & (both_ways | (near < far))
    kind = (labels[near].astype(np.int64) << 32) + labels[far]
    links = np.column_stack([near, far, joined, kind])[(labels[near] < labels[far]) | level]
    return links[np.argsort(links[:, KIND], kind="stable")]


def _adjusted(rewards: Floats, covers: NDArray[np.number]) -> Floats:
    """Move rewards towards those at which one cover of each thing is expected to earn one."""
    rewarded = np.clip(covers * rewards / (SPARE_REWARD + rewards), 0.1, 10)
    return np.minimum(rewards * rewarded**-REWARD_RATE, HIGHEST_REWARD)


@kernel
def _pass_messages(network: Network, cap: float) -> None:
    scratch, slots = network.scratch, network.slots
    for link in range(len(network.links)):
        near_total = _load_cavity(network, link, NEAR)
        far_total = _load_cavity(network, link, FAR)
        joined = network.links[link, JOINED]
        total = near_total + far_total - 1
        for option in range(network.spans[link, 0], network.spans[link, 1]):
            x, y, weight = slots[option, NEAR], slots[option, FAR], network.weights[joined, option]
            scratch[MESSAGE + NEAR, x] += weight * scratch[CAVITY + FAR, y]
            scratch[MESSAGE + FAR, y] += weight * scratch[CAVITY + NEAR, x]
            total += weight * scratch[CAVITY + NEAR, x] * scratch[CAVITY + FAR, y]
        scale = 1 / total
        for option in range(network.spans[link, 0], network.spans[link, 1]):
            x, y, weight = slots[option, NEAR], slots[option, FAR], network.weights[joined, option]
            chance = scale * weight * scratch[CAVITY + NEAR, x] * scratch[CAVITY + FAR, y]
            network.usage[joined, option] += chance
        _store_message(network, link, NEAR, 1 / far_total, cap)
        _store_message(network, link, FAR, 1 / near_total, cap)


@inline
def _load_cavity(network: Network, link: int, end: int) -> float:
    """The odds of each image against deletion, without this link's message. Returns their sum."""
    u, total = network.links[link, end], 1.0
    for slot in range(network.choices[u]):
        odds = min(network.odds[u, slot], HUGE) / network.messages[link, end, slot]
        network.scratch[CAVITY + end, slot], network.scratch[MESSAGE + end, slot] = odds, 1.0
    for slot in range(network.choices[u]):
        total += network.scratch[CAVITY + end, slot]
    return total


@inline
def _store_message(network: Network, link: int, end: int, scale: float, cap: float) -> None:
    u = network.links[link, end]
    for slot in range(network.choices[u]):
        fresh = min(scale * network.scratch[MESSAGE + end, slot], cap)
        message = (
            MESSAGE_INERTIA * network.messages[link, end, slot] + (1 - MESSAGE_INERTIA) * fresh
        )
        network.messages[link, end, slot] = message
        network.odds[u, slot] = network.scratch[CAVITY + end, slot] * message
