"""The reactions that a model declares, as plain data."""

import math
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import libsbml

from gmorph.files.convention import Convention
from gmorph.files.sbml.annotations import identity_and_parts, name_of
from gmorph.files.sbml.kinetics import FluxBounds, RateLaws
from gmorph.files.wording import listed

BACKWARD_SUFFIX = "~rev"
INFERRED_SUFFIX = "~inferred"

# The stoichiometry of each species on one side of a reaction, None where it is not a constant.
Side = dict[str, float | None]


class Reaction(NamedTuple):
    id: str
    reactants: Side
    products: Side
    modifiers: list[str]
    attributes: dict[str, Any]
    forward: bool = True  # whether this direction gets a vertex
    backward: bool = False


def add_to(side: Side, species: str, amount: float | None) -> None:
    before = side.get(species, 0)
    if before is None or amount is None or not math.isfinite(total := before + amount):
        side[species] = None
    else:
        side[species] = int(total) if total == int(total) else total


def declared_reactions(
    model: libsbml.Model, convention: Convention, path: Path
) -> Iterator[Reaction]:
    laws, bounds = RateLaws(model), FluxBounds(model)
    sides = _Sides(laws)
    for reaction in map(model.getReaction, range(model.getNumReactions())):
        reactants, products = sides.of(reaction)
        count = reaction.getNumModifiers()
        modifiers = [reaction.getModifier(n).getSpecies() for n in range(count)]
        if convention.modifiers == "inferred":
            modifiers += sorted(laws.species_in(reaction) - reactants.keys() - products.keys())
        yield Reaction(
            reaction.getId(),
            reactants,
            products,
            list(dict.fromkeys(modifiers)),
            {"name": name_of(reaction), "annotations": identity_and_parts(reaction)[0]},
            *_directions(reaction, bounds, convention),
        )
    for oddity, places in sides.oddities.items():
        warnings.warn(f"{path}: {oddity.format(listed(places))}", stacklevel=2)


class _Sides:
    """Reads stoichiometries. `oddities` has the places that each warning is about."""

    def __init__(self, laws: RateLaws) -> None:
        self._laws = laws
        self.oddities: dict[str, list[str]] = {}

    def of(self, reaction: libsbml.Reaction) -> tuple[Side, Side]:
        reactants: Side = {}
        products: Side = {}
        for get, count, own, other in (
            (reaction.getReactant, reaction.getNumReactants(), reactants, products),
            (reaction.getProduct, reaction.getNumProducts(), products, reactants),
        ):
            for reference in map(get, range(count)):
                amount, is_negative = self._amount(reference, reaction)
                add_to(other if is_negative else own, reference.getSpecies(), amount)
        return reactants, products

    def _amount(
        self, reference: libsbml.SpeciesReference, reaction: libsbml.Reaction
    ) -> tuple[float | None, bool]:
        """The size of a stoichiometry, and whether it is below zero."""
        if reference.isSetStoichiometryMath() or self._laws.is_assigned(reference):
            amount, value = None, self._laws.fixed_stoichiometry(reference)
        elif denominator := reference.getDenominator():
            value = reference.getStoichiometry() / denominator
            amount = abs(value)
        else:
            oddity = "the stoichiometry of {} has the denominator 0, and is taken as unknown"
            self._note(oddity, reference, reaction)
            return None, False
        if value == 0:
            oddity = "stoichiometry 0 is given to {}; the graph has the arc all the same"
            self._note(oddity, reference, reaction)
        elif value < 0:
            oddity = "a negative stoichiometry puts {} on the other side of the reaction"
            self._note(oddity, reference, reaction)
        return amount, value < 0

    def _note(
        self, oddity: str, reference: libsbml.SpeciesReference, reaction: libsbml.Reaction
    ) -> None:
        place = f"{reference.getSpecies()} in {reaction.getId()}"
        self.oddities.setdefault(oddity, []).append(place)


def _directions(
    reaction: libsbml.Reaction, bounds: FluxBounds, convention: Convention
) -> tuple[bool, bool]:
    """Whether the forward and the backward direction get a vertex."""
    backward = reaction.getReversible() and convention.reversible != "forward"
    if convention.reversible != "flux-bounds":
        return True, backward
    lower, upper = bounds.of(reaction)
    return upper is None or upper > 0, backward if lower is None else lower < 0
