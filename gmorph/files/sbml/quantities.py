"""What a model says beside its graph: values, rate laws, rules and events, as plain JSON data.

Keys are the words that `gmorph diff` shows. What a file leaves unset, or false, has no key.
A formula is as in `formulas.py`, with lists for tuples.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import libsbml
import networkx as nx

from gmorph.files.convention import Convention
from gmorph.files.sbml.formulas import Formula, plain
from gmorph.files.sbml.kinetics import FluxBounds

FORMAT_VERSION = 1

Facts = dict[str, Any]

# JSON, pickle and the comparison all recurse on a formula.
_DEEPEST = 100
# Before Level 3 these ids are built in, and a model may define them anew.
_BUILT_IN_UNITS = {
    "substance": "mole",
    "time": "second",
    "volume": "litre",
    "area": "metre^2",
    "length": "metre",
}


def read_quantities(model: libsbml.Model, graph: nx.DiGraph, convention: Convention) -> Facts:
    """`outside` lists the species and reactions that are described here but have no vertex."""
    units = _Units(model)
    left_out = _left_out(model, graph, convention)
    species = _table(model.getListOfSpecies(), _species, units)
    reactions = _table(model.getListOfReactions(), _reaction, units)
    parameters = _table(model.getListOfParameters(), _parameter, units)
    for vertex, key in graph.nodes(data="reaction"):
        arcs = (*graph.pred[vertex].values(), *graph.succ[vertex].values()) if key else ()
        if key in reactions and any(arc["stoichiometry"] is None for arc in arcs):
            reactions[key]["stoichiometry formula"] = _stoichiometry(model.getReaction(key))
    whole = _facts(units.of_model() | {"conversion factor": model.getConversionFactor()})
    if fbc := model.getPlugin("fbc"):
        _add_flux_balance(model, fbc, species, reactions, parameters, whole)
    species, reactions = (
        {key: facts for key, facts in table.items() if key not in left_out}
        for table in (species, reactions)
    )
    shown = {*graph, *(key for _, key in graph.nodes(data="reaction"))}
    return {
        "format_version": FORMAT_VERSION,
        "model": whole,
        "compartments": _table(model.getListOfCompartments(), _compartment, units),
        "species": species,
        "parameters": parameters,
        "reactions": reactions,
        "outside": [key for key in (*species, *reactions) if key not in shown],
        "functions": {
            function.getId(): _formula(function)
            for function in model.getListOfFunctionDefinitions()
        },
        "rules": list(_rules(model)),
        "events": [_event(event) for event in model.getListOfEvents()],
    }


def _left_out(model: libsbml.Model, graph: nx.DiGraph, convention: Convention) -> set[str]:
    """What the convention keeps out of the graph stays out of a comparison as well."""
    if not convention.exclude and convention.placeholders == "keep":
        return set()
    reacting = {
        reference.getSpecies()
        for reaction in model.getListOfReactions()
        for reference in (*reaction.getListOfReactants(), *reaction.getListOfProducts())
    }
    named = {s.getId() for s in model.getListOfSpecies() if s.getName() in convention.exclude}
    return (reacting | named | set(convention.exclude)) - graph.nodes.keys()


class _Units:
    """Units spelled out, so that neither their ids nor the order of their parts matter."""

    def __init__(self, model: libsbml.Model) -> None:
        self._model = model
        self._spelled = dict(_BUILT_IN_UNITS) if model.getLevel() < 3 else {}
        for definition in model.getListOfUnitDefinitions():
            self._spelled[definition.getId()] = _spelled(definition)

    def __call__(self, key: str) -> str:
        return self._spelled.get(key, key)

    def of_model(self) -> Facts:
        keys = {kind: kind for kind in _BUILT_IN_UNITS} | {"extent": "substance"}
        if self._model.getLevel() >= 3:
            keys = {kind: getattr(self._model, f"get{kind.title()}Units")() for kind in keys}
        return {f"{kind} units": self(key) for kind, key in keys.items()}


def _spelled(definition: libsbml.UnitDefinition) -> str:
    powers: dict[str, float] = defaultdict(float)
    factor = 1.0
    for unit in map(definition.getUnit, range(definition.getNumUnits())):
        kind = libsbml.UnitKind_toString(unit.getKind()).replace("ter", "tre")
        powers[kind] += (power := unit.getExponentAsDouble())
        try:
            factor *= math.pow(unit.getMultiplier() * 10.0 ** unit.getScale(), power)
        except (OverflowError, ValueError):
            factor = math.nan
    parts = [
        kind if power == 1 else f"{kind}^{power:g}"
        for kind, power in sorted(powers.items(), key=lambda item: (item[1] < 0, item[0]))
        if power and kind != "dimensionless"
    ]
    return f"{factor:.12g} {' '.join(parts) or 'dimensionless'}".removeprefix("1 ")


def _table(elements: libsbml.ListOf, describe: Any, units: _Units) -> dict[str, Facts]:
    listed = map(elements.get, range(elements.size()))
    return {element.getId(): _facts(describe(element, units)) for element in listed}


def _facts(facts: Facts) -> Facts:
    """Without what is unset. JSON has no infinity, so that becomes text."""
    return {
        key: str(fact) if isinstance(fact, float) and math.isinf(fact) else fact
        for key, fact in facts.items()
        if fact == fact and (fact or isinstance(fact, float))
    }


def _compartment(compartment: libsbml.Compartment, units: _Units) -> Facts:
    return {
        "name": compartment.getName(),
        "size": compartment.getSize() if compartment.isSetVolume() else None,
        "dimensions": compartment.getSpatialDimensionsAsDouble(),
        "units": units(compartment.getUnits()),
    }


def _species(species: libsbml.Species, units: _Units) -> Facts:
    by_amount, by_concentration = species.isSetInitialAmount(), species.isSetInitialConcentration()
    return {
        "name": species.getName(),
        "compartment": species.getCompartment(),
        "initial amount": species.getInitialAmount() if by_amount else None,
        "initial concentration": species.getInitialConcentration() if by_concentration else None,
        "boundary condition": species.getBoundaryCondition(),
        "constant": species.getConstant(),
        "only substance units": species.getHasOnlySubstanceUnits(),
        "units": units(species.getSubstanceUnits()),
        "conversion factor": species.getConversionFactor(),
        "charge": species.getCharge(),
    }


def _parameter(parameter: libsbml.Parameter, units: _Units) -> Facts:
    return {
        "name": parameter.getName(),
        "value": parameter.getValue() if parameter.isSetValue() else None,
        "units": units(parameter.getUnits()),
    }


def _reaction(reaction: libsbml.Reaction, units: _Units) -> Facts:
    facts = {"fast": reaction.getFast()}
    if (law := reaction.getKineticLaw()) is not None:
        local = law.getListOfLocalParameters() if law.getLevel() >= 3 else law.getListOfParameters()
        facts |= {"rate law": _formula(law), "parameters": _table(local, _parameter, units)}
    return facts


def _stoichiometry(reaction: libsbml.Reaction) -> list[Any]:
    sides = {"reactant": reaction.getListOfReactants(), "product": reaction.getListOfProducts()}
    amounts = [
        [role, reference.getSpecies(), amount]
        for role, references in sides.items()
        for reference in references
        if (amount := _formula(reference.getStoichiometryMath()) or reference.getId())
    ]
    return ["all", *amounts]


def _add_flux_balance(
    model: libsbml.Model,
    fbc: Any,
    species: dict[str, Facts],
    reactions: dict[str, Facts],
    parameters: dict[str, Facts],
    whole: Facts,
) -> None:
    for element in model.getListOfSpecies():
        if plugin := element.getPlugin("fbc"):
            charge = plugin.getCharge() if plugin.isSetCharge() else None
            facts = {"charge": charge, "chemical formula": plugin.getChemicalFormula()}
            species[element.getId()] |= _facts(facts)
    bounds = FluxBounds(model)
    genes = {gene.getId(): gene.getLabel() for gene in fbc.getListOfGeneProducts()}
    as_bounds = set()
    for reaction in model.getListOfReactions():
        plugin = reaction.getPlugin("fbc")
        keys = (plugin.getLowerFluxBound(), plugin.getUpperFluxBound()) if plugin else ("", "")
        facts = {}
        for side, key, bound in zip(("lower", "upper"), keys, bounds.of(reaction), strict=True):
            # A bound that a rule sets has no one value. Its parameter stands for it.
            facts[f"{side} flux bound"] = key if bound is None else bound
            as_bounds.add("" if bound is None else key)
        if plugin and (rule := plugin.getGeneProductAssociation()) and rule.isSetAssociation():
            words = rule.getAssociation().toInfix(True).replace("(", "( ").replace(")", " )")
            facts["gene rule"] = " ".join(genes.get(word) or word for word in words.split())
        reactions[reaction.getId()] |= _facts(facts)
    for key in as_bounds & parameters.keys():
        del parameters[key]
    if objective := fbc.getActiveObjective():
        whole["objective"] = objective.getType()
        for term in objective.getListOfFluxObjectives():
            if term.getCoefficient() and term.getReaction() in reactions:
                weight = {"objective coefficient": term.getCoefficient()}
                reactions[term.getReaction()] |= _facts(weight)


def _rules(model: libsbml.Model) -> Iterator[list[Any]]:
    """[kind, variable, formula], with no variable where the kind has none."""
    for rule in model.getListOfRules():
        kind = "rate" if rule.isRate() else "assignment" if rule.isAssignment() else "algebraic"
        yield [f"{kind} rule", rule.getVariable(), _formula(rule)]
    for assignment in model.getListOfInitialAssignments():
        yield ["initial assignment", assignment.getSymbol(), _formula(assignment)]
    for constraint in model.getListOfConstraints():
        yield ["constraint", "", _formula(constraint)]


def _event(event: libsbml.Event) -> Facts:
    trigger = event.getTrigger()
    has_options = trigger is not None and event.getLevel() >= 3
    facts = {
        "id": event.getId(),
        "name": event.getName(),
        "when": _formula(trigger),
        "delay": _formula(event.getDelay()),
        "priority": _formula(event.getPriority()),
        "assignments": [[a.getVariable(), _formula(a)] for a in event.getListOfEventAssignments()],
        "may fire at the start": has_options and not trigger.getInitialValue(),
        "not persistent": has_options and not trigger.getPersistent(),
        "values from firing time": not event.getUseValuesFromTriggerTime(),
    }
    return _facts(facts)


def _formula(holder: libsbml.SBase | None) -> Any:
    if holder is None or (node := holder.getMath()) is None:
        return None
    formula = plain(node)
    try:
        return _listed(formula, _DEEPEST)
    except RecursionError:
        return ["verbatim", *_in_prefix_order(formula)]


def _listed(formula: Formula, depth: int) -> Any:
    if isinstance(formula, tuple):
        if not depth:
            raise RecursionError
        return [part if type(part) is str else _listed(part, depth - 1) for part in formula]
    if isinstance(formula, str) or math.isfinite(formula):
        return formula
    return ["minus", ["inf"]] if formula < 0 else [str(formula)]


def _in_prefix_order(formula: Formula) -> Iterator[Any]:
    """A formula of any depth as one flat list, which is equal only for equal formulas."""
    waiting = [formula]
    while waiting:
        if isinstance(part := waiting.pop(), tuple):
            start = 2 if part[0] == "call" else 1
            yield [f"{' '.join(part[:start])}/{len(part) - start}"]
            waiting += reversed(part[start:])
        else:
            yield _listed(part, 0)
