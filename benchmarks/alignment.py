"""How often the alignment pairs the right species, and how long it takes. Times are CPU time."""

import random
import resource
import time
import warnings
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from itertools import combinations
from pathlib import Path
from statistics import fmean, median

import click
import networkx as nx

import gmorph
from benchmarks.datasets import all_models, load_graphs, shared_table
from benchmarks.random_edits import Pair, edit_cost, edited_copy
from gmorph.alignment.aligner import align
from gmorph.alignment.identity import identify
from gmorph.alignment.names.spelling import compact
from gmorph.alignment.network import Network

# The true pairs of species for each pair of models.
Truth = dict[tuple[str, str], list[Pair]]

_LEAST_SHARED, _MOST_PAIRS_EACH, _LARGEST = 5, 5, 400

seed_option = click.option("--seed", default=0, show_default=True)


@click.group(help=__doc__)
def main() -> None:
    warnings.simplefilter("ignore")


@main.command()
def curated() -> None:
    """The table of aligned species, in the half that the aligner was tuned on and the other."""
    truth: Truth = defaultdict(list)
    for row in shared_table("aligned-species.tsv"):
        truth[row["model_a"], row["model_b"]].append((row["species_a"], row["species_b"]))
    paths = all_models()
    graphs = {model: gmorph.read_model(paths[model]) for model in set().union(*truth)}
    for half, title in enumerate(("Tuned on", "Held out")):
        _report(title, {pair: truth[pair] for pair in truth if _half(*pair) == half}, graphs)


@main.command()
@seed_option
def fresh(seed: int) -> None:
    """Models from different papers, none of them tuned on. Their annotations are the truth."""
    tuned_on = {
        model
        for row in shared_table("aligned-species.tsv")
        for model in (row["model_a"], row["model_b"])
        if not _half(row["model_a"], row["model_b"])
    }
    graphs = {
        model: graph
        for model, graph in load_graphs("full").items()
        if _half(model) and model not in tuned_on and len(graph) <= _LARGEST
    }
    holders = {model: _sole_holders(graph) for model, graph in graphs.items()}
    papers = {m: {u for u in g.graph["annotations"] if "pubmed" in u} for m, g in graphs.items()}
    pairs = [(a, b) for a, b in combinations(graphs, 2) if papers[a].isdisjoint(papers[b])]
    random.Random(seed).shuffle(pairs)
    truth: Truth = {}
    uses: Counter[str] = Counter()
    for a, b in pairs:
        found = {(holders[a][t], holders[b][t]) for t in holders[a].keys() & holders[b].keys()}
        ours, theirs = Counter(v for v, _ in found), Counter(x for _, x in found)
        single = [(v, x) for v, x in found if ours[v] == theirs[x] == 1]
        if len(single) >= _LEAST_SHARED and max(uses[a], uses[b]) < _MOST_PAIRS_EACH:
            truth[a, b] = single
            uses.update((a, b))
    _report("Fresh", truth, graphs)


@main.command()
@click.option("--cases", default=400, show_default=True)
@seed_option
def edits(cases: int, seed: int) -> None:
    """Classic models against shuffled copies with no names and one to five random edits."""
    graphs, rng = list(load_graphs("classic").values()), random.Random(seed)
    wins, seconds = [], []
    for graph in rng.choices(graphs, k=cases):
        copy, truth = edited_copy(graph, rng.randint(1, 5), rng)
        started = time.process_time()
        pairs = align(graph, copy).pairs
        seconds.append(time.process_time() - started)
        costs = zip(edit_cost(graph, copy, pairs), edit_cost(graph, copy, truth), strict=True)
        wins.append([found <= true for found, true in costs])
    plain, with_arcs = map(fmean, zip(*wins, strict=True))
    print(f"{cases} copies: no more than the true edits in {plain:.1%}")
    print(f"  with the arcs of added and removed vertices counted too: {with_arcs:.1%}")
    print(f"  {_times(seconds)}; {sum(taken >= 0.7 for taken in seconds)} took 0.7 s or more")


