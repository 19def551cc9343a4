"""What rate laws and flux bounds say about a reaction's participants and directions."""

import math
import re
from functools import cached_property

import libsbml

from gmorph.files.sbml.formulas import names_in, plain

_BOUND = re.compile(r"(lower|upper)[ _]?(flux[ _]?)?bound", re.IGNORECASE)


class RateLaws:
    def __init__(self, model: libsbml.Model) -> None:
        self._model = model

    @cached_property
    def assigned(self) -> set[str]:
        """The ids whose value comes from a formula, and not from their own attribute."""
        model = self._model
        events = (a for event in model.getListOfEvents() for a in event.getListOfEventAssignments())
        variables = {element.getVariable() for element in (*model.getListOfRules(), *events)}
        return (variables | {a.getSymbol() for a in model.getListOfInitialAssignments()}) - {""}

    def is_assigned(self, reference: libsbml.SpeciesReference) -> bool:
        return reference.isSetId() and reference.getId() in self.assigned

    def fixed_stoichiometry(self, reference: libsbml.SpeciesReference) -> float:
        """What a stoichiometry's formula gives if it is a number or a constant, or else NaN."""
        holder = (
            reference.getStoichiometryMath()
            or self._model.getAssignmentRule(reference.getId())
            or self._model.getInitialAssignment(reference.getId())
        )
        sign, formula = 1, plain(holder.getMath()) if holder and holder.isSetMath() else math.nan
        while isinstance(formula, tuple) and formula[:-1] == ("minus",):
            sign, formula = -sign, formula[1]
        if isinstance(formula, str):
            formula = self.constants.get(formula, math.nan)
        return sign * formula if isinstance(formula, float) else math.nan

    @cached_property
    def constants(self) -> dict[str, float]:
        """The parameters that have one value throughout."""
        return {
            parameter.getId(): parameter.getValue()
            for parameter in self._model.getListOfParameters()
            if parameter.getId() not in self.assigned and not math.isnan(parameter.getValue())
        }

    def species_in(self, reaction: libsbml.Reaction) -> set[str]:
        """The species that reach the rate law, directly or through assignment rules."""
        law = reaction.getKineticLaw()
        if law is None:
            return set()
        local = {law.getParameter(n).getId() for n in range(law.getNumParameters())}
        reached = _names(law.getMath()) - local
        waiting = list(reached)
        while waiting:
            new = self._rules.get(waiting.pop(), set()) - reached
            reached |= new
            waiting += new
        return reached & self._species

    @cached_property
    def _rules(self) -> dict[str, set[str]]:
        rules = (rule for rule in self._model.getListOfRules() if rule.isAssignment())
        return {rule.getVariable(): _names(rule.getMath()) for rule in rules}

    @cached_property
    def _species(self) -> set[str]:
        return {species.getId() for species in self._model.getListOfSpecies()}


def _names(formula: libsbml.ASTNode | None) -> set[str]:
    return set() if formula is None else names_in(plain(formula))


def legacy_bounds(reaction: libsbml.Reaction) -> dict[str, float]:
    """Before fbc, COBRA tools wrote the "lower" and "upper" bound as parameters of a rate law."""
    law, bounds = reaction.getKineticLaw(), {}
    for parameter in map(law.getParameter, range(law.getNumParameters())) if law else ():
        found = _BOUND.match(parameter.getId()) or _BOUND.match(parameter.getName())
        if found and not math.isnan(parameter.getValue()):
            bounds[found[1].lower()] = parameter.getValue()
    return bounds


class FluxBounds:
    def __init__(self, model: libsbml.Model) -> None:
        self._model = model

    def of(self, reaction: libsbml.Reaction) -> tuple[float | None, float | None]:
        """The lower and upper bound, each None unless the model gives it as a number."""
        key, legacy = reaction.getId(), legacy_bounds(reaction)
        lower, upper = (self._listed.get((key, end), legacy.get(end)) for end in ("lower", "upper"))
        if fbc := reaction.getPlugin("fbc"):
            lower = self._parameters.get(fbc.getLowerFluxBound(), lower)
            upper = self._parameters.get(fbc.getUpperFluxBound(), upper)
        return lower, upper

    @cached_property
    def _parameters(self) -> dict[str, float]:
        return RateLaws(self._model).constants

    @cached_property
    def _listed(self) -> dict[tuple[str, str], float]:
        """Version 1 of fbc lists the bounds apart from the reactions."""
        fbc = self._model.getPlugin("fbc")
        listed = {}
        for bound in fbc.getListOfFluxBounds() if fbc else ():
            if not bound.getOperation().startswith("less"):
                listed[bound.getReaction(), "lower"] = bound.getValue()
            if not bound.getOperation().startswith("greater"):
                listed[bound.getReaction(), "upper"] = bound.getValue()
        return listed
