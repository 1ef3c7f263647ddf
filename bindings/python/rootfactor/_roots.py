"""The inputs of `roots`, whose coefficients may be floats or complex numbers, and may come as a list."""

from __future__ import annotations

from typing import Any

from . import _native
from ._floats import by_power, from_sympy, parts
from ._input import Variables, convert, listed
from ._values import Source, is_sympy, native_polynomial


def prepare(source: Any, variables: Variables) -> Source:
    if (coefficients := by_power(source)) is not None:
        terms = {(power, turn): part for power, c in coefficients for turn, part in enumerate(parts(c))}
        return Source.of(_native.Product([(native_polynomial(["x", "I"], terms), 1)]), {}, "I")
    return from_sympy(source, listed(variables)) if is_sympy(source) else convert(source, variables)


def prepare_exact(source: Any, variables: Variables) -> Source:
    """Modulo a prime, a float or a complex number has no meaning."""
    coefficients = by_power(source)
    return convert(source if coefficients is None else dict(coefficients), variables)
