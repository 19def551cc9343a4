"""The species and reactions of a flat libSBML model, copied into a graph under a convention."""

from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any

import libsbml
import networkx as nx

from gmorph.errors import InputError
from gmorph.files import limits
from gmorph.files.convention import Convention
from gmorph.files.sbml.annotations import all_uris, identity_and_parts, name_of
from gmorph.files.sbml.equations.reading import reactions_from_rules
from gmorph.files.sbml.placeholders import is_placeholder
from gmorph.files.sbml.reactions import (
    BACKWARD_SUFFIX,
    INFERRED_SUFFIX,
    Reaction,
    Side,
    add_to,
    declared_reactions,
)

_Attributes = dict[str, Any]


def reaction_graph(model: libsbml.Model, convention: Convention, path: Path) -> nx.DiGraph:
    elements = list(map(model.getSpecies, range(model.getNumSpecies())))
    _check_ids(chain(elements, map(model.getReaction, range(model.getNumReactions()))), path)
    inferred, variables = reactions_from_rules(model, convention, path)
    places = {place.getId(): name_of(place) for place in model.getListOfCompartments()}
    species = {element.getId(): _species(element, places) for element in elements} | variables
    unwanted = set(convention.exclude)
    dropped = {key for key, data in species.items() if {key, data["name"]} & unwanted}
    matched = unwanted & {word for key in dropped for word in (key, species[key]["name"])}
    if convention.placeholders == "drop":
        dropped |= {element.getId() for element in elements if is_placeholder(element)}

    graph = nx.DiGraph(id=model.getId(), name=name_of(model), annotations=all_uris(model))
    graph.add_nodes_from(species.items())
    for reaction in chain(declared_reactions(model, convention, path), inferred):
        _check_species(reaction, species, path)
        if reaction.id in unwanted:
            matched.add(reaction.id)
        else:
            _add_reaction(graph, _without(reaction, dropped), convention)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    if not graph:
        raise InputError(path, "has no reaction with a species, under the chosen convention")
    limits.check_graph_size(path, len(graph), graph.number_of_edges())
    if unwanted:
        graph.graph["excluded"] = tuple(sorted(matched))
    return graph


def _check_ids(elements: Iterable[libsbml.SBase], path: Path) -> None:
    seen = set()
    for element in elements:
        key = element.getId()
        if not key or key.endswith((BACKWARD_SUFFIX, INFERRED_SUFFIX)):
            kind = element.getElementName()
            raise InputError(path, f"the {kind} at line {element.getLine()} has no valid id")
        if key in seen:
            raise InputError(path, f"the id {key!r} is used again at line {element.getLine()}")
        seen.add(key)


def _check_species(reaction: Reaction, species: dict[str, _Attributes], path: Path) -> None:
    for key in (*reaction.reactants, *reaction.products, *reaction.modifiers):
        if key not in species:
            problem = f"refers to the species {key!r}, which the model does not define"
            raise InputError(path, f"the reaction {reaction.id!r} {problem}")


def _species(element: libsbml.Species, places: dict[str, str]) -> _Attributes:
    annotations, parts = identity_and_parts(element)
    place = element.getCompartment()
    return {
        "label": "species",
        "name": name_of(element),
        "annotations": annotations,
        "parts": parts,
        "compartment": place,
        "compartment_name": places.get(place, place),
    }


def _without(reaction: Reaction, dropped: set[str]) -> Reaction:
    if not dropped:
        return reaction
    return reaction._replace(
        reactants={key: n for key, n in reaction.reactants.items() if key not in dropped},
        products={key: n for key, n in reaction.products.items() if key not in dropped},
        modifiers=[key for key in reaction.modifiers if key not in dropped],
    )


def _add_reaction(graph: nx.DiGraph, reaction: Reaction, convention: Convention) -> None:
    vertex, reactants, products, modifiers, attributes, forward, backward = reaction
    if convention.modifiers == "ignore":
        modifiers = []
    attributes = {"label": "reaction", **attributes, "reaction": vertex}
    if forward:
        graph.add_node(vertex, **attributes)
        _connect(graph, vertex, reactants, products, modifiers, convention)
    if backward:
        attributes["name"] += " (reverse)"
        graph.add_node(vertex + BACKWARD_SUFFIX, **attributes)
        _connect(graph, vertex + BACKWARD_SUFFIX, products, reactants, modifiers, convention)


def _connect(
    graph: nx.DiGraph,
    vertex: str,
    inputs: Side,
    outputs: Side,
    modifiers: list[str],
    convention: Convention,
) -> None:
    graph.nodes[vertex].update(
        reactants=tuple(inputs), products=tuple(outputs), modifiers=tuple(modifiers)
    )
    inputs, outputs = dict(inputs), dict(outputs)
    for species in modifiers:
        if convention.modifiers == "input":
            inputs.setdefault(species, 1)
        else:
            add_to(inputs, species, 1)
            add_to(outputs, species, 1)
    for species, amount in inputs.items():
        graph.add_edge(species, vertex, stoichiometry=amount)
    for species, amount in outputs.items():
        graph.add_edge(vertex, species, stoichiometry=amount)
