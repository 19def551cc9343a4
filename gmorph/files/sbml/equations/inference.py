"""The reactions that a system of differential equations stands for.

The method is that of Fages, Gay and Soliman, "Inferring reaction systems from ordinary
differential equations" (2015): terms that are equal but for a number make one reaction.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from symengine import Add, Mul, Symbol

from gmorph.files.sbml.equations.algebra import ONE, ZERO, Expression, powers, terms, text
from gmorph.files.sbml.equations.expansion import Expansion
from gmorph.files.sbml.equations.hidden import HiddenSpecies, simplest_first, subtracted
from gmorph.files.sbml.equations.system import System
from gmorph.files.sbml.reactions import INFERRED_SUFFIX, Reaction, Side, add_to

_MOST_PASSES = 8


class Inference(NamedTuple):
    reactions: list[Reaction]
    hidden: dict[str, str]  # the formula of each hidden species that has no id in the model
    kept_whole: list[str]  # the ids whose formulas were too large to expand


class _Change(NamedTuple):
    """What one term does to one variable."""

    variable: str
    coefficient: Expression
    volumes: dict[Expression, Expression]


def infer_reactions(system: System) -> Inference:
    expansion, rates = _with_hidden_species(system)
    changes: dict[Expression, list[_Change]] = defaultdict(list)
    for variable, rate in rates.items():
        volumes = system.volumes - {variable}
        for product, coefficient in terms(rate).items():
            found = powers(product)
            scale = {symbol: n for symbol, n in found.items() if str(symbol) in volumes}
            changes[product / _product(scale)].append(_Change(variable, coefficient, scale))
    # In the order of the equations, whatever the order of the terms within one.
    rank = {variable: number for number, variable in enumerate(rates)}
    ordered = sorted(changes, key=lambda term: (rank[changes[term][0].variable], text(term)))
    species = system.species | rates.keys()
    reactions = [_reaction(term, changes[term], species, expansion) for term in ordered]
    symbols = expansion.hidden.symbols
    hidden = {str(symbols[each]): _written(each) for each in symbols if each not in expansion.named}
    return Inference(list(_numbered(reactions)), hidden, expansion.kept_whole)


def _with_hidden_species(system: System) -> tuple[Expansion, dict[str, Expression]]:
    """Every difference is tried as a species, and those that do not behave as one are given up."""
    first = Expansion(system, HiddenSpecies())
    names = _hidden_names(first)
    for _ in range(_MOST_PASSES):
        if not names:
            break
        hidden = HiddenSpecies()
        for difference, name in names.items():
            hidden.add(difference, Symbol(name))
        expansion = Expansion(system, hidden)
        rates = {name: _rate_of(difference, expansion) for difference, name in names.items()}
        used = frozenset().union(*map(expansion.algebra.ids, expansion.rates.values()))
        sound = {
            difference: name
            for difference, name in names.items()
            if name in used and _stops_at_zero(name, rates[name], expansion)
        }
        if sound == names:
            expansion.named = first.named
            return expansion, expansion.rates | rates
        names = sound
    return first, first.rates


def _hidden_names(expansion: Expansion) -> dict[Expression, str]:
    """An id for each difference that is no other one with something added."""
    known, taken = HiddenSpecies(), Counter[str]()
    for difference in simplest_first(expansion.differences):
        if known.put_into(difference) == difference:
            stem = "rest_of_" + "_".join(map(str, list(subtracted(difference))[:3]))
            known.add(difference, Symbol(expansion.named.get(difference) or _fresh(stem, taken)))
    return {difference: str(symbol) for difference, symbol in known.symbols.items()}


def _rate_of(difference: Expression, expansion: Expansion) -> Expression:
    parts = (-n * expansion.rates[str(variable)] for variable, n in subtracted(difference).items())
    return Add(*parts).expand()


def _stops_at_zero(name: str, rate: Expression, expansion: Expansion) -> bool:
    """A species is used up only by terms that depend on it. `a - y` in `x * (a - y)` is not."""
    losses = (product for product, coefficient in terms(rate).items() if coefficient < 0)
    return all(name in expansion.algebra.ids(product) for product in losses)


def _reaction(
    term: Expression, changes: list[_Change], species: frozenset[str], expansion: Expansion
) -> Reaction:
    unit = min(abs(change.coefficient) for change in changes)
    reactants: Side = {}
    products: Side = {}
    for variable, coefficient, _ in changes:
        add_to(products if coefficient > 0 else reactants, variable, float(abs(coefficient) / unit))
    shared = set.intersection(*(set(change.volumes.items()) for change in changes))
    term *= _product(dict(shared))
    # Mass action in a variable that gains is autocatalysis, as in S + I -> 2 I.
    for symbol, order in powers(term).items():
        if (
            (name := str(symbol)) in products.keys() - reactants.keys()
            and order.is_Integer
            and order > 0
            and name not in expansion.algebra.ids(term / symbol**order)
        ):
            add_to(reactants, name, float(order))
            add_to(products, name, float(order))
    modifiers = sorted((expansion.algebra.ids(term) & species) - reactants.keys())
    stem, name = _titles(changes)
    attributes = {"name": name, "annotations": (), "inferred": True, "rate": text(unit * term)}
    return Reaction(stem, reactants, products, modifiers, attributes)


def _titles(changes: list[_Change]) -> tuple[str, str]:
    """The start of an id, and a name."""
    lost, gained = (
        [change.variable.removesuffix(INFERRED_SUFFIX) for change in changes if fits(change)][:3]
        for fits in (lambda c: c.coefficient < ZERO, lambda c: c.coefficient > ZERO)
    )
    if lost and gained:
        stem, name = f"{lost[0]}_to_{gained[0]}", f"{' + '.join(lost)} to {' + '.join(gained)}"
    else:
        kind, moved = ("loss", lost) if lost else ("gain", gained)
        stem, name = f"{moved[0]}_{kind}", f"{kind} of {' + '.join(moved)}"
    return stem, f"{name} (inferred)"


def _numbered(reactions: list[Reaction]) -> Iterator[Reaction]:
    taken = Counter[str]()
    return (reaction._replace(id=_fresh(reaction.id, taken)) for reaction in reactions)


def _fresh(stem: str, taken: Counter[str]) -> str:
    """No SBML id has a tilde, so this is none of the model's own."""
    taken[stem] += 1
    return stem + (f"~{taken[stem]}" if taken[stem] > 1 else "") + INFERRED_SUFFIX


def _written(difference: Expression) -> str:
    parts = [n * variable for variable, n in subtracted(difference).items()]
    return " - ".join(map(text, [Add(difference, *parts), *parts]))


def _product(exponents: dict[Expression, Expression]) -> Expression:
    return Mul(ONE, *(symbol**n for symbol, n in exponents.items()))
