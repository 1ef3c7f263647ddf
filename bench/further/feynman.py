"""Polynomials from Feynman integrals: coefficients of reductions, Gram and Cayley minors, and Symanzik polynomials."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from algebra import Poly, determinant, named, numbered
from further.batches import batch

Matrix: TypeAlias = Sequence[Sequence[Poly]]
Powers: TypeAlias = tuple[int, ...]  # An integral, given by the power of each of its propagators.


@dataclass(frozen=True)
class Fraction:
    """A rational function in lowest terms, with a monic denominator."""

    numerator: Poly
    denominator: Poly

    @staticmethod
    def reduced(numerator: Poly, denominator: Poly) -> "Fraction":
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        return Fraction(numerator / common, denominator / common)

    def __add__(self, other: "Fraction") -> "Fraction":
        common = self.denominator.gcd(other.denominator)
        left, right = other.denominator / common, self.denominator / common
        return Fraction.reduced(self.numerator * left + other.numerator * right, self.denominator * left)

    def __mul__(self, other: "Fraction") -> "Fraction":
        return Fraction.reduced(self.numerator * other.numerator, self.denominator * other.denominator)


def minor(matrix: Matrix, rows: Sequence[int], columns: Sequence[int]) -> Poly:
    if not rows:
        return matrix[0][0].context().constant(1)
    return determinant([[matrix[row][column] for column in columns] for row in rows])


def cayley_matrix(masses: Sequence[Poly], distances: dict[tuple[int, int], Poly]) -> Matrix:
    """That of a one-loop graph, from the squared masses, and the squared momenta that enter between two propagators."""
    indices = range(len(masses))
    return [[masses[i] + masses[j] - distances.get((min(i, j), max(i, j)), 0) for j in indices] for i in indices]


def shifted(powers: Powers, propagator: int, step: int) -> Powers:
    return tuple(power + step * (index == propagator) for index, power in enumerate(powers))


def reductions(cayley: Matrix, dimension: Poly, dots: int) -> list[Fraction]:
    """The coefficients of the master integrals in each one-loop integral whose powers exceed 1 by up to `dots` in all.

    With Y the Cayley matrix, and j⁺ and k⁻ raising and lowering a power ν, integration by parts (IBP) gives
    Σⱼ Yₖⱼ νⱼ j⁺ = Σⱼ νⱼ − d + Σⱼ νⱼ j⁺k⁻ for each propagator k. Inverting Y lowers the sum of the powers by one.
    """
    one = dimension**0

    @cache
    def inverse(present: tuple[int, ...], j: int, k: int) -> Fraction:
        cofactor = minor(cayley, [i for i in present if i != j], [i for i in present if i != k])
        sign = (-1) ** (present.index(j) + present.index(k))
        return Fraction.reduced(sign * cofactor, minor(cayley, present, present))

    @cache
    def in_masters(powers: Powers) -> dict[Powers, Fraction]:
        if max(powers) <= 1:
            return {powers: Fraction(one, one)}
        highest = powers.index(max(powers))
        seed = shifted(powers, highest, -1)
        present = tuple(j for j, power in enumerate(seed) if power)
        total: dict[Powers, Fraction] = {}
        for k in present:
            terms = [(seed, sum(seed) + seed[k] - dimension)]
            terms += [(shifted(shifted(seed, j, 1), k, -1), seed[j] * one) for j in present if j != k]
            for integral, weight in terms:
                scale = inverse(present, highest, k) * Fraction(weight / seed[highest], one)
                for master, coefficient in in_masters(integral).items():
                    term = scale * coefficient
                    total[master] = total[master] + term if master in total else term
        return total

    integrals = itertools.product(range(1, dots + 2), repeat=len(cayley))
    wanted = (powers for powers in integrals if sum(powers) <= len(cayley) + dots)
    return [coefficient for powers in wanted for coefficient in in_masters(powers).values()]


@cache
def box_coefficients() -> list[Fraction]:
    """The box whose propagators have mass 1, and whose legs have the squared masses m, 1, 1 and 1."""
    d, s, t, m = named(*"dstm").gens()
    one = d**0
    distances = {(0, 1): m, (1, 2): one, (2, 3): one, (0, 3): one, (0, 2): s, (1, 3): t}
    return reductions(cayley_matrix([one] * 4, distances), d, 2)


def box_numerators() -> list[Poly]:
    """Those of the coefficients in the reduction of a massive box, in the dimension and three invariants."""
    return batch(coefficient.numerator for coefficient in box_coefficients())


def box_denominators() -> list[Poly]:
    """Those of the same coefficients: products of powers of the box's Landau singularities."""
    return batch(coefficient.denominator for coefficient in box_coefficients())


