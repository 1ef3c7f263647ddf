"""Rational expressions to bring to lowest terms, one on each line, and their race against FLINT's `fmpz_mpoly_q`.

Reading and printing count on both sides, since FLINT does the arithmetic as it reads. Starting the process does not.
"""

import ctypes
import itertools
import json
import re
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from random import Random

import flint

import contestants
import sets
from algebra import Poly
from contestants import Failure, Run

REPEATS = 5
REPEATED_SECONDS = 4  # A longer run is timed once.
LEAST_SECONDS = 0.0005  # The difference of two processes' times cannot show less.


def line(terms: Iterable[str]) -> str:
    return "+".join(terms).replace("+-", "-") + "\n"


def harmonic(count: int) -> str:
    return line(f"{k}/(x+{k})" for k in range(1, count + 1))


def telescope(count: int) -> str:
    """Nearly everything cancels. The denominators are multiplied out, and the terms are shuffled."""
    terms = [f"1/(x^2+{2 * k + 1}*x+{k * (k + 1)})" for k in range(1, count + 1)]
    Random(0).shuffle(terms)
    return line(terms)


def resonances(count: int) -> str:
    return line(f"({k}*s+1)/(s^2+{k % 7 + 1}*s+{k * k})^{k % 2 + 1}" for k in range(1, count + 1))


def continued(depth: int, level: Callable[[int], str]) -> str:
    """A continued fraction whose k-th level is `level(k)` over the next."""
    return "".join(f"{level(k)}/(" for k in range(1, depth + 1)) + "1" + ")" * depth + "\n"


def ladder(sections: int) -> str:
    """The impedance of a ladder of resistors and capacitors, each with a name of its own."""
    return continued(2 * sections, lambda k: f"r{k // 2}+1" if k % 2 else f"c{k // 2}*s+1")


def eikonal(count: int) -> str:
    """Over all orders, the product of the inverses of the partial sums. It comes to one over the product of all."""
    orders = itertools.permutations(f"k{i}" for i in range(count))
    return line("1/(" + "*".join(f"({'+'.join(order[: n + 1])})" for n in range(count)) + ")" for order in orders)


def parke_taylor(count: int) -> str:
    """Over all cyclic orders, the product of the inverses of the neighbours' differences. It comes to 0."""
    cycles = (("z0", *order, "z0") for order in itertools.permutations(f"z{i}" for i in range(1, count)))
    return line("1/(" + "*".join(f"({a}-{b})" for a, b in itertools.pairwise(cycle)) + ")" for cycle in cycles)


def hall_littlewood(count: int) -> str:
    """The symmetrization that defines a Hall-Littlewood polynomial."""

    def term(order: tuple[str, ...]) -> str:
        ratios = (f"({a}-t*{b})/({a}-{b})" for a, b in itertools.combinations(order, 2))
        return "*".join([f"{order[0]}^2*{order[1]}", *ratios])

    return line(map(term, itertools.permutations(f"x{i}" for i in range(count))))


def cauchy(count: int) -> str:
    """Cauchy's determinant by Leibniz's formula."""

    def term(order: tuple[int, ...]) -> str:
        sign = (-1) ** sum(a > b for a, b in itertools.combinations(order, 2))
        return f"{sign}/(" + "*".join(f"(x{i}+y{j})" for i, j in enumerate(order)) + ")"

    return line(map(term, itertools.permutations(range(count))))


def elimination(size: int, variables: int, degree: int, has_fractions: bool) -> str:
    """Each update of an entry in Gaussian elimination, or else in Bareiss's, with its operands in lowest terms."""
    random = Random(size)
    ring = flint.fmpz_mpoly_ctx.get(tuple("xyzw"[:variables]), "lex")
    monomials = [e for e in itertools.product(range(degree + 1), repeat=variables) if sum(e) <= degree]
    rows = [[ring.from_dict({e: random.randint(-9, 9) for e in monomials}) for _ in range(size)] for _ in range(size)]
    previous, lines = ring.constant(1), []

    def spelled(f: Poly) -> str:
        common = f.gcd(previous)
        return f"(({f / common})/({previous / common}))" if has_fractions else f"({f})"

    for step in range(size - 1):
        for i, j in itertools.product(range(step + 1, size), repeat=2):
            operands = rows[i][j], rows[i][step], rows[step][j], rows[step][step]
            own, left, top, pivot = map(spelled, operands)
            lines.append(
                f"{own}-{left}*{top}/{pivot}" if has_fractions else f"({own}*{pivot}-{left}*{top})/({previous})"
            )
            rows[i][j] = (operands[0] * operands[3] - operands[1] * operands[2]) / previous
        previous = rows[step][step]
    return "".join(text.replace(" ", "") + "\n" for text in lines)


