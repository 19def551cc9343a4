"""Formulas as a modeller writes them."""

import math
from collections.abc import Mapping

from gmorph.alignment.changes.quantities.algebra import Formula
from gmorph.alignment.changes.words import spelled

# Each sign, and how tightly it binds.
_INFIX = {
    "all": ("; ", 0),
    "becomes": (" := ", 1),
    "equals": (" = ", 1),
    "or": (" or ", 2),
    "and": (" and ", 3),
    "eq": (" == ", 4),
    "neq": (" != ", 4),
    "lt": (" < ", 4),
    "leq": (" <= ", 4),
    "gt": (" > ", 4),
    "geq": (" >= ", 4),
    "plus": (" + ", 5),
    "minus": (" - ", 5),
    "times": (" * ", 6),
    "divide": (" / ", 6),
    "power": ("^", 8),
}
_NEGATION, _ATOM = 7, 9
_PHRASES = {
    ("rate", 2): "d{}/dt = {}",
    ("event", 2): "when {}: {}",
    ("delayed by", 1): "after a delay of {}",
    ("priority", 1): "priority {}",
    ("reactant", 2): "reactant {}: {}",
    ("product", 2): "product {}: {}",
}


def infix(formula: Formula, labels: Mapping[str, str]) -> str:
    """
    >>> infix(["divide", ["times", "V", "s1"], ["plus", "K", ["power", "s1", 2.0]]], {"s1": "S"})
    'V * S / (K + S^2)'
    """
    return _text(formula, labels, 0)


def _text(formula: Formula, labels: Mapping[str, str], needed: int) -> str:
    """In brackets if it binds less tightly than `needed`."""
    if type(formula) is str:
        return labels.get(formula, formula)
    if formula == math.pi:
        return "pi"
    if type(formula) is not list:
        return f"({spelled(formula)})" if formula < 0 and needed > _NEGATION else spelled(formula)
    operator, *operands = formula
    if operator in ("plus", "times", "all") and len(operands) == 1:
        return _text(operands[0], labels, needed)
    if operator == "minus" and len(operands) == 1:
        text, strength = f"-{_text(operands[0], labels, _NEGATION)}", _NEGATION
    elif operator in _INFIX and len(operands) > 1:
        sign, strength = _INFIX[operator]
        first = strength + (operator == "power" or strength == _INFIX["eq"][1])
        later = strength + (operator not in ("plus", "times", "and", "or"))
        text = sign.join(_text(x, labels, later if n else first) for n, x in enumerate(operands))
    else:
        texts, strength = [_text(operand, labels, 0) for operand in operands], _ATOM
        if phrase := _PHRASES.get((operator, len(texts))):
            text = phrase.format(*texts)
        else:
            text = f"{operator.removesuffix('()')}({', '.join(texts)})" if texts else operator
    return text if strength >= needed else f"({text})"
