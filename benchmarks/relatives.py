"""How well a finished run of the full set finds the links that BioModels' curators recorded.

python -m benchmarks.relatives OUT [--hidden]

The targets: the relative is in the top ten for 72% of derived links and 95% of same-paper links;
half of the derived pairs and 85% of the same-paper pairs share a family; none has over 60 models.
--hidden also ranks by the index alone, with annotations, and then all names and numbers, removed.
"""

import argparse
import hashlib
from collections.abc import Callable, Collection, Mapping
from itertools import starmap
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.sparse import csr_array

from benchmarks.datasets import shared_table
from gmorph.alignment.identity import identify
from gmorph.repository.relatives.families import read_families
from gmorph.repository.relatives.features import features_of
from gmorph.repository.relatives.retrieval import Retriever
from gmorph.repository.results import Results

TOP = 10
KINDS = ("derived", "same-paper")

Link = dict[str, str]
Lists = Mapping[str, Collection[str]]


def parts(links: list[Link]) -> dict[str, list[Link]]:
    """Split by connected groups of models. The weights were chosen without the held-out ones."""
    groups = list(nx.connected_components(nx.Graph((k["model"], k["relative"]) for k in links)))
    held_out = {
        model
        for group in sorted(groups, key=len)[:-1]
        if hashlib.sha256(min(group).encode()).digest()[-1] % 2
        for model in group
    }
    return {"all": links, "held out": [link for link in links if link["model"] in held_out]}


def by_tf_idf(graphs: Mapping[str, nx.DiGraph]) -> Lists:
    """The cosine over species' ids, names and annotations. Counting each once does best."""
    columns: dict[str, int] = {}
    cells = {
        (row, columns.setdefault(key, len(columns)))
        for row, graph in enumerate(graphs.values())
        for identity in starmap(identify, graph.nodes(data=True))
        for key in identity.keys | identity.parts
    }
    rows, terms = np.array(sorted(cells)).T
    weights = np.log((len(graphs) + 1) / np.bincount(terms))[terms]
    weights /= np.sqrt(np.bincount(rows, weights**2))[rows]
    vectors = csr_array((weights, (rows, terms)))
    cosines, names = (vectors @ vectors.T).toarray(), np.array(list(graphs))
    np.fill_diagonal(cosines, -1)
    return dict(zip(graphs, names[np.argsort(-cosines, kind="stable")[:, :TOP]], strict=True))


def by_index(graphs: Mapping[str, nx.DiGraph], seen: Callable[[nx.DiGraph], nx.DiGraph]) -> Lists:
    _, rows = Retriever.build([features_of(seen(graph)) for graph in graphs.values()], TOP)
    names = np.array(list(graphs))
    return {name: names[rows["relative"][rows["model"] == m][:TOP]] for m, name in enumerate(names)}


def without_annotations(graph: nx.DiGraph) -> nx.DiGraph:
    copy = graph.copy()
    for _, data in copy.nodes(data=True):
        data.update(annotations=(), parts=())
    return copy


def shape_only(graph: nx.DiGraph) -> nx.DiGraph:
    ids = {vertex: f"s{number}" for number, vertex in enumerate(graph)}
    bare = nx.DiGraph((ids[tail], ids[head]) for tail, head in graph.edges)
    bare.add_nodes_from((ids[v], {"label": label}) for v, label in graph.nodes(data="label"))
    return bare


def print_recall(method: str, lists: Lists, split: dict[str, list[Link]]) -> None:
    cells = []
    for links in split.values():
        for kind in KINDS:
            found = [k["relative"] in lists.get(k["model"], ()) for k in links if k["link"] == kind]
            cells.append(f"{np.mean(found):.1%} ({sum(found)}/{len(found)})")
    print(method, *cells, sep="\t", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("outdir", type=Path)
    parser.add_argument("--hidden", action="store_true")
    arguments = parser.parse_args()
    results, split = Results(arguments.outdir), parts(shared_table("relatives.tsv"))
    graphs = {name: results.graph(name) for name in results.names}

    print("method", *(f"{kind}, {part}" for part in split for kind in KINDS), sep="\t")
    print_recall("TF-IDF", by_tf_idf(graphs), split)
    listed = {name: [hit.model for hit in results.relatives(name)[:TOP]] for name in graphs}
    print_recall("relatives.tsv", listed, split)
    if arguments.hidden:
        print_recall("index alone", by_index(graphs, lambda graph: graph), split)
        print_recall("index, no annotations", by_index(graphs, without_annotations), split)
        print_recall("index, shape only", by_index(graphs, shape_only), split)
    families = [family.members for family in read_families(results)]
    print_recall("same family", {model: group for group in families for model in group}, split)
    sizes = [len(group) for group in families]
    print(f"{len(sizes)} families hold {sum(sizes)} models; the largest has {max(sizes)}")


if __name__ == "__main__":
    main()