def vertex_entries() -> list[Poly]:
    """Numerators and denominators in the reduction of a vertex with two legs on shell, at the dimension 4 − 2e.

    Two propagators have mass 1, and the one exchanged has mass y. The third leg's squared momentum is −(1 − x)²/x,
    the usual change of variable that makes the threshold's square root rational.
    """
    e, x, y = named(*"exy").gens()
    # Every scale is multiplied by x, to keep the matrix polynomial.
    cayley = cayley_matrix([x, x, x * y**2], {(0, 1): -((1 - x) ** 2), (0, 2): x, (1, 2): x})
    return batch(part for each in reductions(cayley, 4 - 2 * e, 5) for part in (each.numerator, each.denominator))


def hexagon_minors() -> list[Poly]:
    """The minors of the bordered Cayley matrix of the massless hexagon with one massive leg.

    They are principal, or have one row and one column apart. The letters of its differential equation are made of them.
    """
    pairs = [(i, j) for i, j in itertools.combinations(range(6), 2) if j > i + 1]
    context = named(*(f"s{i}{j}" for i, j in pairs))
    zero, one = context.constant(0), context.constant(1)
    cayley = cayley_matrix([zero] * 6, dict(zip(pairs, context.gens(), strict=True)))
    bordered = [*([*row, one] for row in cayley), [*[one] * 6, zero]]
    subsets = (subset for size in range(3, 8) for subset in itertools.combinations(range(7), size))
    pairs_of_subsets = itertools.combinations_with_replacement(subsets, 2)
    close = ((a, b) for a, b in pairs_of_subsets if len(a) == len(b) and len({*a} - {*b}) <= 1)
    return batch(minor(bordered, rows, columns) for rows, columns in close)


def forest_labels(vertices: int, edges: Sequence[tuple[int, int]]) -> list[int] | None:
    """For each vertex, a label of its tree; or None if the edges hold a cycle."""
    labels = list(range(vertices))
    for a, b in edges:
        if labels[a] == labels[b]:
            return None
        labels = [labels[a] if label == labels[b] else label for label in labels]
    return labels


def tennis_court() -> list[Poly]:
    """Both Symanzik polynomials of the massless three-loop tennis court, with up to four edges contracted."""
    vertices = 8  # The first four have the legs.
    edges = [(0, 1), (1, 4), (4, 2), (2, 5), (5, 3), (3, 6), (6, 0), (4, 7), (7, 6), (7, 5)]
    context = numbered("x", len(edges)).append_gens("s", "t")
    *x, s, t = context.gens()
    channels = {(0, 1): s, (0, 2): -s - t, (0, 3): t}
    first = second = context.constant(0)
    for size in (vertices - 1, vertices - 2):
        for kept in itertools.combinations(range(len(edges)), size):
            if labels := forest_labels(vertices, [edges[index] for index in kept]):
                removed = math.prod(variable for index, variable in enumerate(x) if index not in kept)
                legs = tuple(leg for leg in range(4) if labels[leg] == labels[0])
                first += removed * (size == vertices - 1)
                second -= removed * (channels.get((0, legs[1]), 0) if len(legs) == 2 else 0)
    contractions = (chosen for count in range(5) for chosen in itertools.combinations(range(len(edges)), count))
    return batch(f.subs(dict.fromkeys(chosen, 0)) for chosen in contractions for f in (first, second))
