"""Reactions from rate rules: the models that have nothing else, and a round trip.

The round trip writes each mass-action model's differential equations as rate rules, infers
reactions from them, and asks whether the graph is isomorphic to the original's. The baseline is
libSBML's `inferReactions`, in a child process, since it may crash or hang. Both get the equations
as plain sums of products. "nested" also has them with whole rate laws, divided by volumes.
"""

import argparse
import math
import os
import re
import signal
import tempfile
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import libsbml
import symengine

import gmorph
from benchmarks import datasets
from gmorph.files.sbml.formulas import Formula, plain
from gmorph.search.solvers.forked import call_forked

_BASELINE_SECONDS = 2  # of CPU time, for one model
_ARITHMETIC = {
    "plus": symengine.Add,
    "times": symengine.Mul,
    "minus": lambda a, b=None: -a if b is None else a - b,
    "divide": lambda a, b: a / b,
    "power": lambda a, b: a**b,
}


def read_rule_only_models() -> None:
    with_reactions = set(datasets.model_ids("full"))
    others = [path for model, path in datasets.all_models().items() if model not in with_reactions]
    paths = [path for path in others if b"rateRule" in path.read_bytes()]
    start, read = time.process_time(), 0
    for path in paths:
        try:
            read += bool(gmorph.read_model(path))
        except gmorph.InputError as error:
            print(error)
    print(
        f"{read} of {len(paths)} rule-only models read in {time.process_time() - start:.1f} CPU s"
    )


def simplified(path: Path) -> libsbml.SBMLDocument:
    """With no function definitions and no local parameters, so that laws can be moved."""
    document = libsbml.readSBMLFromFile(str(path))
    for step in ("expandFunctionDefinitions", "promoteLocalParameters"):
        options = libsbml.ConversionProperties()
        options.addOption(step, True)
        document.convert(options)
    return document


def symbolic(formula: Formula) -> Any:
    if isinstance(formula, tuple):
        return _ARITHMETIC[formula[0]](*map(symbolic, formula[1:]))
    if isinstance(formula, str):
        return symengine.Symbol(formula)
    return symengine.sympify(int(formula) if formula.is_integer() else formula)


def mass_action_terms(reaction: libsbml.Reaction, species: set[str]) -> list[Any] | None:
    """The law's terms, if it is a constant times the reactants, less one times the products.

    Modifiers may be factors too.
    """
    try:
        rate = symengine.expand(symbolic(plain(reaction.getKineticLaw().getMath())))
    except (AttributeError, KeyError):
        return None
    modifiers = _ids(reaction.getListOfModifiers())
    found = {}
    for term, coefficient in rate.as_coefficients_dict().items():
        if coefficient == 0:
            continue
        term, forward = symengine.sympify(term), bool(coefficient > 0)
        wanted = Counter[str]()
        for reference in reaction.getListOfReactants() if forward else reaction.getListOfProducts():
            wanted[reference.getSpecies()] += reference.getStoichiometry()
        wanted.update(modifiers - wanted.keys())
        constant = term / symengine.Mul(*(symbolic(key) ** int(n) for key, n in wanted.items()))
        if forward in found or species & set(map(str, constant.free_symbols)):
            return None
        found[forward] = term
    return list(found.values()) if True in found else None


def classify(model: libsbml.Model) -> str | None:
    """None unless the model is mass action; else why its equations cannot show its graph, or ""."""
    species = {element.getId() for element in model.getListOfSpecies()}
    reactions = list(model.getListOfReactions())
    terms = []
    for reaction in reactions:
        if (found := mass_action_terms(reaction, species)) is None:
            return None
        terms.append(found)
    ruled = {rule.getVariable() for rule in model.getListOfRules()}
    used = {str(symbol) for found in terms for term in found for symbol in term.free_symbols}
    if ruled & used or not all(rule.isAssignment() for rule in model.getListOfRules()):
        return None
    sides = [(*each.getListOfReactants(), *each.getListOfProducts()) for each in reactions]
    if any(model.getSpecies(r.getSpecies()).getBoundaryCondition() for side in sides for r in side):
        return "a reactant or product is held constant"
    if any(len(f) != 1 + each.getReversible() for each, f in zip(reactions, terms, strict=True)):
        return "a law and its `reversible` flag disagree"
    if any(
        _ids(each.getListOfModifiers()) & _ids(side)
        for each, side in zip(reactions, sides, strict=True)
    ):
        return "a reactant or product is also a modifier"
    volumes = {symengine.Symbol(place.getId()): 1 for place in model.getListOfCompartments()}
    if max(Counter(term.subs(volumes) for found in terms for term in found).values()) > 1:
        return "two reactions have the same rate"
    return ""


