"""libSBML's formulas as plain data, which outlives the document."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import libsbml

# A number, an id, or an operator followed by its operands. An operator is named as in MathML
# ("plus", "minus", "times", "divide", "power", "exp", "piecewise", "lt", "time", "delay"), and
# ("call", id, *arguments) applies a function definition, which is ("lambda", *names, body).
Formula = float | str | tuple[Any, ...]

_CONSTANTS = {
    libsbml.AST_CONSTANT_E: math.e,
    libsbml.AST_CONSTANT_PI: math.pi,
    libsbml.AST_CONSTANT_TRUE: 1.0,
    libsbml.AST_CONSTANT_FALSE: 0.0,
}
_NUMBERS = (libsbml.AST_INTEGER, libsbml.AST_REAL, libsbml.AST_REAL_E, libsbml.AST_RATIONAL)
# The name that libSBML gives these is empty, or is whatever the file calls them.
_OPERATORS = {
    libsbml.AST_PLUS: "plus",
    libsbml.AST_MINUS: "minus",
    libsbml.AST_TIMES: "times",
    libsbml.AST_DIVIDE: "divide",
    libsbml.AST_POWER: "power",
    libsbml.AST_FUNCTION_POWER: "power",
    libsbml.AST_NAME_TIME: "time",
    libsbml.AST_NAME_AVOGADRO: "avogadro",
    libsbml.AST_FUNCTION_DELAY: "delay",
    libsbml.AST_FUNCTION_RATE_OF: "rateOf",
}
_ASSOCIATIVE = (libsbml.AST_PLUS, libsbml.AST_TIMES)


def plain(node: libsbml.ASTNode) -> Formula:
    """A sum of sums becomes one sum, and likewise a product. It takes any depth of nesting.

    >>> plain(libsbml.parseL3Formula("k * (a + b + 2) - f(time)"))
    ('minus', ('times', 'k', ('plus', 'a', 'b', 2.0)), ('call', 'f', ('time',)))
    """
    whole: list[Formula] = []
    unfinished: list[tuple[int, list[Any], Iterator[libsbml.ASTNode]]] = [(-1, whole, iter([node]))]
    while unfinished:
        outer, items, children = unfinished[-1]
        if (child := next(children, None)) is None:
            unfinished.pop()
            if unfinished and unfinished[-1][1] is not items:
                unfinished[-1][1].append(tuple(items))
        elif (kind := child.getType()) == libsbml.AST_NAME:
            items.append(child.getName())
        elif kind in _NUMBERS:
            items.append(child.getValue())
        elif kind in _CONSTANTS:
            items.append(_CONSTANTS[kind])
        else:
            continues = kind == outer and kind in _ASSOCIATIVE
            operands = map(child.getChild, range(child.getNumChildren()))
            unfinished.append((kind, items if continues else _head(child, kind), operands))
    return whole[0]


def _head(node: libsbml.ASTNode, kind: int) -> list[str]:
    if kind == libsbml.AST_FUNCTION:
        return ["call", node.getName()]
    return [_OPERATORS.get(kind) or node.getName() or "unknown"]


def names_in(formula: Formula) -> set[str]:
    """The ids whose values a formula uses.

    >>> sorted(names_in(("times", "k", ("call", "f", "a", 2.0))))
    ['a', 'k']
    """
    names, waiting = set(), [formula]
    while waiting:
        if isinstance(part := waiting.pop(), str):
            names.add(part)
        elif isinstance(part, tuple):
            waiting += part[2:] if part[0] == "call" else part[1:]
    return names


def tokens(formula: Formula) -> Iterator[Formula]:
    """Every part of a formula from left to right, with "(" and ")" round each operation."""
    waiting = [formula]
    while waiting:
        if isinstance(part := waiting.pop(), tuple):
            waiting += [")", *reversed(part), "("]
        else:
            yield part


def renamed(formula: Formula, names: Mapping[str, str]) -> Formula:
    """The formula with other ids for some values.

    >>> renamed(("times", "k", ("call", "k", "times")), {"k": "r.k", "times": "t"})
    ('times', 'r.k', ('call', 'k', 't'))
    """
    unfinished: list[list[Formula]] = [[]]
    for token in tokens(formula):
        items = unfinished[-1]
        if token == "(":
            unfinished.append([])
        elif token == ")":
            unfinished.pop()
            unfinished[-1].append(tuple(items))
        else:
            is_operator = len(unfinished) > 1 and items in ([], ["call"])
            is_id = isinstance(token, str) and not is_operator
            items.append(names.get(str(token), token) if is_id else token)
    return unfinished[0][0]
