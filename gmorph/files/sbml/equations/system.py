"""A model's differential equations, and all that they refer to, as plain data."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path
from typing import Self

import libsbml

from gmorph.errors import InputError
from gmorph.files.sbml.formulas import Formula, names_in, plain, renamed, tokens


@dataclass(frozen=True)
class System:
    rates: dict[str, Formula]  # the derivative of each variable
    definitions: dict[str, Formula]  # of the ids that the rates reach; each follows those it uses
    functions: dict[str, Formula]
    species: frozenset[str]
    changing: frozenset[str]  # by a rate rule or a reaction
    volumes: frozenset[str]
    negative: frozenset[str]  # the parameters with a value below zero

    @classmethod
    def of(cls, model: libsbml.Model, path: Path) -> Self:
        rates: dict[str, Formula] = {}
        for rule in rate_rules(model):
            if (variable := rule.getVariable()) in rates:
                raise InputError(path, f"has more than one rate rule for {variable!r}")
            rates[variable] = plain(rule.getMath())
        species = frozenset(element.getId() for element in model.getListOfSpecies())
        parameters = {element.getId(): element for element in model.getListOfParameters()}
        compartments = {element.getId() for element in model.getListOfCompartments()}
        if unknown := sorted(rates.keys() - species - parameters.keys() - compartments):
            raise InputError(path, f"has a rate rule for {unknown[0]!r}, which it does not define")
        written = definitions_of(model)
        initial = {a.getSymbol(): a for a in model.getListOfInitialAssignments() if a.isSetMath()}
        sizes = [
            written[key] if key in written else plain(initial[key].getMath())
            for key in compartments & (written.keys() | initial.keys())
        ]
        constant = parameters.keys() - rates.keys() - written.keys()
        aliases = {size for size in sizes if isinstance(size, str)} - species - rates.keys()
        volumes = compartments | aliases | {k for k in constant if _is_volume(parameters[k], model)}
        return cls(
            rates,
            _in_order({key: written[key] for key in written.keys() - rates.keys()}, rates, path),
            functions_of(model),
            species,
            frozenset(rates.keys() | _reacting(model)),
            frozenset(volumes),
            frozenset(key for key in constant - initial.keys() if parameters[key].getValue() < 0),
        )

    @cached_property
    def exposed(self) -> frozenset[str]:
        """The ids that stand somewhere outside the sums that define constants."""
        varying, formulas = set(self.changing), list(self.rates.values())
        for name, formula in self.definitions.items():
            if not varying.isdisjoint(names_in(formula)):
                varying.add(name)
            if name in varying or {"plus", "minus"}.isdisjoint(tokens(formula)):
                formulas.append(formula)
        return frozenset().union(*map(names_in, formulas))


def rate_rules(model: libsbml.Model) -> list[libsbml.Rule]:
    """Those that move a quantity, which leaves out any that changes a stoichiometry."""
    rules = map(model.getRule, range(model.getNumRules()))
    found = [rule for rule in rules if rule.isRate() and rule.isSetMath()]
    if not found or not model.getNumReactions():
        return found
    references = {reference.getId() for reference in _references(model)}
    return [rule for rule in found if rule.getVariable() not in references]


def functions_of(model: libsbml.Model) -> dict[str, Formula]:
    listed = model.getListOfFunctionDefinitions()
    return {element.getId(): plain(element.getMath()) for element in listed if element.isSetMath()}


def definitions_of(model: libsbml.Model) -> dict[str, Formula]:
    """The assignment rules, and each reaction's rate law, for which its id stands in a formula."""
    rules = (rule for rule in model.getListOfRules() if rule.isAssignment() and rule.isSetMath())
    definitions = {rule.getVariable(): plain(rule.getMath()) for rule in rules}
    for reaction in model.getListOfReactions():
        if (law := reaction.getKineticLaw()) and law.isSetMath():
            local = (law.getParameter(n).getId() for n in range(law.getNumParameters()))
            scoped = {name: f"{reaction.getId()}.{name}" for name in local}
            definitions[reaction.getId()] = renamed(plain(law.getMath()), scoped)
    return definitions


def _in_order(
    definitions: dict[str, Formula], rates: dict[str, Formula], path: Path
) -> dict[str, Formula]:
    needs: dict[str, list[str]] = {}
    waiting = sorted(set().union(*map(names_in, rates.values())) & definitions.keys())
    while waiting:
        if (name := waiting.pop()) not in needs:
            formula = definitions[name]
            derived = (
                rates.get(str(b), 0.0) for a, b in pairwise(tokens(formula)) if a == "rateOf"
            )
            needs[name] = sorted(names_in(("plus", formula, *derived)) & definitions.keys())
            waiting += needs[name]
    try:
        return {name: definitions[name] for name in TopologicalSorter(needs).static_order()}
    except CycleError as error:
        circle = " -> ".join(error.args[1][:8])
        raise InputError(path, f"its assignment rules go round in a circle: {circle}") from None


def _references(model: libsbml.Model) -> Iterable[libsbml.SpeciesReference]:
    for reaction in model.getListOfReactions():
        yield from map(reaction.getReactant, range(reaction.getNumReactants()))
        yield from map(reaction.getProduct, range(reaction.getNumProducts()))


def _reacting(model: libsbml.Model) -> set[str]:
    held = {s.getId() for s in model.getListOfSpecies() if s.getBoundaryCondition()}
    return {reference.getSpecies() for reference in _references(model)} - held


def _is_volume(parameter: libsbml.Parameter, model: libsbml.Model) -> bool:
    if definition := model.getUnitDefinition(parameter.getUnits()):
        return definition.isVariantOfVolume()
    return parameter.getUnits() in ("volume", "litre", "liter")
