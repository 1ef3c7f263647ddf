"""Factors random inputs of mixed kinds by every method, and compares each answer with FLINT's.

Inputs go through `rootfactor --lines` in batches, each with its own method and seed. Every disagreement, error,
crash and time-out is printed with its input and the flags that repeat it; the exit status is then 1.
Where FLINT itself passes the time limit, only the product is checked, and the last line counts those inputs.
"""

import argparse
import json
import multiprocessing
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random

import algebra
import contestants
import kinds

BATCH = 100
MOST_DEGREE = {"auto": 120, "numeric": 60, "modular": 120, "paper": 8}


def answers(command: list[str], lines: list[str], limit: float) -> list[algebra.Answer]:
    """One answer for each line. If the command dies or hangs, each line is run alone to find the cause."""
    text, patience = "\n".join(lines) + "\n", 3 * limit + contestants.GRACE_SECONDS
    try:
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=patience, check=False)
        output = done.stdout.splitlines()
        if len(output) == len(lines) and done.returncode in (0, 2, contestants.LIMIT_STATUS):
            return [json.loads(line) for line in output]
        trouble = f"status {done.returncode}: {' '.join(done.stderr.split())[:200]}"
    except subprocess.TimeoutExpired:
        trouble = "the time-out was ignored"
    if len(lines) == 1:
        return [{"error": trouble}]
    alone = [answers(command, [line], limit)[0] for line in lines]
    if not any("error" in answer for answer in alone):
        alone[0] = {"error": f"only in the batch that starts with this line: {trouble}"}
    return alone


def by_flint(inputs: list[algebra.Poly], limit: float) -> list[algebra.Factors | None]:
    """FLINT's answers, from a process that is replaced whenever it stalls."""
    found: list[algebra.Factors | None] = []

    def work(sender: Connection) -> None:
        for f in inputs[len(found) :]:
            sender.send(algebra.comparable(*f.factor()))

    while len(found) < len(inputs):
        receiver, sender = multiprocessing.Pipe(duplex=False)
        child = multiprocessing.get_context("fork").Process(target=work, args=(sender,))
        child.start()
        while len(found) < len(inputs) and receiver.poll(limit):
            found.append(receiver.recv())
        if len(found) < len(inputs):
            found.append(None)
        child.kill()
        child.join()
    return found


def run_batch(options: argparse.Namespace, start: int) -> tuple[str, int, int, list[str]]:
    """The method, the number of inputs, how many FLINT did not answer, and a report on each that failed."""
    random = Random(f"{options.seed} {start}")
    method = options.methods[start // BATCH % len(options.methods)]
    inputs = [kinds.draw(random, MOST_DEGREE[method]) for _ in range(min(BATCH, options.count - start))]
    flags = ["--method", method, "--seed", str(random.getrandbits(32)), "--threads", random.choice("112")]
    command = [str(options.binary), "--lines", "--json", "--timeout", str(options.limit), *flags]
    failures = []
    ours = answers(command, [str(f) for _, f in inputs], options.limit)
    theirs = by_flint([f for _, f in inputs], options.limit)
    for (kind, f), answer, expected in zip(inputs, ours, theirs, strict=True):
        fault = answer["error"] if "error" in answer else algebra.fault(f, answer, expected)
        if fault is not None:
            failures.append(f"{kind}: {fault}\n  rootfactor {' '.join(flags)} '{f}'")
    return method, len(inputs), theirs.count(None), failures


def main() -> int:
    parser = argparse.ArgumentParser("bench/soak", description=__doc__)
    add = parser.add_argument
    add("count", nargs="?", type=int, default=10_000, help="the number of inputs; 10000 by default")
    add("--seed", type=int, default=0, metavar="N", help="of the inputs and of the command's seeds")
    add("--methods", nargs="+", choices=MOST_DEGREE, default=list(MOST_DEGREE), help="all by default")
    add("--limit", type=float, default=10, metavar="SECONDS", help="for one input; 10 by default")
    add("--jobs", type=int, metavar="N", help="batches at a time; one for each core by default")
    add("--binary", type=Path, metavar="PATH", help="test this command instead of building one")
    options = parser.parse_args()
    options.binary = (options.binary or contestants.build()).resolve()

    counts: Counter[str] = Counter()
    failed = unmatched = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for method, count, stalls, failures in pool.map(partial(run_batch, options), range(0, options.count, BATCH)):
            counts[method] += count
            failed += len(failures)
            unmatched += stalls
            for failure in failures:
                print(failure, flush=True)
    print(", ".join(f"{count} by {method}" for method, count in counts.items()))
    print(f"{counts.total() - failed} passed, {failed} failed; FLINT stalled on {unmatched}")
    return 1 if failed or not counts else 0


if __name__ == "__main__":
    sys.exit(main())
