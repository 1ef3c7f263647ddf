"""Turns whatever a caller passes into a native product."""

from __future__ import annotations

import numbers
import re
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._values import Symbols, Wrapped, native_polynomial

if TYPE_CHECKING:
    import sympy

Variables: TypeAlias = "str | Iterable[str | sympy.Expr] | None"


class ReadingWarning(UserWarning):
    """The text could be read in more than one way. The message says which was chosen."""


class ReadingHint(UserWarning):
    """The text has one reading, which may still surprise: `I` is a variable, for example."""


def listed(variables: Variables) -> list[Any]:
    if isinstance(variables, str):
        return re.findall(r"(?:\{[^{}]*\}|[^,\s])+", variables)
    return [] if variables is None else list(variables)


def is_sympy(value: object) -> bool:
    """SymPy is never imported on a caller's behalf unless the caller has met it."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def named(terms: Mapping[Any, Any], names: list[str]) -> tuple[list[str], dict[Any, Any]]:
    """The names, or else the default ones, and the terms with tuples as their keys."""
    terms = dict(terms)
    if terms and all(isinstance(key, numbers.Integral) for key in terms):
        terms = {(power,): coefficient for power, coefficient in terms.items()}
    first = next(iter(terms), ())
    count = len(first) if isinstance(first, tuple) else 0
    default = list("xyz"[:count]) if count <= 3 else [f"x{index + 1}" for index in range(count)]
    return names or default, terms


def warn(notes: list[str], hints: list[str]) -> None:
    """The warnings point to the caller of the public function, whose helper calls this."""
    for note in notes:
        warnings.warn(note.replace("--vars", "variables="), ReadingWarning, stacklevel=4)
    for hint in hints:
        message = hint.replace("--vars", "variables=").replace("--over I", 'over="I"')
        warnings.warn(message, ReadingHint, stacklevel=4)


def convert(source: object, variables: Variables, settings: _native.Settings) -> tuple[_native.Product, Symbols]:
    given = listed(variables)
    if is_sympy(source):
        from ._sympy import to_product

        return to_product(source, given, settings)

    names = [str(variable) for variable in given]
    symbols = {name: variable for name, variable in zip(names, given, strict=True) if is_sympy(variable)}
    if isinstance(source, str):
        product, notes, hints = _native.read(source, names, settings)
        warn(notes, hints)
        return product, symbols

    if isinstance(source, Wrapped):
        if given:
            raise ValueError("a Polynomial already has its variables")
        polynomial, symbols = source._native, source._symbols
    elif isinstance(source, Mapping):
        polynomial = native_polynomial(*named(source, names))
    elif isinstance(source, numbers.Number):
        polynomial = native_polynomial(names, {(0,) * len(names): source})
    else:
        raise TypeError(f"expected text, a dict of terms or a SymPy expression, not {type(source).__name__}")
    return _native.Product([(polynomial, 1)], settings), symbols
