"""hierarchy.graphml, line by line: networkx would hold a million arcs as a tree of elements."""

import json
import math
from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from gmorph.report.pictures.diagram import Diagram

FORMAT_VERSION = 1

_KEYS = {
    "graph": {
        "format_version": "long",
        "relation": "string",
        "transitive": "boolean",
        "undecided_pairs": "long",
    },
    "node": {
        "name": "string",
        "models": "string",
        "species": "long",
        "reactions": "long",
        "undecided_targets": "string",
        "inferred_models": "string",
    },
    "edge": {"score": "double", "strong": "boolean", "may_be_strong": "boolean"},
}


def graphml_lines(diagram: Diagram) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for owner, keys in _KEYS.items():
        for key, kind in keys.items():
            yield f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>\n'
    undecided = diagram.undecided_pairs_by_box().sum() // 2
    facts = _data("graph", FORMAT_VERSION, diagram.relation, diagram.transitive, undecided)
    yield f'<graph edgedefault="directed">{facts}\n'

    ids = [quoteattr(box.name) for box in diagram.boxes]
    in_json = np.array([_json(box.name) for box in diagram.boxes], object)
    for at, box in enumerate(diagram.boxes):
        targets = f"[{', '.join(in_json[diagram.undecided_targets(at)])}]"
        sizes = box.species, box.reactions
        facts = _data("node", box.title, _json(box.models), *sizes, targets, _json(box.inferred))
        yield f"<node id={ids[at]}>{facts}</node>\n"
    for source, target, score, strong in diagram.rows(np.arange(len(diagram.arrows))):
        scored = "" if math.isnan(score) else f'<data key="score">{score}</data>'
        facts = f'{scored}<data key="strong">{_text(strong)}</data>'
        if (source, target) in diagram.may_be_strong:
            facts += '<data key="may_be_strong">true</data>'
        yield f"<edge source={ids[source]} target={ids[target]}>{facts}</edge>\n"
    yield "</graph>\n</graphml>\n"


def _data(owner: str, *values: object) -> str:
    pairs = zip(_KEYS[owner], values, strict=True)
    return "".join(f'<data key="{key}">{_text(value)}</data>' for key, value in pairs)


def _text(value: object) -> str:
    """GraphML takes its booleans from XML Schema, which has no "True"."""
    return str(value).lower() if isinstance(value, bool) else escape(str(value))


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
