"""Sums of terms, on SymEngine's exact arithmetic.

A term is a rational number times powers of symbols. Whatever cannot be multiplied out, such as a
denominator or a logarithm, becomes one symbol, whose name is its text in a normal form. So equal
terms compare equal however they were written, and SymEngine never sees a deep expression.
"""

import hashlib
import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from symengine import Add, Integer, Mul, Rational, Symbol, expand, sympify

from gmorph.files import limits

Expression = Any  # SymEngine has no type annotations

ZERO, ONE = Integer(0), Integer(1)
TIME = "(time)"  # among the ids on which an expression depends
_LONGEST_NAME = 200
_LARGEST_BITS = 2000


def number(value: float) -> Expression:
    """The decimal that the file gives, exactly, so that 0.1 + 0.2 is 0.3."""
    if not math.isfinite(value):
        return Symbol(f"({value})")
    return Rational(*Fraction(repr(value)).as_integer_ratio())


def terms(expression: Expression) -> dict[Expression, Expression]:
    """The coefficient of each product of symbols. That of ONE is the constant."""
    if expression.is_Number:
        return {} if expression == ZERO else {ONE: expression}
    found = expression.as_coefficients_dict().items()
    return {sympify(product): sympify(n) for product, n in found if n != 0}


def powers(product: Expression) -> dict[Expression, Expression]:
    """The exponent of each symbol in a product of symbols."""
    found = {} if product == ONE else product.as_powers_dict()
    return {symbol: sympify(exponent) for symbol, exponent in found.items()}


def text(expression: Expression) -> str:
    return str(expression).replace("**", "^")


class Algebra:
    """Products and powers within a bound on the work. `gave_up` counts what the bound stopped."""

    def __init__(self) -> None:
        self.gave_up = 0
        self._inside: dict[Expression, frozenset[str]] = {}
        self._terms_left = limits.EXPANDED_TERMS_IN_ALL

    def ids(self, expression: Expression) -> frozenset[str]:
        """The model's ids on which an expression depends."""
        parts = (self._inside.get(symbol, (str(symbol),)) for symbol in expression.free_symbols)
        return frozenset().union(*parts)

    def opaque(self, name: str, ids: Iterable[str]) -> Expression:
        if len(name) > _LONGEST_NAME:
            name = f"[formula {hashlib.sha256(name.encode()).hexdigest()[:12]}]"
        self._inside[symbol := Symbol(name)] = frozenset(ids)
        return symbol

    def function(self, name: str, *arguments: Expression) -> Expression:
        ids = frozenset().union(*map(self.ids, arguments))
        return self.opaque(f"{name}({', '.join(map(text, arguments))})", ids)

    def product(self, factors: Mapping[Expression, Expression]) -> Expression:
        """Multiply out the factors, each raised to its rational exponent."""
        sums = {
            base: int(exponent)
            for base, exponent in factors.items()
            if base.is_Add and exponent.is_Integer and exponent > 0
        }
        single = Mul(*(self._raised(*item) for item in factors.items() if item[0] not in sums))
        if len(sums) == 1 == sum(sums.values()) and single.is_Number:
            return expand(single * next(iter(sums)))
        size = math.prod(_power_size(len(base.args), exponent) for base, exponent in sums.items())
        # A chain of rules that each square the last would make numbers of any length.
        bits = sum(max(map(_bits, terms(base).values())) * n for base, n in sums.items())
        if sums and (size > min(limits.EXPANDED_TERMS, self._terms_left) or bits > _LARGEST_BITS):
            self.gave_up += 1
            return Mul(single, *(self._raised(base, factors[base]) for base in sums))
        self._terms_left -= size
        return expand(Mul(single, *(base**n for base, n in sums.items())))

    def power(self, base: Expression, exponent: Expression) -> Expression:
        """With an exponent that is no number, (S/K)^n becomes pow(S, n) / pow(K, n)."""
        if exponent.is_Number:
            return self.product({base: exponent})
        coefficient, symbols = self._as_term(base)
        if coefficient <= 0 or len(terms(exponent)) * len(symbols) > limits.EXPANDED_TERMS:
            return self.function("pow", base, exponent)
        if coefficient != ONE:
            symbols[max(coefficient, 1 / coefficient)] = ONE if coefficient > 1 else -ONE
        return Mul(
            *(
                self._raised(factor if part == ONE else self.function("pow", factor, part), n * m)
                for factor, n in symbols.items()
                for part, m in terms(exponent).items()
            )
        )

    def _raised(self, base: Expression, exponent: Expression) -> Expression:
        """One term, whatever the base."""
        if exponent == ZERO:
            return ONE
        if base.is_Symbol:
            return base**exponent
        coefficient, symbols = self._as_term(base)
        raised = (symbol ** (n * exponent) for symbol, n in symbols.items())
        return Mul(self._raised_number(coefficient, exponent), *raised)

    def _raised_number(self, base: Expression, exponent: Expression) -> Expression:
        if base == ONE or (base == ZERO and exponent > 0):
            return base
        if base != ZERO and exponent.is_Integer and _bits(base) * abs(exponent.p) < _LARGEST_BITS:
            return base**exponent
        return self.function("pow", base, exponent)

    def _as_term(self, expression: Expression) -> tuple[Expression, dict[Expression, Expression]]:
        """A coefficient and powers of symbols. Of a sum, all that can be is factored out."""
        summands = terms(expression)
        if len(summands) < 2:
            product, coefficient = next(iter(summands.items()), (ONE, ZERO))
            return coefficient, powers(product)
        each = [powers(product) for product in summands]
        common = {
            symbol: least
            for symbol in set().union(*each)
            if (least := min(found.get(symbol, ZERO) for found in each)) != ZERO
        }
        divisor = Mul(*(symbol**n for symbol, n in common.items()))
        scale = abs(summands[max(summands, key=lambda product: str(product / divisor))])
        if all(coefficient < 0 for coefficient in summands.values()):
            scale = -scale
        rest = Add(*(c / scale * product / divisor for product, c in summands.items()))
        whole = self.function("", rest)
        return scale, common | {whole: common.get(whole, ZERO) + ONE}


def _power_size(summands: int, exponent: int) -> int:
    """The number of terms in a power of a sum, or some number past the limit."""
    exponent = min(exponent, limits.EXPANDED_TERMS)
    return math.comb(summands + exponent - 1, exponent)


def _bits(rational: Expression) -> int:
    return max(abs(int(rational.p)), int(rational.q)).bit_length()
