"""Greatest common divisors: the benchmark's suite, and the soak's inputs.

FLINT is the judge over the rationals and modulo primes. Over a number field the inputs are products of distinct
factors that are known to be irreducible, so the gcd is the product of their least powers.
"""

import functools
import itertools
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random

import flint

import contestants
import domains
import residues
import sets
from algebra import Answer, Poly, coefficient, named, ring, scattered, sparse, spread
from contestants import Failure, Run

# Variables, the highest exponent, and the terms of the gcd and of each cofactor.
SHAPES = {
    "one-variable": (1, 2000, 1300, 1300),
    "dense-2": (2, 60, 2000, 2000),
    "dense-3": (3, 12, 1000, 1000),
    "sparse-5": (5, 30, 30, 30),
    "sparse-9": (9, 20, 300, 300),
    "sparse-20": (20, 3, 100, 100),
    "long-gcd": (8, 10, 5000, 10),
    "short-gcd": (8, 10, 10, 5000),
    "coprime": (8, 20, 1, 30_000),
}
MODULAR_SHAPES = ("one-variable", "dense-2", "sparse-5", "short-gcd", "coprime")
MODULI = {"2": 2, "16-bits": 65521, "31-bits": 2**31 - 1}
# These are raced beside their derivatives. Those that `real` does not define come from the corpus.
REAL = (
    *("banana-4-landau", "deq-single-top-lcd", "kac-level-8"),
    *("modular-diagonal-53", "pentagon-alphabet-lcd", "vandermonde-7"),
)
COEFFICIENT_BITS = 14

# The first primes of the lines, of the lifting and of the dense gcds, in this order.
FIRST_PRIMES = (2**60 - 93, 2**60 - 107, 2**50 - 27, 2**50 - 35, 8388593, 8388587)
SOAK_VARIABLES = (1, 2, 2, 2, 3, 3, 3, 4, 5, 8)
SOAK_TERMS = 600


@dataclass(frozen=True)
class Problem:
    name: str
    make: Callable[[], list[Poly]]
    prime: int | None = None


def in_field(f: Poly, prime: int | None) -> Poly:
    """Modulo a prime, `f` must have integer coefficients."""
    if prime is None:
        return f
    return residues.ring(f.context().nvars(), prime).from_dict(
        {monomial: int(c.p) % prime for monomial, c in f.terms()}
    )


def read(text: str, model: Poly, prime: int | None) -> Poly:
    """A polynomial in the ring of the `model`."""
    return in_field(flint.fmpq_mpoly(text, named(*model.context().names())), prime)


def random_pair(shape: str, prime: int | None) -> list[Poly]:
    count, degree, common, own = SHAPES[shape]
    random = Random(f"gcd {shape}")
    divisor, *cofactors = (sparse(random, terms, degree, COEFFICIENT_BITS, count) for terms in (common, own, own))
    return [in_field(divisor * cofactor, prime) for cofactor in cofactors]


def with_derivative(chosen: sets.Set) -> list[Poly]:
    text = chosen.text().strip()
    f = flint.fmpq_mpoly(text, named(*sorted(set(re.findall(sets.NAME, text)))))
    return [f, f.derivative(f.context().nvars() - 1)]


def problems(corpus: Path | None) -> list[Problem]:
    chosen = [Problem(shape, partial(random_pair, shape, None)) for shape in SHAPES]
    chosen += [Problem(own.name, partial(with_derivative, own)) for own in sets.real_sets(corpus) if own.name in REAL]
    for shape, (name, prime) in itertools.product(MODULAR_SHAPES, MODULI.items()):
        chosen.append(Problem(f"{shape}-mod-{name}", partial(random_pair, shape, prime), prime))
    return chosen


def line(inputs: list[Poly]) -> str:
    return ", ".join(map(str, inputs))


def by_flint(inputs: list[Poly]) -> list[Poly]:
    """The monic gcd, and then the cofactors."""
    divisor = functools.reduce(lambda f, g: f.gcd(g), inputs)
    return [divisor, *(f / divisor for f in inputs)]


def race(binary: Path, problem: Problem, limit: float, peer: bool) -> tuple[Run, Run | None]:
    """Both sides find the cofactors too."""
    inputs = problem.make()
    flags = ["gcd", "--threads", "1", *["--modulus", str(problem.prime)] * bool(problem.prime)]
    ours = contestants.rootfactor(binary, line(inputs), flags, limit)
    theirs = contestants.in_child(partial(by_flint, inputs), lambda parts: str(parts[0]), limit) if peer else None
    if ours.answer and theirs and theirs.answer:
        found = read(ours.answer["gcd"], inputs[0], problem.prime)
        if str(found / found.leading_coefficient()) != theirs.answer:
            raise Failure("FLINT finds another gcd")
    return ours, theirs


def piece(random: Random, count: int, prime: int | None) -> Poly:
    """A short polynomial in some of the variables, or in all."""
    own = random.sample(range(count), random.choice((count, count, random.randint(1, count))))
    degree, bits = spread(random, 1, 40 if count == 1 else 7), random.choice((0, 1, 3, 7, 20, 70, 200))
    f = scattered(random, count, own, spread(random, 2, 12), degree, bits)
    if prime and prime < 8 and random.random() < 0.2:
        return f.compose(*(v ** random.choice((1, prime)) for v in f.context().gens()))
    return f


