"""Turns whatever a caller passes into what the native module reads, and passes on the notes of that reading."""

from __future__ import annotations

import numbers
import re
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._values import IsolatedRoot, Request, Source, Symbols, Wrapped, digits_of, is_call, is_sympy, native_polynomial

if TYPE_CHECKING:
    import sympy

Variables: TypeAlias = "str | sympy.Expr | Iterable[str | sympy.Expr] | None"


class ReadingWarning(UserWarning):
    """The text could be read in more than one way. The message says which was chosen."""

    kind: str = ""
    """What it is about, such as "name" or "notation"."""


class ReadingHint(UserWarning):
    """The input has one reading, which may still surprise: `I` is a variable, or a small coefficient counts as noise."""

    kind: str = ""
    """What it is about, such as "imaginary-unit"."""


def listed(variables: Variables) -> list[Any]:
    if isinstance(variables, str):
        return re.findall(r"(?:\{[^{}]*\}|[^,\s])+", variables)
    if is_lone(variables):
        return [variables]
    return [] if variables is None else list(variables)


def text_of(value: object) -> str:
    """As `str`, with integers of any length."""
    if is_sympy(value):
        from ._sympy import spelled

        return spelled(value)
    return digits_of(value) if isinstance(value, numbers.Rational) and not isinstance(value, bool) else str(value)


def numbers_of(over: Any) -> list[Any]:
    if over is None:
        return []
    # SymPy's set of the rationals can be iterated, without end.
    is_name = isinstance(over, str) or getattr(over, "is_finite_set", None) is False
    return list(over) if isinstance(over, Iterable) and not is_name else [over]


def field_of(numbers: list[Any]) -> str | None:
    return ",".join(map(text_of, numbers)) or None


def generators_among(numbers: list[Any]) -> Symbols:
    """The symbols of the polynomials that give a field."""
    return symbols_among([symbol for each in numbers if is_sympy(each) for symbol in each.free_symbols])


def leading(source: object, variables: Variables) -> Any:
    """As in SymPy, a lone symbol beside an expression is its first variable. An ellipsis stands for the others."""
    return [variables, ...] if is_sympy(source) and is_lone(variables) else variables


def is_lone(variables: Variables) -> bool:
    return is_sympy(variables) and not isinstance(variables, Iterable)


def named(terms: Mapping[Any, Any], names: list[str]) -> tuple[list[str], dict[Any, Any]]:
    """The names, or else the default ones, and the terms with tuples as their keys."""
    terms = dict(terms)
    if terms and all(isinstance(key, numbers.Integral) for key in terms):
        terms = {(power,): coefficient for power, coefficient in terms.items()}
    first = next(iter(terms), ())
    count = len(first) if isinstance(first, tuple) else 0
    default = list("xyz"[:count]) if count <= 3 else [f"x{index + 1}" for index in range(count)]
    return names or default, terms


def symbols_among(variables: list[Any]) -> Symbols:
    return {str(variable): variable for variable in variables if is_sympy(variable)}


def depth_of_caller() -> int:
    """The `stacklevel` at which a warning of the calling function points to the code that called this package."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


def read(request: Request, source: Source, settings: _native.Settings) -> _native.Task:
    task = _native.read(request, source.value, source.others, source.variables, source.unit, settings)
    warn(task.notes)
    return task


def warn(notes: list[tuple[str, bool, str]]) -> None:
    for kind, is_hint, message in notes:
        warning = ReadingHint(message) if is_hint else ReadingWarning(message)
        warning.kind = kind
        warnings.warn(warning, stacklevel=depth_of_caller())


def check_no_named_number(f: Wrapped) -> None:
    """The library would take the name for a variable."""
    named = {name for name, value in f._symbols.items() if isinstance(value, IsolatedRoot)}
    if named and (used := named.intersection(re.findall(r"\w+", str(f)))):
        raise ValueError(f"{min(used)} is a named number, which no input can hold: give its definition as over=")


def convert_fraction(source: object, variables: Variables) -> Source:
    """As `convert`, but SymPy's expressions may have quotients and radicals, as text may."""
    if not is_sympy(source):
        return convert(source, variables)
    from ._formulas import to_source
    from ._sympy import NotPolynomialError

    try:
        return convert(source, variables)
    except NotPolynomialError:
        return to_source(source, listed(variables))


def convert(source: object, variables: Variables) -> Source:
    """Takes text, or a polynomial with rational coefficients."""
    given = listed(variables)
    if is_sympy(source):
        from ._sympy import to_product

        return Source.of(*to_product(source, given))

    names, symbols = [str(variable) for variable in given], symbols_among(given)
    if isinstance(source, str):
        return Source(source, names, symbols)
    if isinstance(source, Wrapped):
        if given:
            raise ValueError("a Polynomial already has its variables")
        check_no_named_number(source)
        if any(map(is_call, source._names)):
            return Source(str(source), [], source._symbols)
        polynomial, symbols = source._native, source._symbols
    elif isinstance(source, Mapping):
        polynomial = native_polynomial(*named(source, names))
    elif isinstance(source, numbers.Number):
        polynomial = native_polynomial(names, {(0,) * len(names): source})
    else:
        raise TypeError(f"expected text, a dict of terms or a SymPy expression, not {type(source).__name__}")
    return Source.of(_native.Product([(polynomial, 1)]), symbols)
