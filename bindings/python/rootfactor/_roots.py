"""The inputs of `roots`, whose coefficients may be floats or complex numbers, and may come as a list."""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._input import ReadingWarning, convert, is_sympy, warn
from ._values import native_polynomial

UNIT = "I"


def exact(number: Any) -> Fraction:
    """A float counts as the binary fraction that it holds."""
    if is_sympy(number):
        from ._sympy import to_fraction

        return to_fraction(number)
    if isinstance(number, numbers.Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    try:
        if hasattr(number, "man_exp"):  # mpmath's numbers
            mantissa, power = number.man_exp
            int(number)  # This refuses what is not finite.
            return Fraction(abs(int(mantissa)) * (1 if number >= 0 else -1)) * Fraction(2) ** int(power)
        return Fraction(*number.as_integer_ratio())
    except (OverflowError, ValueError):
        raise ValueError(f"the coefficient {number} is not finite") from None
    except AttributeError:
        raise TypeError(f"the coefficient {number!r} is not a number") from None


def parts(number: Any) -> tuple[Fraction, Fraction]:
    if is_sympy(number):
        real, imaginary = number.as_real_imag()
    elif isinstance(number, numbers.Rational | Decimal) or not isinstance(number, numbers.Number):
        real, imaginary = number, 0
    else:
        real, imaginary = number.real, number.imag  # type: ignore[attr-defined]
    return exact(real), exact(imaginary)


def by_power(source: Any) -> Iterable[tuple[int, Any]] | None:
    """The coefficients of a list, an array, or one of NumPy's polynomials, with their powers."""
    kind = type(source)
    if kind.__module__.startswith("numpy.polynomial"):
        if kind.__name__ != "Polynomial" or tuple(source.mapparms()) != (0, 1):
            raise ValueError("convert it first, with .convert(kind=numpy.polynomial.Polynomial)")
        return enumerate(source.coef)
    if getattr(source, "ndim", 1) != 1 and not isinstance(source, numbers.Number):
        raise ValueError("the array of coefficients must have one dimension")
    if isinstance(source, list | tuple | range) or (hasattr(source, "__array__") and hasattr(source, "__len__")):
        return enumerate(reversed(list(source)))
    if isinstance(source, Mapping) and all(isinstance(key, numbers.Integral) for key in source):
        return source.items()
    return None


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
