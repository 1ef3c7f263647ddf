"""Adds noise to planted products, and counts how often --tolerance finds their factors.

A product is named by its factors: 5,5 is two dense ones in x and y of total degree 5, 3^2 is a square, 2x has x alone,
and 2xyz has three variables. Their coefficients are whole numbers from -5 to 5. The noise is Gaussian, on every term
up to the product's degrees. A success has the planted degrees and multiplicities, at no more than the planted distance.
The exit status is 1 if the baseline succeeds more often in any cell.
"""

import argparse
import importlib.util
import json
import re
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy
from numpy.linalg import norm

import contestants

Array: TypeAlias = numpy.typing.NDArray[Any]
Shape: TypeAlias = list[tuple[int, int]]
Outcome: TypeAlias = tuple[Shape, float, float]  # With the distance and the seconds.
NAMES = "xyzw"
PRODUCTS = ["5,5", "1,12", "10,10", "4,4,4", "2,5,9", "3,3,3,3", "1,2,4,8", "3^2,4", "2^3,3^2", "2x,3y,5", "3xyz,4xyz"]
NOISES = [1e-14, 1e-10, 1e-5, 1e-2]


@dataclass(frozen=True)
class Case:
    noisy: Array
    shape: Shape
    distance: float


def multiply(f: Array, g: Array) -> Array:
    product = numpy.zeros([a + b - 1 for a, b in zip(f.shape, g.shape, strict=True)], f.dtype)
    for corner, c in numpy.ndenumerate(g):
        product[tuple(slice(at, at + size) for at, size in zip(corner, f.shape, strict=True))] += c * f
    return product


def plant(name: str, noise: float, seed: int, is_complex: bool) -> Case:
    random = numpy.random.default_rng([seed, *name.encode()])

    def draw(sizes: list[int], degree: int, one: Callable[[list[int]], Array]) -> Array:
        values = one(sizes) + (1j * one(sizes) if is_complex else 0.0)
        return numpy.where(numpy.indices(sizes).sum(axis=0) <= degree, values, 0)

    pieces = [(int(d), own or "xy", int(m or 1)) for d, own, m in re.findall(r"(\d+)([a-z]*)(?:\^(\d+))?", name)]
    names = [each for each in NAMES if any(each in own for _, own, _ in pieces)]
    f: Array = numpy.ones([1] * len(names), complex if is_complex else float)
    for degree, own, power in pieces:
        g = draw(
            [degree + 1 if each in own else 1 for each in names], degree, lambda size: random.integers(-5, 6, size)
        )
        # The factor has its full degree in each of its variables.
        for axis in (axis for axis, each in enumerate(names) if each in own):
            corner = tuple(degree * (axis == other) for other in range(len(names)))
            g[corner] = g[corner] or 1
        for _ in range(power):
            f = multiply(f, g)
    f /= norm(f)
    error = draw(list(f.shape), sum(d * m for d, _, m in pieces), lambda size: random.normal(size=size))
    noisy = f + noise * error / norm(error)
    shape = [(d, m) for d, own, m in pieces if len(own) > 1]
    for g_degree, _, m in (piece for piece in pieces if len(piece[1]) == 1):
        shape += [(1, m)] * g_degree
    return Case(noisy, sorted(shape), float(norm(noisy - f) / norm(noisy)))


def text(f: Array) -> str:
    def term(exponents: tuple[int, ...], c: complex) -> str:
        number = f"({c.real!r} + {c.imag!r}*I)" if c.imag else repr(c.real)
        return "*".join([number, *(f"{name}^{e}" for name, e in zip(NAMES, exponents, strict=False) if e)])

    return " + ".join(term(key, complex(c)) for key, c in numpy.ndenumerate(f) if c).replace("+ -", "- ")


def shape_of(polynomial: str, multiplicity: int) -> Shape:
    """A factor in one variable counts as its linear factors over the complex numbers."""
    powers = [re.findall(rf"([{NAMES}])(?:\^(\d+))?", term) for term in polynomial.split(" ")]
    degree = max(sum(int(e or 1) for _, e in term) for term in powers)
    is_line = len({name for term in powers for name, _ in term}) == 1
    return [(1, multiplicity)] * degree if is_line else [(degree, multiplicity)]


