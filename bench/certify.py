"""Measures what certificates cost on the real inputs, and has the checker read them.

A set's time is the command's own figure, summed over its lines, on one thread. The runs with and without --certificate
alternate, and the least of each counts. The exit status is 1 if a certificate is missing or refused.
"""

import argparse
import fnmatch
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import contestants
import sets
from contestants import Failure

CHECKER = contestants.ROOT / "verify" / "verify.py"
# A shorter set is repeated within one process, so that it is timed warm.
WARM_CHARACTERS, COPIES = 100_000, 5


def refusal(path: Path, count: int, limit: float) -> str | None:
    """Why the checker does not accept `count` certificates from this file, if it does not."""
    try:
        command = [sys.executable, "-I", "-S", str(CHECKER), str(path)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired:
        return f"the checker takes over {limit:g} s"
    accepted = len(re.findall("^(Over the rationals|Modulo the prime)", done.stdout, re.MULTILINE))
    return None if (done.returncode, accepted) == (0, count) else f"WRONG: {accepted} accepted; {done.stderr.strip()}"


def faults(command: list[str], lines: list[str], limit: float) -> list[str | None]:
    """For each input, what is wrong with its certificate. They are taken one by one only if the batch fails."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "certificates.json"
        try:
            done = contestants.execute([*command, "--lines", "--certificate", str(path)], "\n".join(lines), limit)
            fault = refusal(path, len(lines), limit * len(lines)) if done else "the time-out was reached"
        except Failure as failure:
            fault = str(failure)
    if fault is None or len(lines) == 1:
        return [fault and f"with --certificate: {fault}"] * len(lines)
    alone = [faults(command, [line], limit)[0] for line in lines]
    return alone if any(alone) else [f"with --certificate, only in a batch: {fault}", *alone[1:]]


def seconds(binary: Path, text: str, flags: list[str], copies: int, limit: float) -> float:
    command = contestants.command(binary, ["--threads", "1", "--lines", *flags], limit, memory=False)
    done = contestants.execute(command, text * copies, limit)
    if done is None:
        raise Failure(f"no answer in {limit:g} s")
    return sets.least_seconds([json.loads(line) for line in done.stdout.splitlines()], text.count("\n"))


def measure(text: str, path: Path, options: argparse.Namespace) -> tuple[float, str]:
    """The ratio of the times with and without certificates, and the cells of the set's row."""
    copies, certify = COPIES if len(text) < WARM_CHARACTERS else 1, ["--certificate", str(path)]
    runs = [
        [seconds(options.binary, text, flags, copies, options.limit) for flags in ([], certify)]
        for _ in range(options.runs)
    ]
    plain, certified = map(min, zip(*runs, strict=True))
    if copies > 1:
        seconds(options.binary, text, certify, 1, options.limit)
    start = time.perf_counter()
    if fault := refusal(path, text.count("\n"), options.limit):
        raise Failure(fault)
    checking, size = time.perf_counter() - start, path.stat().st_size
    return certified / plain, f"{plain * 1000:.3g} | {certified / plain:.2f} | {size / 1000:.0f} | {checking:.1f}"


def main() -> int:
    parser = argparse.ArgumentParser("bench/certify", description=__doc__)
    add = parser.add_argument
    add("--corpus", type=Path, metavar="DIR", help="holds real/*.txt.xz")
    add("--only", default="*", metavar="PATTERN", help="sets, as in 'toeplitz-*'")
    add("--binary", type=Path, metavar="PATH", help="time this command instead of building one")
    add("--runs", type=int, default=3, metavar="N", help="of each kind; 3 by default")
    add("--limit", type=float, default=120, metavar="SECONDS", help="for one set; 120 by default")
    options = parser.parse_args()
    options.binary = (options.binary or contestants.build()).resolve()

    chosen = [each for each in sets.real_sets(options.corpus) if fnmatch.fnmatch(each.name, options.only)]
    ratios = []
    print("| set | factoring, ms | with certificates, times as long | size, kB | checking, s |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for each in chosen:
            try:
                ratio, cells = measure(each.text(), Path(folder) / "certificates.json", options)
                ratios.append(ratio)
            except Failure as failure:
                cells = f"FAILED: {failure}"
            print(f"| {each.name} | {cells} |", flush=True)
    if ratios:
        print(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f} over {len(ratios)} sets.")
    return 0 if 0 < len(ratios) == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main())