DEFINED: dict[str, Callable[[], str]] = {
    "harmonic-600": partial(harmonic, 600),
    "harmonic-3000": partial(harmonic, 3000),
    "telescope-5000": partial(telescope, 5000),
    "resonances-200": partial(resonances, 200),
    "continued-tangent-400": partial(continued, 400, lambda k: f"{2 * k - 1}-x^2"),
    "continued-jacobi-200": partial(continued, 200, lambda k: f"x-{2 * k - 1}-{k * k}"),
    "continued-gauss-30": partial(continued, 30, lambda k: f"1+z*(a+{k})/((b+{2 * k})*(b+{2 * k + 1}))"),
    "continued-ladder-8": partial(ladder, 8),
    "permutations-eikonal-6": partial(eikonal, 6),
    "permutations-parke-taylor-7": partial(parke_taylor, 7),
    "permutations-hall-littlewood-5": partial(hall_littlewood, 5),
    "permutations-cauchy-4": partial(cauchy, 4),
    "elimination-gauss-1": partial(elimination, 14, 1, 3, True),
    "elimination-gauss-2": partial(elimination, 9, 2, 2, True),
    "elimination-gauss-4": partial(elimination, 8, 4, 1, True),
    "elimination-bareiss-3": partial(elimination, 10, 3, 1, False),
}


def chosen(corpus: Path | None) -> list[sets.Set]:
    files = sorted(corpus.glob("fractions/*.txt.xz")) if corpus else []
    real = [sets.Set(file.name.removesuffix(".txt.xz"), partial(sets.unpacked, file)) for file in files]
    return real + [sets.Set(name, text) for name, text in DEFINED.items()]


def least(measures: list[Callable[[], Run]]) -> list[Run]:
    """The quickest run of each. They take turns, since the machine's speed drifts."""
    best = [measure() for measure in measures]
    for _ in range(REPEATS - 1):
        for place, measure in enumerate(measures):
            if best[place].answer is not None and best[place].seconds < REPEATED_SECONDS:
                best[place] = min(best[place], measure(), key=lambda run: run.seconds)
    return best


def by_rootfactor(binary: Path, text: str, limit: float) -> Run:
    """The answer is the text of each fraction. The time is that of the whole process."""
    start = time.perf_counter()
    done = contestants.execute([str(binary), "cancel", "--lines", "--json", "--threads", "1"], text, limit)
    seconds = time.perf_counter() - start
    answers = map(json.loads, done.stdout.splitlines()) if done else []
    texts = [f"({answer['numerator']})/({answer['denominator']})" for answer in answers]
    return Run(seconds, texts) if done and seconds < limit else Run(limit)


def by_flint(text: str, limit: float) -> Run:
    """The answer is FLINT's text of each line in lowest terms, with its variables in the order of their names."""

    def work() -> Run:
        c = sets.library()
        c.fmpz_mpoly_q_get_str_pretty.restype = ctypes.c_char_p
        names = [name.encode() for name in sorted(set(re.findall(sets.NAME, text)))] or [b"x"]
        listed = (ctypes.c_char_p * len(names))(*names)
        # Each buffer is far larger than the structure that FLINT keeps in it.
        context, value = (ctypes.create_string_buffer(4096) for _ in range(2))
        c.fmpz_mpoly_ctx_init(context, ctypes.c_long(len(names)), 0)
        c.fmpz_mpoly_q_init(value, context)
        # FLINT reads a negative exponent only without brackets.
        lines, answers = re.sub(r"\^\((-\d+)\)", r"^\1", text).encode().splitlines(), []
        with contestants.stopped_after(limit):
            start = time.perf_counter()
            for each in lines:
                if c.fmpz_mpoly_q_set_str_pretty(value, each, listed, context):
                    raise Failure("FLINT cannot read the input")
                answers.append(c.fmpz_mpoly_q_get_str_pretty(value, listed, context))
            return Run(time.perf_counter() - start, answers)

    return contestants.forked(work) or Run(limit)


def sizes(fractions: Iterable[str]) -> list[int]:
    """The number of terms in each. A fraction that is not in lowest terms would hardly have as many."""
    return [len(re.findall(r"[\w)] ?[+-]", fraction)) for fraction in fractions]


def race(binary: Path, chosen: sets.Set, limit: float, peer: bool) -> tuple[Run, Run | None]:
    text = chosen.text()
    measures = [partial(by_rootfactor, binary, own, limit) for own in (text, "x\n")]
    whole, start_up, *others = least([*measures, *[partial(by_flint, text, limit)] * peer])
    ours = Run(max(whole.seconds - start_up.seconds, LEAST_SECONDS), whole.answer)
    theirs = others[0] if peer else None
    if theirs and theirs.answer and ours.answer:
        expected = [answer.decode() for answer in theirs.answer]
        differences = "".join(f"{own}-({other})\n" for own, other in zip(ours.answer, expected, strict=True))
        if set(by_flint(differences, limit).answer or []) - {b"0"} or sizes(ours.answer) != sizes(expected):
            raise Failure("the answer is not FLINT's")
    return ours, theirs
