"""Random formulas for the soak of `cancel`, each with its value as FLINT's polynomials work it out.

The leaves are products of a few polynomials, so that much cancels and the denominators overlap without being equal.
Some of those are too long, too high in degree or too wide for the library to factor or to pack.
"""

import math
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any

import flint

from algebra import Answer, Poly

MOST_TERMS = 1500  # A formula stops growing when its value has so many.
PRIMES = (2, 3, 7, 101, 2**61 - 1, 2**127 - 1)


@dataclass(frozen=True)
class Formula:
    text: str
    above: Poly
    below: Poly

    def __len__(self) -> int:
        return len(self.above) + len(self.below)


def reduced(text: str, above: Poly, below: Poly) -> Formula:
    common = above.gcd(below)
    return Formula(text, above / common, below / common)


def pool(random: Random) -> list[Poly]:
    count = random.choice((1, 1, 2, 2, 3, 4, 7, 40))
    ring = flint.fmpz_mpoly_ctx.get(tuple(f"x{i}" for i in range(count)), "lex")

    def draw() -> Poly:
        degree = random.choice((1, 1, 1, 2, 3, 14, 70 if count <= 2 else 2))
        bits = random.choice((1, 1, 3, 3, 30, 62, 130))
        used = random.sample(range(count), min(count, random.randint(1, 3)))
        terms = {
            tuple(random.randint(0, degree) * (i in used) for i in range(count)): random.randint(-(2**bits), 2**bits)
            for _ in range(random.randint(1, 4))
        }
        return ring.from_dict(terms) or ring.gen(0)

    return [draw() for _ in range(random.randint(2, 6))]


def formula(random: Random, pieces: list[Poly], depth: int) -> Formula:
    one = pieces[0] ** 0
    if depth == 0:
        factors = random.choices(pieces, k=random.randint(0, 3))
        product = math.prod(factors, start=one)
        return Formula(random.choice((str(product), "*".join(f"({f})" for f in factors) or "1")), product, one)
    value = formula(random, pieces, depth - 1)
    operator = random.choice("+++*//^")
    if operator == "^" and len(value) < 30 and not value.above.is_zero():
        power = random.choice((2, 3, -1, -2))
        sides = [side ** abs(power) for side in (value.above, value.below)]
        return Formula(f"({value.text})^({power})", *sides[:: 1 if power > 0 else -1])
    text, parts = f"({value.text})", [value]
    for _ in range(random.choice((1, 2, 3, 6)) if operator == "+" else 1):
        other = random.choice(parts) if random.random() < 0.2 else formula(random, pieces, random.randrange(depth))
        if len(value) * len(other) > 20 * MOST_TERMS or len(value) > MOST_TERMS:
            break
        parts.append(other)
        if operator == "+":
            sign = random.choice((1, -1))
            text += f" {'+' if sign > 0 else '-'} ({other.text})"
            above = value.above * other.below + sign * other.above * value.below
            value = reduced(text, above, value.below * other.below)
        elif operator == "/" and not other.above.is_zero():
            value = reduced(f"{text}/({other.text})", value.above * other.below, value.below * other.above)
        else:
            value = reduced(f"{text}*({other.text})", value.above * other.above, value.below * other.below)
    return value


def fault(expected: Formula, prime: int | None, answer: Answer) -> str | None:
    ring = expected.above.context()
    sides = [flint.fmpz_mpoly(answer[side], ring) for side in ("numerator", "denominator")]
    sides += [expected.above, expected.below]
    if prime:
        kind: Any = flint.nmod_mpoly_ctx if prime < 2**64 else flint.fmpz_mod_mpoly_ctx
        residues = kind.get(ring.names(), ordering="lex", modulus=prime)
        sides = [residues.from_dict({e: int(c) % prime for e, c in side.terms()}) for side in sides]
    above, below, true_above, true_below = sides
    if below.is_zero() or above * true_below != below * true_above:
        return "WRONG: the value"
    if not above.gcd(below).is_one():
        return "WRONG: the two sides have a common factor"
    lead = below.leading_coefficient()
    return None if (lead == 1 if prime else lead > 0) else "WRONG: the denominator's first coefficient"


def case(random: Random, prime: int | None) -> tuple[str, partial[str | None]]:
    """A text and its judge. Half the texts are not plain, and so go through the general reader."""
    while True:
        value = formula(random, pool(random), random.randint(1, 4))
        if not prime or value.below.content() % prime:
            text = random.choice((value.text, f"Together[{value.text}]"))
            return f"{text} + 0*x0", partial(fault, value, prime)
