"""Factoring whatever a caller passes, and the class that each kind of answer has in Python."""

from __future__ import annotations

import operator
import re
from decimal import Decimal
from typing import Any

from . import _inexact, _native
from ._inexact import InexactFactorization
from ._input import Variables, convert, convert_fraction, field_of, generators_among, listed, numbers_of, read, warn
from ._results import (
    AbsoluteFactor,
    AbsoluteFactorization,
    ExpressionFactorization,
    Factor,
    Factorization,
    Polynomial,
    definitions_of,
    steps_of,
    with_own_numbers,
)
from ._values import Request, Source, Symbols, is_sympy, value_of


def with_numbers(answer: _native.Answer, symbols: Symbols) -> tuple[Polynomial, tuple[Factor, ...]]:
    """The constant and the factors, whose last variables may be numbers."""
    symbols = with_own_numbers(answer, symbols)
    factors = tuple(Factor(Polynomial._with_symbols(f, symbols), power) for f, power in answer.factors())
    return Polynomial._with_symbols(answer.constant(), symbols), factors


def evidence(answer: _native.Answer) -> dict[str, Any]:
    """The keywords that every kind of factorization takes."""
    return {"steps": steps_of(answer), "certificate": answer.certificate()}


def with_unit(field: str | None) -> str:
    """The field's text with I listed, so that I comes before the input's radicals. A word such as R is no list."""
    if field is None:
        return "I"
    return field if re.fullmatch(r"\s*[\w\\{}]+\s*", field) else f"{field},I"


def without_modulus(source: Any, modulus: int | None) -> tuple[Any, int | None]:
    """A `Poly` over a prime field as an expression and that prime. Any other input and the `modulus` stay as they are."""
    if not getattr(getattr(source, "domain", None), "is_FiniteField", False):
        return source, modulus
    if modulus not in (None, own := int(source.domain.characteristic())):
        raise ValueError("two different moduli are given")
    return source.as_expr(), own


def prepare(source: Any, given: list[Any], numbers: list[Any], modulus: int | None) -> tuple[Request, Source]:
    """SymPy's objects can bring a field of their own: radicals, `I` or a modulus."""
    field = field_of(numbers)
    if not is_sympy(source):
        return Request("factor", field, modulus), convert(source, given)
    from ._formulas import to_source
    from ._sympy import NotPolynomialError, has_unit

    lifted, modulus = without_modulus(source, modulus)
    if lifted is not source:
        source, given = lifted, given or list(source.gens)
    if not numbers and modulus is None:
        try:
            return Request("factor"), convert(source, given)
        except NotPolynomialError:
            pass
    converted = to_source(source, given)
    return Request("factor", with_unit(field) if has_unit(source) else field, modulus), converted


def exact(
    polynomial: Any,
    variables: Variables,
    over: Any,
    modulus: int | None,
    settings: _native.Settings,
    *,
    certificate: bool = False,
    steps: bool = False,
) -> Factorization | ExpressionFactorization:
    modulus = None if modulus is None else operator.index(modulus)
    numbers = numbers_of(over)
    request, source = prepare(polynomial, listed(variables), numbers, modulus)
    task = read(request._replace(certificate=certificate, steps=steps), source, settings)
    answer = task.run(settings)
    names = tuple(answer.variables())
    if task.is_polynomial:
        factors = tuple(Factor(Polynomial._wrap(f, source.symbols), power) for f, power in answer.factors())
        return Factorization(names, value_of(answer.constant()), factors, answer, **evidence(answer))
    symbols = generators_among(numbers) | source.symbols
    constant, factors = with_numbers(answer, symbols)
    number = constant if constant.degree else value_of(answer.constant())
    field = answer.field()
    polynomial = field and Polynomial._wrap(field, symbols)
    return ExpressionFactorization(
        names, number, factors, answer, polynomial, answer.modulus(), definitions_of(answer), **evidence(answer)
    )


def absolute(
    request: Request, polynomial: Any, variables: Variables, settings: _native.Settings
) -> AbsoluteFactorization:
    source = convert_fraction(polynomial, variables)
    answer = read(request, source, settings).run(settings)
    factors = tuple(
        AbsoluteFactor(
            Polynomial._wrap(f, source.symbols, has_generator=True), Polynomial._wrap(field, {}), field.degree(), power
        )
        for (f, power), field in zip(answer.factors(), answer.fields(), strict=True)
    )
    constant = answer.constant()
    return AbsoluteFactorization(
        tuple(answer.variables()), value_of(constant), factors, answer, constant.variables()[-1], **evidence(answer)
    )


def inexact(
    request: Request, polynomial: Any, variables: Variables, settings: _native.Settings
) -> InexactFactorization:
    source = _inexact.prepare(polynomial, variables)
    task = read(request, source, settings)
    answer = task.run(settings)
    warn(answer.notes()[len(task.notes) :])
    constant, factors = with_numbers(answer, source.symbols)
    others = (answer.relative_distance(), answer.denominator_distance())
    relative, below = (None if each is None else Decimal(each) for each in others)
    distance = Decimal(answer.distance())
    return InexactFactorization(
        tuple(answer.variables()), constant, factors, answer, distance, relative, below, **evidence(answer)
    )
