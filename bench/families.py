"""The benchmark's inputs. Each family makes an expanded polynomial from a seeded generator."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from random import Random

from algebra import (
    Poly,
    box,
    chebyshev,
    coefficient,
    dealt,
    dense,
    drop_last,
    norm,
    read,
    ring,
    sparse,
    swinnerton_dyer,
)

x, y = ring(2).gens()


@dataclass(frozen=True)
class Family:
    name: str
    make: Callable[[Random], Poly]
    par: float = 1
    """The speed-up over FLINT 3.6.0 that merely equals FLINT's development branch of August 2026."""

    def input(self, seed: int) -> Poly:
        return self.make(Random(f"{self.name} {seed}"))


def product(count: int, make: Callable[..., Poly], *sizes: int) -> Callable[[Random], Poly]:
    return lambda random: math.prod(make(random, *sizes) for _ in range(count))


def fixed(name: str, make: Callable[[], Poly], par: float = 1) -> Family:
    """A family of one polynomial: the seed varies only rootfactor's own choices."""
    once = cache(make)
    return Family(name, lambda _: once(), par)


def two_dense(degree: int) -> Family:
    return Family(f"dense-{degree}", product(2, dense, degree // 2))


def shifted_swinnerton_dyer() -> Poly:
    f = swinnerton_dyer(6)
    return f * f.compose(x + 1, y + 2)


def nearly_equal(random: Random, degree: int, bits: int) -> Poly:
    f = dense(random, degree) * 2**bits
    return (f + dense(random, 1)) * (f + dense(random, 1))


def discriminant(random: Random) -> Poly:
    """That of a product of two quartics in a third variable: two discriminants and a resultant squared."""
    return drop_last(product(2, dense, 4, 3, 3)(random).discriminant(2))


def periodic_points(period: int) -> Poly:
    """The n-th iterate of x² + y, less x: a product of dynatomic polynomials."""
    f = x
    for _ in range(period):
        f = f * f + y
    return f - x


def iterated_difference(random: Random) -> Poly:
    """g(x) − g(y), for the third iterate g of a cubic."""
    cubic = x**3 + coefficient(random, 2) * x + coefficient(random, 2)
    g = cubic.compose(cubic.compose(cubic, y), y)
    return g - g.compose(y, x)


def two_binomials(random: Random, degree: int) -> Poly:
    """Four terms in all."""
    a, b = (random.randint(degree // 3, degree // 2) for _ in range(2))
    return (x ** (degree // 2) + coefficient(random) * y**a) * (x**b * y ** (degree // 2 - b) + coefficient(random))


def polybench(random: Random, count: int, sharp: bool, irreducible: bool) -> Poly:
    """After Ueda's polybench: a·b, or a·b + c."""

    def part() -> Poly:
        weights = [300 ** (i / (count - 1)) if sharp else 1.0 for i in range(count)]
        random.shuffle(weights)
        return dealt(random, random.randint(37, 50), range(0 if sharp else 22, 31), weights)

    return part() * part() + (part() if irreducible else 0)


def four_powers(exponent: int) -> Poly:
    variables = ring(4).gens()
    power = (1 + sum(variables)) ** exponent
    return (variables[0] + power) * (variables[1] + power)


def mirrored_cubes(exponent: int) -> Poly:
    """Factors in three variables, most of whose terms cancel in the product."""
    sides = (math.prod(1 + sign * variable for variable in ring(3).gens()) for sign in (1, -1))
    return math.prod(side**exponent + 2 for side in sides)


def with_terms(random: Random, terms: int) -> Poly:
    return math.prod(dealt(random, math.isqrt(terms), range(22, 31), [1] * 8) for _ in range(2))


def from_corpus(file: Path, count: int, prefix: str = "") -> list[Family]:
    rows = [json.loads(line) for line in file.read_text("utf-8").splitlines()]
    return [fixed(row["id"], partial(read, row["input"], ring(count))) for row in rows if row["id"].startswith(prefix)]


REGULAR = [
    *map(two_dense, (50, 100, 200)),
    Family("box-50", product(2, box, 25, 25)),
    Family("box-100", product(2, box, 50, 50)),
    Family("five-100", product(5, dense, 20)),
]

AWKWARD = [
    Family("tiny", product(2, dense, 3)),
    two_dense(20),
    Family("irreducible-200", product(1, dense, 200)),
    Family("sparse-60", product(2, sparse, 10, 30), par=7),
    Family("sparse-240", product(2, sparse, 10, 120), par=75),
    Family("lines-50", product(50, dense, 1)),
    Family("conics-60", product(30, dense, 2)),
    Family("wide-64", product(2, dense, 20, 64)),
    Family("wide-1024", product(2, dense, 20, 1024)),
    fixed("powers-80", lambda: ((1 + x + y) ** 40 + 1) * ((1 + x + y) ** 40 + 2)),
    fixed("chebyshev-60", lambda: chebyshev(60, x) - chebyshev(60, y)),
    fixed("swinnerton-128", shifted_swinnerton_dyer),
    fixed("binomial-360", lambda: x**360 - y**360, par=8),
]

OUTSIDE = [
    Family("unequal-3+97", lambda random: dense(random, 3) * dense(random, 97)),
    Family("tall-200x8", product(2, box, 100, 4)),
    Family("flat-8x200", product(2, box, 4, 100)),
    Family("crossed-64", lambda random: box(random, 60, 4) * box(random, 4, 60)),
    Family("repeated-90", lambda random: dense(random, 10) ** 3 * dense(random, 20) ** 2 * dense(random, 20)),
    Family("shifted-50", lambda random: product(2, dense, 25)(random).compose(x + 17, y - 30)),
    Family("scaled-50", lambda random: product(2, dense, 25)(random).compose(1000 * x, y / 7)),
    Family("norm-60", lambda random: norm(random, 4, 15)),
    Family("two-norms-60", product(2, norm, 3, 10)),
    Family("close-60", partial(nearly_equal, degree=30, bits=0)),
    Family("closer-60", partial(nearly_equal, degree=30, bits=40)),
    Family("discriminant-56", discriminant),
    fixed("periodic-64", partial(periodic_points, 6)),
    fixed("periodic-256", partial(periodic_points, 8)),
    Family("iterated-27", iterated_difference),
    Family("four-terms-200", partial(two_binomials, degree=200)),
    Family("four-terms-400", partial(two_binomials, degree=400)),
    Family("four-terms-irreducible", product(1, sparse, 4, 200)),
]

GROWTH = [*map(two_dense, (200, 500, 1000))]

MANY = [
    *(
        Family(
            f"{'sharp' if sharp else 'uniform'}-{count}{'-irreducible' * irreducible}",
            partial(polybench, count=count, sharp=sharp, irreducible=irreducible),
        )
        for irreducible in (False, True)
        for sharp in (False, True)
        for count in (5, 8)
    ),
    fixed("powers-4x10", partial(four_powers, 10)),
]

LARGE = [
    *(fixed(f"powers-4x{exponent}", partial(four_powers, exponent)) for exponent in (15, 20)),
    fixed("mirrored-3x18", partial(mirrored_cubes, 18)),
    Family("dense-4x24", product(2, dense, 12, 7, 4)),
]

SCALING = [Family(f"terms-1e{power}", partial(with_terms, terms=10**power)) for power in (4, 5, 6)]

NORMS = [
    fixed(f"norm-{conjugates}x{degree}", partial(norm, Random(degree), conjugates, degree))
    for conjugates, degree in ((3, 5), (5, 10), (10, 10), (2, 40))
]

SYMPY = [
    AWKWARD[0],
    two_dense(10),
    two_dense(20),
    Family("sparse-20", product(2, sparse, 6, 10)),
    Family("three-variables-8", product(2, dense, 4, 7, 3)),
    Family("one-variable-60", product(2, dense, 30, 7, 1)),
]

SUITES = {
    "regular": REGULAR,
    "awkward": AWKWARD,
    "outside": OUTSIDE,
    "many": MANY,
    "large": LARGE,
    "growth": GROWTH,
    "scaling": SCALING,
    "absolute": NORMS,
    "python": SYMPY,
}
