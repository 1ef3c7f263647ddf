"""The soak's other jobs. Each gives the flags of a batch, and a way to make its inputs with their judges.

Over a number field a planted factor is irreducible because it has degree 1 in a variable, with a monomial as the
coefficient, or is a shift of an irreducible polynomial over the rationals whose degree is prime to the field's.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import TypeAlias

import flint

import closures
import formulas
import planted
import residues
from algebra import Answer, Poly, coefficient, named, ring
from kinds import piece


@dataclass(frozen=True)
class Case:
    text: str
    fault: Callable[[Answer], str | None]


Batch: TypeAlias = tuple[list[str], Callable[[Random], Case]]

# A minimal polynomial; the same generator in radicals, and those as polynomials in it; its conjugates in the field.
FIELDS: list[tuple[str, str, dict[str, str], list[str]]] = [
    ("a^2 + 1", "I", {"I": "a"}, ["-a"]),
    ("a^2 - 5", "sqrt(5)", {"sqrt(5)": "a"}, ["-a"]),
    ("a^3 - 2", "2^(1/3)", {"2^(1/3)": "a", "2^(2/3)": "a^2"}, []),
    (
        "a^4 - 10*a^2 + 1",
        "sqrt(2) + sqrt(3)",
        {"sqrt(2)": "a^3/2 - 9*a/2", "sqrt(3)": "11*a/2 - a^3/2"},
        ["-a", "a^3 - 10*a", "10*a - a^3"],
    ),
    ("a^4 + 1", "", {}, ["-a", "a^3", "-a^3"]),
    ("a^3 - 3*a + 1", "", {}, ["a^2 - 2", "2 - a - a^2"]),
    ("a^6 + a^5 + a^4 + a^3 + a^2 + a + 1", "", {}, [f"a^{k}" for k in range(2, 7)]),
    ("a^8 - 40*a^6 + 352*a^4 - 960*a^2 + 576", "", {}, ["-a"]),
    ("12*a^5 - 7*a + 9", "", {}, []),
    ("7*a^2 - 100000000000000000039", "", {}, ["-a"]),
]
RING = named("w", "x", "y", "z", "a")


def parsed(text: str) -> Poly:
    return flint.fmpq_mpoly(text, RING)


def irreducible_over(random: Random, count: int, degree: int) -> Poly:
    """In the first `count` variables, over a field of this degree."""
    *variables, a = RING.gens()
    bits = random.choice((0, 1, 3, 8, 40))

    def number() -> Poly:
        return sum(coefficient(random, bits) * a**k for k in random.sample(range(degree), random.randint(1, degree)))

    if count == 1 or random.random() < 0.15:
        length = random.choice([n for n in range(1, 8) if math.gcd(n, degree) == 1])
        while len(
            (f := flint.fmpz_poly([coefficient(random, bits + 1) for _ in range(length + 1)])).factor()[1]
        ) != 1 or (f.factor()[1][0][1] > 1):
            pass
        shifted = random.choice(variables[:count]) + number() * random.randrange(2)
        return sum(int(c) * shifted**k for k, c in enumerate(f.coeffs()))
    terms = planted.linear(random, [random.choice((1, 2, 3, 7)) for _ in range(count)], random.randint(2, 5)).monoms()
    return sum(number() * math.prod(v**e for v, e in zip(variables, monomial, strict=False)) for monomial in terms)


def lead(f: Poly) -> Poly:
    top = f.monoms()[0][:-1]
    return RING.from_dict({(0, 0, 0, 0, e[-1]): c for e, c in f.terms() if e[:-1] == top})


def over_a_field(random: Random, field: tuple[str, str, dict[str, str], list[str]], in_radicals: bool) -> Case:
    minimal, count = parsed(field[0]), random.choice((1, 1, 2, 2, 3, 4))
    factors: planted.Planted = []
    degree = int(minimal.total_degree())
    while len(factors) < random.randint(1, 4):
        g, power = irreducible_over(random, count, degree) % minimal, random.choice((1, 1, 1, 2, 3))
        conjugates = field[3] if len(g) < 12 and not factors and random.random() < 0.4 else []
        others = [g.compose(*RING.gens()[:-1], parsed(image)) % minimal for image in conjugates]
        factors += [(each, 1 if others else power) for each in [g, *others] if any(each.degrees()[:-1])]
    f = parsed("1")
    used: list[Poly] = []
    for g in (g for g, power in factors for _ in range(power)):
        if len(f) * len(g) < 20_000 or not used:
            f = f * g % minimal
            used.append(g)

    def read(text: str) -> Poly:
        for radical, value in field[2].items() if in_radicals else ():
            text = text.replace(radical, f"({value})")
        return parsed(text) % minimal

    def fault(answer: Answer) -> str | None:
        found = [read(part["polynomial"]) for part in answer["factors"] for _ in range(part["multiplicity"])]
        for g in used:
            matches = [
                h for h in found if h.monoms()[0][:-1] == g.monoms()[0][:-1] and (h * lead(g) - g) % minimal == 0
            ]
            if not matches:
                return "WRONG: a planted factor is missing"
            found.remove(matches[0])
        return "WRONG: an extra factor, or the constant" if found or read(answer["constant"]) != lead(f) else None

    return Case(str(f).replace("a", f"({field[1]})") if in_radicals else str(f), fault)


def fields(random: Random) -> Batch:
    field = random.choice(FIELDS)
    in_radicals = bool(field[1]) and random.random() < 0.5
    return ["--over", field[1] if in_radicals else field[0]], partial(
        over_a_field, field=field, in_radicals=in_radicals
    )


def fraction(random: Random) -> Case:
    """A quotient of planted products, written as a sum whose other fractions cancel."""
    count = random.randint(1, 4)
    pieces = [f for _ in range(6) if not (f := piece(random, count, 3)).is_zero()] or [ring(count).constant(1)]
    above, below = ([random.choice(pieces) for _ in range(random.randint(0, 3))] for _ in range(2))
    numerator, denominator = (math.prod(each, start=pieces[0] ** 0) for each in (above, below))
    terms = []
    for _ in range(random.randint(1, 3)):
        top, bottom = random.choice(pieces), random.choice(pieces)
        terms.append(random.choice((f"({top})/({bottom})", f"({top})*({bottom})^-1", f"1/(({bottom})/({top}))")))
        numerator, denominator = numerator * bottom - top * denominator, denominator * bottom
    powers: Counter[str] = Counter()
    for g, sign in [*((g, 1) for g in above), *((g, -1) for g in below)]:
        for factor, power in g.factor()[1]:
            powers[str(planted.primitive(factor))] += sign * int(power)
    expected = sorted((key, power) for key, power in powers.items() if power)

    def fault(answer: Answer) -> str | None:
        found = [
            (flint.fmpq_mpoly(part["polynomial"], ring(count)), part["multiplicity"]) for part in answer["factors"]
        ]
        if sorted((str(g), power) for g, power in found) != expected:
            return "WRONG: the factors are not those planted"
        constant = math.prod(g.leading_coefficient() for g in above) / flint.fmpq(
            math.prod(g.leading_coefficient() for g in below)
        )
        value = flint.fmpq(answer["constant"]) * math.prod(g.leading_coefficient() ** power for g, power in found)
        return None if value == constant else "WRONG: the constant"

    return Case(" + ".join([*terms, f"({numerator})/({denominator})"]), fault)


def primes(random: Random, counts: tuple[int, ...] = (1, 2, 2, 2, 3, 3, 4, 6)) -> Batch:
    """With one of these `counts` of variables."""
    prime = random.choice(residues.SOAK_PRIMES)

    def make(random: Random) -> Case:
        f, expected = residues.planted(random, prime, random.choice(counts))
        return Case(str(f), partial(residues.fault, f, expected))

    return ["--modulus", str(prime)], make


def real_or_complex(random: Random) -> Batch:
    field = random.choice("RC")
    return ["--over", field], lambda random: Case(*closures.case(random, field == "R"))


def cancel(random: Random) -> Batch:
    """Over the rationals, or for one batch in four modulo a prime."""
    prime = random.choice(formulas.PRIMES) if random.random() < 0.25 else None
    return ["cancel", *["--modulus", str(prime)] * bool(prime)], lambda random: Case(*formulas.case(random, prime))


DOMAINS: dict[str, Callable[[Random], Batch]] = {
    "cancel": cancel,
    "exact": real_or_complex,
    "fields": fields,
    "fractions": lambda _: ([], fraction),
    "primes": primes,
    "primes-univariate": partial(primes, counts=(1,)),
}
