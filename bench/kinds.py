"""The soak's inputs: small random polynomials of the kinds that trouble factorizers."""

import math
from collections.abc import Callable
from random import Random

from algebra import Poly, box, chebyshev, coefficient, dense, norm, on_support, ring, simplex, sparse, swinnerton_dyer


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


def plain(random: Random, count: int, size: int) -> Poly:
    return math.prod(piece(random, count, size) for _ in range(random.randint(1, 3)))


def many_factors(random: Random, count: int, size: int) -> Poly:
    return math.prod(piece(random, count, min(2, size)) for _ in range(random.randint(3, size + 3) if count < 3 else 4))


def repeated(random: Random, count: int, size: int) -> Poly:
    highest = 4 if count < 3 else 2
    return math.prod(piece(random, count, (size + 1) // 2) ** random.randint(1, highest) for _ in range(3))


def without(random: Random, f: Poly) -> Poly:
    """`f` with one variable set to a number; never zero."""
    return f.subs({random.choice(f.context().names()): coefficient(random, 1)}) or f


def contents(random: Random, count: int, size: int) -> Poly:
    monomial = math.prod(variable ** random.randint(0, 2) for variable in ring(count).gens())
    free = math.prod(without(random, piece(random, count, size)) for _ in range(2))
    return coefficient(random) * monomial * free * piece(random, count, size)


def leading(random: Random, count: int, size: int) -> Poly:
    """Leading coefficients that are polynomials with a common factor, and vanish at small integers."""
    main, other = random.choices(ring(count).gens(), k=2)
    shared = other * (other - 1) * (other + 1) if size > 2 else other
    return math.prod(
        shared * without(random, piece(random, count, 1)) * main ** random.randint(1, size) + piece(random, count, 2)
        for _ in range(2)
    )


def inflated(random: Random, count: int, size: int) -> Poly:
    """A polynomial in powers of the variables, which splits further than the one it came from."""
    f, variables = piece(random, count, (size + 1) // 2), ring(count).gens()
    mirrored = f * f.compose(-variables[0], *variables[1:])
    return mirrored.compose(*(variable ** random.randint(1, 3) for variable in variables))


def homogeneous(random: Random, count: int, size: int) -> Poly:
    def form(degree: int) -> Poly:
        support = [(*monomial, degree - sum(monomial)) for monomial in simplex(degree, count - 1)]
        return on_support(random, random.sample(support, min(len(support), 6)), 2)

    return math.prod(form(random.randint(1, min(size, 4))) for _ in range(random.randint(1, 3)))


def binomial(random: Random, count: int, size: int) -> Poly:
    power = random.randint(1, 3 * size)

    def term() -> Poly:
        base = random.choice((1, 1, 2, 3)) * math.prod(v ** random.randint(0, 2) for v in ring(count).gens())
        return random.choice((1, 1, 1, -1, 4, -4, 27)) * base**power

    return term() - term()


def norms(random: Random, count: int, size: int) -> Poly:
    count = min(count, 3)
    degree = random.randint(1, max(1, size // count))
    return math.prod(norm(random, random.randint(2, 4), degree, 1, count) for _ in range(random.randint(1, 2)))


def composition(random: Random, count: int, size: int) -> Poly:
    """g(p) − g(q), which p − q divides."""
    p, q = (piece(random, count, (size + 2) // 3) for _ in range(2))
    degree = random.randint(2, 6 if count < 3 else 3)
    if random.random() < 0.4:
        return chebyshev(degree, p) + random.choice((1, -1)) * chebyshev(degree, q)
    outer = dense(random, degree, 2, 1)
    return outer.compose(p) - outer.compose(q)


def oversplit(random: Random, count: int, size: int) -> Poly:
    """Factors whose fibres split at every small integer, or modulo every prime."""
    variables = ring(count).gens()
    x, y = variables[0], variables[-1]

    def factor() -> Poly:
        if random.random() < 0.25:
            return swinnerton_dyer(random.randint(1, min(3, size))).compose(x + coefficient(random, 1), y)
        reach = random.randint(0, size // 2)
        vanishing = math.prod(y - k for k in range(-reach, reach + 1))
        return piece(random, count, 1) * piece(random, count, 2) + vanishing * coefficient(random, 1)

    return math.prod(factor() for _ in range(random.randint(1, 2)))


def close(random: Random, count: int, size: int) -> Poly:
    f = piece(random, count, size) * 2 ** random.choice((0, 10, 30, 60))
    return (f + coefficient(random, 1)) * (f + piece(random, count, 1))


def wide(random: Random, count: int, size: int) -> Poly:
    """Coefficients on either side of the widths of doubles and machine words."""
    widths = (15, 26, 31, 32, 52, 53, 62, 63, 64, 65, 127, 128, 300)
    return math.prod(
        on_support(random, piece(random, count, size).monoms() or [(0,) * count], bits)
        for bits in random.sample(widths, 2)
    )


def rational(random: Random, count: int, size: int) -> Poly:
    """Scaled and shifted variables, with fractions."""
    shift = 0 if count > 3 else random.randint(-20, 20)
    images = (v * coefficient(random, 4) / coefficient(random, 4) + shift for v in ring(count).gens())
    return plain(random, count, (size + 1) // 2).compose(*images) / coefficient(random)


def spoiled(random: Random, count: int, size: int) -> Poly:
    """A product with one term changed."""
    f = plain(random, count, size)
    return f + f.context().from_dict({random.choice(f.monoms() or [(0,) * count]): 1})


KINDS: list[Callable[[Random, int, int], Poly]] = [
    *[plain] * 3,
    *(many_factors, repeated, contents, leading, inflated, homogeneous, binomial),
    *(norms, composition, oversplit, close, wide, rational, spoiled),
]


def draw(random: Random, most_degree: int) -> tuple[str, Poly]:
    """The name of a kind, and an input of that kind with at most the given total degree."""
    kind = random.choice(KINDS)
    while True:
        count = random.choice((1, 2, 2, 2, 2, 2, 2, 3, 3, 4, random.randint(5, 8)))
        size = random.choice((1, 2, 3, 4, 6, 9, 14) if count <= 2 else (1, 2, 3, 4))
        if size > most_degree // 2:
            continue
        f = kind(random, count, size)
        if f.total_degree() <= most_degree and len(f) <= 3000:
            return kind.__name__, f