def _ids(references: Iterable[libsbml.SimpleSpeciesReference]) -> set[str]:
    return {reference.getSpecies() for reference in references}


def write_as_rules(original: libsbml.SBMLDocument, path: Path, expanded: bool) -> None:
    """Either (-1*(law) + 2*(law))/volume, or a plain sum of products with no volumes."""
    document = original.clone()
    model, fluxes = document.getModel(), defaultdict(list)
    volumes = {symengine.Symbol(place.getId()): 1 for place in model.getListOfCompartments()}
    for reaction in model.getListOfReactions():
        law = reaction.getKineticLaw().getMath()
        for sign, side in ((-1, reaction.getListOfReactants()), (1, reaction.getListOfProducts())):
            for reference in side:
                amount = symbolic(sign * reference.getStoichiometry())
                fluxes[reference.getSpecies()].append((amount, law))
    for key, parts in fluxes.items():
        if (species := model.getSpecies(key)).getBoundaryCondition():
            continue
        if expanded:
            total = sum(amount * symbolic(plain(law)).subs(volumes) for amount, law in parts)
            rate = str(symengine.expand(total)).replace("**", "^")
        else:
            rate = " + ".join(f"{n}*({libsbml.formulaToL3String(law)})" for n, law in parts)
            if not species.getHasOnlySubstanceUnits():
                rate = f"({rate})/{species.getCompartment()}"
        rule = model.createRateRule()
        rule.setVariable(key)
        rule.setMath(libsbml.parseL3FormulaWithModel(rate, model))
    model.getListOfReactions().clear()
    libsbml.writeSBMLToFile(document, str(path))


def infer_with_libsbml(path: Path, output: Path) -> bool:
    signal.setitimer(signal.ITIMER_PROF, _BASELINE_SECONDS)  # this ends the process
    document = libsbml.readSBMLFromFile(str(path))
    options = libsbml.ConversionProperties()
    options.addOption("inferReactions", True)
    done = document.convert(options) == libsbml.LIBSBML_OPERATION_SUCCESS
    return done and bool(libsbml.writeSBMLToFile(document, str(output)))


def comes_back(original: Path, inferred: Path, rules: str) -> str:
    try:
        graphs = gmorph.read_model(original), gmorph.read_model(inferred, rules=rules)
    except gmorph.InputError:
        return "no reactions"
    return "isomorphic" if len(set(map(gmorph.canonical_code, graphs))) == 1 else "different"


def _children_seconds() -> float:
    return os.times().children_user + os.times().children_system


def baseline(original: Path, rules: Path) -> str:
    output = rules.with_name("converted.xml")
    before = _children_seconds()
    try:
        done = call_forked(lambda: infer_with_libsbml(rules, output), math.inf)
    except ChildProcessError:
        is_late = _children_seconds() - before > 0.95 * _BASELINE_SECONDS
        return f"over {_BASELINE_SECONDS} CPU s" if is_late else "crashed"
    return comes_back(original, output, "ignore") if done else "refused"


def round_trip(with_baseline: bool, verbose: bool) -> None:
    tallies: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        rules = Path(folder, "rules.xml")
        for model, path in datasets.model_paths("full").items():
            if re.search(rb"<(\w+:)?(rateRule|stoichiometryMath)", path.read_bytes()):
                continue
            document = simplified(path)
            if (obstacle := classify(document.getModel())) is None:
                continue
            outcomes = {}
            for tool, expanded in (("gmorph, nested", False), ("gmorph", True)):
                write_as_rules(document, rules, expanded)
                outcomes[tool] = comes_back(path, rules, "fallback")
            if with_baseline:
                outcomes["libSBML"] = baseline(path, rules)
            if verbose:
                print(model, outcomes, obstacle, flush=True)
            for tool, outcome in outcomes.items():
                for group in ("all mass-action models", obstacle or "the equations show the graph"):
                    tallies[group, tool][outcome] += 1
    for (group, tool), tally in sorted(tallies.items()):
        total, back = tally.total(), tally.pop("isomorphic", 0)
        rest = ", ".join(f"{count} {outcome}" for outcome, count in tally.most_common())
        print(f"{group:42}{tool:16}{back:4} of {total:3} isomorphic ({back / total:4.0%})  {rest}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-baseline", action="store_true")
    parser.add_argument("--verbose", action="store_true", help="print a line for each model")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    read_rule_only_models()
    round_trip(not options.no_baseline, options.verbose)


if __name__ == "__main__":
    main()
