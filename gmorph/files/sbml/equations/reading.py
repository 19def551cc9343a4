"""What the `rules` option makes of a model's rate rules, and what the user is told of it."""

import warnings
from pathlib import Path
from typing import Any

import libsbml

from gmorph.errors import InputError
from gmorph.files.convention import Convention
from gmorph.files.sbml.annotations import identity_and_parts, name_of
from gmorph.files.sbml.equations.system import System, rate_rules
from gmorph.files.sbml.reactions import Reaction
from gmorph.files.wording import listed

_Variables = dict[str, dict[str, Any]]


def reactions_from_rules(
    model: libsbml.Model, convention: Convention, path: Path
) -> tuple[list[Reaction], _Variables]:
    """The inferred reactions, and the attributes of their variables that are not SBML species.

    Raises InputError, with the cause, if the model then has no reaction of either kind.
    """
    moved = [rule.getVariable() for rule in rate_rules(model)]
    declared = model.getNumReactions()
    if declared and moved and convention.rules == "fallback":
        warnings.warn(f"{path}: {_what_is_missing(model, moved)}", stacklevel=2)
    wanted = convention.rules == "infer" or (convention.rules == "fallback" and not declared)
    reactions, variables = _inferred(model, path) if moved and wanted else ([], {})
    if not declared and not reactions:
        raise InputError(path, f"has no reactions{_cause(model, bool(moved), wanted)}")
    return reactions, variables


def _inferred(model: libsbml.Model, path: Path) -> tuple[list[Reaction], _Variables]:
    # SymEngine is slow to import, and most models do without it.
    from gmorph.files.sbml.equations.inference import infer_reactions

    system = System.of(model, path)
    reactions, hidden, kept_whole = infer_reactions(system)
    if kept_whole:
        message = f"part of the formula of {listed(kept_whole)} is too large to expand"
        warnings.warn(f"{path}: {message}, and is kept as one term", stacklevel=2)
    if any(rule.isAlgebraic() for rule in model.getListOfRules()):
        message = "what its algebraic rules determine is taken as constant in inferring reactions"
        warnings.warn(f"{path}: {message}", stacklevel=2)
    others = {e.getId(): e for e in (*model.getListOfParameters(), *model.getListOfCompartments())}
    moved = {key for reaction in reactions for key in (*reaction.reactants, *reaction.products)}
    variables = {
        key: _variable(name_of(element), *identity_and_parts(element))
        for key, element in others.items()
        if key in moved
    }
    variables |= {key: _variable(formula) | {"inferred": True} for key, formula in hidden.items()}
    return reactions, variables


def _variable(
    name: str, annotations: tuple[str, ...] = (), parts: tuple[str, ...] = ()
) -> dict[str, Any]:
    facts = {"label": "species", "name": name, "annotations": annotations, "parts": parts}
    return facts | {"compartment": "", "compartment_name": ""}


def _what_is_missing(model: libsbml.Model, moved: list[str]) -> str:
    species = {element.getId() for element in model.getListOfSpecies()}
    kinds = {
        ("species", "species"): [key for key in moved if key in species],
        ("other variable", "other variables"): [key for key in moved if key not in species],
    }
    who = " and ".join(
        f"{len(keys):,} {nouns[len(keys) > 1]} ({listed(keys)})"
        for nouns, keys in kinds.items()
        if keys
    )
    how = (
        "change by rate rules, which are" if len(moved) > 1 else "changes by a rate rule, which is"
    )
    return f"{who} {how} not in the graph; `--rules infer` (rules: infer) adds the reactions"


def _cause(model: libsbml.Model, has_rates: bool, inferring: bool) -> str:
    if (qual := model.getPlugin("qual")) and qual.getNumQualitativeSpecies():
        return ": it is a qualitative (qual) model"
    if has_rates and inferring:
        return ", and its rate rules are all zero"
    if has_rates:
        return ": its dynamics are given by rules only, which `--rules ignore` leaves out"
    if model.getNumRules():
        return ": its dynamics are given by rules only, and none of them is a rate rule"
    return ""
