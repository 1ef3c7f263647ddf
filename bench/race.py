"""Races rootfactor against its peers, compares the answers, and prints Markdown tables.

Both sides get the same expanded input and one thread. Reading and printing are left out; the proof and the
final check are counted in. A time is the median over the seeds, and a speed-up is the peer's time over ours.
A run stopped at the limit counts as the limit. The exit status is 1 if any answer was wrong or refused.

suites:
  real                        polynomials from mathematics and physics, against FLINT (more with --corpus);
                              at most three seeds
  further                     others from the same fields, most of them batches or in one or two variables,
                              against FLINT; at most three seeds
  mixed                       200 random products of every shape, against FLINT; one seed, and at most 3 s
  regular, awkward, outside   two variables, against FLINT
  many, large                 three to eight variables, against FLINT
  univariate                  the challenge polynomials, against FLINT (needs --corpus)
  growth, scaling             time, memory and threads as the degree or the number of terms grows;
                              at most three seeds, and no peak reads below about 9 MiB
  absolute                    over the complex numbers, against Singular
  roots                       hard polynomials in one variable, against MPSolve; one run
  fields                      over number fields, against the faster of PARI and Singular; one run
  primes                      modulo a prime, against FLINT; one run
  gcds                        gcds with their cofactors, over the rationals and modulo primes, against FLINT
                              (more with --corpus); one run
  fractions                   lowest terms, reading and printing counted in, against FLINT (more with --corpus);
                              the least of up to five runs
  apart                       partial fractions with 5 to 30 poles, against SymPy; one run
  python                      factor_list against SymPy's, conversions counted in
"""

import argparse
import fnmatch
import sys
from pathlib import Path
from typing import Any

import apart
import contestants
import families
import fields
import gcds
import quotients
import report
import residues
import roots
import sets
from chart import CHARTED, chart
from suites import Benchmark

SUITES = (
    *("real", "further", "mixed", "regular", "awkward", "outside", "many", "large", "univariate"),
    *("growth", "scaling", "absolute", "roots", "fields", "primes", "gcds", "fractions", "apart", "python"),
)


def select(suite: str, options: argparse.Namespace) -> list[Any]:
    corpus = options.corpus
    members: list[Any]
    if suite == "real":
        members = sets.real_sets(corpus)
    elif suite == "further":
        members = sets.further_sets()
    elif suite == "mixed":
        members = sets.mixed_sets(options.first)
    elif suite == "roots":
        members = roots.PROBLEMS
    elif suite == "fields":
        members = fields.PROBLEMS
    elif suite == "primes":
        members = residues.PROBLEMS
    elif suite == "gcds":
        members = gcds.problems(corpus)
    elif suite == "fractions":
        members = quotients.chosen(corpus)
    elif suite == "apart":
        members = apart.PROBLEMS
    elif suite == "univariate":
        members = families.from_corpus(corpus / "hard-univariate.jsonl", 1) if corpus else []
    elif suite == "absolute" and corpus:
        members = families.from_corpus(corpus / "absolute.jsonl", 2, "norm-")
    else:
        members = families.SUITES[suite]
    return [member for member in members if any(fnmatch.fnmatch(member.name, pattern) for pattern in options.only)]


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
    add("--no-peer", dest="peer", action="store_false", help="skip the peers; check the product only")
    add("--binary", type=Path, metavar="PATH", help="time this command instead of building one")
    add("--against", type=Path, metavar="PATH", help="race another build of the command in place of FLINT")
    add("--corpus", type=Path, metavar="DIR", help="holds real/*.txt.xz, hard-univariate.jsonl and absolute.jsonl")
    add("--first", type=int, default=0, metavar="N", help="the seed of the first mixed product; 0 by default")
    add("--two-threads", type=float, metavar="SECONDS", help="run slower real and further sets on two threads too")
    add("--save", type=Path, metavar="FILE.json", help="keep the results, beside the file's others from other suites")
    add("--load", type=Path, metavar="FILE.json", help="measure nothing: print and draw the saved results")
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
    if options.against:
        options.against = options.against.resolve()
    if options.chart and not options.load and not (options.peer and options.chosen.keys() & set(CHARTED)):
        parser.error(f"--chart needs the peer and one of {', '.join(CHARTED)}")
    return options


def write_inputs(options: argparse.Namespace) -> None:
    options.write.mkdir(parents=True, exist_ok=True)
    for member in (member for chosen in options.chosen.values() for member in chosen):
        if isinstance(member, sets.Set):
            (options.write / f"{member.name}.txt").write_text(member.text())
            continue
        if isinstance(member, gcds.Problem):
            (options.write / f"{member.name}.txt").write_text(f"{gcds.line(member.make())}\n")
            continue
        if isinstance(member, roots.Problem | fields.Problem | residues.Problem | apart.Problem):
            f = member.make(member.field) if isinstance(member, fields.Problem) else member.make()
            (options.write / f"{member.name}.txt").write_text(f"{f}\n")
            continue
        for seed in range(options.seeds):
            (options.write / f"{member.name}.{seed}.txt").write_text(f"{member.input(seed)}\n")


def main() -> int:
    options = parse_options()
    if options.write:
        write_inputs(options)
        return 0
    benchmark = Benchmark(options)
    if options.load:
        saved = report.load(options.load)
        benchmark.tables = {
            key: saved[key] for suite in options.suites or SUITES for key in saved if key.split()[0] == suite
        }
        print("\n".join(line for table in benchmark.tables.values() for line in table.lines))
    else:
        options.binary = (options.binary or contestants.build()).resolve()
        for suite, chosen in options.chosen.items():
            benchmark.run(suite, chosen)
            if options.save:
                report.save(options.save, benchmark.tables)
    charted = {key: table for key, table in benchmark.tables.items() if key in CHARTED and table.speedups}
    if options.chart and charted:
        options.chart.write_text(chart(charted), "utf-8")
    elif options.chart:
        benchmark.failures.append("--chart: there is no speed-up to draw")
    for failure in benchmark.failures:
        print(f"FAILED {failure}", file=sys.stderr)
    return 1 if benchmark.failures else 0


if __name__ == "__main__":
    sys.exit(main())
