"""How fast `gmorph.diff` is, and whether it tells an edit from a rewriting.

python -m benchmarks.changes pairs            time on random and on neighbouring classic models
python -m benchmarks.changes edits            real models against rewritten and edited copies
python -m benchmarks.changes files A B        the whole command on two files
"""

import argparse
import random
import statistics
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import libsbml

import gmorph
from benchmarks.datasets import load_graphs, model_paths
from benchmarks.running import gmorph_command, measure

Edit = Callable[[libsbml.SBMLDocument, random.Random], bool]
_LARGEST_FILE = 400_000


def time_pairs(count: int, rng: random.Random) -> None:
    graphs = list(load_graphs("classic").values())
    gmorph.diff(*graphs[:2])
    samples = {
        "random": [rng.sample(graphs, 2) for _ in range(count)],
        "neighbouring ids, often relatives": list(pairwise(graphs))[:count],
    }
    for name, pairs in samples.items():
        times = []
        for a, b in pairs:
            started = time.process_time()
            gmorph.diff(a, b)
            times.append(1000 * (time.process_time() - started))
        median, ninth = statistics.median(times), statistics.quantiles(times, n=10)[-1]
        print(f"{len(pairs)} pairs, {name}: CPU ms median {median:.0f}, 90% under {ninth:.0f}")


def check_edits(count: int, rng: random.Random) -> None:
    paths = [path for path in model_paths("full").values() if path.stat().st_size < _LARGEST_FILE]
    tried: Counter[str] = Counter()
    wrong: dict[str, list[str]] = {}
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        copy = Path(folder, "copy.xml")
        for path in rng.sample(paths, count):
            original, source = gmorph.read_model(path), libsbml.readSBML(str(path))
            for edit in (*REWRITINGS, rng.choice(EDITS[:3]), rng.choice(EDITS[3:])):
                document = source.clone()
                if not edit(document, rng):
                    continue
                libsbml.writeSBML(document, str(copy))
                tried[edit.__name__] += 1
                if bool(gmorph.diff(original, gmorph.read_model(copy)).changes) != (edit in EDITS):
                    wrong.setdefault(edit.__name__, []).append(path.stem)
    for edit in (*REWRITINGS, *EDITS):
        name, fault = edit.__name__, "missed" if edit in EDITS else "shown as changed"
        print(f"{name}: {len(wrong.get(name, ()))} of {tried[name]} {fault}", *wrong.get(name, ()))


def shuffle_and_rename_parameters(document: libsbml.SBMLDocument, rng: random.Random) -> bool:
    model = document.getModel()
    formulas = [holder.getMath() for holder in _holders(model)]
    for law in _laws(model):
        for n, local in enumerate(_locals(law)):
            law.getMath().renameSIdRefs(local.getId(), f"local__{n}")
            _rename(local, f"local__{n}")
    elements = [
        e for e in model.getListOfAllElements() if e.getElementName() != "functionDefinition"
    ]
    numbers = rng.sample(range(10**6), model.getNumParameters())
    for parameter, number in zip(model.getListOfParameters(), numbers, strict=True):
        for element in (model, *elements):
            element.renameSIdRefs(parameter.getId(), f"global__{number}")
        _rename(parameter, f"global__{number}")
    for node in [node for formula in formulas for node in _nodes(formula)]:
        if node.getType() in (libsbml.AST_PLUS, libsbml.AST_TIMES) and node.getNumChildren() > 1:
            first = node.getChild(0).deepCopy()
            node.removeChild(0)
            node.addChild(first)
    for kind in ("Species", "Reactions", "Parameters", "Rules", "Events"):
        listed = getattr(model, f"getListOf{kind}")()
        taken = [listed.remove(0) for _ in range(listed.size())]
        for element in rng.sample(taken, len(taken)):
            listed.append(element)
    return True


def expand_functions(document: libsbml.SBMLDocument, _: random.Random) -> bool:
    has_some = document.getModel().getNumFunctionDefinitions() > 0
    return has_some and _convert(document, "expandFunctionDefinitions")


def make_parameters_global(document: libsbml.SBMLDocument, _: random.Random) -> bool:
    has_some = any(map(_locals, _laws(document.getModel())))
    return has_some and _convert(document, "promoteLocalParameters")


def exchange_an_operator(document: libsbml.SBMLDocument, rng: random.Random) -> bool:
    other = {libsbml.AST_DIVIDE: libsbml.AST_PLUS, libsbml.AST_TIMES: libsbml.AST_PLUS}
    other[libsbml.AST_PLUS] = libsbml.AST_TIMES
    nodes = [n for n in _all_nodes(document) if n.getType() in other and n.getNumChildren() > 1]
    return bool(nodes) and not (node := rng.choice(nodes)).setType(other[node.getType()])