def by_rootfactor(case: Case, tolerance: float, options: argparse.Namespace) -> tuple[Outcome, int]:
    flags = ["--tolerance", repr(tolerance), "--threads", "1", *["--absolute"] * options.complex]
    words = contestants.command(options.binary, flags, options.limit, memory=True)
    if (done := contestants.execute(words, text(case.noisy), options.limit)) is None:
        return ([], 1.0, options.limit), 0
    answer = json.loads(done.stdout)
    if float(answer["distance"]) > tolerance:
        raise contestants.Failure(f"the distance {answer['distance']} passes the tolerance")
    shape = sorted(each for g in answer["factors"] for each in shape_of(g["polynomial"], g["multiplicity"]))
    return (shape, float(answer["distance"]), answer["stats"]["seconds"]), int(done.stderr.split()[-1])


def by_baseline(baseline: Any, case: Case, seed: int) -> Outcome:
    """It takes a square array, and gives the factors and the distances before and after refinement."""
    size = 1 + max(sum(key) for key, c in numpy.ndenumerate(case.noisy) if c)
    square = numpy.pad(case.noisy, [(0, size - own) for own in case.noisy.shape])
    start = time.perf_counter()
    found = baseline.factor(square, numpy.random.default_rng(seed))
    seconds = time.perf_counter() - start
    return (sorted((len(g) - 1, 1) for g in found[0]), found[2], seconds) if found else ([], 1.0, seconds)


def load(path: Path) -> Any:
    specification = importlib.util.spec_from_file_location("baseline", path)
    if specification is None or specification.loader is None:
        raise contestants.Failure(f"{path} is no Python file")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


def main() -> int:
    parser = argparse.ArgumentParser("bench/inexact", description=__doc__)
    add = parser.add_argument
    add("products", nargs="*", default=PRODUCTS, metavar="PRODUCT", help="such as 20,20; a standard list by default")
    add("--noise", type=float, nargs="+", default=NOISES, help="relative; 1e-14 1e-10 1e-5 1e-2 by default")
    add("--slack", type=float, default=2, help="the tolerance over the noise; 2 by default")
    add("--seeds", type=int, default=10, metavar="N", help="products in each cell; 10 by default")
    add("--complex", action="store_true", help="complex coefficients, and --absolute")
    add("--corpus", type=Path, metavar="DIR", help="holds ruppert.py, the baseline")
    add("--binary", type=Path, metavar="PATH", help="test this command instead of building one")
    add("--limit", type=float, default=120, metavar="SECONDS", help="for one product; 120 by default")
    add("--misses", type=Path, metavar="DIR", help="write there each input whose factors were not found")
    options = parser.parse_args()
    options.binary = (options.binary or contestants.build()).resolve()
    baseline, losses = options.corpus and load(options.corpus / "ruppert.py"), 0
    print("| factors | noise | found | median ms | peak MiB | baseline found | baseline ms |\n" + "|---" * 7 + "|")
    for name, noise in ((name, noise) for name in options.products for noise in options.noise):
        cases = [plant(name, noise, seed, options.complex) for seed in range(options.seeds)]
        own, peaks = zip(*(by_rootfactor(case, options.slack * noise, options) for case in cases), strict=True)
        sides = [list(own)]
        if baseline and cases[0].noisy.ndim == 2:
            sides.append([by_baseline(baseline, case, seed) for seed, case in enumerate(cases)])
        hits = [[f == c.shape and d <= c.distance for c, (f, d, _) in zip(cases, side, strict=True)] for side in sides]
        for seed in (seed for seed, is_hit in enumerate(hits[0]) if options.misses and not is_hit):
            (options.misses / f"{name}-{noise:g}-{seed}.txt").write_text(text(cases[seed].noisy))
        losses += sum(hits[0]) < sum(hits[-1])
        times = [1000 * statistics.median(seconds for *_, seconds in side) for side in sides]
        cells = [f"{sum(each)} | {ms:.1f}" for each, ms in zip(hits, times, strict=True)] + ["- | -"]
        print(f"| {name} | {noise:g} | {cells[0]} | {max(peaks) >> 20} | {cells[1]} |", flush=True)
    return 1 if losses else 0


if __name__ == "__main__":
    sys.exit(main())
