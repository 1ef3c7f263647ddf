"""Multiplies factors that are known to be irreducible, and demands exactly those from the expanded product.

Each input has a seed of its own. They go through `rootfactor --lines` in batches, which differ in method, seed and
threads. A wrong answer, a refusal, a time-out and a panic are failures. Each is printed with the command that repeats
it, and the exit status is then 1. Unless --binary is given, the command has overflow checks and debug assertions.
"""

import argparse
import json
import shlex
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random

import certify
import contestants
import domains
import gcds
import planted
from algebra import Answer, Poly
from extremes import EXPONENT, EXTREME
from kinds import SMALL

BATCH = 50
DOMAINS = domains.DOMAINS | {"gcd": gcds.batch}
KINDS = {kind.__name__: kind for kind in SMALL + EXTREME}
WEIGHTS = {"plain": 3, "wide": 2, "sheared": 2, "segments": 2, "large": 0.05}  # The others have 1.
METHODS = ("auto", "modular", "auto", "numeric", "auto", "auto", "paper")  # The batches take these in turn.
SMALL_DEGREE = {"auto": 120, "modular": 120, "numeric": 60, "paper": 8}
SMALL_TERMS, EXTREME_TERMS, LARGE_TERMS = 3000, 5000, 40_000
ALONE_TERMS = 2000  # A batch spends its threads on its lines, so a longer input gets them to itself.
SHOWN = 400  # A failing input with more characters goes to a file.


@dataclass(frozen=True)
class Case:
    seed: int
    kind: str
    f: Poly
    factors: planted.Planted


def serves(method: str, kind: str) -> bool:
    return KINDS[kind] in SMALL or method in ("auto", "modular")


def draw(seed: int, kinds: list[str], method: str) -> Case:
    """The input depends only on the seed, its kind and the method."""
    (kind,) = Random(seed).choices(kinds, [WEIGHTS.get(kind, 1) for kind in kinds])
    random, small = Random(f"{kind} {seed}"), KINDS[kind] in SMALL
    most_terms = SMALL_TERMS if small else LARGE_TERMS if kind == "large" else EXTREME_TERMS
    while True:
        count = random.choice((1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, random.randint(5, 8)))
        size = random.choice((1, 2, 3, 4, 6, 9, 14) if count <= 2 else (1, 2, 3, 4))
        if size > SMALL_DEGREE[method] // 2:
            continue
        try:
            factors = KINDS[kind](random, count, size)
            degree = sum(factor.total_degree() * power for factor, power in factors)
            if degree > 0 and (degree <= SMALL_DEGREE[method] if small else max(planted.degrees(factors)) <= EXPONENT):
                return Case(seed, kind, planted.expand(factors, most_terms), factors)
        except planted.Unfit:
            continue


def call(command: list[str], lines: list[str], limit: float) -> tuple[list[Answer], str | None]:
    """The answers that came, and how the command ended: None if it had to be stopped."""
    text, patience = "\n".join([*lines, ""]).encode(), limit + contestants.GRACE_SECONDS
    try:
        done = subprocess.run(command, input=text, capture_output=True, timeout=patience, check=False)
        output, ending = done.stdout, f"status {done.returncode}: {' '.join(done.stderr.decode().split())[:200]}"
    except subprocess.TimeoutExpired as stopped:
        output, ending = stopped.stdout or b"", None
    return [json.loads(line) for line in output.split(b"\n")[:-1]], ending


def alone(command: list[str], line: str, limit: float) -> Answer:
    found, ending = call(command, [line], limit)
    return found[0] if found else {"error": ending or "the time-out was ignored"}


def together(command: list[str], lines: list[str], limit: float) -> list[Answer]:
    """One answer for each line. Where the command dies or hangs, that line is run alone, and the rest go on."""
    answers: list[Answer] = []
    while len(answers) < len(lines):
        found, ending = call([*command, "--lines"], lines[len(answers) :], limit)
        answers += found
        if len(answers) < len(lines):
            answer = alone(command, lines[len(answers)], limit)
            blame = {"error": f"only in a batch, at or after this input: {ending}"} if ending else {}
            answers.append(blame | answer)
    return answers


def uncertified(command: list[str], lines: list[str], options: argparse.Namespace) -> list[str | None]:
    return certify.faults(command, lines, options.limit) if options.certify else [None] * len(lines)


def describe(case: Case, fault: str, flags: list[str]) -> str:
    source = [text := str(case.f)]
    if len(text) > SHOWN:
        file = contestants.TARGET / "soak-failures" / f"{case.kind}-{case.seed}-{flags[1]}.txt"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"{text}\n")
        source = ["--file", str(file)]
    return (
        f"{case.kind}: {fault}\n  bench/soak 1 --seed {case.seed} --kinds {case.kind} --methods {flags[1]}\n"
        f"  rootfactor {shlex.join(flags + source)}"
    )


