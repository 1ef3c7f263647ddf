"""Takes whatever a caller passes to `gcd`, `cancel` or `apart`, and gives SymPy's expressions for SymPy's."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from . import _inexact, _native
from ._factor import with_unit, without_modulus
from ._input import (
    Variables,
    convert,
    field_of,
    generators_among,
    is_lone,
    leading,
    listed,
    numbers_of,
    read,
    text_of,
    warn,
)
from ._results import Polynomial, definitions_of, steps_of, with_own_numbers
from ._simplified import Gcd, PartialFraction, PartialFractions, RationalFunction
from ._values import Request, Source, Symbols, Wrapped, is_call, is_sympy


class Solution(NamedTuple):
    """A native answer, with the SymPy objects that its names stand for."""

    answer: _native.Answer
    symbols: Symbols
    variables: tuple[str, ...]
    is_exact: bool

    def polynomial(self, native: _native.Polynomial) -> Polynomial:
        names = native.variables()
        # Only such a polynomial is the same when it is built again from its terms, so it need not keep its texts.
        is_plain = self.is_exact and len(names) == len(self.variables) and not any(map(is_call, names))
        return (Polynomial._wrap if is_plain else Polynomial._with_symbols)(native, self.symbols)

    def fraction(self, native: _native.Fraction, **keywords: Any) -> RationalFunction:
        numerator, denominator = map(self.polynomial, native.sides())
        return RationalFunction(numerator, denominator, **self.keywords(native), **keywords)

    def keywords(self, texts: _native.Answer | _native.Fraction) -> dict[str, Any]:
        return {"variables": self.variables, "modulus": self.answer.modulus(), "_texts": texts}

    def gcd(self) -> Gcd:
        gcd, cofactors = self.answer.gcd()
        quotients = tuple(map(self.polynomial, cofactors))
        return Gcd(self.polynomial(gcd), quotients, **self.keywords(self.answer), steps=steps_of(self.answer))

    def lowest_terms(self) -> RationalFunction:
        return self.fraction(self.answer.fraction(), steps=steps_of(self.answer))

    def partial_fractions(self) -> PartialFractions:
        answer = self.answer
        polynomial, parts = answer.partial_fractions()
        fractions = tuple(PartialFraction(self.fraction(n), self.polynomial(f), power) for n, f, power in parts)
        distances = (answer.distance(), answer.denominator_distance(), answer.relative_distance())
        above, below, relative = (None if self.is_exact or each is None else Decimal(each) for each in distances)
        return PartialFractions(
            self.variables[0],
            self.fraction(polynomial),
            fractions,
            definitions_of(answer),
            above,
            below,
            relative,
            **self.keywords(answer),
            steps=steps_of(answer),
        )


def operands(f: Any, g: Any) -> list[Any]:
    """The polynomials of a gcd: two, or any number in a collection, or one text that may hold several."""
    if g is not None:
        return [f, g]
    polynomials = list(f) if isinstance(f, Iterable) and not isinstance(f, str | Mapping) else [f]
    if not polynomials:
        raise ValueError("a gcd needs at least one polynomial")
    return polynomials


def from_sympy(request: Request, inputs: list[Any], variables: Variables) -> tuple[Request, Source]:
    """At least one of the inputs is SymPy's, and may bring a field of its own: radicals, `I` or a modulus."""
    import sympy

    from ._formulas import UNIT, to_operands

    if any(not (is_sympy(each) or isinstance(each, numbers.Number | Wrapped)) for each in inputs):
        raise TypeError("beside a SymPy expression, every input must be one, a number or a Polynomial")
    given = listed(variables)
    if any(is_sympy(each) and (each.is_Add or each.is_Mul or each.is_Rational) for each in given):
        raise ValueError("a sum, a product or a number is no variable: for a gcd of more than two, give a list")
    own = [generator for each in inputs for generator in getattr(each, "gens", ())]
    if is_lone(variables) or not given:
        given = [*dict.fromkeys([*given, *own]), ...]
    expressions = []
    for each in inputs:
        expression, modulus = without_modulus(sympy.sympify(each, strict=True), request.modulus)
        request = request._replace(modulus=modulus)
        expressions.append(expression)
    source = to_operands(expressions, given)
    has_unit = any(UNIT in str(text) for text in [source.value, *source.others])
    return request._replace(over=with_unit(request.over)) if has_unit else request, source


def holds_unit(f: Any) -> bool:
    """Whether it is a polynomial of an earlier answer in which I is the imaginary unit. A symbol of None marks that."""
    return isinstance(f, Polynomial) and "I" in f.variables and f._symbols.get("I", "") is None


def from_others(request: Request, inputs: list[Any], variables: Variables) -> tuple[Request, Source]:
    """Texts, dicts of terms, numbers and polynomials."""
    sources = [convert(each, variables) for each in inputs]
    names = list(dict.fromkeys(name for source in sources for name in source.variables))
    if any(map(holds_unit, inputs)):
        request = request._replace(over=with_unit(request.over))
        names = [name for name in names if name != "I"]
    # To list the variables of the others would forbid a text its own.
    is_open = any(isinstance(source.value, str) and not source.variables for source in sources)
    symbols = {name: symbol for source in sources for name, symbol in source.symbols.items()}
    first, *others = (source.value for source in sources)
    return request, Source(first, [] if is_open else names, symbols, others=others)


def name_in(source: Source, variable: Any) -> str | None:
    """The name by which the library knows the variable of partial fractions, unless the library is to choose it."""
    symbols = {name: symbol for name, symbol in source.symbols.items() if is_sympy(symbol)}
    if variable is None:
        # The library would take a number such as pi for a second variable.
        unknowns = [name for name, symbol in symbols.items() if not symbol.is_number]
        return unknowns[0] if len(unknowns) == 1 < len(symbols) else None
    names = (name for name, own in symbols.items() if (own if is_sympy(variable) else text_of(own)) == variable)
    return next(names, text_of(variable))


def solve(
    request: Request, inputs: list[Any], variables: Variables, over: Any, variable: Any, settings: _native.Settings
) -> Solution:
    field = numbers_of(over)
    modulus = None if request.modulus is None else operator.index(request.modulus)
    request = request._replace(over=field_of(field), modulus=modulus)
    has_sympy = any(map(is_sympy, inputs))
    if has_sympy and variables is None and is_sympy(variable):
        variables = variable
    if request.tolerance is not None:
        source = _inexact.prepare(inputs[0], leading(inputs[0], variables))
    elif has_sympy:
        request, source = from_sympy(request, inputs, variables)
    else:
        request, source = from_others(request, inputs, variables)
    name = name_in(source, variable)
    task = read(request._replace(variable=name), source, settings)
    answer = task.run(settings)
    warn(answer.notes()[len(task.notes) :])
    chosen = {name: variable} if name and is_sympy(variable) else {}
    symbols = with_own_numbers(answer, generators_among(field) | chosen | source.symbols)
    return Solution(answer, symbols, tuple(answer.variables()), request.tolerance is None)


def returned(result: Gcd | RationalFunction | PartialFractions, inputs: list[Any], is_detailed: bool) -> Any:
    return result.to_sympy() if not is_detailed and any(map(is_sympy, inputs)) else result
