"""Whether two formulas say the same, however they are written.

A formula is evaluated modulo a prime of 61 bits, with a pseudo-random number for each symbol. So
two ways to write one rational function agree exactly, and two different ones agree with a
probability of about their degree in 10^18 (the Schwartz-Zippel lemma). Any other function, such as
exp, scrambles its arguments: it equals only itself, on equal arguments.
"""

import hashlib
import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

# A number, a symbol, or a list of an operator and its operands: see files/sbml/formulas.py.
Formula = Any

_PRIME = 2**61 - 1
_LARGEST_POWER = 1000
_UNORDERED = {"all", "and", "or", "xor", "eq", "neq", "min", "max"}
_CONVERSE = {"gt": "lt", "geq": "leq"}
# Function definitions that call each other can describe an endless or enormous formula.
_MOST_TERMS = 50_000
_DEEPEST = 200


@lru_cache(maxsize=2**14)
def token(text: str) -> int:
    """The same pseudo-random number for the same text, in every process."""
    digest = hashlib.blake2b(text.encode(errors="backslashreplace"), digest_size=8).digest()
    return int.from_bytes(digest) % _PRIME


def evaluate(formula: Formula, values: Mapping[str, int]) -> int:
    """
    >>> values = {symbol: token(symbol) for symbol in "kAB"}
    >>> factored = ["times", ["minus", "A", "B"], "k", 0.5]
    >>> expanded = ["divide", ["minus", ["times", "k", "A"], ["times", "B", "k"]], 2.0]
    >>> evaluate(factored, values) == evaluate(expanded, values)
    True
    """
    if type(formula) is str:
        return values[formula]
    if type(formula) is not list:
        return _number(formula)
    operator = formula[0]
    match formula:
        case "power", base, exponent:
            return _raised(base, evaluate(exponent, values), values)
        case "root", degree, base if type(degree) is float and degree:
            return _raised(base, pow(_number(degree), -1, _PRIME), values)
        case "exp", exponent:
            return _raised(math.e, evaluate(exponent, values), values)
    operands = _joined(formula) if operator in ("and", "or") else formula[1:]
    numbers = [evaluate(operand, values) for operand in operands]
    match operator, numbers:
        case "times", _:
            product = 1
            for number in numbers:
                product = product * number % _PRIME
            return product
        case "plus", _:
            return sum(numbers) % _PRIME
        case "minus", [x]:
            return -x % _PRIME
        case "minus", [x, y]:
            return (x - y) % _PRIME
        case "divide", [x, y] if y:
            return x * pow(y, -1, _PRIME) % _PRIME
    if operator in _CONVERSE:
        operator, numbers = _CONVERSE[operator], numbers[::-1]
    return _scrambled(operator, sorted(numbers) if operator in _UNORDERED else numbers)


def symbols_in(formula: Formula) -> set[str]:
    found, waiting = set(), [formula]
    while waiting:
        if type(part := waiting.pop()) is str:
            found.add(part)
        elif type(part) is list:
            waiting += part[1:]
    return found


def written_out(
    formula: Formula, functions: Mapping[str, Formula], renaming: Mapping[str, str]
) -> Formula:
    """The formula with symbols renamed, and each call replaced by the function's body.

    >>> twice = ["lambda", "x", ["plus", "x", "x"]]
    >>> written_out(["call", "twice", "k"], {"twice": twice}, {"k": "r1.k"})
    ['plus', 'r1.k', 'r1.k']
    """
    scope = {old: (new, 1, 0) for old, new in renaming.items()}
    try:
        return _Expansion(functions).of(formula, scope, 0)[0]
    except OverflowError:
        # It then equals only the same calls, among the very same definitions.
        kept = _Expansion({}, limited=False).of(formula, scope, 0)[0]
        return ["verbatim", kept, [f"definitions {token(repr(sorted(functions.items()))):x}"]]


class _Expansion:
    def __init__(self, functions: Mapping[str, Formula], limited: bool = True) -> None:
        self.functions = functions
        self.most_terms = _MOST_TERMS if limited else math.inf
        self.steps = 0

    def of(
        self, formula: Formula, scope: Mapping[str, tuple[Formula, int, int]], depth: int
    ) -> tuple[Formula, int, int]:
        """The result, its number of terms, and its height."""
        if type(formula) is not list:
            return scope.get(formula) or (formula, 1, 0)
        self.steps += 1
        if depth > _DEEPEST or self.steps > self.most_terms:
            raise OverflowError
        is_call = formula[0] == "call"
        operator = formula[is_call]
        parts = [self.of(part, scope, depth + 1) for part in formula[1 + is_call :]]
        definition = self.functions.get(operator) if is_call else None
        if type(definition) is list and definition[0] == "lambda":
            names, body = definition[1:-1], definition[-1]
            if len(names) != len(parts) or not all(type(name) is str for name in names):
                raise OverflowError
            return self.of(body, dict(zip(names, parts, strict=True)), depth + 1)
        result, terms, height = [f"{operator}()" if is_call else operator], 1, 0
        for part, size, below in parts:
            result.append(part)
            terms += size
            height = max(height, below + 1)
        if terms > self.most_terms or height > _DEEPEST:
            raise OverflowError
        return result, terms, height


def _joined(formula: Formula) -> Iterator[Formula]:
    for operand in formula[1:]:
        if type(operand) is list and operand[0] == formula[0]:
            yield from _joined(operand)
        else:
            yield operand


@lru_cache(maxsize=2**12)
def _number(number: float) -> int:
    # As a decimal of the digits that files hold, so that 0.1 is exactly 1/10.
    fraction = Fraction(f"{number:.15g}")
    return fraction.numerator * pow(fraction.denominator, -1, _PRIME) % _PRIME


def _raised(base: Formula, exponent: int, values: Mapping[str, int]) -> int:
    """Factor by factor, so that (S / K)^n is S^n / K^n."""
    match base:
        case "times", *factors:
            return math.prod(_raised(factor, exponent, values) for factor in factors) % _PRIME
        case "divide", above, below:
            inverse = _power(_raised(below, exponent, values), _PRIME - 1)
            return _raised(above, exponent, values) * inverse % _PRIME
    return _power(evaluate(base, values), exponent)


def _power(base: int, exponent: int) -> int:
    if exponent <= _LARGEST_POWER:
        return pow(base, exponent, _PRIME)
    if base and _PRIME - exponent <= _LARGEST_POWER:
        return pow(base, exponent - _PRIME, _PRIME)
    return _scrambled("power", [base, exponent])


def _scrambled(operator: str, numbers: list[int]) -> int:
    return token(f"{operator}{numbers}")
