"""The suite of partial fractions, against SymPy's `apart`. Both sides of each input are multiplied out."""

import importlib
import math
import os
import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random

import flint

import contestants
from algebra import Poly, named
from contestants import Failure, Run

RING = named("x", "a", "b", "c")
x, *PARAMETERS = RING.gens()
POINT = dict(zip("xabc", map(flint.fmpq, (1009, 10007, 100003, 1000003)), strict=True))
"""No pole of any input is here."""


@dataclass(frozen=True)
class Problem:
    poles: int
    """The distinct irreducible factors of the denominator."""
    highest: int = 1
    """Every third factor has a power from 2 up to this."""
    parameters: int = 0
    """Every other factor holds one of so many."""
    has_quadratics: bool = False
    """If so, every fourth factor is one."""

    @property
    def name(self) -> str:
        kinds = ["repeated"] * (self.highest > 1) + ["quadratic"] * self.has_quadratics
        parameters = ["abc"[: self.parameters]] * bool(self.parameters)
        return "-".join([*(kinds or ["simple"]), *parameters, str(self.poles)])

    def make(self) -> str:
        random = Random(self.name)
        below: Poly = RING.constant(1)
        for k, shift in enumerate(random.sample(range(1, 3 * self.poles), self.poles)):
            root = shift + (PARAMETERS[k // 2 % self.parameters] if self.parameters and k % 2 == 0 else 0)
            is_quadratic = self.has_quadratics and k % 4 == 3
            factor = x**2 + x + root if is_quadratic else random.choice((1, 1, 2, -1)) * x + root
            below *= factor ** (random.randint(min(2, self.highest), self.highest) if k % 3 == 0 else 1)
        above = sum(random.randint(1, 9) * x**k for k in range(math.ceil(self.poles / 2)))
        return f"({above})/({below})"


PROBLEMS = [
    *(Problem(poles) for poles in (5, 10, 20, 30)),
    *(Problem(poles, highest=3) for poles in (5, 10, 20, 30)),
    *(Problem(poles, highest=3, has_quadratics=True) for poles in (8, 20)),
    *(Problem(poles, parameters=1) for poles in (5, 10, 30)),
    *(Problem(poles, highest=3, parameters=1) for poles in (5, 10, 20)),
    *(Problem(poles, highest=2, parameters=2, has_quadratics=True) for poles in (6, 12)),
    Problem(5, parameters=3),
    Problem(10, highest=2, parameters=3),
]


def value(text: str) -> flint.fmpq:
    """The exact value at the point. A long sum would be too deep for Python's compiler, so its terms are a list."""
    exact = re.sub(r"(?<![\^\d])\d+", r"q<\g<0>>", text).replace("^", "**")
    listed = exact.replace("(", "total([").replace(")", "])")
    listed = listed.replace(" + ", ", ").replace(" - ", ", -").replace("<", "(").replace(">", ")")
    found: flint.fmpq = eval(f"total([{listed}])", {"q": flint.fmpq, "total": sum, **POINT})
    return found


def by_sympy(text: str, limit: float) -> Run:
    # SymPy would otherwise borrow FLINT from this environment, which a plain install of it does not have.
    os.environ["SYMPY_GROUND_TYPES"] = "python"
    sympy = importlib.import_module("sympy")
    job = partial(sympy.apart, sympy.sympify(text), sympy.Symbol("x"))
    return contestants.in_child(job, lambda parts: len(parts.args), limit)


def race(binary: Path, problem: Problem, limit: float, peer: bool) -> tuple[Run, Run | None]:
    text = problem.make()
    ours = contestants.rootfactor(binary, text, ["apart", "--in", "x", "--threads", "1"], limit)
    theirs = by_sympy(text, limit) if peer else None
    if ours.answer:
        parts = ours.answer["fractions"]
        terms = (value(part["numerator"]) / value(part["factor"]) ** part["power"] for part in parts)
        if sum(terms, value(ours.answer["polynomial"])) != value(text):
            raise Failure("the fractions do not add up to the input")
        if theirs and theirs.answer not in (None, len(parts)):
            raise Failure("SymPy finds another number of fractions")
    return ours, theirs
