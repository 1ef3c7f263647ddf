"""Factoring whatever a caller passes: a polynomial over the rationals, or an expression that is more than that."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any

from . import _native
from ._input import Variables, convert, is_sympy, listed, warn
from ._results import ExpressionFactorization, Factor, Factorization, Polynomial
from ._values import Symbols, from_pair, terms_of


def of_product(product: _native.Product, symbols: Symbols, settings: _native.Settings) -> Factorization:
    names, constant, found, texts = _native.factor(product, settings)
    factors = tuple(Factor(Polynomial._wrap(f, symbols), multiplicity) for f, multiplicity in found)
    return Factorization(tuple(names), from_pair(constant), factors, texts)


def of_expression(
    expression: _native.Expression, symbols: Symbols, settings: _native.Settings
) -> ExpressionFactorization:
    names, field, modulus, constant, found, texts = _native.factor_expression(expression, settings)
    if "I" not in names and not (field and "I" in field.variables()):
        symbols = {**symbols, "I": None}
    factors = tuple(Factor(Polynomial._with_symbols(f, symbols), multiplicity) for f, multiplicity in found)
    number = Polynomial._with_symbols(constant, symbols) if constant.degree() else sum(terms_of(constant).values())
    polynomial = field and Polynomial._wrap(field, symbols)
    return ExpressionFactorization(tuple(names), number, factors, texts, polynomial, modulus)


def numbers_of(over: Any) -> list[Any]:
    if over is None:
        return []
    return list(over) if isinstance(over, Iterable) and not isinstance(over, str) else [over]


def factor(
    source: Any, variables: Variables, over: Any, modulus: int | None, settings: _native.Settings
) -> Factorization | ExpressionFactorization:
    given, numbers = listed(variables), numbers_of(over)
    modulus = None if modulus is None else operator.index(modulus)
    if is_sympy(source) and getattr(getattr(source, "domain", None), "is_FiniteField", False):
        if modulus not in (None, own := int(source.domain.characteristic())):
            raise ValueError("two different moduli are given")
        source, given, modulus = source.as_expr(), given or list(source.gens), own
    is_rational = not numbers and modulus is None
    names = [str(variable) for variable in given]
    symbols: Symbols = {name: variable for name, variable in zip(names, given, strict=True) if is_sympy(variable)}
    if is_sympy(source):
        from ._sympy import NotPolynomialError, to_source

        try:
            if is_rational:
                return of_product(*convert(source, given, settings), settings)
        except NotPolynomialError:
            pass
        source, names, numbers, symbols = to_source(source, given, numbers)
    elif not isinstance(source, str):
        product, symbols = convert(source, given, settings)
        if is_rational:
            return of_product(product, symbols, settings)
        source, names = product.expand().text("plain"), product.variables()
    plain, expression, notes, hints = _native.read_expression(
        source, names, ",".join(map(str, numbers)) or None, modulus, settings
    )
    warn(notes, hints)
    if expression is not None:
        return of_expression(expression, symbols, settings)
    assert plain is not None
    return of_product(plain, symbols, settings)
