"""Small SBML models from a few lines of text."""

import re

import libsbml

import gmorph

_ARROW = re.compile(r"(\w+):(.*?)(<?->)(.*?)(?:\{(.*)\})?$")


def document(text):
    """A line is one of these. A species that only reactions mention starts at 1 in `cell`.

    r: 2 A + B <-> C {E}; LAW; k=1, j=2     a reaction, its rate law and its local parameters
    parameter k 1        compartment c 1        species A cell 1 [FLAG...]
    function f lambda(x, 2 * x)                 event e CONDITION; VARIABLE=FORMULA
    assignment x FORMULA     rate x FORMULA     initial x FORMULA     algebraic - FORMULA
    """
    whole = libsbml.SBMLDocument(2, 4)
    model = whole.createModel("m")
    for line in filter(None, map(str.strip, text.splitlines())):
        word, key, rest = (*line.split(None, 2), "")[:3]
        _reaction(model, line) if word.endswith(":") else _MAKERS[word](model, key, rest)
    for reaction in model.getListOfReactions():
        roles = reaction.getListOfReactants(), reaction.getListOfProducts()
        for reference in (*roles[0], *roles[1], *reaction.getListOfModifiers()):
            if model.getSpecies(reference.getSpecies()) is None:
                _species(model, reference.getSpecies(), "cell 1")
    for species in model.getListOfSpecies():
        if model.getCompartment(species.getCompartment()) is None:
            _compartment(model, species.getCompartment(), "1")
    return whole


def written(path, model):
    path.write_text(libsbml.writeSBMLToString(document(model) if isinstance(model, str) else model))
    return path


def compared(folder, old, new, pins=(), **convention):
    """The diff of two models, after checking that the one in the other direction mirrors it."""
    a, b = (
        gmorph.read_model(written(folder / name, model), **convention)
        for name, model in (("a.xml", old), ("b.xml", new))
    )
    result = gmorph.diff(a, b, pins=pins)
    assert_mirrored(result, gmorph.diff(b, a, pins=[(x, v) for v, x in pins]))
    return result


_OPPOSITES = {"added": "removed", "merged": "split", "gained": "lost"}
_OPPOSITES |= {new: old for old, new in _OPPOSITES.items()}


def assert_mirrored(forth, back):
    assert set(forth.pairs) == {(v, x) for x, v in back.pairs}
    assert (set(forth.only_a), set(forth.only_b)) == (set(back.only_b), set(back.only_a))
    unmatched = [(c.subject, c.kind, c.a, c.b, c.before, c.after) for c in forth.changes]
    for c in back.changes:
        unmatched.remove((c.subject, _OPPOSITES.get(c.kind, c.kind), c.b, c.a, c.after, c.before))
    assert unmatched == []


def _formula(text):
    formula = libsbml.parseL3Formula(text)
    assert formula is not None, text
    return formula


def _reaction(model, line):
    equation, law, values = (*line.split(";"), "", "")[:3]
    key, left, arrow, right, modifiers = _ARROW.match(equation.strip()).groups("")
    reaction = model.createReaction()
    reaction.setId(key)
    reaction.setReversible(arrow == "<->")
    for side, create in ((left, reaction.createReactant), (right, reaction.createProduct)):
        for amount, species in re.findall(r"([\d.]+ )?(\w+)", side):
            reference = create()
            reference.setSpecies(species)
            reference.setStoichiometry(float(amount or 1))
    for species in re.findall(r"\w+", modifiers):
        reaction.createModifier().setSpecies(species)
    if law:
        reaction.createKineticLaw().setMath(_formula(law))
    for name, value in re.findall(r"(\w+)=([^,]+)", values):
        local = reaction.getKineticLaw().createParameter()
        local.setId(name)
        local.setValue(float(value))


def _species(model, key, rest):
    place, start, *flags = rest.split()
    species = model.createSpecies()
    species.setId(key)
    species.setCompartment(place)
    setter = species.setInitialAmount if "amount" in flags else species.setInitialConcentration
    setter(float(start))
    species.setBoundaryCondition("boundary" in flags)
    species.setConstant("constant" in flags)
    species.setHasOnlySubstanceUnits("substance" in flags)


def _compartment(model, key, size):
    compartment = model.createCompartment()
    compartment.setId(key)
    compartment.setSize(float(size))


def _parameter(model, key, value):
    parameter = model.createParameter()
    parameter.setId(key)
    parameter.setValue(float(value))
    parameter.setConstant(False)


def _event(model, key, rest):
    condition, *effects = rest.split(";")
    event = model.createEvent()
    event.setId(key)
    event.createTrigger().setMath(_formula(condition))
    for variable, _, formula in (effect.strip().partition("=") for effect in effects):
        assignment = event.createEventAssignment()
        assignment.setVariable(variable)
        assignment.setMath(_formula(formula))


def _with_formula(create, name=None):
    def make(model, key, formula):
        element = getattr(model, create)()
        element.setMath(_formula(formula))
        if name:
            getattr(element, name)(key)

    return make


_MAKERS = {
    "species": _species,
    "compartment": _compartment,
    "parameter": _parameter,
    "event": _event,
    "function": _with_formula("createFunctionDefinition", "setId"),
    "assignment": _with_formula("createAssignmentRule", "setVariable"),
    "rate": _with_formula("createRateRule", "setVariable"),
    "initial": _with_formula("createInitialAssignment", "setSymbol"),
    "algebraic": _with_formula("createAlgebraicRule"),
    "constraint": _with_formula("createConstraint"),
}