def misleading(random: Random, f: Poly) -> Poly:
    """A polynomial that is `f`, or loses its leading term, at the first primes or at small points."""
    variables = f.context().gens()
    x = random.choice(variables)
    if random.random() < 0.5:
        unlucky = math.prod(random.sample(FIRST_PRIMES, random.randint(1, len(FIRST_PRIMES))))
    else:
        unlucky = math.prod(x - k for k in range(-1, random.randint(1, 5)))
    monomial = random.choice(f.monoms())
    term = f.context().from_dict({monomial: 1}) * random.choice((1, 1, x, math.prod(variables[:3]) ** 2))
    return f + unlucky * term


def shared_out(random: Random, pieces: list[Poly], times: Callable[[Poly, Poly], Poly]) -> list[tuple[Poly, list[int]]]:
    """Products of powers of the `pieces`, each with its exponents. A gcd often shares a piece with the cofactors."""
    one = pieces[0] ** 0
    products = [(one, [0] * len(pieces)) for _ in range(random.choice((2, 2, 2, 2, 2, 3, 3, 4, 7)))]
    for index, g in enumerate(pieces):
        common = random.choice((0, 0, 1, 1, 1, 2))
        owner = random.randrange(len(products))
        for place, (f, powers) in enumerate(products):
            for _ in range(common + (random.choice((0, 1, 1, 2)) if place == owner else random.random() < 0.1)):
                if len(f) * len(g) <= 4 * SOAK_TERMS and len(product := times(f, g)) <= SOAK_TERMS:
                    f = product
                    powers[index] += 1
            products[place] = f, powers
    return products


def judged_by_flint(random: Random, prime: int | None) -> domains.Case:
    count = random.choice(SOAK_VARIABLES)
    pieces = [piece(random, count, prime) for _ in range(random.randint(2, 6))]
    pieces += [misleading(random, f) for f in pieces if random.random() < 0.25]
    random.shuffle(pieces)
    variables = ring(count).gens()
    strides = [random.choice((1, 1, 2, 3, 1000)) if random.random() < 0.1 else 1 for _ in variables]
    inputs = []
    for f, _ in shared_out(random, pieces, lambda f, g: f * g):
        f = f.compose(*(v**stride for v, stride in zip(variables, strides, strict=True)))
        monomial = random.choice(variables) ** random.choice((0, 0, 0, 1, 2, 1000))
        inputs.append(in_field(f * coefficient(random, 4) * monomial, prime))
    if not any(inputs):
        inputs[-1] += 1

    def fault(answer: Answer) -> str | None:
        divisor, *cofactors = (read(text, inputs[0], prime) for text in (answer["gcd"], *answer["cofactors"]))
        if [divisor * cofactor for cofactor in cofactors] != inputs:
            return "WRONG: the gcd and the cofactors do not multiply back"
        return None if divisor / divisor.leading_coefficient() == by_flint(inputs)[0] else "WRONG: not FLINT's gcd"

    return domains.Case(line(inputs), fault)


def over_a_field(random: Random, minimal: Poly) -> domains.Case:
    def are_associates(f: Poly, g: Poly) -> bool:
        return bool((f * domains.lead(g) - g * domains.lead(f)) % minimal == 0)

    count = random.choice((1, 2, 2, 3, 4))
    wanted = random.randint(2, 4)
    pieces: list[Poly] = []
    while len(pieces) < wanted:
        g = domains.irreducible_over(random, count, int(minimal.total_degree())) % minimal
        if any(g.degrees()[:-1]) and not any(are_associates(f, g) for f in pieces):
            pieces.append(g)
    products = shared_out(random, pieces, lambda f, g: f * g % minimal)
    inputs = [f for f, _ in products]
    least = map(min, zip(*(powers for _, powers in products), strict=True))
    expected = math.prod(g**power for g, power in zip(pieces, least, strict=True)) % minimal

    def fault(answer: Answer) -> str | None:
        divisor, *cofactors = map(domains.parsed, (answer["gcd"], *answer["cofactors"]))
        if [divisor * cofactor % minimal for cofactor in cofactors] != inputs:
            return "WRONG: the gcd and the cofactors do not multiply back"
        return None if are_associates(divisor, expected) else "WRONG: the gcd is not the planted one"

    return domains.Case(line(inputs), fault)


def batch(random: Random) -> domains.Batch:
    """Half of the batches are over the rationals, and most of the others modulo a prime."""
    kind = random.random()
    if kind < 0.5:
        return ["gcd"], partial(judged_by_flint, prime=None)
    if kind < 0.9:
        prime = random.choice((*residues.SOAK_PRIMES, 2**31 - 1, 2**60 - 93, 2**1024 - 105))
        return ["gcd", "--modulus", str(prime)], partial(judged_by_flint, prime=prime)
    minimal = random.choice(domains.FIELDS)[0]
    return ["gcd", "--over", minimal], partial(over_a_field, minimal=domains.parsed(minimal))
