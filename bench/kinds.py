"""The soak's small inputs, of the kinds that trouble factorizers. Every method serves them.

A kind takes a generator, a number of variables and a size, and gives the factors to plant.
"""

import itertools
import math
from collections.abc import Callable
from random import Random
from typing import TypeAlias

from algebra import (
    Poly,
    box,
    chebyshev,
    coefficient,
    dense,
    determinant,
    norm,
    on_support,
    ring,
    scattered,
    simplex,
    sparse,
    swinnerton_dyer,
)
from planted import Planted, Unfit, expand, image, raised, split, unimodular

Kind: TypeAlias = Callable[[Random, int, int], Planted]

# Those of 32-bit and 64-bit words, of doubles and their halves, and of the primes that fit in each.
WIDTHS = (15, 16, 24, 25, 26, 27, 30, 31, 32, 33, 49, 50, 51, 52, 53, 54, 59, 60, 61, 62, 63, 64, 65)
WIDTHS_OF_PAIRS = (99, 100, 104, 106, 119, 120, 126, 127, 128, 129, 191, 192, 256, 300)


def piece(random: Random, count: int, size: int) -> Poly:
    """A likely irreducible factor. Small coefficients are favoured, as they make coincidences."""
    bits = random.choice((0, 0, 1, 2, 3, 7, 7, 14))
    degree = random.randint(1, size)
    shape = random.random()
    if count <= 3 and shape < 0.35:
        return dense(random, degree, bits, count)
    if count <= 2 and shape < 0.5:
        return box(random, degree, *[random.randint(1, size)] * (count - 1), bits=bits)
    f = sparse(random, random.randint(2, 7), degree, bits, count)
    return f if shape < 0.8 else f - f(*[0] * count) + random.choice(ring(count).gens()) ** degree


def without(random: Random, f: Poly) -> Poly:
    """`f` with one variable set to a number; never zero."""
    return f.subs({random.choice(f.context().names()): coefficient(random, 1)}) or f


def plain(random: Random, count: int, size: int) -> Planted:
    return split(*(piece(random, count, size) for _ in range(random.randint(1, 3))))


def several(random: Random, count: int, size: int) -> Planted:
    return split(*(piece(random, count, min(2, size)) for _ in range(random.randint(3, size + 3) if count < 3 else 4)))