def run_batch(options: argparse.Namespace, batch: int) -> list[tuple[str, str, str | None]]:
    """For each input: its method, its kind, and a report if it failed."""
    random, method = Random(f"batch {batch}"), options.methods[batch % len(options.methods)]
    flags = ["--method", method, "--seed", str(random.getrandbits(32)), "--threads", random.choice("112")]
    command = [str(options.binary), "--json", "--timeout", str(options.limit), *flags]
    kinds = [kind for kind in options.kinds if serves(method, kind)]
    seeds = range(max(options.seed, batch * BATCH), min(options.seed + options.count, (batch + 1) * BATCH))
    cases = sorted((draw(seed, kinds, method) for seed in seeds), key=lambda case: len(case.f) > ALONE_TERMS)
    answers = together(command, [str(case.f) for case in cases if len(case.f) <= ALONE_TERMS], options.limit)
    answers += [alone(command, str(case.f), options.limit) for case in cases[len(answers) :]]
    refusals = uncertified(command, [str(case.f) for case in cases], options)
    faults = (
        answer.get("error") or planted.fault(case.f, case.factors, answer) or refusal
        for case, answer, refusal in zip(cases, answers, refusals, strict=True)
    )
    return [
        (method, case.kind, fault and describe(case, fault, flags)) for case, fault in zip(cases, faults, strict=True)
    ]


def run_domain(options: argparse.Namespace, batch: int) -> list[tuple[str, str, str | None]]:
    """The same for another job. The inputs of a batch share their flags."""
    seeds = range(max(options.seed, batch * BATCH), min(options.seed + options.count, (batch + 1) * BATCH))
    flags, make = DOMAINS[options.domain](Random(f"batch {batch}"))
    flags += ["--seed", str(batch), "--threads", str(1 + batch % 2)]
    cases = [make(Random(f"{options.domain} {seed}")) for seed in seeds]
    command = [str(options.binary), *flags, "--json", "--timeout", str(options.limit)]
    outcomes = []
    lines = [case.text for case in cases]
    answers, refusals = together(command, lines, options.limit), uncertified(command, lines, options)
    for seed, case, answer, refusal in zip(seeds, cases, answers, refusals, strict=True):
        fault = answer.get("error") or case.fault(answer) or refusal
        again = f"bench/soak 1 --seed {seed} --domain {options.domain}\n  rootfactor {shlex.join([*flags, case.text])[:SHOWN]}"
        outcomes.append(("auto", options.domain, fault and f"{fault}\n  {again}"))
    return outcomes


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("bench/soak", description=__doc__)
    add = parser.add_argument
    add("count", nargs="?", type=int, default=10_000, help="the number of inputs; 10000 by default")
    add("--seed", type=int, default=0, metavar="N", help="that of the first input; the others follow it")
    add("--kinds", nargs="+", choices=KINDS, default=list(KINDS), metavar="KIND", help=f"of {', '.join(KINDS)}")
    add("--domain", choices=DOMAINS, help="test this job instead of factoring over the rationals")
    add("--certify", action="store_true", help="also have the checker accept a certificate of each answer")
    add("--methods", nargs="+", choices=SMALL_DEGREE, default=METHODS, help="all by default")
    add("--limit", type=float, default=10, metavar="SECONDS", help="for one input; 10 by default")
    add("--jobs", type=int, metavar="N", help="batches at a time; one for each core by default")
    add("--binary", type=Path, metavar="PATH", help="test this command instead of building one")
    options = parser.parse_args()
    options.methods = [method for method in options.methods if any(serves(method, kind) for kind in options.kinds)]
    if not options.methods or options.count < 1:
        parser.error("no input is selected: numeric and paper serve only the small kinds")
    return options


def main() -> int:
    options = parse_options()
    options.binary = (options.binary or contestants.build("dev")).resolve()
    methods: Counter[str] = Counter()
    tried: Counter[str] = Counter()
    failed: Counter[str] = Counter()
    batches = range(options.seed // BATCH, -(-(options.seed + options.count) // BATCH))
    with ProcessPoolExecutor(options.jobs) as pool:
        for outcomes in pool.map(partial(run_domain if options.domain else run_batch, options), batches):
            for method, kind, report in outcomes:
                methods[method] += 1
                tried[kind] += 1
                if report:
                    failed[kind] += 1
                    print(report, flush=True)
    print(", ".join(f"{count} by {method}" for method, count in methods.items()))
    kinds = "".join(f"; {kind} {count} of {tried[kind]}" for kind, count in failed.most_common())
    print(f"{tried.total() - failed.total()} passed, {failed.total()} failed{kinds}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
