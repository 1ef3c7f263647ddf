"""The inputs of `roots`, whose coefficients may be floats or complex numbers, and may come as a list."""

from __future__ import annotations

import warnings
from typing import Any

from . import _native
from ._floats import by_power, parts
from ._input import ReadingWarning, convert, is_sympy, warn
from ._values import native_polynomial

UNIT = "I"


def prepare(source: Any, settings: _native.Settings) -> tuple[_native.Product, list[str | None]]:
    """The product, and the names to try in turn for the imaginary unit. In a text, I is that only beside a variable."""
    if (coefficients := by_power(source)) is not None:
        terms = {(power, turn): part for power, c in coefficients for turn, part in enumerate(parts(c))}
        return _native.Product([(native_polynomial(["x", UNIT], terms), 1)], settings), [UNIT]
    if isinstance(source, str):
        if found := _native.read_list(source, settings):
            warnings.warn(found[1][0], ReadingWarning, stacklevel=3)
            return found[0], [UNIT]
        product, notes, hints = _native.read(source, [], settings)
        has_unit = UNIT in product.variables() and len(product.variables()) > 1
        warn(notes, [hint for hint in hints if not (has_unit and "imaginary unit" in hint)])
        return product, [None, UNIT] if has_unit else [None]
    if is_sympy(source):
        from ._sympy import with_exact_numbers

        source, unit = with_exact_numbers(source)
        product, symbols = convert(source, None, settings)
        return product, [next((name for name, symbol in symbols.items() if symbol == unit), None)]
    return convert(source, None, settings)[0], [None]


def find(
    product: _native.Product, units: list[str | None], digits: int, real: bool, settings: _native.Settings
) -> list[tuple[str, str, str, int]]:
    for unit in units[:-1]:
        try:
            return _native.roots(product, digits, real, unit, settings)
        except ValueError as error:
            if isinstance(error, _native.LimitError):
                raise
    return _native.roots(product, digits, real, units[-1], settings)
