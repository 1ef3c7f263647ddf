"""Races rootfactor against its peers, compares the answers, and prints Markdown tables.

Both sides get the same expanded input and one thread. Reading and printing are left out; the proof and the
final check are counted in. A time is the median over the seeds, and a speed-up is the peer's time over ours.
A run stopped at the limit counts as the limit. The exit status is 1 if any answer was wrong or missing.

suites:
  regular, awkward, outside   two variables, against FLINT
  many, large                 three to eight variables, against FLINT
  univariate                  the challenge polynomials, against FLINT (needs --corpus)
  growth, scaling             time, memory and threads as the degree or the number of terms grows;
                              at most three seeds, and no peak reads below about 9 MiB
  absolute                    over the complex numbers, against Singular
  python                      factor_list against SymPy's, conversions counted in
"""

import argparse
import fnmatch
import importlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import algebra
import contestants
import families
from contestants import Failure, Refusal, Run
from families import Family
from report import Series, chart, figure, flint_version, machine, mean, print_head, print_row

SUITES = ("regular", "awkward", "outside", "many", "large", "univariate", "growth", "scaling", "absolute", "python")
CHARTED = ("regular", "awkward", "many")
THREADED = ("uniform-5", "powers-4x10")
LARGE_SEEDS = 3  # The growth and scaling inputs take seconds to make and to check.


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.failures: list[str] = []
        self.speedups: dict[str, dict[str, float]] = {}

    def ours(self, text: str, seed: int, *flags: str, threads: int = 1, memory: bool = False) -> Run:
        flags = ("--seed", str(seed), "--threads", str(threads), *flags)
        return contestants.rootfactor(self.options.binary, text, list(flags), self.options.limit, memory)

    def each(self, chosen: list[Family], measure: Callable[[Family], Any]) -> Iterator[tuple[Family, Any]]:
        """Measures each family, and goes on after a failure."""
        for family in chosen:
            try:
                yield family, measure(family)
            except Failure as failure:
                self.failures.append(f"{family.name}: {failure}")
                print_row(family.name, "failed")

    def against_flint(self, family: Family) -> dict[str, Series]:
        seeds = self.options.seeds
        series = {name: Series() for name in ("flint", "auto", *self.options.methods)}
        peer: dict[str, Run] = {}
        for seed in range(seeds):
            f = family.input(seed)
            text = str(f)
            # Once most seeds have been stopped, the median is known.
            if self.options.peer and 2 * series["flint"].stops <= seeds:
                peer[text] = peer.get(text) or contestants.flint(f, self.options.limit)
                series["flint"].runs.append(peer[text])
            for method in ("auto", *self.options.methods):
                if series[method].stopped and (method != "auto" or 2 * series[method].stops > seeds):
                    continue
                try:
                    run = self.ours(text, seed, "--method", method)
                except Refusal:
                    if method == "auto":
                        raise
                    run, series[method].refused = Run(self.options.limit), True
                series[method].runs.append(run)
                if run.answer and (fault := algebra.fault(f, run.answer, peer[text].answer if text in peer else None)):
                    raise Failure(f"seed {seed}, {method}: {fault}")
        return series

    def race(self, suite: str, chosen: list[Family]) -> None:
        peer, methods = self.options.peer, self.options.methods
        has_par = peer and any(family.par != 1 for family in chosen)
        columns = ["rootfactor, ms", *["FLINT, ms", "speed-up"] * peer, *["par"] * has_par, "worst seed", "auto chose"]
        print_head(suite.capitalize(), *columns, *(f"{method}, ms" for method in methods))
        ratios: dict[str, dict[Family, float]] = {method: {} for method in ("auto", *methods)}
        for family, series in self.each(chosen, self.against_flint):
            auto, versus = series["auto"], []
            if peer:
                for method, table in ratios.items():
                    table[family] = series["flint"].seconds / series[method].seconds
                versus = [series["flint"], figure(ratios["auto"][family]), *[f"{family.par:g}"] * has_par]
            used = sorted({name for run in auto.runs if run.answer for name in run.answer["stats"]["methods"]})
            forced = (series[method] for method in methods)
            print_row(family.name, auto, *versus, f"{auto.spread:.1f}", ", ".join(used) or "–", *forced)
        if ratios["auto"]:
            print()
            self.speedups[suite] = {family.name: ratio for family, ratio in ratios["auto"].items()}
            for method, table in ratios.items():
                over_par = {family.name: ratio / family.par for family, ratio in table.items()}
                losses = ", ".join(f"{name} ({figure(ratio)})" for name, ratio in over_par.items() if ratio < 1)
                par = f", {mean(over_par.values())} times par" * has_par
                print(f"- {method}: geometric mean {mean(table.values())}{par}; losses: {losses or 'none'}.")

    def alone(self, family: Family) -> tuple[int, Series, Series]:
        one, two, terms = Series(), Series(), 0
        for seed in range(min(self.options.seeds, LARGE_SEEDS)):
            f = family.input(seed)
            text, terms = str(f), len(f)
            for threads, series in enumerate((one, two), 1):
                run = self.ours(text, seed, threads=threads, memory=True)
                series.runs.append(run)
                if run.answer and (fault := algebra.fault(f, run.answer, None)):
                    raise Failure(f"seed {seed}, {threads} threads: {fault}")
                if run.answer and len(run.answer["factors"]) < 2:
                    raise Failure(f"seed {seed}, {threads} threads: a product was called irreducible")
        return terms, one, two

    def grow(self, suite: str, chosen: list[Family]) -> None:
        columns = ("terms", "one thread, ms", "over the first", "peak MiB", "two threads, ms", "gain")
        print_head(suite.capitalize(), *columns)
        first = 0.0
        for family, (terms, one, two) in self.each(chosen, self.alone):
            first = first or one.seconds
            growth, gain = figure(one.seconds / first), figure(one.seconds / two.seconds)
            print_row(family.name, terms, one, growth, figure(one.peak_bytes / 2**20), two, gain)

    def against_singular(self, family: Family) -> tuple[Series, Series | None]:
        f = family.input(0)
        ours = Series([self.ours(str(f), seed, "--absolute") for seed in range(self.options.seeds)])
        peer = contestants.singular(f, self.options.limit) if self.options.peer and shutil.which("Singular") else None
        planted = int(family.name.removeprefix("norm-").split("x")[0])
        counts = {sum(factor["conjugates"] for factor in run.answer["factors"]) for run in ours.runs if run.answer}
        if counts - {planted} or (peer and peer.answer not in (None, planted)):
            raise Failure(f"{planted} factors planted, {counts} found, {peer and peer.answer} by Singular")
        return ours, Series([peer]) if peer else None

    def against_sympy(self, family: Family) -> tuple[Series, Series]:
        # SymPy would otherwise borrow FLINT from this environment, which a plain install of it does not have.
        os.environ["SYMPY_GROUND_TYPES"] = "python"
        sympy, rootfactor = importlib.import_module("sympy"), importlib.import_module("rootfactor")
        ours, theirs = Series(), Series()
        for seed in range(self.options.seeds):
            expression = sympy.sympify(str(family.input(seed)))
            for series, function in ((ours, partial(rootfactor.factor_list, threads=1)), (theirs, sympy.factor_list)):
                job = partial(function, expression)
                series.runs.append(contestants.in_child(job, lambda r: (r[0], set(r[1])), self.options.limit))
            if theirs.runs[-1].answer not in (None, ours.runs[-1].answer):
                raise Failure(f"seed {seed}: the answer is not SymPy's")
        return ours, theirs

    def duel(self, title: str, peer: str, chosen: list[Family], measure: Callable[[Family], Any]) -> None:
        print_head(title, "rootfactor, ms", f"{peer}, ms", "speed-up", "worst seed")
        for family, (ours, theirs) in self.each(chosen, measure):
            versus = (theirs, figure(theirs.seconds / ours.seconds)) if theirs else ("–", "–")
            print_row(family.name, ours, *versus, f"{ours.spread:.1f}")

    def run(self, suite: str, chosen: list[Family]) -> None:
        if suite in ("growth", "scaling"):
            self.grow(suite, chosen)
        elif suite == "absolute":
            self.duel("Absolute", "Singular", chosen, self.against_singular)
            if not shutil.which("Singular"):
                print("\nSingular was not found. On Debian: `apt install singular-ui singular-modules singular-data`.")
        elif suite == "python":
            subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", contestants.ROOT], check=True)
            self.duel("Python", "SymPy", chosen, self.against_sympy)
        else:
            self.race(suite, chosen)
        if suite == "many" and (large := [family for family in chosen if family.name in THREADED]):
            print_head("Many, on two threads", "one thread, ms", "two threads, ms", "gain")
            for family, (_, one, two) in self.each(large, self.alone):
                print_row(family.name, one, two, figure(one.seconds / two.seconds))


