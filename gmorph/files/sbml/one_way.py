"""Reactions that are declared reversible, often by default, though their rate law cannot turn."""

from collections.abc import Iterator

import libsbml
import networkx as nx

from gmorph.files.sbml.equations.system import definitions_of, functions_of
from gmorph.files.sbml.formulas import Formula
from gmorph.files.sbml.kinetics import RateLaws, legacy_bounds
from gmorph.files.sbml.reactions import BACKWARD_SUFFIX
from gmorph.files.wording import listed

_KEEP_SIGN = ("plus", "times", "divide", "max", "min")
_NEVER_NEGATIVE = ("abs", "exp", "time", "avogadro")


def one_way_hints(model: libsbml.Model, graph: nx.DiGraph) -> Iterator[str]:
    """Name the reactions that have a backward vertex, but a rate that is never negative."""
    suspects = [
        reaction.getId()
        for reaction in model.getListOfReactions()
        if reaction.getId() + BACKWARD_SUFFIX in graph
        and reaction.isSetKineticLaw()
        and not legacy_bounds(reaction)
    ]
    if suspects and (found := list(filter(_Signs(model).never_negative, suspects))):
        laws = "law of {} runs" if len(found) == 1 else "laws of {} run"
        yield (
            f"the rate {laws.format(listed(found))} one way only, but the graph has both "
            'directions. Set reversible="false" in the file, or use `--reversible forward`'
        )


class _Signs:
    def __init__(self, model: libsbml.Model) -> None:
        self._definitions = definitions_of(model)
        self._functions = functions_of(model)
        assigned = RateLaws(model).assigned
        values = {p.getId(): p.getValue() for p in model.getListOfParameters()}
        for reaction in model.getListOfReactions():
            if law := reaction.getKineticLaw():
                local = map(law.getParameter, range(law.getNumParameters()))
                values |= {f"{reaction.getId()}.{p.getId()}": p.getValue() for p in local}
        # A parameter with no value is taken for a rate constant.
        self._doubtful = {key for key, value in values.items() if value < 0 or key in assigned}

    def never_negative(self, name: str) -> bool:
        """A function's arguments must pass too, so its body is judged with them taken as safe."""
        waiting: list[tuple[Formula, bool]] = [(name, False)]
        seen = set()
        while waiting:
            part, in_function = waiting.pop()
            further: tuple[Formula, ...] = ()
            match part:
                case float() if part < 0:
                    return False
                case str() if not in_function and part in self._definitions:
                    further = () if part in seen else (self._definitions[part],)
                    seen.add(part)
                case str() if not in_function and part in self._doubtful:
                    return False
                case ("call", str(function), *arguments) if function in self._functions:
                    further = tuple(arguments)
                    if function not in seen:
                        seen.add(function)
                        waiting.append((self._functions[function], True))
                case ("power", base, _) | ("root", _, base) | ("lambda", *_, base):
                    further = (base,)
                case ("piecewise", *operands):
                    further = tuple(operands[::2])
                case (operator, *operands) if operator in _KEEP_SIGN:
                    further = tuple(operands)
                case (operator, *_) if operator not in _NEVER_NEGATIVE:
                    return False
            waiting += ((each, in_function) for each in further)
        return name in self._definitions
