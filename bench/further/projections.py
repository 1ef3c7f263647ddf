"""The projection sets of cylindrical algebraic decomposition (CAD), which factors every polynomial that it makes."""

import itertools
from collections.abc import Iterable, Sequence

from algebra import Poly, named
from further.batches import batch
from real import square


def irreducible_factors(polynomials: Iterable[Poly]) -> list[Poly]:
    """The distinct ones, in an order that does not depend on FLINT's."""
    found = {str(factor): factor for f in polynomials for factor, _ in f.factor()[1]}
    return [found[text] for text in sorted(found)]


def coefficients(f: Poly, variable: str) -> list[Poly]:
    """Those of `f` as a polynomial in one of its variables, from the constant term up."""
    generator = f.context().gen(f.context().variable_to_index(variable))
    found = []
    while not f.is_zero():
        found.append(f.subs({variable: 0}))
        f = (f - found[-1]) / generator
    return found


def projection(inputs: Sequence[Poly], eliminated: str) -> list[Poly]:
    """Every polynomial that McCallum's projection must factor, as it eliminates these one-letter variables in turn.

    A step takes the coefficients, discriminants and pairwise resultants of the irreducible factors found so far.
    """
    made = list(inputs)
    basis = irreducible_factors(inputs)
    for variable in eliminated:
        involved = [f for f in basis if not f.derivative(variable).is_zero()]
        step = [coefficient for f in involved for coefficient in coefficients(f, variable)]
        step += [f.discriminant(variable) for f in involved]
        step += [f.resultant(g, variable) for f, g in itertools.combinations(involved, 2)]
        made += step
        basis = irreducible_factors([*(f for f in basis if f not in involved), *batch(step)])
    return batch(made)


def ladder() -> list[Poly]:
    """The piano mover's problem: a ladder of length 3, from (x, y) to (u, v), in a right-angled corridor of width 1."""
    x, y, u, v = named(*"xyuv").gens()
    length = (x - u) ** 2 + (y - v) ** 2 - 9
    walls = [x, y, u, v, x + 1, y - 1, u + 1, v - 1]
    corners = [x * (y - v) + y * (u - x), (x + 1) * (y - v) + (y - 1) * (u - x)]
    return projection([length, *walls, *corners], "vuy")


def surfaces() -> list[Poly]:
    """The arrangement of a torus, Steiner's Roman surface, Whitney's umbrella and a sphere."""
    x, y, z = named(*"xyz").gens()
    torus = (x**2 + y**2 + z**2 + 3) ** 2 - 16 * (x**2 + y**2)
    roman = (x * y) ** 2 + (y * z) ** 2 + (z * x) ** 2 - 4 * x * y * z
    return projection([torus, roman, x**2 - y**2 * z, (x - 1) ** 2 + y**2 + (z - 1) ** 2 - 4], "zy")


def quintic() -> list[Poly]:
    """The signs of x⁵ + ax³ + bx² + cx + d and its derivatives, which tell its real roots apart by Thom's lemma."""
    x, a, b, c, d = named(*"xabcd").gens()
    derivatives = [x**5 + a * x**3 + b * x**2 + c * x + d]
    for _ in range(4):
        derivatives.append(derivatives[-1].derivative("x"))
    return projection(derivatives, "xdc")


def controller() -> list[Poly]:
    """Hurwitz's conditions on the gains p, i and d of a PID controller, for a plant of order five with two zeros."""
    s, p, i, d = named(*"spid").gens()
    closed_loop = s * (s + 1) * (s**2 + s + 2) * (s**2 + 2 * s + 5) + (d * s**2 + p * s + i) * (s**2 - 2 * s + 3)
    descending = dict(enumerate(reversed(coefficients(closed_loop, "s"))))
    minors = [square(order, lambda row, column: descending.get(2 * column - row + 1, 0 * s)) for order in range(1, 7)]
    return projection(batch([*descending.values(), *minors]), "id")
