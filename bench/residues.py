"""Prime fields: the benchmark's suite, and the soak's inputs. FLINT is the judge of both."""

import math
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

import flint

import contestants
from algebra import Answer, Poly, simplex
from contestants import Failure, Run

PRIMES = {"2": 2, "17": 17, "31-bits": 2**31 - 1, "61-bits": 2**61 - 1, "256-bits": 2**256 - 189}
SOAK_PRIMES = (2, 3, 5, 7) * 7 + (13, 47, 257, 367, 32003, 8388593, 8388617, 2**64 - 59, 2**64 + 13, 2**521 - 1)


def ring(count: int, prime: int) -> Any:
    kind = flint.nmod_mpoly_ctx if prime < 2**64 else flint.fmpz_mod_mpoly_ctx
    return kind.get(tuple("stuvwxyz"[-count:]), modulus=prime, ordering="lex")


def drawn(random: Random, prime: int, support: list[tuple[int, ...]], is_full: bool) -> Poly:
    """Unless it `is_full`, a coefficient but the first may be zero."""
    terms = {monomial: random.randrange(is_full or i == 0, prime) for i, monomial in enumerate(support)}
    return ring(len(support[0]), prime).from_dict(terms)


def factors_of(f: Poly, prime: int) -> list[tuple[Poly, int]] | None:
    context = f.context()
    if context.nvars() == 1:
        terms = f.to_dict()
        dense: Any = [int(terms.get((k,), 0)) for k in range(f.total_degree() + 1)]
        g: Any = flint.nmod_poly(dense, prime) if prime < 2**63 else flint.fmpz_mod_poly_ctx(prime)(dense)
        return [(context.from_dict({(k,): int(c) for k, c in enumerate(h.coeffs())}), n) for h, n in g.factor()[1]]
    try:
        return list(f.factor()[1])
    except OverflowError:  # python-flint 0.9.0 can fail while it sorts the finished factors.
        return None


@dataclass(frozen=True)
class Problem:
    name: str
    prime: int
    variables: int
    factors: int
    degree: int
    terms: int | None = None

    def make(self) -> Poly:
        random = Random(self.name)

        def factor() -> Poly:
            if not self.terms:
                return drawn(random, self.prime, simplex(self.degree, self.variables), False)
            support = [tuple(random.randint(0, self.degree) for _ in range(self.variables)) for _ in range(self.terms)]
            return drawn(random, self.prime, support, True)

        return math.prod(factor() for _ in range(self.factors))


SHAPES = {"one-variable-1000": (1, 2, 500, None), "two-variables-200": (2, 2, 100, None), "sparse-8": (8, 3, 5, 20)}
PROBLEMS = [Problem(f"{shape}-mod-{name}", p, *SHAPES[shape]) for shape in SHAPES for name, p in PRIMES.items()]


def race(binary: Path, problem: Problem, limit: float, peer: bool) -> tuple[Run, Run | None]:
    f = problem.make()
    ours = contestants.rootfactor(binary, str(f), ["--threads", "1", "--modulus", str(problem.prime)], limit)
    if not peer:
        return ours, None
    theirs = contestants.in_child(
        lambda: factors_of(f, problem.prime), lambda found: sorted(n for _, n in found or ()), limit
    )
    if ours.answer and theirs.answer and theirs.answer != sorted(g["multiplicity"] for g in ours.answer["factors"]):
        raise Failure("FLINT finds other factors")
    return ours, theirs


def piece(random: Random, count: int, prime: int) -> Poly:
    """Dense or sparse; perhaps in p-th powers of some variables, or a norm, which splits in an extension."""
    size = random.choice((1, 2, 5, 12, 40) if count == 1 else (1, 2, 3, 5) if count == 2 else (1, 1, 2, 3))
    support = simplex(size, count)
    f = drawn(
        random, prime, random.sample(support, random.randint(2, min(len(support), 6 if count > 2 else 41))), False
    )
    variables, kind = f.context().gens(), random.random()
    if kind < 0.25 and prime < 14:
        return f.compose(*(v ** random.choice((1, prime)) for v in variables))
    if kind < 0.4:
        g = drawn(random, prime, random.sample(support, 2), True)
        return f**2 + f * g + g**2 if random.random() < 0.7 else f**3 - f * g**2 + g**3
    return f + random.choice(variables) * f**0 if kind < 0.5 and len(f) > 2 else f


def planted(random: Random, prime: int, count: int) -> tuple[Poly, Counter[str]]:
    """A product in `count` variables, and the monic factors that FLINT finds in its pieces."""
    # Where every piece is in p-th powers of a variable, the lifted series have gaps.
    strides = [random.choice((1, 1, 1, 1, prime, prime**2)) if prime < 6 else 1 for _ in range(count)]
    f, expected = ring(count, prime).constant(random.randrange(1, prime)), Counter[str]()
    for _ in range(random.choice((1, 2, 2, 3, 4, 7))):
        g, power = piece(random, count, prime), random.choice((1, 1, 1, 1, 2, 3, *((prime, prime + 1) * (prime < 8))))
        g = g.compose(*(v**stride for v, stride in zip(f.context().gens(), strides, strict=True)))
        most_degree = 400 if count == 1 else 60
        fits = f.total_degree() + power * g.total_degree() <= most_degree and len(f) * len(whole := g**power) < 3000
        if fits and (found := factors_of(g, prime)):
            f *= whole
            for h, times in found:
                expected[str(h)] += power * int(times)
    return f, expected


def fault(f: Poly, expected: Counter[str], answer: Answer) -> str | None:
    found = sorted((g["polynomial"], g["multiplicity"]) for g in answer["factors"])
    if found != sorted(expected.items()):
        return "WRONG: the factors are not FLINT's"
    return None if answer["constant"] == str(f.leading_coefficient()) else "WRONG: the constant"
