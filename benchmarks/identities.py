"""How many of the species that two models both name meet themselves in `distance`.

python -m benchmarks.identities pairs --seed 1
python -m benchmarks.identities files a.xml b.xml
"""

import argparse
import itertools
import json
import random
import tempfile
import time
from collections import Counter
from pathlib import Path

import networkx as nx

import gmorph
from benchmarks import datasets
from benchmarks.running import gmorph_command, measure

MARKEVICH = [(f"BIOMD{n:010}", f"BIOMD{n + 1:010}") for n in (26, 28, 30)]


def shared_ids(a: nx.Graph, b: nx.Graph, same_name: bool = True) -> list[str]:
    """The species ids of both. Between papers, an id without the name may be a coincidence."""
    ids = [v for v, label in a.nodes(data="label") if label == "species" and v in b]
    return [v for v in ids if not same_name or a.nodes[v]["name"] == b.nodes[v]["name"]]


def meeting(ids: list[str], mappings: list[dict]) -> int:
    return sum(v in mappings[0] and mappings[0][v] == mappings[1].get(v) for v in ids)


def measure_pairs(options: argparse.Namespace) -> None:
    graphs = datasets.load_graphs("classic")
    related = [
        pair
        for pair in itertools.combinations(graphs, 2)
        if len(shared_ids(*map(graphs.get, pair))) >= 4 and pair not in MARKEVICH
    ]
    sample = random.Random(options.seed).sample(related, options.sample)
    gmorph.distance(*map(graphs.get, MARKEVICH[0]))
    for title, pairs in ("Markevich", MARKEVICH), (f"of {len(related)} related", sample):
        totals, started = Counter(), time.process_time()
        for pair in pairs:
            a, b = map(graphs.get, pair)
            result = gmorph.distance(a, b, timeout=options.timeout)
            ids = shared_ids(a, b, same_name=pair not in MARKEVICH)
            met = meeting(ids, result.mappings)
            totals.update(shared=len(ids), met=met, exact=result.exact, upper=result.upper)
            if options.verbose:
                print(*pair, f"{result.lower} to {result.upper}: {met} of {len(ids)}", flush=True)
        print(
            f"{len(pairs)} pairs {title}: {totals['met']} of {totals['shared']} species meet "
            f"themselves; {totals['exact']} exact, upper bounds sum to {totals['upper']}; "
            f"{time.process_time() - started:.1f} CPU s"
        )


def measure_files(options: argparse.Namespace) -> None:
    with tempfile.TemporaryFile() as output:
        files = options.a, options.b
        command = gmorph_command("distance", *files, "--timeout", options.timeout, "--json")
        cost = measure(command, output)
        output.seek(0)
        result = json.load(output)
    print(f"{result['lower']} to {result['upper']}, in {cost.wall:.1f} s wall, ", end="")
    print(f"{cost.cpu:.1f} CPU s and {cost.megabytes:.0f} MB", flush=True)
    a, b = map(gmorph.read_model, files)
    for label in "species", "reaction":
        ids = [v for v, its in a.nodes(data="label") if its == label and v in b]
        print(f"{label} ids: {meeting(ids, result['mappings'])} of {len(ids)} meet themselves")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parts = parser.add_subparsers(required=True)
    pairs = parts.add_parser("pairs", help="classic models that share four or more species")
    pairs.add_argument("--sample", type=int, default=40)
    pairs.add_argument("--seed", type=int, default=0)
    pairs.add_argument("--timeout", type=float, default=2)
    pairs.add_argument("--verbose", action="store_true")
    pairs.set_defaults(measure=measure_pairs)
    files = parts.add_parser("files", help="time and memory of the whole command on two files")
    files.add_argument("a", type=Path)
    files.add_argument("b", type=Path)
    files.add_argument("--timeout", type=float, default=10)
    files.set_defaults(measure=measure_files)
    options = parser.parse_args()
    options.measure(options)


if __name__ == "__main__":
    main()
