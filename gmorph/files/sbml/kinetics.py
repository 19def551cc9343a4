"""What rate laws and flux bounds say about a reaction's participants and directions."""

import math
from functools import cached_property

import libsbml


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
    names = set()
    waiting = [formula] if formula is not None else []
    while waiting:
        node = waiting.pop()
        if node.getType() == libsbml.AST_NAME:
            names.add(node.getName())
        waiting += map(node.getChild, range(node.getNumChildren()))
    return names


class FluxBounds:
    def __init__(self, model: libsbml.Model) -> None:
        self._model = model

    def of(self, reaction: libsbml.Reaction) -> tuple[float | None, float | None]:
        """The lower and upper bound, each None unless the model gives it as a number."""
        lower, upper = (self._listed.get((reaction.getId(), side)) for side in ("lower", "upper"))
        if fbc := reaction.getPlugin("fbc"):
            lower = self._parameters.get(fbc.getLowerFluxBound(), lower)
            upper = self._parameters.get(fbc.getUpperFluxBound(), upper)
        return lower, upper

    @cached_property
    def _parameters(self) -> dict[str, float]:
        assigned = RateLaws(self._model).assigned
        return {
            parameter.getId(): parameter.getValue()
            for parameter in self._model.getListOfParameters()
            if parameter.getId() not in assigned and not math.isnan(parameter.getValue())
        }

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
