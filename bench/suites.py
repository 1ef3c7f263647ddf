"""How each suite of the benchmark is measured, and the table that it fills."""

import argparse
import importlib
import os
import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import algebra
import apart
import contestants
import fields
import gcds
import quotients
import residues
import roots
import sets
from contestants import Failure, Refusal, Run
from families import Family
from report import Series, Table, figure, flint_version, losses, machine, mean

THREADED = ("uniform-5", "powers-4x10")
LARGE_SEEDS = 3  # The real, growth and scaling inputs take seconds to read and to check.
PEER_BUDGET = 4  # Once FLINT has spent this many seconds on a family, it gets no further seed.
MIXED_LIMIT = 3  # In seconds. A few of so many inputs would otherwise take most of the time.
CLEAR_LOSS = 0.8  # A single run's noise does not explain a speed-up under this.
JOBS: dict[str, tuple[str, str, Callable[..., tuple[Run, Run | None]]]] = {
    "roots": ("Roots", "MPSolve", roots.race),
    "fields": ("Number fields", "PARI or Singular", fields.race),
    "primes": ("Prime fields", "FLINT", residues.race),
    "gcds": ("Greatest common divisors", "FLINT", gcds.race),
    "fractions": ("Fractions", "FLINT", quotients.race),
    "apart": ("Partial fractions", "SymPy", apart.race),
}


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.failures: list[str] = []
        self.tables: dict[str, Table] = {}
        self.peer = "the other build" if options.against else flint_version()

    def ours(self, text: str, seed: int, *flags: str, threads: int = 1, memory: bool = False) -> Run:
        flags = ("--seed", str(seed), "--threads", str(threads), *flags)
        return contestants.rootfactor(self.options.binary, text, list(flags), self.options.limit, memory)

    def table(self, key: str, title: str, peer: str, seeds: int, limit: float | None = None) -> Table:
        """The key is the suite's name, and then a word more for a second table."""
        runs = f"Median of {seeds} seeds" if seeds > 1 else "One seed"
        setting = f"{machine()}. {runs}; runs stop at {limit or self.options.limit:g} s."
        self.tables[key] = Table(title, setting, peer)
        return self.tables[key]

    def each(self, table: Table, chosen: list[Any], measure: Callable[[Any], Any]) -> Iterator[tuple[Any, Any]]:
        """Measures each family or set, and goes on after a failure."""
        for member in chosen:
            try:
                yield member, measure(member)
            except Failure as failure:
                self.failures.append(f"{member.name}: {failure}")
                table.row(member.name, "failed")

    def on_set(self, chosen: sets.Set, seeds: int, limit: float) -> tuple[Series, Series]:
        """Our runs and the peer's. FLINT runs once, since its input and its choices do not vary."""
        options, text, ours, theirs = self.options, chosen.text(), Series(), Series()
        if options.peer and not options.against:
            theirs.runs.append(sets.by_flint(text, limit))
        for seed in range(seeds):
            for binary, series in [(options.binary, ours), *[(options.against, theirs)] * bool(options.against)]:
                if 2 * series.stops > seeds:
                    continue
                try:
                    series.runs.append(sets.by_rootfactor(binary, text, seed, limit))
                except Refusal as refusal:
                    series.runs.append(Run(limit))
                    self.failures += [f"{chosen.name}: seed {seed}: {refusal}"] * (series is ours)
        if len({sets.stored().get(chosen.name), *(run.answer for run in ours.runs + theirs.runs)} - {None}) > 1:
            raise Failure("the shapes differ from the peer's or the stored ones")
        return ours, theirs

    def real(self, suite: str, chosen: list[sets.Set]) -> None:
        options, seeds = self.options, min(self.options.seeds, LARGE_SEEDS)
        title = f"{suite.capitalize()} inputs"
        table, slow = self.table(suite, title, self.peer, seeds), {}
        table.head("set", "rootfactor, ms", *[f"{self.peer}, ms", "speed-up"] * options.peer, "worst seed", "peak MiB")
        for each, (ours, theirs) in self.each(table, chosen, partial(self.on_set, seeds=seeds, limit=options.limit)):
            versus = [theirs, table.compare(each.name, ours, theirs)] if options.peer else []
            table.row(each.name, ours, *versus, f"{ours.spread:.1f}", figure(ours.peak_bytes / 2**20))
            if options.two_threads is not None and ours.seconds > options.two_threads and ours.runs[0].answer:
                slow[each] = ours.runs[0]
        if ratios := table.speedups:
            median, least = figure(statistics.median(ratios.values())), figure(min(ratios.values()))
            summary = f"Geometric mean {mean(ratios.values())}, median {median} and least {least}"
            table.add(f"\n{summary} over {len(ratios)} sets; losses: {losses(ratios)}.")

        def on_two(each: sets.Set) -> Run:
            run = sets.by_rootfactor(options.binary, each.text(), 0, options.limit, threads=2)
            if run.answer not in (None, slow[each].answer):
                raise Failure("the shapes differ on two threads")
            return run

        if slow:
            table = self.table(f"{suite} threads", f"{title}, on two threads", "", 1)
            table.head("set", "one thread, ms", "two threads, ms", "gain", "peak MiB")
            for each, run in self.each(table, list(slow), on_two):
                one, two = Series([slow[each]]), Series([run])
                table.row(each.name, one, two, table.compare(each.name, two, one), figure(run.peak_bytes / 2**20))

    def mixed(self, chosen: list[sets.Set]) -> None:
        """A row for each number of variables."""
        limit = min(self.options.limit, MIXED_LIMIT)
        table = self.table("mixed", "Mixed products", self.peer, 1, limit)
        table.head("variables", "inputs", "rootfactor, ms", *["speed-up", "least", "losses"] * self.options.peer)
        ratios: dict[str, float] = {}
        for count in sorted(set(sets.MIXED_VARIABLES)):
            group = [each for each in chosen if sets.mixed_variables(int(each.name.removeprefix("mixed-"))) == count]
            if not (runs := dict(self.each(table, group, partial(self.on_set, seeds=1, limit=limit)))):
                continue
            own = {each.name: theirs.seconds / ours.seconds for each, (ours, theirs) in runs.items() if theirs.runs}
            versus = [mean(own.values()), figure(min(own.values())), sum(r < 1 for r in own.values())] if own else []
            table.row(count, len(runs), mean(1000 * ours.seconds for ours, _ in runs.values()), *versus)
            if own:
                table.speedups[f"{count} variable{'s' * (count > 1)}"] = statistics.geometric_mean(own.values())
            ratios |= own
        if ratios:
            clear = sum(ratio < CLEAR_LOSS for ratio in ratios.values())
            counts = f"over {len(ratios)} inputs, {clear} of them under {CLEAR_LOSS}"
            table.add(f"\nGeometric mean {mean(ratios.values())} {counts}; losses: {losses(ratios)}.")

    def by_peer(self, f: algebra.Poly, text: str, seed: int) -> Run:
        if not self.options.against:
            return contestants.flint(f, self.options.limit)
        flags = ["--seed", str(seed), "--threads", "1"]
        try:
            run = contestants.rootfactor(self.options.against, text, flags, self.options.limit)
        except Refusal:
            return Run(self.options.limit)
        return Run(run.seconds, run.answer and algebra.comparable(*algebra.factors_of(run.answer, f.context())))

    def on_family(self, family: Family) -> dict[str, Series]:
        options = self.options
        series = {name: Series() for name in ("peer", "auto", *options.methods)}
        known: dict[str, Run] = {}
        for seed in range(options.seeds):
            f = family.input(seed)
            text = str(f)
            fresh = text not in known and sum(run.seconds for run in known.values()) < PEER_BUDGET
            if options.peer and (fresh or options.against and 2 * series["peer"].stops <= options.seeds):
                known[text] = self.by_peer(f, text, seed)
                series["peer"].runs.append(known[text])
            for method in ("auto", *options.methods):
                if series[method].stopped and (method != "auto" or 2 * series[method].stops > options.seeds):
                    continue
                try:
                    run = self.ours(text, seed, "--method", method)
                except Refusal:
                    if method == "auto":
                        raise
                    run, series[method].refused = Run(options.limit), True
                series[method].runs.append(run)
                if run.answer and (fault := algebra.fault(f, run.answer, known.get(text, Run(0)).answer)):
                    raise Failure(f"seed {seed}, {method}: {fault}")
        return series

    def race(self, suite: str, chosen: list[Family]) -> None:
        peer, methods = self.options.peer, self.options.methods
        has_par = peer and not self.options.against and any(family.par != 1 for family in chosen)
        table = self.table(suite, suite.capitalize(), self.peer, self.options.seeds)
        columns = ["rootfactor, ms", *[f"{self.peer}, ms", "speed-up"] * peer, *["par"] * has_par, "worst seed"]
        table.head("family", *columns, "auto chose", *(f"{method}, ms" for method in methods))
        ratios: dict[str, dict[Family, float]] = {method: {} for method in ("auto", *methods)}
        for family, series in self.each(table, chosen, self.on_family):
            auto, versus = series["auto"], []
            if peer:
                for method, own in ratios.items():
                    own[family] = series["peer"].seconds / series[method].seconds
                speedup = table.compare(family.name, auto, series["peer"])
                versus = [series["peer"], speedup, *[f"{family.par:g}"] * has_par]
            used = sorted({name for run in auto.runs if run.answer for name in run.answer["stats"]["methods"]})
            forced = (series[method] for method in methods)
            table.row(family.name, auto, *versus, f"{auto.spread:.1f}", ", ".join(used) or "–", *forced)
        if ratios["auto"]:
            table.add("")
            for method, own in ratios.items():
                over_par = {family.name: ratio / (family.par if has_par else 1) for family, ratio in own.items()}
                par = f", {mean(over_par.values())} times par" * has_par
                table.add(f"- {method}: geometric mean {mean(own.values())}{par}; losses: {losses(over_par)}.")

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
        table = self.table(suite, suite.capitalize(), "", min(self.options.seeds, LARGE_SEEDS))
        table.head("family", *columns)
        first = 0.0
        for family, (terms, one, two) in self.each(table, chosen, self.alone):
            first = first or one.seconds
            growth, gain = figure(one.seconds / first), figure(one.seconds / two.seconds)
            table.row(family.name, terms, one, growth, figure(one.peak_bytes / 2**20), two, gain)

    def against_singular(self, family: Family) -> tuple[Series, Series | None]:
        f = family.input(0)
        ours = Series([self.ours(str(f), seed, "--absolute") for seed in range(self.options.seeds)])
        peer = contestants.singular(f, self.options.limit) if self.options.peer and shutil.which("Singular") else None
        planted = int(family.name.removeprefix("norm-").split("x")[0])
        counts = {sum(factor["conjugates"] for factor in run.answer["factors"]) for run in ours.runs if run.answer}
        if counts - {planted} or (peer and peer.answer not in (None, planted)):
            raise Failure(f"{planted} factors planted, {counts} found, {peer and peer.answer} by Singular")
        return ours, Series([peer]) if peer else None

    def listed(self, chosen: list[Family]) -> None:
        """What it costs to list every factor, beside one for each set of conjugates."""

        def measure(family: Family) -> tuple[Series, Series]:
            text, seeds = str(family.input(0)), range(self.options.seeds)
            pairs = [(self.ours(text, seed, "--absolute"), self.ours(text, seed, "--over", "C")) for seed in seeds]
            for one, every in pairs:
                counted = one.answer and sum(factor["conjugates"] for factor in one.answer["factors"])
                if one.answer and every.answer and counted != len(every.answer["factors"]):
                    raise Failure(f"{counted} conjugates, and {len(every.answer['factors'])} listed")
            return Series([one for one, _ in pairs]), Series([every for _, every in pairs])

        table = self.table("absolute listed", "Every factor over the complex numbers", "", self.options.seeds)
        table.head("family", "`--absolute`, ms", "`--over C`, ms", "ratio")
        for family, (one, every) in self.each(table, chosen, measure):
            table.row(family.name, one, every, figure(every.seconds / one.seconds))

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
        table = self.table(title.lower(), title, peer, self.options.seeds)
        table.head("family", "rootfactor, ms", f"{peer}, ms", "speed-up", "worst seed")
        for family, (ours, theirs) in self.each(table, chosen, measure):
            versus = (theirs, figure(theirs.seconds / ours.seconds)) if theirs else ("–", "–")
            table.row(family.name, ours, *versus, f"{ours.spread:.1f}")

    def solve(self, suite: str, chosen: list[Any]) -> None:
        title, rival, race = JOBS[suite]
        options, table = self.options, self.table(suite, title, rival, 1)
        table.head("polynomial", "rootfactor, ms", f"{rival}, ms", "speed-up")
        measure = partial(race, options.binary, limit=options.limit, peer=options.peer)
        for problem, (run, peer) in self.each(table, chosen, measure):
            ours, theirs = Series([run]), Series([peer])
            table.row(problem.name, ours, *((theirs, table.compare(problem.name, ours, theirs)) if peer else "––"))
        if ratios := table.speedups:
            table.add(f"\nGeometric mean {mean(ratios.values())}; losses: {losses(ratios)}.")

    def run(self, suite: str, chosen: list[Any]) -> None:
        if suite in ("real", "further"):
            self.real(suite, chosen)
        elif suite == "mixed":
            self.mixed(chosen)
        elif suite in ("growth", "scaling"):
            self.grow(suite, chosen)
        elif suite == "absolute":
            self.duel("Absolute", "Singular", chosen, self.against_singular)
            self.listed(chosen)
            if not shutil.which("Singular"):
                print("\nSingular was not found. On Debian: `apt install singular-ui singular-modules singular-data`.")
        elif suite in JOBS:
            self.solve(suite, chosen)
        elif suite == "python":
            subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", contestants.ROOT], check=True)
            self.duel("Python", "SymPy", chosen, self.against_sympy)
        else:
            self.race(suite, chosen)
        if suite == "many" and (large := [family for family in chosen if family.name in THREADED]):
            table = self.table("many threads", "Many, on two threads", "", min(self.options.seeds, LARGE_SEEDS))
            table.head("family", "one thread, ms", "two threads, ms", "gain")
            for family, (_, one, two) in self.each(table, large, self.alone):
                table.row(family.name, one, two, figure(one.seconds / two.seconds))