@main.command()
@click.option("--pairs", default=500, show_default=True)
@seed_option
def speed(pairs: int, seed: int) -> None:
    """Random pairs of classic models."""
    graphs, rng = load_graphs("classic"), random.Random(seed)
    sample = [rng.sample(sorted(graphs), 2) for _ in range(pairs)]
    prepared = {model: Network(graph) for model, graph in graphs.items()}
    for title, models, effort in (("full", graphs, "full"), ("quick, prepared", prepared, "quick")):
        seconds, empty = [], 0
        for a, b in sample:
            started = time.process_time()
            empty += not align(models[a], models[b], effort=effort).pairs
            seconds.append(time.process_time() - started)
        print(f"{title}: {_times(seconds)}; nothing paired in {empty / pairs:.0%}")


@main.command()
@click.argument("files", nargs=2, type=click.Path(exists=True, path_type=Path))
@click.option("--timeout", "timeouts", type=float, multiple=True, help="Also try this limit.")
def large(files: tuple[Path, Path], timeouts: tuple[float, ...]) -> None:
    """Two genome-scale models, such as iJO1366 and salmonella of the cobra package."""
    started = time.process_time()
    a, b = map(gmorph.read_model, files)
    print(f"reading: {time.process_time() - started:.1f} s")
    for timeout in (None, *timeouts):
        started, clock = time.process_time(), time.monotonic()
        pairs = set(align(a, b, timeout).pairs)
        print(
            f"limit {timeout}: {time.process_time() - started:.2f} s, wall "
            f"{time.monotonic() - clock:.2f} s; {sum((v, v) in pairs for v in a)} of "
            f"{len(a.nodes & b.nodes)} shared ids meet, in {len(pairs)} pairs"
        )
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10} MB")


def _half(*models: str) -> int:
    return zlib.crc32(" ".join(models).encode()) % 2


def _sole_holders(graph: nx.DiGraph) -> dict[str, Hashable]:
    holders = defaultdict(list)
    for vertex, data in graph.nodes(data=True):
        for term in identify(vertex, data).terms:
            holders[term].append(vertex)
    return {term: found[0] for term, found in holders.items() if len(found) == 1}


def _without_annotations(graph: nx.DiGraph) -> nx.DiGraph:
    hidden = graph.copy()
    for _, data in hidden.nodes(data=True):
        data.update(annotations=(), parts=())
    return hidden


def _equal_id_or_name(a: nx.DiGraph, b: nx.DiGraph) -> list[Pair]:
    ours, theirs = (
        {
            vertex: {compact(vertex), compact(data["name"])}
            for vertex, data in graph.nodes(data=True)
            if data["label"] == "species"
        }
        for graph in (a, b)
    )
    return [(v, x) for v in ours for x in theirs if ours[v] & theirs[x]]


def _report(title: str, truth: Truth, graphs: dict[str, nx.DiGraph]) -> None:
    """A true pair is right if it is made, and wrong if either species has only other partners."""
    total = sum(map(len, truth.values()))
    print(f"{title}: {total} pairs of species in {len(truth)} pairs of models, annotations hidden")
    methods: dict[str, Callable[[nx.DiGraph, nx.DiGraph], Iterable[Pair]]] = {
        "equal id or name": _equal_id_or_name,
        "alignment": lambda a, b: align(a, b).pairs,
    }
    for name, method in methods.items():
        counts: Counter[str] = Counter()
        seconds = []
        for models, true_pairs in truth.items():
            a, b = (_without_annotations(graphs[model]) for model in models)
            started = time.process_time()
            found = set(method(a, b))
            seconds.append(time.process_time() - started)
            for v, x in true_pairs:
                others = any((u == v) != (y == x) for u, y in found)
                counts["right" if (v, x) in found else "wrong" if others else "unpaired"] += 1
                counts["merged"] += others and (v, x) in found
        print(
            f"  {name}: {counts['right'] / total:.1%} right ({counts['merged']} within a merge), "
            f"{counts['wrong'] / total:.1%} wrong; {_times(seconds)}"
        )


def _times(seconds: list[float]) -> str:
    figures = {"median": median(seconds), "mean": fmean(seconds), "most": max(seconds)}
    return ", ".join(f"{name} {1000 * value:.1f} ms" for name, value in figures.items())


if __name__ == "__main__":
    main()
