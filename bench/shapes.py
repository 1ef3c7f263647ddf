"""Factors the real inputs, and compares the shapes of the answers with those in bench/shapes.txt.

A shape is each factor's total degree, number of terms and multiplicity. The stored ones are FLINT's. The exit status
is 1 if any differs or is missing.
"""

import argparse
import fnmatch
import sys
from pathlib import Path
from random import Random

import flint

import contestants
import real
import sets
from contestants import Failure

HEADING = (
    "# A set, its numbers of polynomials and of distinct factors, and a digest of FLINT's shapes. See bench/shapes.\n"
)


def by_halves(name: str, text: str, limit: float) -> str | None:
    """FLINT does not finish the larger Toeplitz determinants. It factors two coprime halves whose product is the input."""
    order = int(name.removeprefix("toeplitz-"))
    even, odd = real.toeplitz_halves(order)
    point = [Random(k).getrandbits(64) for k in range(order)]
    value = flint.fmpz_mat([[point[abs(i - j)] for j in range(order)] for i in range(order)]).det()
    if f"{even * odd}\n" != text or even(*point) * odd(*point) != value or not even.gcd(odd).is_one():
        raise Failure("the halves are not coprime factors of the determinant")
    halves = sets.flint_shapes(f"{even}\n{odd}\n", limit).answer
    return sets.summary([sorted(halves[0] + halves[1])]) if halves else None


def summary(chosen: sets.Set, options: argparse.Namespace) -> str:
    text = chosen.text()
    if not options.flint:
        found = sets.by_rootfactor(options.binary, text, options.seed, options.limit, threads=0).answer
    elif chosen.name.startswith("toeplitz-"):
        found = by_halves(chosen.name, text, options.limit)
    else:
        found = sets.by_flint(text, options.limit).answer
    if found is None:
        raise Failure(f"no answer in {options.limit:g} s")
    return str(found)


def main() -> int:
    parser = argparse.ArgumentParser("bench/shapes", description=__doc__)
    add = parser.add_argument
    add("--corpus", type=Path, metavar="DIR", help="holds real/*.txt.xz; then every stored set must be found")
    add("--only", default="*", metavar="PATTERN", help="sets, as in 'toeplitz-*'")
    add("--binary", type=Path, metavar="PATH", help="test this command instead of building one")
    add("--seed", type=int, default=0, metavar="N", help="the command's; 0 by default")
    add("--limit", type=float, default=120, metavar="SECONDS", help="for one set; 120 by default")
    add("--flint", action="store_true", help="confirm the stored shapes with FLINT instead")
    add("--store", action="store_true", help="with --flint: store its shapes")
    options = parser.parse_args()
    if options.store and not options.flint:
        parser.error("--store needs --flint")
    if not options.flint:
        options.binary = (options.binary or contestants.build()).resolve()

    stored, present = sets.stored(), {each.name: each for each in sets.real_sets(options.corpus)}
    names = fnmatch.filter(sorted(present.keys() | (stored if options.corpus else ())), options.only)
    failed = 0
    for name in names:
        try:
            if name not in present:
                raise Failure("it is not in the corpus")
            found = summary(present[name], options)
            if options.store:
                stored[name] = found
                sets.STORED.write_text(HEADING + "".join(f"{key} {stored[key]}\n" for key in sorted(stored)))
            if found != stored.get(name):
                raise Failure(f"found {found}, stored {stored.get(name)}")
        except Failure as failure:
            failed += 1
            print(f"{name}: {failure}", flush=True)
    print(f"{len(names) - failed} sets agree, {failed} failed")
    return 1 if failed or not names else 0


if __name__ == "__main__":
    sys.exit(main())