def select(suite: str, options: argparse.Namespace) -> list[Family]:
    corpus = options.corpus
    if suite == "univariate":
        members = families.from_corpus(corpus / "hard-univariate.jsonl", 1) if corpus else []
    elif suite == "absolute" and corpus:
        members = families.from_corpus(corpus / "absolute.jsonl", 2, "norm-")
    else:
        members = families.SUITES[suite]
    return [family for family in members if any(fnmatch.fnmatch(family.name, pattern) for pattern in options.only)]


def parse_options() -> argparse.Namespace:
    def commas(text: str) -> list[str]:
        return text.split(",")

    parser = argparse.ArgumentParser("bench/run", description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help="all by default")
    add("--only", type=commas, default=["*"], metavar="PATTERNS", help="families, as in 'dense-*,tiny'")
    add("--seeds", type=int, default=5, metavar="N", help="5 by default")
    add("--methods", type=commas, default=[], metavar="LIST", help="a column for each, as in numeric,modular,paper")
    add("--limit", type=float, default=20, metavar="SECONDS", help="stop any run after this long; 20 by default")
    add("--no-peer", dest="peer", action="store_false", help="skip FLINT and Singular; check the product only")
    add("--binary", type=Path, metavar="PATH", help="time this command instead of building one")
    add("--corpus", type=Path, metavar="DIR", help="holds hard-univariate.jsonl and absolute.jsonl")
    add("--chart", type=Path, metavar="FILE.svg", help="draw the speed-ups")
    add("--write", type=Path, metavar="DIR", help="only write the inputs, as FAMILY.SEED.txt")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"no suite {unknown.pop()}: choose from {', '.join(SUITES)}")
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")
    options.chosen = {suite: chosen for suite in options.suites or SUITES if (chosen := select(suite, options))}
    if not options.chosen:
        parser.error("no family is selected")
    if options.chart and not (options.peer and options.chosen.keys() & set(CHARTED)):
        parser.error(f"--chart needs the peer and one of {', '.join(CHARTED)}")
    return options


def main() -> int:
    options = parse_options()
    if options.write:
        options.write.mkdir(parents=True, exist_ok=True)
        for family in (family for chosen in options.chosen.values() for family in chosen):
            for seed in range(options.seeds):
                (options.write / f"{family.name}.{seed}.txt").write_text(f"{family.input(seed)}\n")
        return 0
    options.binary = (options.binary or contestants.build()).resolve()
    print(f"{machine()}. {flint_version()}. Median of {options.seeds} seeds; runs stop at {options.limit:g} s.")
    benchmark = Benchmark(options)
    for suite, chosen in options.chosen.items():
        benchmark.run(suite, chosen)
    groups = {suite.capitalize(): ratios for suite, ratios in benchmark.speedups.items() if suite in CHARTED}
    if options.chart and groups:
        options.chart.write_text(chart(groups), "utf-8")
    for failure in benchmark.failures:
        print(f"FAILED {failure}", file=sys.stderr)
    return 1 if benchmark.failures else 0


if __name__ == "__main__":
    sys.exit(main())
