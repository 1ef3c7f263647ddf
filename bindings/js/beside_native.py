"""Prints the WebAssembly module's size, and its speed in Node beside the native command, with one thread each.

Each side answers the same text again and again in one process, and the two take turns. "Factoring" is all that lies
between reading and printing; "whole" is from sending the text to receiving the JSON. Both are medians after the first
call, which is shown apart, since it runs before Node has optimized the module.
"""

import argparse
import gzip
import json
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import brotli

from algebra import Answer, fault
from contestants import build
from families import SUITES, Family

HERE = Path(__file__).resolve().parent
FLAGS = ["--json", "--stats", "--lines", "--threads", "1"]
LEAST_CALLS = 5
SECONDS_PER_INPUT = 4


@dataclass(frozen=True)
class Call:
    factoring: float
    whole: float
    answer: Answer


def call(process: subprocess.Popen[str], text: str) -> Call:
    assert process.stdin and process.stdout
    start = time.perf_counter()
    print(text, file=process.stdin, flush=True)
    line = process.stdout.readline()
    whole, answer = time.perf_counter() - start, json.loads(line)
    if answer.pop("status", 0):
        raise SystemExit(answer["remarks"][0])
    answer.pop("remarks", None)
    return Call(answer.pop("stats")["seconds"], whole, answer)


def start(*command: Path | str) -> subprocess.Popen[str]:
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def race(family: Family, seeds: int, binary: Path) -> list[float]:
    """Geometric means over the seeds: factoring and whole, each native and then in Node; and Node's first call."""
    rows = []
    for f in map(family.input, range(seeds)):
        text = str(f)
        request = json.dumps([["--stats"], text])
        with start(binary, *FLAGS) as native, start("node", HERE / "test/command.js") as node:
            call(node, json.dumps([["--stats"], "0"]))  # Waits for Node to start.
            expected, first = call(native, text), call(node, request)
            calls: list[tuple[Call, Call]] = []
            if problem := fault(f, expected.answer, None) or (first.answer != expected.answer and "answers differ"):
                raise SystemExit(f"{family.name}: {problem}")
            end = time.perf_counter() + SECONDS_PER_INPUT
            while len(calls) < LEAST_CALLS or time.perf_counter() < end:
                calls.append((call(native, text), call(node, request)))
        sides = list(zip(*calls, strict=True))
        factoring = [statistics.median(each.factoring for each in side) for side in sides]
        rows.append([*factoring, *(statistics.median(each.whole for each in side) for side in sides), first.whole])
    return [statistics.geometric_mean(column) for column in zip(*rows, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", nargs="?", default="regular", choices=["regular", "awkward", "outside", "many"])
    parser.add_argument("--seeds", type=int, default=3, help="inputs of each family")
    parser.add_argument("--binary", type=Path, help="the native command; by default it is built")
    options = parser.parse_args()
    binary, module = options.binary or build(), (HERE / "dist/rootfactor.wasm").read_bytes()
    node = subprocess.run(["node", "--version"], check=True, capture_output=True, text=True).stdout.strip()
    sizes = [len(module), len(gzip.compress(module)), len(brotli.compress(module))]
    print("The module: {:,} bytes; {:,} with gzip, and {:,} with Brotli.".format(*sizes))
    print(f"Node {node}; times in ms.\n")
    print("| family | factoring, native | in Node | ratio | whole, native | in Node | ratio | first call in Node |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    ratios = []
    for family in SUITES[options.suite]:
        times = [1000 * seconds for seconds in race(family, options.seeds, binary)]
        ratios.append((times[1] / times[0], times[3] / times[2]))
        cells = [*times[:2], ratios[-1][0], *times[2:4], ratios[-1][1], times[4]]
        print(f"| {family.name} | {' | '.join(f'{cell:.1f}' for cell in cells)} |", flush=True)
    factoring, whole = (statistics.geometric_mean(column) for column in zip(*ratios, strict=True))
    print(f"| geometric mean | | | {factoring:.1f} | | | {whole:.1f} | |")


if __name__ == "__main__":
    main()
