"""Polynomials in two variables with wide coefficients: resultants, discriminants, iterates and Gram determinants."""

import itertools
import math

import flint

from algebra import Poly, named
from further.batches import Univariate, batch, integral
from real import periodic


def j_series(length: int) -> Univariate:
    """The first terms of q·j(q), for Klein's invariant j = E₄³/Δ."""
    weights = (240 * sum(d**3 for d in range(1, n + 1) if n % d == 0) for n in range(1, length))
    series: Univariate = flint.fmpz_poly([1, *weights]) ** 3
    partitions: Univariate = flint.fmpz_poly([flint.fmpz(n).partitions_p() for n in range(length)])
    return series.mul_low(partitions.pow_trunc(24, length), length)


def modular(prime: int, x: Poly, y: Poly) -> Poly:
    """The classical modular polynomial: the one relation of degree p + 1 in each of j(q) and j(qᵖ), for p prime."""
    degree = prime + 1
    length = 2 * degree**2 + 1  # A function with no more than 2(p + 1)² poles that vanishes to this order is zero.
    j = j_series(length)
    monomials = list(itertools.product(range(degree + 1), repeat=2))
    columns = []
    for a, b in monomials:
        series = j.pow_trunc(a, length).mul_low(j.pow_trunc(b, length).inflate(prime), length)
        columns.append(series.left_shift(degree**2 - a - prime * b))
    kernel, _ = flint.fmpz_mat([[column[k] for column in columns] for k in range(length)]).nullspace()
    f: Poly = sum(kernel[row, 0] * x**a * y**b for row, (a, b) in enumerate(monomials))
    return f / kernel[monomials.index((degree, 0)), 0]


def isogeny_chains() -> list[Poly]:
    """The relations between the j-invariants of two elliptic curves that two isogenies of degree 2, 3 or 5 join."""
    x, y, z = named(*"xyz").gens()
    steps = [modular(prime, x, z) for prime in (2, 3, 5)]
    chains = itertools.combinations_with_replacement(steps, 2)
    return batch(first.resultant(second.compose(y, y, z), "z") for first, second in chains)


def bezier_bisector(degree: int) -> Poly:
    """It vanishes at the points from which two normals to a Bézier curve P are equally long.

    The discriminant in t of |P(t) − (x, y)|² − r is the curve's offset at the distance √r. This is the offset's
    discriminant in r, which holds the curve's bisector squared and its evolute cubed.
    """
    x, y, t, r = named(*"xytr").gens()
    controls = [(0, 0), (37, 112), (155, 141), (208, 19), (301, -64)]
    weights = [math.comb(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1)]
    across, up = (sum(weight * controls[k][axis] for k, weight in enumerate(weights)) for axis in (0, 1))
    offset = ((across - x) ** 2 + (up - y) ** 2 - r).discriminant("t")
    return integral((offset / offset.leading_coefficient()).discriminant("r"))


def level_crossings(spin: int) -> Poly:
    """The discriminant of the characteristic polynomial of Jz² + x·Jx² + y·Jz, for a whole spin.

    It vanishes where two levels of this Lipkin–Meshkov–Glick model meet. Jx is made rational by a diagonal similarity.
    """
    x, y, energy = named("x", "y", "energy").gens()

    def ladder(m: int) -> int:
        return spin * (spin + 1) - m * (m + 1)  # The square of the matrix element of J₊ from m to m + 1.

    def block(lowest: int) -> Poly:
        """The states with m of one parity make a tridiagonal block."""
        previous, current = 0 * x, x**0
        for m in range(lowest, spin + 1, 2):
            diagonal = m * m + x * (ladder(m) + ladder(m - 1)) / 4 + y * m
            coupling = x**2 * ladder(m - 1) * ladder(m - 2) / 16
            previous, current = current, (energy - diagonal) * current - coupling * previous
        return current

    even, odd = block(-spin), block(1 - spin)
    return integral(even.discriminant("energy") * odd.discriminant("energy") * even.resultant(odd, "energy") ** 2)


def logistic_preperiodic(tail: int, period: int) -> Poly:
    """It vanishes at the x that the logistic map r·x·(1 − x) sends into a cycle of this period within `tail` steps."""

    def iterate(steps: int) -> Poly:
        return periodic(steps, lambda x, r: r * x * (1 - x), "r")

    return iterate(tail + period) - iterate(tail)


def neveu_schwarz(level: int) -> Poly:
    """The Kac determinant of the Neveu–Schwarz algebra at a whole level, in the weight h and the central charge c.

    With c = 15/2 − 3(t + 1/t), it vanishes at h = ((r² − 1)t + (s² − 1)/t)/8 + (1 − rs)/4, for r − s even.
    """
    h, c = named("h", "c").gens()
    t_plus_inverse = (15 - 2 * c) / 6
    states = [1] + [0] * (2 * level)  # The dimension of the Verma module, at each multiple of ½.
    for mode in range(1, 2 * level + 1):
        places = range(mode, 2 * level + 1)
        for place in reversed(places) if mode % 2 else places:  # A fermionic mode is used at most once.
            states[place] += states[place - mode]

    def curve(r: int, s: int) -> Poly:
        """The factor for (r, s) and (s, r) together."""
        a, b = r * r - 1, s * s - 1
        weight = 8 * h + 2 * (r * s - 1)
        if r == s:
            return weight - a * t_plus_inverse
        return weight**2 - (a + b) * t_plus_inverse * weight + (a - b) ** 2 + a * b * t_plus_inverse**2

    pairs = ((r, s) for r in range(1, 2 * level + 1) for s in range(r, 2 * level // r + 1, 2))
    return integral(math.prod(curve(r, s) ** states[2 * level - r * s] for r, s in pairs))
