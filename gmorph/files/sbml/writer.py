"""Writing a reaction graph as an SBML model that has structure only."""

import re
from collections.abc import Hashable

import libsbml
import networkx as nx

from gmorph.errors import SettingError
from gmorph.files.wording import fits_xml, legible

_INFERRED_NOTE = '<p xmlns="http://www.w3.org/1999/xhtml">Inferred from rate rules.</p>'


def is_reaction_graph(graph: nx.Graph) -> bool:
    """Whether every vertex is a species or a reaction, and every arc joins one of each."""
    labels = dict(graph.nodes(data="label"))
    return (
        graph.is_directed()
        and all(label in ("species", "reaction") for label in labels.values())
        and all(labels[tail] != labels[head] for tail, head in graph.edges())
    )


def sbml_text(graph: nx.DiGraph) -> str:
    """Level 3 Version 2, the first in which a reaction may have no species.

    Reactions are irreversible, with stoichiometry 1 and no rate law. A species with an arc each
    way is a reactant and a product, so that the arcs read back the same under every convention.
    """
    if not is_reaction_graph(graph):
        raise SettingError("only a graph of species and reactions can be written as SBML")
    document = libsbml.SBMLDocument(3, 2)
    model = document.createModel()
    taken: set[str] = set()
    ids = {vertex: _fresh_id(vertex, taken) for vertex in graph}
    _identify(model, _fresh_id(graph.graph.get("id") or "model", taken), graph.graph.get("name"))
    compartment = model.createCompartment()
    compartment.setId(_fresh_id("compartment", taken))
    compartment.setConstant(True)

    for vertex, data in graph.nodes(data=True):
        if data["label"] == "species":
            element = model.createSpecies()
            element.setCompartment(compartment.getId())
            element.setHasOnlySubstanceUnits(False)
            element.setBoundaryCondition(False)
            element.setConstant(False)
        else:
            element = model.createReaction()
            element.setReversible(False)
            for species in graph.predecessors(vertex):
                _refer(element.createReactant(), ids[species])
            for species in graph.successors(vertex):
                _refer(element.createProduct(), ids[species])
        _identify(element, ids[vertex], data.get("name", vertex))
        if data.get("inferred"):
            element.setNotes(_INFERRED_NOTE)
    return libsbml.writeSBMLToString(document)


def _fresh_id(wanted: Hashable, taken: set[str]) -> str:
    """The nearest valid SBML id that is not taken. It is then taken."""
    sid = re.sub(r"^(?![A-Za-z_])|[^A-Za-z0-9_]", "_", str(wanted))
    while sid in taken:
        sid += "_"
    taken.add(sid)
    return sid


def _identify(element: libsbml.SBase, sid: str, name: object) -> None:
    element.setId(sid)
    if name is not None:
        element.setName(legible(str(name), " ", fits_xml))


def _refer(reference: libsbml.SpeciesReference, species: str) -> None:
    reference.setSpecies(species)
    reference.setStoichiometry(1)
    reference.setConstant(True)
