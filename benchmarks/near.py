"""Near reductions: of edited copies, and between the models that curators link.

python -m benchmarks.near edits [--cases N] [--seed N] [--nameless]
python -m benchmarks.near links OUT
python -m benchmarks.near strangers [--cases N] [--seed N]
"""

import argparse
import random
import time
import zlib
from collections.abc import Hashable
from pathlib import Path

import networkx as nx

import gmorph
from benchmarks.datasets import load_graphs, shared_table
from benchmarks.random_edits import edited_copy
from gmorph.files.tables import read_tsv

_ORDERS = range(12, 301)
_MOST_STEPS = 5
_EDITS = (
    *("add modifier", "add participant", "add reaction", "add species"),
    *("remove modifier", "remove participant", "remove reaction", "remove species"),
)


def reduced_copy(graph: nx.DiGraph, steps: int, rng: random.Random) -> nx.DiGraph:
    """After so many deletions or merges of vertices drawn at random, however unlike they are."""
    copy = graph.copy()
    copy.graph.pop("quantities", None)
    for _ in range(steps):
        gone = rng.choice(list(copy))
        alike = [v for v in _labelled(copy, copy.nodes[gone]["label"]) if v != gone]
        if alike and rng.random() < 0.5:
            kept = rng.choice(alike)
            copy.add_edges_from([(kept, head) for head in copy.succ[gone]])
            copy.add_edges_from([(tail, kept) for tail in copy.pred[gone]])
        copy.remove_node(gone)
    return copy


def edit(graph: nx.DiGraph, rng: random.Random) -> None:
    """Make one edit. It touches up to three reactions, and both directions of each."""
    species, reactions = _labelled(graph, "species"), _labelled(graph, "reaction")
    if not species or not reactions:
        return
    verb, what = rng.choice(_EDITS).split()
    new, x = f"new_{what}_{rng.randrange(10**6)}_x", rng.choice(species)
    some = rng.sample(reactions, min(rng.randint(1, 3), len(reactions)))
    if verb == "remove" and what in ("species", "reaction"):
        graph.remove_nodes_from([x] if what == "species" else _directions(graph, some[0]))
    elif verb == "remove":
        held = [
            (x, r)
            for r in reactions
            for x in dict.fromkeys(nx.all_neighbors(graph, r))
            if (graph.has_edge(x, r) and graph.has_edge(r, x)) == (what == "modifier")
        ]
        if not held:
            return edit(graph, rng)
        x, r = rng.choice(held)
        graph.remove_edges_from(a for q in _directions(graph, r) for a in ((x, q), (q, x)))
    elif what == "reaction":
        graph.add_node(new, label="reaction", name=new)
        graph.add_edges_from([(x, new), (new, rng.choice(species))])
    else:
        if what == "species":
            graph.add_node(x := new, label="species", name=new)
        for r in some:
            consumed = rng.random() < 0.5
            for backward, q in enumerate(_directions(graph, r)):
                arcs = [(x, q), (q, x)]
                graph.add_edges_from(arcs if what == "modifier" else [arcs[consumed == backward]])


def _labelled(graph: nx.DiGraph, label: str) -> list[Hashable]:
    return [v for v, its in graph.nodes(data="label") if its == label]


def _directions(graph: nx.DiGraph, reaction: Hashable) -> list[Hashable]:
    forward = str(reaction).removesuffix("~rev")
    return [r for r in (forward, f"{forward}~rev") if r in graph]


def measure_edits(cases: int, seed: int, nameless: bool) -> None:
    graphs = [graph for graph in load_graphs("full").values() if len(graph) in _ORDERS]
    for k in range(4):
        rng, within, started = random.Random(f"{seed} {k}"), 0, time.process_time()
        for _ in range(cases):
            source = rng.choice(graphs)
            target = reduced_copy(source, rng.randint(1, _MOST_STEPS), rng)
            for _ in range(k):
                edit(target, rng)
            target.remove_nodes_from(list(nx.isolates(target)))
            if nameless:
                target, _ = edited_copy(target, 0, rng)
            within += len(gmorph.find_near_reduction(source, target).exceptions) <= k
        seconds = (time.process_time() - started) / cases
        print(f"{k} edits: at most {k} exceptions in {within / cases:.1%}, {seconds:.3f} s a pair")


def measure_links(outdir: Path) -> None:
    results = gmorph.Results(outdir)
    digests = {model.name: model.digest for model in results.models}
    near = {frozenset(row[:2]) for row in results.near_reductions}
    rows = (row for row in read_tsv(outdir / "reductions.tsv") if row["strong"] == "yes")
    strong = {frozenset((row["source"], row["target"])) for row in rows}
    links = {frozenset((row["model"], row["relative"])) for row in shared_table("relatives.tsv")}
    links = {link for link in links if len({digests.get(m) for m in link} - {None}) == 2}
    groups = {"all": links, "tuning": set(filter(is_for_tuning, links))}
    groups["held-out"] = links - groups["tuning"]
    for name, group in groups.items():
        shares = (len(group & found) / len(group) for found in (near, strong, near | strong))
        line = "{} {} links: near {:.1%}, strong {:.1%}, either {:.1%}"
        print(line.format(len(group), name, *shares))
    joined, pairs = len(near | strong), len(digests) * (len(digests) - 1) // 2
    print(f"near: {len(results.near_reductions)} rows, for {len(near)} pairs")
    print(f"a near or strong arrow: {joined} pairs, {joined / pairs:.2%} of all")


def is_for_tuning(link: frozenset[str]) -> bool:
    return zlib.crc32(min(link).encode()) % 2 == 0


def measure_strangers(cases: int, seed: int) -> None:
    graphs, rng = list(load_graphs("full").values()), random.Random(seed)
    pairs = [rng.sample(graphs, 2) for _ in range(cases)]
    near = sum(any(gmorph.find_near_reduction(*w) for w in (pair, pair[::-1])) for pair in pairs)
    print(f"{near} of {cases} random pairs are near in either direction")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["edits", "links", "strangers"])
    parser.add_argument("outdir", type=Path, nargs="?", default=Path("results"))
    parser.add_argument("--cases", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--nameless", action="store_true")
    given = parser.parse_args()
    if given.what == "edits":
        measure_edits(given.cases, given.seed, given.nameless)
    elif given.what == "links":
        measure_links(given.outdir)
    else:
        measure_strangers(given.cases, given.seed)
