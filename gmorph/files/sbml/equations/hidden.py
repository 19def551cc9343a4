"""Species that a model writes as what is left of a total, such as `1 - x` or `T - C - 2*D`."""

from collections import defaultdict
from collections.abc import Iterable

from gmorph.files.sbml.equations.algebra import TIME, ZERO, Algebra, Expression, terms, text
from gmorph.files.sbml.equations.system import System


def is_difference(expression: Expression, system: System, algebra: Algebra) -> bool:
    """Whether it is a positive constant less whole multiples of variables."""
    if not expression.is_Add:
        return False
    kinds = set()
    for product, coefficient in terms(expression).items():
        if product.is_Symbol and str(product) in system.rates:
            fits = coefficient.is_Integer and coefficient < 0
        else:
            ids = algebra.ids(product)
            fits = coefficient > 0 and TIME not in ids and system.changing.isdisjoint(ids)
        if not fits:
            return False
        kinds.add(bool(coefficient > 0))
    return len(kinds) == 2


def subtracted(difference: Expression) -> dict[Expression, Expression]:
    """The variables of a difference, each with its multiple, by id."""
    found = {variable: -n for variable, n in terms(difference).items() if n < 0}
    return {variable: found[variable] for variable in sorted(found, key=str)}


def simplest_first(differences: Iterable[Expression]) -> list[Expression]:
    """So `1 - x` comes before `K + 1 - x`, and `1 - x - y` before both."""

    def complexity(difference: Expression) -> tuple[int, int, Expression, str]:
        summands = terms(difference)
        size = sum(map(abs, summands.values()))
        return -len(subtracted(difference)), len(summands), size, text(difference)

    return sorted(differences, key=complexity)


class HiddenSpecies:
    """`symbols` has the symbol that stands for each difference."""

    def __init__(self) -> None:
        self.symbols: dict[Expression, Expression] = {}
        self._by_variable: dict[Expression, list[Expression]] = defaultdict(list)

    def add(self, difference: Expression, symbol: Expression) -> None:
        self.symbols[difference] = symbol
        self._by_variable[next(iter(subtracted(difference)))].append(difference)

    def put_into(self, expression: Expression) -> Expression:
        """Write `K + 1 - x` as `K + z`, where z is `1 - x`."""
        if not self.symbols or not expression.is_Add:
            return expression
        near = (self._by_variable.get(symbol, ()) for symbol in expression.free_symbols)
        for difference in simplest_first(found for listed in near for found in listed):
            if (times := _times_in(difference, expression)) > 0:
                expression = (expression + times * (self.symbols[difference] - difference)).expand()
        return expression


def _times_in(difference: Expression, expression: Expression) -> Expression:
    """The multiple of a difference that accounts for its variables in a sum, or else zero."""
    summands = terms(expression)
    multiples = {
        -summands.get(variable, ZERO) / n for variable, n in subtracted(difference).items()
    }
    times = multiples.pop()
    total = ((product, n) for product, n in terms(difference).items() if n > 0)
    fits = not multiples and all(summands.get(product, ZERO) >= times * n for product, n in total)
    return times if fits else ZERO
