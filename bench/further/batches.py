"""Puts polynomials into the form that a set has: integer coefficients, no constants and no repeats."""

import math
from collections.abc import Iterable
from typing import Any, TypeAlias

from algebra import Poly, named

Univariate: TypeAlias = Any  # flint.fmpz_poly or flint.fmpq_poly, which are far quicker than `Poly` in one variable.


def integral(f: Poly) -> Poly:
    """`f` times the least common denominator of its coefficients."""
    return f * math.lcm(*(int(coefficient.q) for coefficient in f.coeffs()))


def batch(polynomials: Iterable[Poly]) -> list[Poly]:
    """The polynomials that are not constant, in order, each once and with its denominators cleared."""
    cleared = (integral(f) for f in polynomials if not f.is_constant())
    return list({str(f): f for f in cleared}.values())


def univariate_batch(polynomials: Iterable[Univariate]) -> list[Poly]:
    """The same for FLINT's polynomials in one variable."""
    context = named("x")
    return batch(context.from_dict({(k,): c for k, c in enumerate(f.coeffs()) if c}) for f in polynomials)
