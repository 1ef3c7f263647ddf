"""The real inputs that have a definition. Each function gives one polynomial, or a list that is factored as a batch."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cache, partial

import flint

from algebra import Poly, determinant, named, numbered


def square(order: int, entry: Callable[[int, int], Poly]) -> Poly:
    return determinant([[entry(i, j) for j in range(order)] for i in range(order)])


def on_pairs(letter: str, points: int) -> dict[tuple[int, int], Poly]:
    """A variable for each pair of points, in either order, and zero for a point with itself."""
    pairs = list(itertools.combinations(range(points), 2))
    context = named(*(f"{letter}{i}{j}" for i, j in pairs))
    table = {(i, i): context.constant(0) for i in range(points)}
    for (i, j), variable in zip(pairs, context.gens(), strict=True):
        table[i, j] = table[j, i] = variable
    return table


def alternant(exponents: Sequence[int]) -> Poly:
    x = numbered("x", len(exponents)).gens()
    return square(len(x), lambda i, j: x[i] ** exponents[j])


def schur(rows: int, longest: int) -> list[Poly]:
    """In one variable more than `rows`, for every partition that fits the box."""
    steps = range(rows, -1, -1)
    partitions = (
        (*reversed(p), 0) for p in itertools.combinations_with_replacement(range(longest + 1), rows) if any(p)
    )
    return [alternant([a + b for a, b in zip(p, steps, strict=True)]) / alternant(steps) for p in partitions]


def toeplitz_halves(order: int) -> tuple[Poly, Poly]:
    """The determinants of the symmetric Toeplitz matrix on the even and on the odd vectors."""
    x = numbered("x", order).gens()
    even = square((order + 1) // 2, lambda i, j: x[abs(i - j)] + x[order - 1 - i - j] * (2 * j + 1 != order))
    return even, square(order // 2, lambda i, j: x[abs(i - j)] - x[order - 1 - i - j])


def circulant(order: int) -> Poly:
    """The product of the first row's norms, at a root of unity of each order that divides this one."""
    context = numbered("x", order)
    *x, root = context.append_gens("root").gens()
    row = sum(entry * root**k for k, entry in enumerate(x))
    cyclotomics = (factor for factor, _ in (root**order - 1).factor()[1])
    f: Poly = math.prod(cyclotomic.resultant(row % cyclotomic, "root") for cyclotomic in cyclotomics)
    return f.project_to_context(context)


def generic(order: int) -> Poly:
    a = numbered("a", order**2).gens()
    return square(order, lambda i, j: a[order * i + j])


def skew(order: int) -> Poly:
    a = on_pairs("a", order)
    return square(order, lambda i, j: a[i, j] if i < j else -a[i, j])


def cayley_menger(points: int) -> Poly:
    d = on_pairs("d", points)
    return square(points + 1, lambda i, j: d[i, j] ** 2 if points not in (i, j) else d[0, 0] + int(i != j))


def kirchhoff(vertices: int) -> Poly:
    """The sum over the spanning trees of the complete graph, by the matrix-tree theorem."""
    pairs = list(itertools.combinations(range(vertices), 2))
    edges = dict(zip(pairs, numbered("a", len(pairs)).gens(), strict=True))
    return square(vertices - 1, lambda i, j: (1 if i == j else -1) * sum(a for e, a in edges.items() if {i, j} <= {*e}))


def quaternion_group() -> Poly:
    """The group determinant, with aᵐbⁿ as the element m + 4n."""
    x = numbered("x", 8).gens()
    return square(8, lambda g, h: x[(g + (-h if g > 3 else h) + 2 * (min(g, h) > 3)) % 4 + ((g ^ h) & 4)])


def alternating_group() -> Poly:
    """The group determinant of A₄, by Frobenius's theorem, from its actions on four points and on their pairings."""
    even = [g for g in itertools.permutations(range(4)) if sum(a > b for a, b in itertools.combinations(g, 2)) % 2 == 0]
    x = dict(zip(even, numbered("x", 12).gens(), strict=True))
    points = square(4, lambda i, j: sum(x[g] for g in even if g[i] == j))
    pairings = square(3, lambda i, j: sum(x[g] for g in even if g[0] ^ g[i + 1] == j + 1))
    return pairings * (points / sum(x.values())) ** 3


