"""Each rate rule as a sum of terms, with assignment rules and function definitions put in."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from symengine import Add, Symbol

from gmorph.files import limits
from gmorph.files.sbml.equations.algebra import ONE, TIME, ZERO, Algebra, Expression, number, terms
from gmorph.files.sbml.equations.hidden import HiddenSpecies, is_difference
from gmorph.files.sbml.equations.system import System
from gmorph.files.sbml.formulas import Formula, names_in, tokens

_Scope = Mapping[str, Expression]  # the arguments of the function that is being applied


class Expansion:
    """One pass over a system, with the given differences written as hidden species."""

    def __init__(self, system: System, hidden: HiddenSpecies) -> None:
        self.system = system
        self.hidden = hidden
        self.algebra = Algebra()
        self.differences: set[Expression] = set()  # those met as factors
        self.named: dict[Expression, str] = {}  # the differences that an assignment rule names
        self.kept_whole: list[str] = []  # the ids whose formulas were too large to expand
        self._changing = system.changing | set(map(str, hidden.symbols.values()))
        self._values: dict[str, Expression] = {}
        self._constants: dict[Expression, str] = {}  # the first name of each sum kept whole
        self._applied: dict[tuple[Formula, ...], Expression] = {}
        self._steps_left = limits.FUNCTION_STEPS
        self._depth = 0
        for name, formula in system.definitions.items():
            self._values[name] = self._defined(name, self._expanded(name, formula))
        self.rates = {name: self._expanded(name, rate) for name, rate in system.rates.items()}

    def _expanded(self, name: str, formula: Formula) -> Expression:
        before = self.algebra.gave_up
        value = self._value(formula, {})
        if self.algebra.gave_up > before:
            self.kept_whole.append(name)
        return value

    def _defined(self, name: str, value: Expression) -> Expression:
        """What the id of an assignment rule stands for in other formulas."""
        system, ids = self.system, self.algebra.ids(value)
        if name in system.volumes:
            return self.algebra.opaque(name, ids)
        if is_difference(value, system, self.algebra):
            self.named.setdefault(value, name)
            return self._factor(value) if name in system.species else value
        if not self._changing.isdisjoint(ids):
            return value
        if name in system.species:
            return Symbol(name)
        # A rate constant such as a + b is split only if a or b may match a term elsewhere.
        is_private = system.exposed.isdisjoint(ids)
        if value.is_Add and is_private and any(n > 0 for n in terms(value).values()):
            return self.algebra.opaque(self._constants.setdefault(value, name), ids)
        return value

    def _value(self, formula: Formula, scope: _Scope) -> Expression:
        if isinstance(formula, str):
            return scope[formula] if formula in scope else self._global(formula)
        if not isinstance(formula, tuple):
            return number(formula)
        # Only functions can make the work outgrow the file.
        self._steps_left -= bool(scope)
        if self._depth > limits.EXPANDED_DEPTH or (scope and self._steps_left < 0):
            return self._unexpanded(formula, scope)
        self._depth += 1
        value = self._operation(formula, scope)
        self._depth -= 1
        return value

    def _global(self, name: str) -> Expression:
        if name in self._values:
            return self._values[name]
        if name in self.system.negative:
            return -self.algebra.function("abs", Symbol(name))
        return Symbol(name)

    def _operation(self, formula: tuple[Formula, ...], scope: _Scope) -> Expression:
        match formula:
            case ("plus" | "minus", *_):
                signed = (sign * self._value(part, scope) for sign, part in _summands(formula))
                return Add(*signed).expand()
            case ("times", *_) | ("divide", _, _):
                return self._product(formula, scope)
            case ("time",):
                return self.algebra.opaque("time", [TIME])
            case ("call", str(name), *arguments):
                return self._apply(name, [self._value(part, scope) for part in arguments])
            case ("rateOf", str(name)) if name in self.system.rates and name not in scope:
                return self._apply_once(formula, self.system.rates[name], {})
        operator, operands = str(formula[0]), [self._value(part, scope) for part in formula[1:]]
        match operator, operands:
            case "piecewise", [_, *_]:
                return self._piecewise(operands)
            case "power", [base, exponent] if formula[1] != math.e:
                return self.algebra.power(self._factor(base), self.hidden.put_into(exponent))
            case "power", [_, exponent]:
                operator, operands = "exp", [exponent]
            case "root", [degree, base]:
                return self.algebra.power(self._factor(base), self.algebra.product({degree: -ONE}))
        return self.algebra.function(operator, *map(self.hidden.put_into, operands))

    def _product(self, formula: Formula, scope: _Scope) -> Expression:
        factors = [(self._value(part, scope), n) for part, n in _factors(formula)]
        # Dividing a whole equation by a volume makes no factor of it.
        others = [base for base, _ in factors if not self._is_scale(base)]
        exponents: dict[Expression, Expression] = defaultdict(lambda: ZERO)
        for base, exponent in factors:
            if exponent < 0:
                base = self.hidden.put_into(base)
            elif len(others) > 1 or exponent != ONE:
                base = self._factor(base)
            exponents[base] += exponent
        return self.algebra.product(exponents)

    def _is_scale(self, value: Expression) -> bool:
        if value.is_Number:
            return abs(value) == ONE
        return all(str(symbol) in self.system.volumes for symbol in value.free_symbols)

    def _factor(self, value: Expression) -> Expression:
        if is_difference(value, self.system, self.algebra):
            self.differences.add(value)
        return self.hidden.put_into(value)

    def _apply(self, name: str, arguments: list[Expression]) -> Expression:
        match self.system.functions.get(name):
            case ("lambda", *names, body) if len(names) == len(arguments):
                scope = dict(zip(map(str, names), arguments, strict=True))
                return self._apply_once((name, *arguments), body, scope)
        return self.algebra.function(name, *map(self.hidden.put_into, arguments))

    def _apply_once(self, key: tuple[Formula, ...], body: Formula, scope: _Scope) -> Expression:
        if key not in self._applied:
            self._applied[key] = self._value(body, scope)
        return self._applied[key]

    def _piecewise(self, operands: list[Expression]) -> Expression:
        """One term if the pieces are single terms of one sign; else each piece has its own."""
        pieces, conditions = operands[::2], operands[1::2]
        summands = [terms(piece) for piece in pieces if piece != ZERO]
        signs = {bool(n > 0) for found in summands for n in found.values()}
        if len(summands) > 1 and len(signs) == 1 and all(len(found) == 1 for found in summands):
            sign = ONE if signs.pop() else -ONE
            operands[::2] = [sign * piece for piece in pieces]
            return sign * self.algebra.function("piecewise", *operands)
        switches = [self.algebra.function("when", condition) for condition in conditions]
        switches.append(self.algebra.function("unless", *conditions) if conditions else ONE)
        pairs = zip(pieces, switches, strict=False)
        return Add(*(self.algebra.product({piece: ONE, switch: ONE}) for piece, switch in pairs))

    def _unexpanded(self, formula: Formula, scope: _Scope) -> Expression:
        self.algebra.gave_up += 1
        digest = hashlib.sha256(" ".join(map(str, tokens(formula))).encode()).hexdigest()[:12]
        used = (self._value(name, scope) for name in sorted(names_in(formula)))
        return self.algebra.function(f"[formula {digest}]", *used)


def _summands(formula: Formula) -> Iterator[tuple[int, Formula]]:
    waiting = [(1, formula)]
    while waiting:
        sign, part = waiting.pop()
        match part:
            case ("plus", *operands):
                waiting += ((sign, operand) for operand in operands)
            case ("minus", operand):
                waiting.append((-sign, operand))
            case ("minus", first, *rest):
                waiting += [(sign, first), *((-sign, operand) for operand in rest)]
            case ("minus",):
                pass
            case _:
                yield sign, part


def _factors(formula: Formula) -> Iterator[tuple[Formula, Expression]]:
    """Each factor with its whole exponent, so that a / (b * c) is the same as a / b / c."""
    waiting = [(formula, ONE)]
    while waiting:
        part, exponent = waiting.pop()
        match part:
            case ("times", *operands):
                waiting += ((operand, exponent) for operand in operands)
            case ("divide", numerator, denominator):
                waiting += [(numerator, exponent), (denominator, -exponent)]
            case ("power", base, float(n)) if n.is_integer():
                waiting.append((base, exponent * number(n)))
            case _:
                yield part, exponent
