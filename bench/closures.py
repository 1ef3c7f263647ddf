"""The soak over the real and the complex numbers.

A planted factor has degree 1 in a variable, with a monomial as the coefficient, so it is irreducible over any field.
Its coefficients lie in a number field, and the input holds all its conjugates. Or else it is A ± sqrt(c)·B for a number c
in radicals, which the input shows. FLINT's balls give each planted factor's value at a random point. The answer's text is
evaluated there too, and must give the same values with the same multiplicities.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from random import Random
from typing import Any, TypeAlias

import flint

import planted
from algebra import Answer, Poly, coefficient, named

Ball: TypeAlias = Any  # flint.acb

RING = named("x", "y", "z", "a")
BITS = 1500  # The closest planted conjugates agree to about 400 bits.
EQUAL = 2.0**-700
NUMBER = re.compile(r"(?<![A-Za-z\d])\d+")


@dataclass(frozen=True)
class Factor:
    """A monic factor over the complex numbers, by its value at the point."""

    value: Ball
    is_real: bool
    multiplicity: int


def evaluate(text: str, names: dict[str, Ball]) -> Ball:
    """The value of plain text, with principal roots."""
    code = NUMBER.sub(lambda number: f"_({number[0]})", re.sub(r"\^\((\d+)/(\d+)\)", r"^_q(\1, \2)", text))
    functions = {"sqrt": flint.acb.sqrt, "re": lambda z: flint.acb(z.real), "abs": lambda z: flint.acb(abs(z))}
    known = {"_": flint.acb, "_q": lambda above, below: above / below, "I": flint.acb(0, 1)}
    return eval(code.replace("^", "**"), {"__builtins__": {}}, functions | known | names)


def is_near(first: Ball, second: Ball) -> bool:
    return bool(abs(first - second) < abs(second) * EQUAL)


def minimal(random: Random) -> Any:
    """An irreducible polynomial. Every second kind has roots that nearly meet, on the real axis or just off it."""
    a, sign = flint.fmpz_poly([0, 1]), random.choice((-1, 1))
    small, wide = random.randint(2, 30), 10 ** random.randint(3, 30)

    def any_of(degree: int) -> Any:
        return flint.fmpz_poly([coefficient(random, random.choice((1, 3, 12))) for _ in range(degree + 1)])

    kinds: list[Callable[[], Any]] = [
        lambda: any_of(random.randint(1, 6)),
        lambda: (wide * a - small) ** 2 + sign * random.randint(1, 50),
        lambda: (a + random.randint(-1, 1)) ** random.randint(2, 9) + sign * small,
        lambda: a ** random.randint(3, 7) + 2 * sign * (wide * a - 1) ** 2,
        lambda: any_of(2)(any_of(2)),
        lambda: (wide * (a**2 + sign * small)) ** 2 + coefficient(random, 3),
        lambda: flint.fmpz_poly.cyclotomic(random.randint(3, 24)),
        lambda: (wide * a - small) ** 3 + coefficient(random, 2) * (wide * a - small) + coefficient(random, 2),
        lambda: any_of(2)(any_of(2)(a**2)),
        lambda: wide * any_of(random.randint(2, 3)) ** 2 + sign,
    ]
    while True:
        factors = [f for f, _ in random.choice(kinds)().factor()[1] if f.degree() <= 10]
        if factors:
            return random.choice(factors)


def linear(random: Random, count: int, degree: int) -> Poly:
    """A monic factor in so many variables, whose coefficients are polynomials in a, below this degree. One is a."""
    *variables, a = RING.gens()
    if count == 1:
        return variables[0] - a
    top = (1, 1, 2) if degree <= 4 else (1,)
    lead, *rest = planted.linear(random, [random.choice(top) for _ in range(count)], random.randint(2, 4)).monoms()
    numbers = [a, *(coefficient(random, 2) * a ** random.randrange(degree) + random.choice((0, 5)) for _ in rest[1:])]
    random.shuffle(numbers)
    powers = (math.prod(v**e for v, e in zip(variables, monomial, strict=False)) for monomial in [lead, *rest])
    return sum(number * power for number, power in zip([a**0, *numbers], powers, strict=True))


def conjugates(random: Random, count: int, point: dict[str, Ball]) -> tuple[str, list[tuple[Ball, bool]]]:
    """The norm of a factor, and the value of each conjugate with whether it is real."""
    f = minimal(random)
    if f.degree() == 1 and f[0] == 0:
        f += 1
    g = linear(random, count if f.degree() <= 6 else min(count, 2), f.degree())
    norm = RING.from_dict({(0, 0, 0, k): c for k, c in enumerate(f.coeffs())}).resultant(g, "a")
    values = [(evaluate(str(g), point | {"a": root}), root.imag.is_zero()) for root, _ in f.complex_roots()]
    return str(norm / norm.leading_coefficient()), values


def with_radicals(random: Random, count: int, point: dict[str, Ball]) -> tuple[str, list[tuple[Ball, bool]]]:
    """A² − c·B², where c may be far smaller than its terms, and of either sign."""
    order, radicand = random.choice((2, 2, 2, 3, 5)), random.choice((2, 3, 5, 6, 7, 12))
    scale = 10 ** random.choice((0, 0, 1, 5, 25))
    nearest = int(flint.fmpz(radicand * scale**order).root(order)) + random.randint(-1, 2)
    number = f"({scale}*{radicand}^(1/{order}) - {nearest})"
    g = linear(random, count, 1)
    first, second = g.subs({"a": 0}), g.derivative("a")
    root = evaluate(number, {}).sqrt()
    values = [(evaluate(str(g), point | {"a": sign * root}), bool(abs(root.real) > 0)) for sign in (-1, 1)]
    return f"{first**2} - {number}*({second**2})", values


def named_numbers(answer: Answer) -> dict[str, Ball]:
    """Each name must be pinned down: its disc holds just one root of its polynomial."""
    values = {}
    for definition in answer.get("where", []):
        stem = definition["roots"][0]["name"].rstrip("0123456789")
        terms = {int(e[0]): int(c) for e, c in flint.fmpq_mpoly(definition["polynomial"], named(stem)).terms()}
        roots: Any = flint.fmpz_poly([terms.get(k, 0) for k in range(max(terms) + 1)]).complex_roots()
        for disc in definition["roots"]:
            real, imag, radius = (
                flint.arb(flint.fmpq(*Fraction(Decimal(disc[key])).as_integer_ratio()))
                for key in ("re", "im", "radius")
            )
            (values[disc["name"]],) = (root for root, _ in roots if abs(root - flint.acb(real, imag)) < radius)
    return values


def fault(factors: list[Factor], constant: int, point: dict[str, Ball], over_reals: bool, answer: Answer) -> str | None:
    """The point is real, so over the reals a pair of conjugates is worth the squared size of either."""
    # The terms of a coefficient may cancel by as much as their numbers are long.
    digits = (len(number) for part in answer["factors"] for number in NUMBER.findall(part["polynomial"]))
    flint.ctx.prec = BITS + 8 * max(digits, default=0)
    expected: list[tuple[Ball, Fraction]] = []
    for factor in factors:
        is_paired = over_reals and not factor.is_real
        value = flint.acb(abs(factor.value) ** 2) if is_paired else factor.value
        share = Fraction(factor.multiplicity, 2 if is_paired else 1)
        earlier = [each for each in expected if is_near(each[0], value)]
        expected = [each for each in expected if not is_near(each[0], value)]
        expected.append((value, share + sum(multiplicity for _, multiplicity in earlier)))
    expected = [each for each in expected if each[1]]
    try:
        names = point | named_numbers(answer)
    except ValueError:
        return "WRONG: the digits of a name do not single out one root"
    found = [(evaluate(part["polynomial"], names), part["multiplicity"]) for part in answer["factors"]]
    for value, multiplicity in expected:
        if sum(is_near(own, value) and times == multiplicity for own, times in found) != 1:
            return "WRONG: a planted factor is missing"
    is_right = len(found) == len(expected) and answer["constant"] == str(constant)
    return None if is_right else "WRONG: an extra factor, or the constant"


def case(random: Random, over_reals: bool) -> tuple[str, Callable[[Answer], str | None]]:
    """A text, and the judge of its answer. Rational pieces are multiplied out, and some stand in a denominator."""
    flint.ctx.prec = BITS
    point = {
        name: (random.uniform(0.5, 2) * flint.acb(prime).log()).mid()
        for name, prime in zip("xyz", (2, 3, 5), strict=True)
    }
    count, constant = random.choice((1, 1, 1, 2, 2, 3)), coefficient(random, 3)
    sides = [RING.constant(constant), RING.constant(1)]
    others: list[str] = []
    factors: list[Factor] = []
    for _ in range(random.choice((1, 1, 2, 2, 3)) if count < 3 else 1):
        has_radicals = not others and random.random() < 0.2
        text, values = (with_radicals if has_radicals else conjugates)(random, count, point)
        multiplicity = random.choice((1, 1, 1, 1, 2, -1))
        if has_radicals:
            others.append(f"({text})^{multiplicity}")
        else:
            sides[multiplicity < 0] *= flint.fmpq_mpoly(text, RING) ** abs(multiplicity)
        factors += [Factor(value, is_real, multiplicity) for value, is_real in values]
    text = "*".join([f"({sides[0]})", *others]) + (f"/({sides[1]})" if sides[1] != 1 else "")
    return text, lambda answer: fault(factors, constant, point, over_reals, answer)