def kac(level: int) -> Poly:
    """The Virasoro algebra's Kac determinant at the central charge 13 − 6t − 6/t, with denominators cleared."""
    h, t = named("h", "t").gens()
    return math.prod(
        (4 * h * t - (r * r - 1) * t * t + 2 * (r * s - 1) * t - (s * s - 1))
        ** int(flint.fmpz(level - r * s).partitions_p())
        for r in range(1, level + 1)
        for s in range(1, level // r + 1)
    )


def discriminant(degree: int) -> Poly:
    context = numbered("a", degree + 1)
    *a, x = context.append_gens("x").gens()
    f: Poly = sum(c * x**k for k, c in enumerate(a))
    return f.discriminant("x").project_to_context(context)


def divisibility(index: int, second_squared: Poly, third: Poly, fourth: Poly) -> Poly:
    """A term of an elliptic divisibility sequence. Those of even index, `fourth` too, are divided by the second."""

    @cache
    def term(n: int) -> Poly:
        if n < 5:
            return (0, 1, 1, third, fourth)[n]
        m = n // 2
        if n % 2 == 0:
            return term(m) * (term(m + 2) * term(m - 1) ** 2 - term(m - 2) * term(m + 1) ** 2)
        left, right = term(m + 2) * term(m) ** 3, term(m - 1) * term(m + 1) ** 3
        return left - second_squared**2 * right if m % 2 else second_squared**2 * left - right

    return term(index)


def division(index: int) -> Poly:
    """The division polynomial of y² = x³ + ax + b."""
    x, a, b = named("x", "a", "b").gens()
    fourth = x**6 + 5 * a * x**4 + 20 * b * x**3 - 5 * a**2 * x**2 - 4 * a * b * x - 8 * b**2 - a**3
    return divisibility(index, 4 * (x**3 + a * x + b), 3 * x**4 + 6 * a * x**2 + 12 * b * x - a**2, 2 * fourth)


def tate(index: int) -> Poly:
    """The division polynomial of Tate's normal form at its marked point. One factor is the modular curve X₁."""
    b, c = named("b", "c").gens()
    return divisibility(index, b**2, -(b**3), -(b**4) * c)


def periodic(period: int, step: Callable[..., Poly], *parameters: str) -> Poly:
    """An iterate of a map, less x."""
    x, *others = named("x", *parameters).gens()
    f = x
    for _ in range(period):
        f = step(f, *others)
    return f - x


def tutte(vertices: int) -> Poly:
    """That of the complete graph, by the recurrence of Gessel and Pak."""
    x, y = named("x", "y").gens()
    table = [x**0]
    for n in range(1, vertices):
        weights = (math.comb(n - 1, k) * (x + sum(y**e for e in range(1, k + 1))) for k in range(n))
        table.append(sum(weight * table[k].subs({"x": 1}) * table[n - 1 - k] for k, weight in enumerate(weights)))
    return table[-1]


def banana(loops: int) -> Poly:
    """The thresholds and pseudo-thresholds of the banana graph."""
    s, first, *rest = named("s", *numbered("m", loops + 1).names()).gens()
    return math.prod(s - (first + sum(masses)) ** 2 for masses in itertools.product(*((m, -m) for m in rest)))


def fateman(power: int) -> Poly:
    """f·(f + 1) for f = (1 + x + y + z + t)ⁿ + 1. The powers are quicker to expand than the product."""
    base = 1 + sum(named(*"xyzt").gens())
    return base ** (2 * power) + 3 * base**power + 2


def monagan_pearce(power: int) -> Poly:
    x = named(*"xyztu").gens()
    return math.prod((1 + a + b + 2 * c**2 + 3 * d**3 + 5 * e**5) ** power + 1 for a, b, c, d, e in (x, x[::-1]))


def rings_dense() -> Poly:
    return (1 + sum((2 * k + 3) * v for k, v in enumerate(named(*"abcdefg").gens()))) ** 15 - 1


DEFINED: dict[str, Callable[[], Poly | list[Poly]]] = {
    **{f"vandermonde-{order}": partial(alternant, range(order)) for order in (7, 9)},
    **{f"toeplitz-{order}": partial(lambda n: math.prod(toeplitz_halves(n)), order) for order in (9, 12, 13)},
    **{f"circulant-{order}": partial(circulant, order) for order in (8, 12)},
    **{f"fateman-4-{power}": partial(fateman, power) for power in (20, 30)},
    "alternant-5": partial(alternant, (14, 9, 5, 2, 0)),
    "banana-4-landau": partial(banana, 4),
    "cayley-menger-7": partial(cayley_menger, 7),
    "cubic-periodic-4": partial(periodic, 4, lambda x, a, b: x**3 + a * x + b, "a", "b"),
    "discriminant-8": partial(discriminant, 8),
    "division-18": partial(division, 18),
    "dynatomic-8": partial(periodic, 8, lambda x, c: x**2 + c, "c"),
    "generic-det-8": partial(generic, 8),
    "group-a4": alternating_group,
    "group-q8": quaternion_group,
    "kac-level-8": partial(kac, 8),
    "kirchhoff-k7": partial(kirchhoff, 7),
    "monagan-pearce-7": partial(monagan_pearce, 7),
    "rings-dense-1": rings_dense,
    "schur-batch": partial(schur, 3, 9),
    "skew-8": partial(skew, 8),
    "tate-x1-36": partial(tate, 36),
    "tutte-k14": partial(tutte, 14),
}
