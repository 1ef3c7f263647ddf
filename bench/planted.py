"""Polynomials whose irreducible factors are known, so that the soak needs no peer's answer for the product.

A factor is irreducible for one of four reasons: FLINT split it from a small piece; its restriction to a line keeps
the degree and is irreducible; it has degree 1 in a variable, with a monomial as the coefficient; or it is the image
of an irreducible one under a unimodular change of the exponents, which is an automorphism of the Laurent ring.
"""

import math
import operator
from collections import Counter
from random import Random
from typing import TypeAlias

import flint

from algebra import Answer, Monomial, Poly, coefficient, ring, spread

Planted: TypeAlias = list[tuple[Poly, int]]  # Constants and irreducible factors, with their multiplicities.
Matrix: TypeAlias = list[list[int]]

SMALL_DEGREE = 32  # FLINT can stall on a piece of higher degree.


class Unfit(Exception):
    """This draw is too large or has no certificate, and another must be made."""


def split(*pieces: Poly) -> Planted:
    found: Planted = []
    for piece in pieces:
        degree, count = piece.total_degree(), piece.context().nvars()
        if degree < 0:
            raise Unfit
        if degree <= SMALL_DEGREE or count == 1:
            constant, factors = piece.factor()
            found += [(piece.context().constant(constant), 1), *factors]
            continue
        (t,) = ring(1).gens()
        line = piece.compose(*((k + 1) * t + (-2) ** k for k in range(count)), ctx=ring(1))
        if [factor.total_degree() for factor, _ in line.factor()[1]] != [degree]:
            raise Unfit
        found.append((piece, 1))
    return found


def raised(planted: Planted, power: int) -> Planted:
    return [(factor, multiplicity * power) for factor, multiplicity in planted]


def lowered(count: int, terms: dict[Monomial, int]) -> Poly:
    """A Laurent polynomial times the monomial that leaves it a polynomial which no variable divides."""
    least = [min(column) for column in zip(*terms, strict=True)]
    return ring(count).from_dict({tuple(map(operator.sub, monomial, least)): c for monomial, c in terms.items()})


def linear(random: Random, degrees: list[int], terms: int, bits: int = 3) -> Poly:
    """An irreducible polynomial with at most these degrees, except in one variable, where it has degree 1."""
    main = random.randrange(len(degrees))

    def monomial(term: int) -> Monomial:
        exponents = [random.choice((0, degree, random.randint(0, degree))) for degree in degrees]
        exponents[main] = int(term == 0)
        return tuple(exponents)

    return lowered(len(degrees), {monomial(term): coefficient(random, bits) for term in range(terms)})


def unimodular(random: Random, count: int, reach: int) -> Matrix:
    """A matrix of determinant ±1 whose entries are at most `reach`, and often near it."""
    rows = [[random.choice((-1, 1)) * (i == j) for j in range(count)] for i in random.sample(range(count), count)]
    for _ in range(random.randint(1, 4 * count) if count > 1 else 0):
        row, other = random.sample(rows, 2)
        if room := (reach - max(map(abs, row))) // max(map(abs, other)):
            times = random.choice((-1, 1)) * random.choice((random.randint(1, room), spread(random, 1, room)))
            row[:] = (a + times * b for a, b in zip(row, other, strict=True))
    return rows


def image(planted: Planted, matrix: Matrix) -> Planted:
    """The factors with their exponents, padded with zeros, times a unimodular matrix. Monomials are left out."""

    def moved(factor: Poly) -> Poly:
        terms = {tuple(sum(map(operator.mul, row, monomial)) for row in matrix): c for monomial, c in factor.terms()}
        return lowered(len(matrix), terms)

    return [(moved(factor), multiplicity) for factor, multiplicity in planted]


def degrees(planted: Planted) -> list[int]:
    """Those of the product, in each variable."""
    each = ([multiplicity * int(degree) for degree in factor.degrees()] for factor, multiplicity in planted)
    return [sum(column) for column in zip(*each, strict=True)]


def expand(planted: Planted, most_terms: int) -> Poly:
    f = planted[0][0] ** 0
    for factor, multiplicity in planted:
        for part in [factor**multiplicity] if len(factor) == 1 else [factor] * multiplicity:
            f *= part
            if len(f) > most_terms:
                raise Unfit
    return f


def primitive(f: Poly) -> Poly:
    """The multiple of `f` with coprime integer coefficients, the first of them positive."""
    monic = f / f.leading_coefficient()
    return monic * math.lcm(*(int(c.q) for c in monic.coeffs()))


def fault(f: Poly, planted: Planted, answer: Answer) -> str | None:
    """What is wrong with an answer for `f`, the product of `planted`."""
    expected: Counter[str] = Counter()
    constant = f.leading_coefficient()
    for factor, multiplicity in planted:
        if not factor.is_constant():
            factor = primitive(factor)
            expected[str(factor)] += int(multiplicity)
            constant /= factor.leading_coefficient() ** multiplicity
    found = [
        (str(flint.fmpq_mpoly(part["polynomial"], f.context())), part["multiplicity"]) for part in answer["factors"]
    ]
    if sorted(found) != sorted(expected.items()):
        return f"WRONG: {len(found)} factors, which are not the {len(expected)} planted"
    return None if flint.fmpq(answer["constant"]) == constant else "WRONG: the constant"
