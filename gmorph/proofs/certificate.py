"""Putting a pair, its answer and a proof into the file that the checker reads."""

import json
from collections.abc import Hashable, Mapping
from os import PathLike

import networkx as nx

from gmorph.errors import GmorphError
from gmorph.files.atomic import write_text
from gmorph.graphs.check import Relation
from gmorph.graphs.packed import pack_pair
from gmorph.proofs.checker import FORMAT, MOST_MIB, VERSION, Json, checksum


class NoCertificate(GmorphError):
    """An answer cannot be given a certificate. The message says why."""


def stated_graph(graph: nx.Graph, name: str = "") -> Json:
    """Vertices and arcs are in the order of the packed graph, which proofs refer to."""
    index = {vertex: number for number, vertex in enumerate(graph)}
    arcs = sorted([index[u], index[v]] for u, heads in graph.adjacency() for v in heads)
    vertices = [[str(vertex), _stated_label(label)] for vertex, label in graph.nodes(data="label")]
    return {"name": name, "vertices": vertices, "arcs": arcs}


def _stated_label(label: Hashable) -> str | None:
    """Labels that are equal in Python get the same text, and different ones different text."""
    if label is None or isinstance(label, str):
        return label and label.replace("#", "##")
    if isinstance(label, int | float):
        return f"#{int(label) if label % 1 == 0 else label}"
    raise NoCertificate(f"a label must be text or a number, not {label!r}")


def same_graph(stated: Json, graph: nx.Graph) -> bool:
    """Whether both have the same names, labels and arcs, in any order."""

    def content(graph: Json) -> tuple[int, set[tuple[str, str]], set[tuple[str, str]]]:
        names = [str(name) for name, _ in graph["vertices"]]
        vertices = {(str(name), label) for name, label in graph["vertices"]}
        return len(names), vertices, {(names[u], names[v]) for u, v in graph["arcs"]}

    return content(stated) == content(stated_graph(graph))


def stated_image(
    source: nx.Graph, target: nx.Graph, mapping: Mapping[Hashable, Hashable]
) -> list[int | None]:
    index = {vertex: number for number, vertex in enumerate(target)}
    return [index[mapping[vertex]] if vertex in mapping else None for vertex in source]


def refutation(source: nx.Graph, target: nx.Graph, relation: Relation, seconds: float) -> Json:
    from gmorph.proofs.refutation import refute
    from gmorph.search.prepared import prepare

    if relation == "role":
        raise NoCertificate("the checker knows no proof of a no for roles")
    first, second = map(prepare, pack_pair(source, target))
    if proof := refute(first, second, relation, seconds):
        return proof
    raise NoCertificate(f"no proof that the checker can follow was found within {seconds:g} s")


def seal(source: Json, target: Json, relation: str, proof: Json) -> Json:
    certificate = {
        "format": FORMAT,
        "version": VERSION,
        "relation": relation,
        "answer": "yes" if proof["kind"] == "mapping" else "no",
        "source": source,
        "target": target,
        "proof": proof,
    }
    return certificate | {"sha256": checksum(certificate)}


def certificate_text(certificate: Json) -> str:
    """JSON with one line for each field, and for each step."""

    def lay_out(value: object, indent: str, key: str = "") -> str:
        inner = indent + " "
        if isinstance(value, dict):
            lines = [f'{inner}"{name}": {lay_out(v, inner, name)}' for name, v in value.items()]
            return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
        return json.dumps(value, separators=(f",\n{inner}" if key == "steps" else ",", ":"))

    return lay_out(certificate, "") + "\n"


def write_certificate(path: str | PathLike[str], certificate: Json) -> None:
    if len(text := certificate_text(certificate)) > MOST_MIB * 2**20:
        raise NoCertificate(f"it would be beyond the checker's limit of {MOST_MIB} MiB")
    write_text(path, text)
