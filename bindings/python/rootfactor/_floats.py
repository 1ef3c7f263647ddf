"""Coefficients that may be floats or complex numbers, and may come as a list or an array."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._input import convert, convert_fraction
from ._values import Source, is_sympy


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


def from_sympy(expression: Any, given: list[Any], may_divide: bool = False) -> Source:
    """A polynomial or a fraction that may have floats and `sympy.I` in its coefficients."""
    from ._sympy import with_exact_numbers

    expression, unit = with_exact_numbers(expression)
    source = (convert_fraction if may_divide else convert)(expression, given and [*given, unit])
    return source._replace(unit=next((name for name, symbol in source.symbols.items() if symbol == unit), None))
