"""The soak's inputs at the edges: of the exponents, the counts of factors and variables, the primes and the size.

The manual promises huge exponents only where the structure removes them, so each such input has that structure.
"""

import itertools
import math
from functools import cache
from random import Random

import flint

import kinds
from algebra import Poly, coefficient, dense, ring, scattered, sparse, spread
from kinds import Kind, piece
from planted import Matrix, Planted, Unfit, degrees, image, linear, lowered, raised, split, unimodular

EXPONENT = 2**31 - 1
EXPONENT_WIDTHS = (4, 7, 8, 11, 15, 16, 20, 21, 22, 24, 28, 30, 31, 31)
PRIME_WIDTHS = (8, 15, 16, 20, 22, 23, 24, 25, 26, 28, 30, 31, 32, 49, 50, 50, 50, 52, 59, 60, 60, 60, 61, 62, 63, 64)


def reach(random: Random, degree: int) -> int:
    """A bound on a matrix's entries that takes a polynomial of this degree to about a power of two."""
    return max(2, 2 ** random.choice(EXPONENT_WIDTHS) // max(1, degree))


def sheared(random: Random, count: int, size: int) -> Planted:
    """A small product under one unimodular map, perhaps into more variables."""
    kind = random.choice((kinds.plain, kinds.plain, kinds.inflated, kinds.repeated, kinds.binomial, kinds.spoiled))
    small = kind(random, min(count, 4), min(size, 4))
    return image(small, unimodular(random, max(2, count + random.randint(0, 1)), reach(random, max(degrees(small)))))


def lattices(random: Random, count: int, size: int) -> Planted:
    """Factors in independent directions, each under a map of its own, so that the product's lattice has a huge index."""
    count = max(2, count)
    bound = reach(random, 2)
    planted: Planted = []
    directions: Matrix = []
    while len(directions) < min(count, 5):
        rank = random.randint(1, min(2, count - len(directions)))
        matrix = unimodular(random, count, bound)
        planted += image(split(piece(random, rank, random.choice((1, 1, min(size, 3))))), matrix)
        directions += [[row[k] for row in matrix] for k in range(rank)]
    if flint.fmpz_mat(directions).rank() < len(directions):
        raise Unfit
    return planted


def segments(random: Random, count: int, size: int) -> Planted:
    """Binomials in independent directions. One whose exponents are coprime has a primitive segment as its polytope."""
    count, bound = max(2, count), reach(random, 2)

    def step() -> int:
        return random.choice((-1, 1)) * random.choice((1, spread(random, 1, bound), *[random.randint(1, bound)] * 3))

    directions = [[step() for _ in range(count)] for _ in range(random.randint(2, min(count, size + 1)))]
    a, b = directions[0][:2]
    if random.random() < 0.4 and math.gcd(a, b) == 1:
        # The lattice's index is a power of two, so a product that wraps round a word still divides by it exactly.
        index = 2 ** max(0, (max(abs(a), abs(b)) * bound).bit_length() - random.randint(1, 3))
        d = index * pow(a, -1, b) % b + index // (2 * a * b) * b
        directions[1][:2] = (a * d - index) // b, d
    if any(math.gcd(*row) > 1 for row in directions) or flint.fmpz_mat(directions).rank() < len(directions):
        raise Unfit
    return [(lowered(count, {(0,) * count: coefficient(random, size - 1), tuple(row): 1}), 1) for row in directions]


def limit(random: Random, count: int, size: int) -> Planted:
    """A degree of exactly 2³¹ − 1, or next to a lower power of two."""
    count = max(2, count)
    top = min(EXPONENT, 2 ** random.choice(EXPONENT_WIDTHS) + random.randint(-1, 1))
    x, y = random.sample(ring(count).gens(), 2)
    shape, other = random.randrange(4), spread(random, 1, top)
    if shape == 0:
        return [(linear(random, [top] * count, random.randint(2, 6)), 1)]
    if shape == 1:
        # A segment or a triangle with coprime sides is no Minkowski sum.
        if math.gcd(top, other) > 1:
            raise Unfit
        return [(coefficient(random) * x**top + coefficient(random) * y**other + random.randint(0, 1), 1)]
    if shape == 2:
        return [(x**other * y + coefficient(random, 1), 1), (x ** (top - other) + coefficient(random, 1) * y, 1)]
    planted = random.choice((kinds.plain, sheared))(random, count, size)
    variables = planted[0][0].context().gens()
    return planted + [(v, top - degree) for v, degree in zip(variables, degrees(planted), strict=True) if degree < top]


def packed(random: Random, count: int, size: int) -> Planted:
    """Exponents that together need about as many bits as a word holds."""
    bits = random.choice(kinds.WIDTHS[6:] + (63, 64, 65) * 3 + (126, 127, 128, 129) * 2)
    count = random.randint(-(-bits // 5), min(40, bits // 2))
    tops = [2 ** (bits // count + (k < bits % count)) - random.choice((1, 1, 1, 1, 1, 0)) for k in range(count)]
    first = linear(random, [top // 2 for top in tops], size + 2)
    rest = [top - int(degree) for top, degree in zip(tops, first.degrees(), strict=True)]
    # A corner term gives the second factor, and so the product, its full degree in every variable.
    second = dict(linear(random, rest, size + 2).terms())
    main = next(k for k in range(count) if sorted(monomial[k] for monomial in second)[-2:] == [0, 1])
    second[tuple(degree * (k != main) for k, degree in enumerate(rest))] = coefficient(random)
    return [(first, 1), (lowered(count, second), 1)]


def crowd(random: Random, count: int, size: int) -> Planted:
    """Ten to twenty small factors."""
    factors = random.randint(10, 20)
    if random.random() < 0.05:
        t, *others = ring(random.randint(11, 13)).gens()
        return split(*(t * v ** random.randint(1, 2) + coefficient(random, size % 2) for v in others))
    count = min(count, 6)
    terms, degree = (4, 2) if count < 3 else (3, 1) if count < 5 else (2, 1)
    pieces: dict[str, Poly] = {}
    while len(pieces) < factors:
        f = scattered(random, count, range(count), random.randint(2, terms), random.randint(1, degree), size % 4 + 1)
        if len(f) > 1:
            pieces[str(f)] = f
    return split(*pieces.values())


def powers(random: Random, count: int, size: int) -> Planted:
    """High multiplicities."""
    count = min(count, 5)
    highest = (200, 40, 16, 12, 10)[count - 1]
    pieces = (scattered(random, count, range(count), 3, min(size, 3), 2) for _ in range(random.randint(1, 4)))
    return [factor for each in pieces for factor in raised(split(each), spread(random, 1, highest))]


def variables(random: Random, count: int, size: int) -> Planted:
    """Nine to forty variables."""
    count = random.randint(9, 40)
    planted: Planted = []
    for _ in range(random.randint(1, 4)):
        own = random.sample(range(count), random.choice((count, random.randint(1, count))))
        f = scattered(random, count, own, random.randint(2, 12), random.randint(1, size + 2), 3)
        planted += raised(split(f), random.choice((1, 1, 1, 1, 2)))
    return planted


def gaps(random: Random, count: int, size: int) -> Planted:
    """A few terms of high degree, with no structure."""
    count = max(2, count)
    degree = spread(random, 8, 400 // count)
    return [(linear(random, [degree] * count, random.randint(2, 5)), 1) for _ in range(random.randint(2, 3))]


@cache
def top_primes(bits: int, step: int) -> list[int]:
    """The largest primes below 2^bits that are 1 modulo `step`."""
    candidates = range(2**bits - step + 1, 2, -step)
    return list(itertools.islice((n for n in candidates if flint.fmpz(n).is_prime()), 24))


def primes(random: Random, count: int, size: int) -> Planted:
    """Terms that vanish, and factors that coincide, modulo the first primes that a modular method would try."""
    size, bits = min(size, 4), random.choice(PRIME_WIDTHS)
    if random.random() < 0.25:
        count, size = min(count, 2), min(size, 3)
        modulus = int(flint.fmpz.primorial_ui(2 ** spread(random, 3, 16 if count == 1 else 11)))
    else:
        step = 2 ** random.choice((1, 1, 1, 20, 24, 32)) if bits > 40 else 2
        modulus = math.prod(top_primes(bits, step)[: spread(random, 1, 24)])
    f, g, h = (piece(random, count, size) for _ in range(3))
    if not (f and g):
        raise Unfit

    def marked(f: Poly, term: int) -> Poly:
        return f + (modulus - 1) * ring(count).from_dict({f.monomial(term): f.coefficient(term)})

    shapes = (
        (marked(f, 0), g),
        (marked(f, 0), marked(g, 0)),
        (marked(f, random.randrange(len(f))), marked(g, len(g) - 1)),
        (f, f + modulus * h),
        (f * g + modulus * h,),
        (f * f + modulus * h, g),
        (f * modulus + 1, g, g),
    )
    return split(*random.choice(shapes))


def large(random: Random, count: int, size: int) -> Planted:
    """Long enough for transforms and threads."""
    count, bits = min(count, 6), random.choice((1, 7, 7, 20, 26, 31, 50, 64))
    if count > 2 and random.random() < 0.5:
        return split(*(sparse(random, random.randint(40, 170), 30 // count, bits, count) for _ in range(2)))
    degree = (250, 70, 18, 9, 7, 5)[count - 1]
    return split(*(dense(random, random.randint(degree // 2, degree), bits, count) for _ in range(2)))


EXTREME: list[Kind] = [sheared, lattices, segments, limit, packed, crowd, powers, variables, gaps, primes, large]
