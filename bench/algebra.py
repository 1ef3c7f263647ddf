"""Polynomials for the benchmark and the soak: making them, and judging answers. FLINT does the arithmetic."""

import itertools
import math
import re
from collections.abc import Iterable, Sequence
from functools import cache
from random import Random
from typing import Any, TypeAlias

import flint

Poly: TypeAlias = Any  # flint.fmpq_mpoly, whose stubs leave out most mixed arithmetic.
Monomial: TypeAlias = tuple[int, ...]
Answer: TypeAlias = dict[str, Any]  # One line of `rootfactor --json`.
Factors: TypeAlias = tuple[str, list[tuple[str, int]]]  # A factorization in a form that can be compared.


def named(*names: str) -> Any:
    return flint.fmpq_mpoly_ctx.get(names, "lex")


def numbered(letter: str, count: int) -> Any:
    return named(*(f"{letter}{k + 1}" for k in range(count)))


@cache
def ring(count: int) -> Any:
    """Polynomials whose lexicographic order is the natural order of their variables' names."""
    return numbered("x", count) if count > 8 else named(*("xyz"[:count] if count <= 3 else "stuvwxyz"[-count:]))


def spread(random: Random, low: int, high: int) -> int:
    """An integer whose logarithm is uniform."""
    return min(high, int(low * ((high + 1) / low) ** random.random()))


def coefficient(random: Random, bits: int = 7) -> int:
    """Uniform in ±2^bits, and never zero."""
    return random.choice((-1, 1)) * random.randint(1, 1 << bits)


def on_support(random: Random, support: Iterable[Monomial], bits: int = 7) -> Poly:
    """Random coefficients on the given monomials."""
    terms = {monomial: coefficient(random, bits) for monomial in support}
    return ring(len(next(iter(terms)))).from_dict(terms)


def simplex(degree: int, count: int) -> list[Monomial]:
    """Every monomial in `count` variables up to a total degree."""
    if count == 0:
        return [()]
    return [(first, *rest) for first in range(degree + 1) for rest in simplex(degree - first, count - 1)]


def dense(random: Random, degree: int, bits: int = 7, count: int = 2) -> Poly:
    return on_support(random, simplex(degree, count), bits)


def box(random: Random, *degrees: int, bits: int = 7) -> Poly:
    return on_support(random, itertools.product(*(range(degree + 1) for degree in degrees)), bits)


def sparse(random: Random, terms: int, degree: int, bits: int = 7, count: int = 2) -> Poly:
    """A constant term and others whose exponents are uniform up to `degree`."""
    support = {(0,) * count}
    while len(support) < min(terms, (degree + 1) ** count):
        support.add(tuple(random.randint(0, degree) for _ in range(count)))
    return on_support(random, sorted(support), bits)


def dealt(random: Random, terms: int, degrees: range, weights: Sequence[float]) -> Poly:
    """Terms whose total degree is dealt out to the variables one unit at a time."""
    support: set[Monomial] = set()
    while len(support) < terms:
        units = random.choices(range(len(weights)), weights, k=random.choice(degrees))
        support.add(tuple(units.count(variable) for variable in range(len(weights))))
    return on_support(random, sorted(support), 14)


def scattered(random: Random, count: int, own: Sequence[int], terms: int, degree: int, bits: int) -> Poly:
    """At most `terms` terms of total degree up to `degree`, in the variables `own` out of `count`."""
    draws = (random.choices(own, k=degree if term == 0 else random.randint(0, degree)) for term in range(terms))
    return on_support(random, [tuple(map(units.count, range(count))) for units in draws], bits)


def determinant(rows: Sequence[Sequence[Poly]]) -> Poly:
    """By minors, a row at a time; a minor's key is its set of columns. It needs no division."""
    minors: dict[int, Poly] = {0: 1}
    for row in rows:
        larger: dict[int, Poly] = {}
        for columns, minor in minors.items():
            for column, entry in enumerate(row):
                if entry and not columns >> column & 1:
                    key, sign = columns | 1 << column, (-1) ** (columns >> column).bit_count()
                    larger[key] = larger.get(key, 0) + sign * entry * minor
        minors = larger
    return sum(minors.values(), rows[0][0] * 0)


def drop_last(f: Poly) -> Poly:
    """`f` in a ring without its last variable, which does not occur."""
    return ring(f.context().nvars() - 1).from_dict({monomial[:-1]: c for monomial, c in f.terms()})


def norm(random: Random, conjugates: int, degree: int, bits: int = 2, count: int = 2) -> Poly:
    """The norm of a dense polynomial over a random number field."""
    generator = ring(count + 1).gens()[-1]
    while True:
        field = generator**conjugates + sum(coefficient(random, 2) * generator**k for k in range(conjugates))
        if [multiplicity for _, multiplicity in field.factor()[1]] == [1]:
            break
    support = ((*monomial, k) for monomial in simplex(degree, count) for k in range(conjugates))
    return drop_last(field.resultant(on_support(random, support, bits), count))


def chebyshev(degree: int, variable: Poly) -> Poly:
    previous, current = variable**0, variable
    for _ in range(degree):
        previous, current = current, 2 * variable * current - previous
    return previous


@cache
def swinnerton_dyer(radicals: int) -> Poly:
    """The product of x ± √(y + 1) ± … ± √(y + radicals)."""
    x, y, root = ring(3).gens()
    f = x
    for k in range(1, radicals + 1):
        f = (root**2 - y - k).resultant(f.compose(x + root, y, root), 2)
    return drop_last(f)


def read(text: str, context: Any) -> Poly:
    """An expanded polynomial with `*` and `^`, in linear time; FLINT's own reader is quadratic."""
    places = {name: place for place, name in enumerate(context.names())}
    terms: dict[Monomial, Any] = {}
    for sign, term in re.findall(r"([+-]?)([^+-]+)", text.replace(" ", "")):
        value, exponents = flint.fmpq(-1 if sign == "-" else 1), [0] * len(places)
        for part in term.split("*"):
            name, _, power = part.partition("^")
            if name in places:
                exponents[places[name]] += int(power or 1)
            else:
                value *= flint.fmpq(part)
        terms[tuple(exponents)] = terms.get(tuple(exponents), 0) + value
    return context.from_dict(terms)


def comparable(constant: Any, factors: Iterable[tuple[Poly, int]]) -> Factors:
    return str(constant), sorted((str(factor), int(multiplicity)) for factor, multiplicity in factors)


def factors_of(answer: Answer, context: Any) -> tuple[Any, list[tuple[Poly, int]]]:
    factors = [(read(factor["polynomial"], context), factor["multiplicity"]) for factor in answer["factors"]]
    return flint.fmpq(answer["constant"]), factors


def fault(f: Poly, answer: Answer, expected: Factors | None) -> str | None:
    """What is wrong with an answer for `f`. Without the peer's answer, only the product can be checked."""
    constant, factors = factors_of(answer, f.context())
    if expected is not None:
        return None if comparable(constant, factors) == expected else "the answer is not the peer's"
    product = math.prod((factor**multiplicity for factor, multiplicity in factors), start=constant)
    return None if f == product else "the factors do not multiply back"
