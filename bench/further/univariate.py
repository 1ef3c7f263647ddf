"""Polynomials in one variable that have a formula: from knots, curves, iterated maps, number fields and q-series."""

import math

import flint

from algebra import Poly, named
from further.batches import Univariate, batch, univariate_batch
from real import divisibility

X: Univariate = flint.fmpz_poly([0, 1])


def from_laurent(terms: list[tuple[int, Univariate]]) -> Univariate:
    """The sum of the terms xᵉ·f, given as pairs (e, f), divided by its lowest power of x."""
    lowest = min(exponent for exponent, _ in terms)
    total: Univariate = sum(f.left_shift(exponent - lowest) for exponent, f in terms)
    return total.right_shift(next(k for k, coefficient in enumerate(total.coeffs()) if coefficient))


def torus_jones() -> list[Poly]:
    """The coloured Jones polynomials of five torus knots in the dimensions 3 to 9, by Morton's formula."""

    def jones(a: int, b: int, dimension: int) -> Univariate:
        # The formula sums over half-integers k = j/2, so these exponents are four times too large.
        terms = [
            (a * b * j * j + 2 * (a + sign * b) * j + 2 * sign, sign * X**0)
            for j in range(1 - dimension, dimension, 2)
            for sign in (1, -1)
        ]
        return flint.fmpz_poly(from_laurent(terms).coeffs()[::4]) / (X**dimension - 1)

    knots = ((2, 5), (2, 7), (3, 4), (3, 5), (4, 5))
    return univariate_batch(jones(a, b, dimension) for a, b in knots for dimension in range(3, 10))


def figure_eight_jones() -> list[Poly]:
    """The coloured Jones polynomials of the figure-eight knot in the dimensions 4 to 20, by Habiro's formula."""

    def term(n: int, k: int) -> tuple[int, Univariate]:
        return -n * k, math.prod(((1 - X ** (n - j)) * (1 - X ** (n + j)) for j in range(1, k + 1)), start=X**0)

    return univariate_batch(from_laurent([term(n, k) for k in range(n)]) for n in range(4, 21))


def turks_head_alexander() -> list[Poly]:
    """The Alexander polynomials of the closures of the braids (σ₁σ₂⁻¹)ⁿ, for n from 12 to 80, by Burau's matrices."""
    traces = [2 * X**0, X - 1 - X**2]  # That of the nth power, times xⁿ.
    while len(traces) <= 80:
        traces.append(traces[1] * traces[-1] - X**2 * traces[-2])
    return univariate_batch((2 * X**n - traces[n]) / (1 + X + X**2) for n in range(12, 81))


def curve_division() -> list[Poly]:
    """The division polynomials of index 7 to 24 of y² + xy + y = x³ + 4x − 6, which has a rational point of order 6."""
    b2, b4, b6, b8 = 1, 9, -23, -26  # Tate's quantities for this equation.
    second_squared = flint.fmpz_poly([b6, 2 * b4, b2, 4])
    third = flint.fmpz_poly([b8, 3 * b6, 3 * b4, b2, 3])
    fourth = flint.fmpz_poly([b4 * b8 - b6**2, b2 * b8 - b4 * b6, 10 * b8, 10 * b6, 5 * b4, b2, 2])
    return univariate_batch(divisibility(index, second_squared, third, fourth) for index in range(7, 25))


def critical_orbit(steps: int) -> Univariate:
    """The image of 0 after so many steps of z² + c, as a polynomial in c."""
    point = 0 * X
    for _ in range(steps):
        point = point**2 + X
    return point


def gleason(period: int) -> list[Poly]:
    """Its roots are the c at which 0 has this period, or a divisor of it, under z² + c."""
    return univariate_batch([critical_orbit(period)])


def misiurewicz() -> list[Poly]:
    """Their roots are the c at which the orbit of 0 under z² + c comes back to an earlier point after 6 to 9 steps."""
    return univariate_batch(critical_orbit(n) - critical_orbit(m) for n in range(6, 10) for m in range(2, n))


def trager_norms() -> list[Poly]:
    """The norms by which Trager's method factors a polynomial over the field of one of its own roots.

    The polynomials are radicals, trinomials, truncated exponential series, and iterates of x² + 1 and of x² − 2.
    """
    x, y = named("x", "y").gens()
    fields = [y**n - 3 for n in (6, 8, 9, 12)] + [y**n - y - 1 for n in (5, 7, 10, 13)]
    fields += [sum(y**k * math.perm(n, n - k) for k in range(n + 1)) for n in (6, 8, 12)]
    fields += [((y**2 + c) ** 2 + c) ** 2 + c for c in (1, -2)]
    return batch(f.resultant(f.compose(x, x - 3 * y), "y") for f in fields)


def gaussian_binomial(n: int, k: int) -> Univariate:
    f = X**0
    for j in range(1, k + 1):
        f = f * (1 - X ** (n + 1 - j)) / (1 - X**j)
    return f


def q_binomials() -> list[Poly]:
    """The Gaussian binomial coefficients of 30 over 1 to 15, which are products of cyclotomic polynomials."""
    return univariate_batch(gaussian_binomial(30, k) for k in range(1, 16))


def rogers_ramanujan() -> list[Poly]:
    """Schur's polynomials of index 10 to 40, whose limit is the sum in the first Rogers–Ramanujan identity."""
    table = [X**0, X**0]
    for n in range(2, 41):
        table.append(table[-1] + X ** (n - 1) * table[-2])
    return univariate_batch(table[10:])


def orthogonal() -> list[Poly]:
    """The polynomials of Legendre, Hermite, Laguerre and Chebyshev, of degrees 20 to 200 in steps of 15."""

    def laguerre(n: int) -> Univariate:
        return flint.fmpz_poly([(-1) ** k * math.comb(n, k) * math.perm(n, n - k) for k in range(n + 1)])

    def hermite(n: int) -> Univariate:
        f = X**0
        for _ in range(n):
            f = 2 * X * f - f.derivative()
        return f

    kinds = (flint.fmpq_poly.legendre_p, hermite, laguerre, flint.fmpz_poly.chebyshev_t, flint.fmpz_poly.chebyshev_u)
    return univariate_batch(kind(degree) for kind in kinds for degree in range(20, 201, 15))