def repeated(random: Random, count: int, size: int) -> Planted:
    pieces = (split(piece(random, count, (size + 1) // 2)) for _ in range(3))
    return [factor for each in pieces for factor in raised(each, random.randint(1, 4 if count < 3 else 2))]


def contents(random: Random, count: int, size: int) -> Planted:
    monomial = math.prod(variable ** random.randint(0, 2) for variable in ring(count).gens())
    free = (without(random, piece(random, count, size)) for _ in range(2))
    return split(coefficient(random) * monomial, *free, piece(random, count, size))


def leading(random: Random, count: int, size: int) -> Planted:
    """Leading coefficients that are polynomials with a common factor, and vanish at small integers."""
    main, other = random.choices(ring(count).gens(), k=2)
    shared = other * (other - 1) * (other + 1) if size > 2 else other
    heads = (shared * without(random, piece(random, count, 1)) * main ** random.randint(1, size) for _ in range(2))
    return split(*(head + piece(random, count, 2) for head in heads))


def inflated(random: Random, count: int, size: int) -> Planted:
    """A polynomial in powers of the variables, which splits further than the one it came from."""
    f, variables = piece(random, count, (size + 1) // 2), ring(count).gens()
    powers = [variable ** random.randint(1, 3) for variable in variables]
    return split(f.compose(*powers), f.compose(-powers[0], *powers[1:]))


def homogeneous(random: Random, count: int, size: int) -> Planted:
    def form(degree: int) -> Poly:
        support = [(*monomial, degree - sum(monomial)) for monomial in simplex(degree, count - 1)]
        return on_support(random, random.sample(support, min(len(support), 6)), 2)

    return split(*(form(random.randint(1, min(size, 4))) for _ in range(random.randint(1, 3))))


def multihomogeneous(random: Random, count: int, size: int) -> Planted:
    """Homogeneous in each of several groups of variables."""
    count = max(count, random.randint(4, 8))
    order, parts = random.sample(range(count), count), random.randint(2, count // 2)

    def form() -> Poly:
        shares = [(order[k::parts], random.randint(0, min(size, 3))) for k in range(parts)]
        draws = ([v for group, degree in shares for v in random.choices(group, k=degree)] for _ in range(size + 2))
        return on_support(random, [tuple(map(units.count, range(count))) for units in draws], 2)

    return split(*(form() for _ in range(random.randint(2, 4))))


def binomial(random: Random, count: int, size: int) -> Planted:
    (t,), power = ring(1).gens(), random.randint(1, 3 * size)
    a, b = (random.choice((1, 1, 1, -1, 4, -4, 27)) * random.choice((1, 1, 2, 3)) ** power for _ in range(2))
    return image(split(a * t ** (power * random.randint(1, 2)) - b), unimodular(random, count, 3))


def norms(random: Random, count: int, size: int) -> Planted:
    count = min(count, 3)
    degree = random.randint(1, max(1, min(8, size // count)))
    return split(*(norm(random, random.randint(2, 4), degree, 1, count) for _ in range(random.randint(1, 2))))


def composition(random: Random, count: int, size: int) -> Planted:
    """g(p) ± g(q), which p ± q often divides."""
    p, q = (piece(random, count, (size + 2) // 3) for _ in range(2))
    degree = random.randint(2, 6 if count < 3 else 3)
    if random.random() < 0.4:
        outer = chebyshev(degree, ring(2).gen(0)) + random.choice((1, -1)) * chebyshev(degree, ring(2).gen(1))
    else:
        g = dense(random, degree, 2, 1)
        outer = g.compose(ring(2).gen(0)) - g.compose(ring(2).gen(1))
    return [part for factor, power in split(outer) for part in raised(split(factor.compose(p, q)), power)]


def oversplit(random: Random, count: int, size: int) -> Planted:
    """Factors whose fibres split at every small integer."""
    y = ring(count).gens()[-1]

    def factor() -> Poly:
        reach = random.randint(0, size // 2)
        vanishing = math.prod(y - k for k in range(-reach, reach + 1))
        return piece(random, count, 1) * piece(random, count, 2) + vanishing * coefficient(random, 1)

    return split(*(factor() for _ in range(random.randint(1, 2))))


def radicals(random: Random, count: int, size: int) -> Planted:
    """Factors that split modulo every prime, or whose fibres do: products of x ± √a ± √b …, and cyclotomic ones."""

    def factor() -> Poly:
        inner = piece(random, count, 1) if count < 4 else scattered(random, count, range(count), 3, 1, 1)
        if random.random() < 0.3:
            return random.choice((inner**4 + 1, inner**4 - inner**2 + 1, inner**8 + 1))
        under = random.choice((ring(count).gens()[-1], ring(count).constant(random.randint(1, 30))))
        return swinnerton_dyer(random.randint(1, min(4, size))).compose(inner, under)

    return split(*(factor() for _ in range(random.randint(1, 2))))


def close(random: Random, count: int, size: int) -> Planted:
    f = piece(random, count, size) * 2 ** random.choice((0, 10, 30, 60))
    return split(f + coefficient(random, 1), f + piece(random, count, 1))


def wide(random: Random, count: int, size: int) -> Planted:
    """Coefficients of the factors, or of their product, on either side of a width. Like signs make the sums largest."""
    width, signs = random.choice(WIDTHS + WIDTHS_OF_PAIRS), random.choice(((1,), (1, -1)))
    share = random.randint(0, width)
    widths = random.choice(((width, random.choice(WIDTHS)), (width, 2), (share, max(0, width - share - size % 4))))

    def value(bits: int) -> int:
        edge = (1 << bits) + random.randint(-2, 1)
        return random.choice(signs) * max(1, random.choice((edge, edge, random.getrandbits(bits))))

    return split(*(ring(count).from_dict({m: value(b) for m in piece(random, count, size).monoms()}) for b in widths))


def rational(random: Random, count: int, size: int) -> Planted:
    """Scaled and shifted variables, with fractions. An invertible affine map keeps a factor irreducible."""
    shift = 0 if count > 3 else random.randint(-20, 20)
    images = [v * coefficient(random, 4) / coefficient(random, 4) + shift for v in ring(count).gens()]
    return [(f.compose(*images) / coefficient(random), power) for f, power in plain(random, count, (size + 1) // 2)]


def spoiled(random: Random, count: int, size: int) -> Planted:
    """A product with one term changed."""
    f = expand(plain(random, count, size), 600)
    return split(f + f.context().from_dict({random.choice(f.monoms()): 1}))


def missing(random: Random, count: int, size: int) -> Planted:
    """Each factor holds some of the variables."""
    count = max(count, random.randint(3, 8))
    subsets = (random.sample(range(count), random.randint(1, count - 1)) for _ in range(random.randint(2, 6)))
    return split(*(scattered(random, count, own, random.randint(2, 5), min(size, 4), 2) for own in subsets))


def symmetric(random: Random, count: int, size: int) -> Planted:
    """Images of one factor under permutations and changes of sign, which coincide at small points."""
    count = min(6, max(2, count))
    variables = ring(count).gens()
    x, y = variables[:2]
    seeds = (x - y, x + y, x * y - 1, x - y + 1, x * x - y, sum(variables), sum(v * v for v in variables[1:]) - x)
    f: Poly = random.choice((*seeds, piece(random, count, 1)))
    signs = random.choice(((1,), (1, -1)))
    orbit = (f.compose(*(random.choice(signs) * v for v in random.sample(variables, count))) for _ in range(4 * size))
    return split(*{str(g): g for g in orbit}.values())


def determinants(random: Random, count: int, size: int) -> Planted:
    """Of circulant, Toeplitz, Hankel, skew, Vandermonde and dyadic matrices, whose entries may repeat or be numbers."""
    order = random.randint(2, min(5, size + 2))
    variables = ring(max(count, order)).gens()
    entries = [*variables, *(random.choice(variables) * random.randint(-1, 1) + random.randint(0, 1) for _ in range(9))]
    patterns: list[Callable[[int, int], Poly]] = [
        lambda i, j: entries[(i - j) % order],
        lambda i, j: entries[abs(i - j)],
        lambda i, j: entries[i + j],
        lambda i, j: ((i < j) - (i > j)) * entries[i + j - 1],
        lambda i, j: entries[i] ** (j + (size % 3) * (j == order - 1)),
        lambda i, j: entries[i ^ j],
    ]
    pattern = random.choice(patterns)
    return split(determinant([[pattern(i, j) for j in range(order)] for i in range(order)]))


def cancelling(random: Random, count: int, size: int) -> Planted:
    """Factors that are longer than their product."""
    variables = ring(count).gens()
    if random.random() < 0.5:
        f = piece(random, count, size)
        return split(f, f.compose(*(random.choice((-1, -1, 1)) * v for v in variables)))
    if count > 4:
        raise Unfit
    powers = [random.randint(2, size + 2) for _ in variables]
    sums = [sum(v**k for k in range(power)) for v, power in zip(variables, powers, strict=True)]
    ends, (a, b) = math.prod(v - 1 for v in variables), random.choices((0, 1, -1, 2), k=2)
    return split(math.prod(sums) + a, ends + b)


def quadratic(random: Random, count: int, size: int) -> Planted:
    """Squares, and quadratics in one variable whose discriminants are squares, or just fail to be."""
    main = random.choice(ring(count).gens())
    a, b, c, d = (piece(random, count, (size + 1) // 2).subs({str(main): 1}) for _ in range(4))
    first, shape = a * main + b, random.randrange(5)
    if shape == 0:
        return raised(split(random.choice((first, piece(random, count, size)))), 2)
    if shape == 1:
        return split(first**2 - random.choice((-1, 2, 3, -4, 1 + 2**64, c)) * d**2)
    if shape == 2:
        return split(first * (c * main + d) + 1)
    return split(first, a * main - b if shape == 3 else c * main + d)


def lopsided(random: Random, count: int, size: int) -> Planted:
    """Factors of low degree in a variable, whose first and last coefficients in it are long polynomials."""
    count = max(2, count)
    main = random.randrange(count)
    others, x = [v for v in range(count) if v != main], ring(count).gen(main)
    pool = [scattered(random, count, others, random.randint(3, 4 + 3 * size), size, 2) for _ in range(3)]
    ends = itertools.islice(itertools.permutations(pool), random.randint(2, 3))
    return split(*(a * x ** random.randint(1, 3) + random.choice((1, b, b + x * c)) for a, b, c in ends))


SMALL: list[Kind] = [
    *(plain, several, repeated, contents, leading, inflated, homogeneous, multihomogeneous, binomial, norms),
    *(composition, oversplit, radicals, close, wide, rational, spoiled, missing, symmetric, determinants),
    *(cancelling, quadratic, lopsided),
]
