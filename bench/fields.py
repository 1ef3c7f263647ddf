"""The suite of number fields, against the faster of PARI and Singular."""

import math
import re
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random

import flint

import contestants
from algebra import Poly, coefficient, named, simplex
from contestants import Failure, Run

RING = named("t", "x", "y", "z", "a")
t, x, y, z, a = RING.gens()


@dataclass(frozen=True)
class Problem:
    name: str
    field: Poly
    make: Callable[[Poly], Poly]
    """From the field's polynomial."""
    factors: int


def planted(field: Poly, count: int, variables: int, degree: int, terms: int | None = None) -> Poly:
    random, f = Random(f"{field} {count} {variables} {degree}"), RING.constant(1)
    for _ in range(count):
        support = simplex(degree, variables)
        chosen = [support[0], *random.sample(support[1:], terms - 1)] if terms else support
        pad = (0,) * (4 - variables)
        g = {(*pad, *monomial, k): coefficient(random, 4) for monomial in chosen for k in range(field.total_degree())}
        f = f * RING.from_dict(g) % field
    return f


def swinnerton_dyer(count: int, variable: Poly) -> Poly:
    return sum(int(c) * variable**k for k, c in enumerate(flint.fmpz_poly.swinnerton_dyer(count).coeffs()))


def cyclotomic(order: int, variable: Poly) -> Poly:
    return sum(int(c) * variable**k for k, c in enumerate(flint.fmpz_poly.cyclotomic(order).coeffs()))


PROBLEMS = [
    Problem("dense-100-over-i", a**2 + 1, partial(planted, count=2, variables=1, degree=50), 2),
    Problem("dense-60-over-degree-12", a**12 - a - 1, partial(planted, count=3, variables=1, degree=20), 3),
    Problem("degree-20-over-itself", a**20 - a - 1, lambda _: x**20 - x - 1, 2),
    Problem("swinnerton-128-over-3-roots", swinnerton_dyer(3, a), lambda _: swinnerton_dyer(7, x), 8),
    Problem("swinnerton-32-over-4-roots", swinnerton_dyer(4, a), lambda _: swinnerton_dyer(5, x), 16),
    Problem("cyclotomic-385-over-35", cyclotomic(35, a), lambda _: cyclotomic(385, x), 24),
    Problem("two-variables-20-over-cubic", a**3 - 2, partial(planted, count=2, variables=2, degree=10), 2),
    Problem(
        "two-variables-12-over-3-roots", swinnerton_dyer(3, a), partial(planted, count=3, variables=2, degree=4), 3
    ),
    Problem("sparse-4x30-over-quintic", a**5 - a - 1, partial(planted, count=3, variables=4, degree=10, terms=8), 3),
    Problem(
        "circulant-over-cube-roots", a**2 + a + 1, lambda _: math.prod((t + x) ** k - (y + z) ** k for k in (3, 6)), 6
    ),
]


def by_peers(f: Poly, field: Poly, limit: float) -> Run | None:
    """The answer is the number of distinct factors. PARI serves one variable only."""
    names = [name for name, degree in zip("txyz", f.degrees(), strict=False) if degree]
    pari = f'{names[0]}; f = {f}; m = {field}; gettime(); g = nffactor(m, f); print("took ", gettime(), " ", #g~)\n'
    singular = f"""system("--ticks-per-sec", 1000); ring r = (0, a), ({", ".join(names)}), dp; minpoly = {field};
        poly f = {f}; int start = rtimer; list g = factorize(f); "took", rtimer - start, size(g[1]) - 1; quit;"""
    runs = [(["gp", "-q", "-s", "1G"], pari)] * (len(names) == 1) + [(["Singular", "-q"], singular)]
    if not all(shutil.which(words[0]) for words, _ in runs):
        return None
    best = Run(limit)
    for words, script in runs:
        try:
            done = subprocess.run(
                words, input=script, capture_output=True, text=True, timeout=best.seconds + 1, check=False
            )
        except subprocess.TimeoutExpired:
            continue
        if (found := re.search(r"took (\d+) (\d+)", done.stdout)) and int(found[1]) < 1000 * best.seconds:
            best = Run(max(int(found[1]), 1) / 1000, int(found[2]))
    return best


def race(binary: Path, problem: Problem, limit: float, peer: bool) -> tuple[Run, Run | None]:
    f = problem.make(problem.field)
    ours = contestants.rootfactor(binary, str(f), ["--threads", "1", "--over", str(problem.field)], limit)
    theirs = by_peers(f, problem.field, limit) if peer else None
    if {ours.answer and len(ours.answer["factors"]), theirs and theirs.answer} - {None, problem.factors}:
        raise Failure(f"{problem.factors} factors are expected")
    return ours, theirs
