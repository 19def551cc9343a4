"""The species and reactions of a flat libSBML model, copied into a graph under a convention."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import libsbml
import networkx as nx

from gmorph.errors import InputError
from gmorph.files import limits
from gmorph.files.convention import Convention
from gmorph.files.sbml.kinetics import FluxBounds, RateLaws

BACKWARD_SUFFIX = "~rev"

_EMPTY_SET_TERM = 291
_PLACEHOLDER = re.compile(
    r"(empty([ _-]?set)?|source|sink|source[ _-]?(and)?[ _-]?sink|null|nothing|void|trash|degraded)"
    r"[ _-]?\d*|c?sa\d+_degraded|[∅Øø]",
    re.IGNORECASE,
)
_DEGRADED = re.compile(r"<(\w+:)?class\b[^>]*>\s*DEGRADED\s*<")
_IDENTITY_QUALIFIERS = (
    libsbml.BQB_IS,
    libsbml.BQB_IS_VERSION_OF,
    libsbml.BQB_HAS_VERSION,
    libsbml.BQB_IS_HOMOLOG_TO,
)

# The stoichiometry of each species on one side of a reaction, None where it is not a constant.
_Side = dict[str, float | None]


def reaction_graph(model: libsbml.Model, convention: Convention, path: Path) -> nx.DiGraph:
    _require_reactions(model, path)
    _check_ids(model, path)
    species = {element.getId(): element for element in model.getListOfSpecies()}
    dropped = {key for key, element in species.items() if _is_dropped(element, convention)}
    graph = nx.DiGraph(id=model.getId(), name=_name(model), annotations=_uris(_terms(model)))
    graph.add_nodes_from(species)
    laws, bounds = RateLaws(model), FluxBounds(model)
    for reaction in model.getListOfReactions():
        inputs, outputs, modifiers = _participants(reaction, laws, convention)
        if unknown := [key for key in (*inputs, *outputs, *modifiers) if key not in species]:
            problem = f"refers to the species {unknown[0]!r}, which the model does not define"
            raise InputError(path, f"the reaction {reaction.getId()!r} {problem}")
        if reaction.getId() in convention.exclude:
            continue
        forward, backward = _directions(reaction, bounds, convention)
        vertex, attributes = reaction.getId(), _attributes(reaction, "reaction")
        attributes["reaction"] = vertex
        inputs, outputs = (
            {key: n for key, n in side.items() if key not in dropped} for side in (inputs, outputs)
        )
        modifiers = [key for key in modifiers if key not in dropped]
        if forward:
            graph.add_node(vertex, **attributes)
            _connect(graph, vertex, inputs, outputs, modifiers, convention)
        if backward:
            attributes["name"] += " (reverse)"
            graph.add_node(vertex + BACKWARD_SUFFIX, **attributes)
            _connect(graph, vertex + BACKWARD_SUFFIX, outputs, inputs, modifiers, convention)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    if not graph:
        raise InputError(path, "has no reaction with a species, under the chosen convention")
    limits.check_graph_size(path, len(graph), graph.number_of_edges())
    places = {place.getId(): _name(place) for place in model.getListOfCompartments()}
    for key in species.keys() & graph:
        place = species[key].getCompartment()
        graph.nodes[key].update(
            _attributes(species[key], "species"),
            compartment=place,
            compartment_name=places.get(place, place),
        )
    return graph


def _require_reactions(model: libsbml.Model, path: Path) -> None:
    if model.getNumReactions():
        return
    if (qual := model.getPlugin("qual")) and qual.getNumQualitativeSpecies():
        raise InputError(path, "has no reactions: it is a qualitative (qual) model")
    if model.getNumRules():
        raise InputError(path, "has no reactions: its dynamics are given by rules only")
    raise InputError(path, "has no reactions")


def _check_ids(model: libsbml.Model, path: Path) -> None:
    seen = set()
    for element in (*model.getListOfSpecies(), *model.getListOfReactions()):
        key = element.getId()
        if not key or key.endswith(BACKWARD_SUFFIX):
            kind = element.getElementName()
            raise InputError(path, f"the {kind} at line {element.getLine()} has no valid id")
        if key in seen:
            raise InputError(path, f"the id {key!r} is used again at line {element.getLine()}")
        seen.add(key)


def _is_dropped(species: libsbml.Species, convention: Convention) -> bool:
    if species.getId() in convention.exclude or _name(species) in convention.exclude:
        return True
    return convention.placeholders == "drop" and _is_placeholder(species)


def _is_placeholder(species: libsbml.Species) -> bool:
    # Flattening puts "submodel__" before an id.
    words = (species.getId().rpartition("__")[2], _name(species))
    return (
        species.getSBOTerm() == _EMPTY_SET_TERM
        or any(map(_PLACEHOLDER.fullmatch, words))
        or _DEGRADED.search(species.getAnnotationString()) is not None
    )


def _participants(
    reaction: libsbml.Reaction, laws: RateLaws, convention: Convention
) -> tuple[_Side, _Side, list[str]]:
    inputs = _side(map(reaction.getReactant, range(reaction.getNumReactants())), laws)
    outputs = _side(map(reaction.getProduct, range(reaction.getNumProducts())), laws)
    modifiers = [reaction.getModifier(n).getSpecies() for n in range(reaction.getNumModifiers())]
    if convention.modifiers == "inferred":
        modifiers += sorted(laws.species_in(reaction) - inputs.keys() - outputs.keys())
    return inputs, outputs, list(dict.fromkeys(modifiers))


def _side(references: Iterable[libsbml.SpeciesReference], laws: RateLaws) -> _Side:
    side: _Side = {}
    for reference in references:
        amount = reference.getStoichiometry() / reference.getDenominator()
        varies = reference.isSetStoichiometryMath() or reference.getId() in laws.assigned
        _add(side, reference.getSpecies(), None if varies or not math.isfinite(amount) else amount)
    return side


def _add(side: _Side, species: str, amount: float | None) -> None:
    before = side.get(species, 0)
    if before is None or amount is None:
        side[species] = None
    else:
        total = before + amount
        side[species] = int(total) if total == int(total) else total


def _directions(
    reaction: libsbml.Reaction, bounds: FluxBounds, convention: Convention
) -> tuple[bool, bool]:
    """Whether the forward and the backward direction get a vertex."""
    backward = reaction.getReversible() and convention.reversible != "forward"
    if convention.reversible != "flux-bounds":
        return True, backward
    lower, upper = bounds.of(reaction)
    return upper is None or upper > 0, backward if lower is None else lower < 0


def _connect(
    graph: nx.DiGraph,
    vertex: str,
    inputs: _Side,
    outputs: _Side,
    modifiers: list[str],
    convention: Convention,
) -> None:
    if convention.modifiers == "ignore":
        modifiers = []
    graph.nodes[vertex].update(
        reactants=tuple(inputs), products=tuple(outputs), modifiers=tuple(modifiers)
    )
    inputs, outputs = dict(inputs), dict(outputs)
    for species in modifiers:
        if convention.modifiers == "input":
            inputs.setdefault(species, 1)
        else:
            _add(inputs, species, 1)
            _add(outputs, species, 1)
    for species, amount in inputs.items():
        graph.add_edge(species, vertex, stoichiometry=amount)
    for species, amount in outputs.items():
        graph.add_edge(vertex, species, stoichiometry=amount)


def _attributes(element: libsbml.SBase, label: str) -> dict[str, Any]:
    identities, parts = [], []
    for term in _terms(element):
        qualifier = term.getBiologicalQualifierType()
        if qualifier in _IDENTITY_QUALIFIERS or term.getModelQualifierType() == libsbml.BQM_IS:
            identities.append(term)
        elif qualifier == libsbml.BQB_HAS_PART:
            parts.append(term)
    attributes = {"label": label, "name": _name(element), "annotations": _uris(identities)}
    return attributes | {"parts": _uris(parts)} if label == "species" else attributes


def _name(element: libsbml.SBase) -> str:
    return unicodedata.normalize("NFC", " ".join(element.getName().split())) or element.getId()


def _terms(element: libsbml.SBase) -> Iterator[libsbml.CVTerm]:
    return map(element.getCVTerm, range(element.getNumCVTerms()))


def _uris(terms: Iterable[libsbml.CVTerm]) -> tuple[str, ...]:
    uris = (term.getResourceURI(n) for term in terms for n in range(term.getNumResources()))
    return tuple(dict.fromkeys(uris))
