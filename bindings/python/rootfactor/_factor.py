"""Factoring whatever a caller passes, and the class that each kind of answer has in Python."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from . import _inexact, _native
from ._inexact import InexactFactorization
from ._input import Variables, convert, listed, read, text_of, warn
from ._results import AbsoluteFactor, AbsoluteFactorization, ExpressionFactorization, Factor, Factorization, Polynomial
from ._values import Request, Source, Symbols, is_sympy, value_of


def with_numbers(answer: _native.Answer, symbols: Symbols) -> tuple[Polynomial, tuple[Factor, ...]]:
    """The constant and the factors, whose last variables may be numbers. A symbol of None marks the imaginary unit."""
    field = answer.field()
    if "I" not in answer.variables() and not (field and "I" in field.variables()):
        symbols = {**symbols, "I": None}
    factors = tuple(Factor(Polynomial._with_symbols(f, symbols), power) for f, power in answer.factors())
    return Polynomial._with_symbols(answer.constant(), symbols), factors


def numbers_of(over: Any) -> list[Any]:
    if over is None:
        return []
    return list(over) if isinstance(over, Iterable) and not isinstance(over, str) else [over]


def field_of(numbers: list[Any]) -> str | None:
    return ",".join(map(text_of, numbers)) or None


def prepare(source: Any, given: list[Any], numbers: list[Any], modulus: int | None) -> tuple[Request, Source]:
    """SymPy's objects can bring a field of their own: radicals, `I` or a modulus."""
    if not is_sympy(source):
        return Request("factor", field_of(numbers), modulus), convert(source, given)
    from ._sympy import NotPolynomialError, to_source

    if getattr(getattr(source, "domain", None), "is_FiniteField", False):
        if modulus not in (None, own := int(source.domain.characteristic())):
            raise ValueError("two different moduli are given")
        source, given, modulus = source.as_expr(), given or list(source.gens), own
    if not numbers and modulus is None:
        try:
            return Request("factor"), convert(source, given)
        except NotPolynomialError:
            pass
    text, names, numbers, symbols = to_source(source, given, numbers)
    return Request("factor", field_of(numbers), modulus), Source(text, names, symbols)


def exact(
    polynomial: Any, variables: Variables, over: Any, modulus: int | None, settings: _native.Settings
) -> Factorization | ExpressionFactorization:
    modulus = None if modulus is None else operator.index(modulus)
    request, source = prepare(polynomial, listed(variables), numbers_of(over), modulus)
    task = read(request, source, settings)
    answer = task.run(settings)
    names = tuple(answer.variables())
    if task.is_polynomial:
        factors = tuple(Factor(Polynomial._wrap(f, source.symbols), power) for f, power in answer.factors())
        return Factorization(names, value_of(answer.constant()), factors, answer)
    constant, factors = with_numbers(answer, source.symbols)
    number = constant if constant.degree else value_of(answer.constant())
    field = answer.field()
    polynomial = field and Polynomial._wrap(field, source.symbols)
    return ExpressionFactorization(names, number, factors, answer, polynomial, answer.modulus())


def absolute(polynomial: Any, variables: Variables, settings: _native.Settings) -> AbsoluteFactorization:
    source = convert(polynomial, variables)
    answer = read(Request("factor", absolute=True), source, settings).run(settings)
    factors = tuple(
        AbsoluteFactor(
            Polynomial._wrap(f, source.symbols, has_generator=True), Polynomial._wrap(field, {}), field.degree(), power
        )
        for (f, power), field in zip(answer.factors(), answer.fields(), strict=True)
    )
    constant = answer.constant()
    return AbsoluteFactorization(
        tuple(answer.variables()), value_of(constant), factors, answer, constant.variables()[-1]
    )


def inexact(
    request: Request, polynomial: Any, variables: Variables, settings: _native.Settings
) -> InexactFactorization:
    source = _inexact.prepare(polynomial, variables)
    task = read(request, source, settings)
    answer = task.run(settings)
    warn(answer.notes()[len(task.notes) :])
    constant, factors = with_numbers(answer, source.symbols)
    distance, relative = Decimal(answer.distance()), answer.relative_distance()
    return InexactFactorization(
        tuple(answer.variables()), constant, factors, answer, distance, None if relative is None else Decimal(relative)
    )