def exchange_a_symbol(document: libsbml.SBMLDocument, rng: random.Random) -> bool:
    model = document.getModel()
    ids = [element.getId() for element in (*model.getListOfSpecies(), *model.getListOfParameters())]
    nodes = [n for n in _all_nodes(document) if n.getType() == libsbml.AST_NAME]
    if not nodes or len(ids) < 2:
        return False
    node = rng.choice(nodes)
    return not node.setName(rng.choice([key for key in ids if key != node.getName()]))


def alter_a_number(document: libsbml.SBMLDocument, rng: random.Random) -> bool:
    nodes = [node for node in _all_nodes(document) if node.isNumber()]
    return bool(nodes) and not (node := rng.choice(nodes)).setValue(node.getValue() * 1.001 + 1e-9)


def alter_a_parameter(document: libsbml.SBMLDocument, rng: random.Random) -> bool:
    model = document.getModel()
    every = [p for p in model.getListOfParameters() if not _is_overridden(model, p.getId())]
    every = [
        p for p in (*every, *(p for law in _laws(model) for p in _locals(law))) if p.getValue() > 0
    ]
    return bool(every) and not (chosen := rng.choice(every)).setValue(chosen.getValue() * 1.001)


def alter_a_species(document: libsbml.SBMLDocument, rng: random.Random) -> bool:
    model = document.getModel()
    species = rng.choice(list(model.getListOfSpecies()))
    if _is_overridden(model, species.getId()) or rng.random() < 0.5:
        return not species.setBoundaryCondition(not species.getBoundaryCondition())
    return not species.setInitialAmount(123.456)


def remove_a_rule_or_event(document: libsbml.SBMLDocument, rng: random.Random) -> bool:
    model = document.getModel()
    lists = model.getListOfRules(), model.getListOfEvents(), model.getListOfInitialAssignments()
    filled = [listed for listed in lists if listed.size()]
    return (
        bool(filled) and (one := rng.choice(filled)).remove(rng.randrange(one.size())) is not None
    )


REWRITINGS: tuple[Edit, ...] = (
    shuffle_and_rename_parameters,
    expand_functions,
    make_parameters_global,
)
EDITS: tuple[Edit, ...] = (
    *(exchange_an_operator, exchange_a_symbol, alter_a_number),
    *(alter_a_parameter, alter_a_species, remove_a_rule_or_event),
)


def _convert(document: libsbml.SBMLDocument, option: str) -> bool:
    options = libsbml.ConversionProperties()
    options.addOption(option, True)
    document.setApplicableValidators(0)
    return document.convert(options) == libsbml.LIBSBML_OPERATION_SUCCESS


def _rename(element: libsbml.SBase, key: str) -> None:
    element.setId(key)
    element.unsetName()


def _is_overridden(model: libsbml.Model, key: str) -> bool:
    return bool(model.getAssignmentRule(key) or model.getInitialAssignment(key))


def _laws(model: libsbml.Model) -> list[libsbml.KineticLaw]:
    laws = (reaction.getKineticLaw() for reaction in model.getListOfReactions())
    return [law for law in laws if law is not None and law.isSetMath()]


def _locals(law: libsbml.KineticLaw) -> list[libsbml.Parameter]:
    return list(law.getListOfLocalParameters() if law.getLevel() > 2 else law.getListOfParameters())


def _holders(model: libsbml.Model) -> list[libsbml.SBase]:
    holders = [*_laws(model), *model.getListOfRules(), *model.getListOfInitialAssignments()]
    for event in model.getListOfEvents():
        holders += [event.getTrigger(), *event.getListOfEventAssignments()]
    return [holder for holder in holders if holder is not None and holder.isSetMath()]


def _all_nodes(document: libsbml.SBMLDocument) -> list[libsbml.ASTNode]:
    return [node for holder in _holders(document.getModel()) for node in _nodes(holder.getMath())]


def _nodes(formula: libsbml.ASTNode) -> Iterator[libsbml.ASTNode]:
    """Operands before their operator."""
    for n in range(formula.getNumChildren()):
        yield from _nodes(formula.getChild(n))
    yield formula


def time_files(a: str, b: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = gmorph_command("diff", a, b, "--summary", "--html", Path(folder, "page.html"))
        cost = measure(command, expected=(0, 1))
    print(f"{cost.wall:.1f} s, {cost.cpu:.1f} s of CPU, {cost.megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("what", choices=("pairs", "edits", "files"))
    parser.add_argument("files", nargs="*")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.what == "files":
        if len(options.files) != 2:
            parser.error("give two files")
        time_files(*options.files)
    else:
        run = time_pairs if options.what == "pairs" else check_edits
        run(options.count, random.Random(options.seed))


if __name__ == "__main__":
    main()
