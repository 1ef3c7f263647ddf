"""The suite of roots: hard polynomials in one variable, against MPSolve."""

import json
import math
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import flint

import contestants
from contestants import Failure, Run

x = flint.fmpz_poly([0, 1])


@dataclass(frozen=True)
class Problem:
    name: str
    make: Callable[[], Any]
    digits: int = 15


def laguerre(n: int) -> Any:
    return flint.fmpz_poly([(-1) ** k * math.comb(n, k) * math.perm(n, n - k) for k in range(n + 1)])


def iterated(step: Callable[[Any], Any], start: Any, count: int) -> Any:
    for _ in range(count):
        start = step(start)
    return start


def trinomial(n: int) -> Any:
    return x**n - x - 1


def random_dense(n: int) -> Any:
    random = Random(n)
    return flint.fmpz_poly([random.randint(1, 100) * random.choice((-1, 1)) for _ in range(n + 1)])


PROBLEMS = [
    *(Problem(f"laguerre-{n}", partial(laguerre, n)) for n in (160, 320)),
    Problem("chebyshev-400", lambda: flint.fmpz_poly.chebyshev_t(400)),
    Problem("legendre-300", lambda: flint.fmpq_poly.legendre_p(300).numer()),
    Problem("wilkinson-200", lambda: math.prod(x - k for k in range(1, 201))),
    *(Problem(f"mandelbrot-{2**k - 1}", partial(iterated, lambda f: x * f * f + 1, x + 1, k - 1)) for k in (8, 9)),
    Problem("julia-256", lambda: iterated(lambda f: f * f - 1, x, 8) - 3),
    Problem("partitions-800", lambda: flint.fmpz_poly([flint.fmpz(k).partitions_p() for k in range(800, 0, -1)])),
    Problem("exponential-200", lambda: flint.fmpz_poly([math.perm(200, 200 - k) for k in range(201)])),
    Problem("mignotte-128", lambda: x**128 - 2 * (1000 * x - 1) ** 2),
    Problem("three-close-200", lambda: x**200 + (10000 * x + 1) ** 3),
    Problem("thirty-close-200", lambda: x**200 + (100 * x + 1) ** 30),
    Problem("geometric-200", lambda: math.prod(x - 2**k for k in range(200)) + 1),
    *(Problem(f"trinomial-{n}", partial(trinomial, n)) for n in (5000, 10000, 100000)),
    *(Problem(f"random-{n}", partial(random_dense, n)) for n in (1000, 10000)),
    Problem("random-100-to-1000-digits", partial(random_dense, 100), 1000),
]
START_UP = Problem("start-up", lambda: x**2 - 2)


def by_rootfactor(binary: Path, problem: Problem, limit: float) -> Run:
    """The answer lists each root as often as its multiplicity."""
    text = str(problem.make().coeffs()[::-1])
    flags = ["roots", "--json", "--threads", "1", "--digits", str(problem.digits), "--timeout", str(limit)]
    start = time.perf_counter()
    if not (done := contestants.execute([str(binary), *flags], text, limit)):
        return Run(limit)
    seconds, roots = time.perf_counter() - start, json.loads(done.stdout)["roots"]
    return Run(seconds, [complex(float(r["re"]), float(r["im"])) for r in roots for _ in range(r["multiplicity"])])


def by_mpsolve(problem: Problem, limit: float) -> Run:
    """The faster of its two algorithms."""
    f, best = problem.make(), Run(limit)
    terms = "".join(f"{k} {c}\n" for k, c in enumerate(f.coeffs()) if c)
    with tempfile.NamedTemporaryFile("w", suffix=".pol") as file:
        print(f"Degree={f.degree()};\nMonomial;\nInteger;\nSparse;\nReal;\n\n{terms}", file=file, flush=True)
        for algorithm in ("-as", "-au"):
            words, start = ["mpsolve", algorithm, "-Ga", f"-o{problem.digits}", "-j1", file.name], time.perf_counter()
            try:
                done = subprocess.run(words, capture_output=True, text=True, timeout=best.seconds, check=False)
            except subprocess.TimeoutExpired:
                continue
            seconds, found = time.perf_counter() - start, re.findall(r"\((\S+), (\S+)\)", done.stdout)
            if len(found) == f.degree() and seconds < best.seconds:
                best = Run(seconds, [complex(float(real), float(imaginary)) for real, imaginary in found])
    return best


def net(measure: Callable[[Problem], Run], problem: Problem) -> Run:
    """A whole process, less the time to start one. A short run is the least of three."""
    run = measure(problem)
    if run.answer is None:
        return run
    seconds = min(run.seconds, *(measure(problem).seconds for _ in range(2))) if run.seconds < 0.2 else run.seconds
    return Run(max(seconds - min(measure(START_UP).seconds for _ in range(3)), 5e-4), run.answer)


def race(binary: Path, problem: Problem, limit: float, peer: bool) -> tuple[Run, Run | None]:
    ours = net(partial(by_rootfactor, binary, limit=limit), problem)
    theirs = net(partial(by_mpsolve, limit=limit), problem) if peer and shutil.which("mpsolve") else None
    if ours.answer is not None and len(ours.answer) != problem.make().degree():
        raise Failure("the multiplicities do not add up to the degree")
    if ours.answer and theirs and theirs.answer:
        # The sizes, and the distances from a point off the axes, pin the roots down whatever their order.
        # MPSolve's roots of the Chebyshev polynomial are off in the tenth digit.
        for centre in (0, 0.3 + 0.7j):
            own, other = (sorted(abs(z - centre) for z in run.answer) for run in (ours, theirs))
            if not all(math.isclose(a, b, rel_tol=1e-8) for a, b in zip(own, other, strict=True)):
                raise Failure("the roots are not MPSolve's")
    return ours, theirs
