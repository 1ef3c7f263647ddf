"""Sets of integer polynomials, kept as text with one on each line: the real and further inputs, and mixed products.

A set's time is the sum of its lines' times, each the least of up to five runs. Answers are compared by their shapes.
"""

import ctypes
import hashlib
import json
import lzma
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from types import ModuleType
from typing import Any, TypeAlias

import flint

import contestants
import further
import real
from algebra import Answer, Poly, ring, scattered, spread
from contestants import Failure, Run

Shape: TypeAlias = list[list[int]]  # For each factor, in order: its total degree, its terms and its multiplicity.

STORED = Path(__file__).with_name("shapes.txt")
REPEATS = 5
OUR_SECONDS, PEER_SECONDS = 0.04, 0.2  # A set is repeated only while it takes less. The doubt favours the peer.
MIXED_COUNT = 200
MIXED_VARIABLES = (1, 2, 2, 3, 3, 4, 5, 7, 10, 16)
MIXED_TERMS, MIXED_CHARACTERS = 50_000, 4_000_000
NAME = r"[A-Za-z]\w*"


@dataclass(frozen=True)
class Set:
    name: str
    text: Callable[[], str]


def generated(suite: ModuleType, name: str) -> str:
    """A set that the module `suite` defines. It is kept under the target folder until the definitions change."""
    sources = [Path(real.__file__), *sorted(Path(__file__).parent.glob(f"{suite.__name__}/*.py"))]
    version = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:8]
    file = contestants.TARGET / suite.__name__ / f"{name}.{version}.txt"
    if not file.exists():
        made = suite.DEFINED[name]()
        file.parent.mkdir(parents=True, exist_ok=True)
        for stale in file.parent.glob(f"{name}.*"):
            stale.unlink()
        draft = file.with_suffix(".draft")
        draft.write_text("".join(f"{f}\n" for f in (made if isinstance(made, list) else [made])))
        draft.rename(file)
    return file.read_text()


def unpacked(file: Path) -> str:
    return lzma.decompress(file.read_bytes()).decode()


def real_sets(corpus: Path | None) -> list[Set]:
    files = corpus.glob("real/*.txt.xz") if corpus else []
    texts = {file.name.removesuffix(".txt.xz"): partial(unpacked, file) for file in files}
    texts |= {name: partial(generated, real, name) for name in real.DEFINED}
    return [Set(name, texts[name]) for name in sorted(texts)]


def further_sets() -> list[Set]:
    return [Set(name, partial(generated, further, name)) for name in sorted(further.DEFINED)]


def mixed_variables(seed: int) -> int:
    return MIXED_VARIABLES[seed % len(MIXED_VARIABLES)]


def mixed_product(seed: int) -> str:
    """The counts of factors and terms, the degrees, the widths, the multiplicities and the variables held all vary."""
    random, count = Random(f"mixed {seed}"), mixed_variables(seed)
    highest, longest = spread(random, 3, {1: 250, 2: 40}.get(count, 12)), spread(random, 8, 500)
    bits, repeats = random.choice((0, 1, 2, 4, 7, 16, 40, 150)), random.choice((1, 1, 2, 4, 9))
    fewest, wanted = random.choice((1, count)), spread(random, 1, 20)
    f: Poly = ring(count).constant(1)
    while wanted:
        own = random.sample(range(count), random.randint(fewest, count))
        factor = scattered(random, count, own, spread(random, 2, longest), random.randint(1, highest), bits)
        wanted -= len(factor) > 1
        for _ in range(spread(random, 1, repeats) * (len(factor) > 1)):
            if len(f) * len(factor) > 50 * MIXED_TERMS or len(product := f * factor) > MIXED_TERMS:
                break
            if len(product) * (3 * count + len(str(product.leading_coefficient()))) < MIXED_CHARACTERS:
                f = product
    return f"{f}\n"


def mixed_sets(first: int) -> list[Set]:
    return [Set(f"mixed-{seed}", partial(mixed_product, seed)) for seed in range(first, first + MIXED_COUNT)]


def shape(answer: Answer) -> Shape:
    found = []
    for factor in answer["factors"]:
        terms = re.split(" [-+] ", factor["polynomial"])
        degrees = (sum(int(power or 1) for power in re.findall(rf"{NAME}\^?(\d*)", term)) for term in terms)
        found.append([max(degrees), len(terms), factor["multiplicity"]])
    return sorted(found)


def summary(shapes: list[Shape]) -> str:
    """The numbers of polynomials and of their distinct factors, and a digest of all the shapes."""
    digest = hashlib.sha256(json.dumps(shapes).encode()).hexdigest()[:16]
    return f"{len(shapes)} {sum(map(len, shapes))} {digest}"


def stored() -> dict[str, str]:
    rows = (line.partition(" ") for line in STORED.read_text().splitlines() if not line.startswith("#"))
    return {name: rest for name, _, rest in rows}


def least_seconds(answers: list[Answer], count: int) -> float:
    """The time of a set of `count` lines that was sent again and again: the sum of each line's least."""
    return float(sum(min(answer["stats"]["seconds"] for answer in answers[line::count]) for line in range(count)))


def by_rootfactor(binary: Path, text: str, seed: int, limit: float, threads: int = 1) -> Run:
    """The answer is the summary. The threads share a batch's lines, so there its time is the clock's, reading included."""
    count, flags = text.count("\n"), ["--seed", str(seed), "--threads", str(threads)]

    def call(copies: int) -> Run:
        command = contestants.command(binary, flags + ["--lines"] * (count * copies > 1), limit, memory=True)
        start = time.perf_counter()
        done = contestants.execute(command, text * copies, limit)
        elapsed = time.perf_counter() - start
        if done is None:
            return Run(limit)
        answers = [json.loads(line) for line in done.stdout.splitlines()]
        if len(answers) != count * copies:
            raise Failure(f"{len(answers)} answers for {count * copies} lines")
        seconds = least_seconds(answers, count)
        found = summary([shape(answer) for answer in answers[:count]])
        return Run(elapsed / copies if min(threads, count) > 1 else seconds, found, int(done.stderr.split()[-1]))

    first = call(1)
    if first.answer is None or first.seconds > OUR_SECONDS or threads != 1:
        return first
    return Run(call(REPEATS).seconds, first.answer, first.peak_bytes)


def library() -> Any:
    """FLINT's own C library. Its Python wrapper adds to a small input's time, and overflows on wide coefficients."""
    package = Path(flint.__file__).parent
    files = [*package.parent.glob("python_flint.libs/libflint*"), *package.glob(".dylibs/libflint*")]
    return ctypes.CDLL(str(files[0]))


def factor_by_flint(c: Any, line: str, budget: float, limit: float) -> tuple[float, Shape]:
    def call(function: str, *arguments: Any, result: Any = ctypes.c_int) -> Any:
        routine = getattr(c, f"fmpz_mpoly_{function}")
        routine.restype = result
        return routine(*arguments, context)

    # Each buffer is far larger than the structure that FLINT keeps in it.
    context, f, factors, factor = (ctypes.create_string_buffer(4096) for _ in range(4))
    names = [name.encode() for name in sorted(set(re.findall(NAME, line)), key=lambda name: (len(name), name))]
    c.fmpz_mpoly_ctx_init(context, ctypes.c_long(len(names)), 0)
    call("init", f)
    call("init", factor)
    call("factor_init", factors)
    if call("set_str_pretty", f, line.encode(), (ctypes.c_char_p * len(names))(*names)):
        raise Failure("FLINT cannot read the input")
    times: list[float] = []
    routine = c.fmpz_mpoly_factor
    while len(times) < REPEATS and sum(times) < budget:
        with contestants.stopped_after(limit):
            start = time.perf_counter()
            succeeded = routine(factors, f, context)
            times.append(time.perf_counter() - start)
        if not succeeded:
            raise Failure("FLINT gave up")
    found = []
    for index in map(ctypes.c_long, range(call("factor_length", factors, result=ctypes.c_long))):
        call("factor_get_base", factor, factors, index)
        queries = (("total_degree_si", factor), ("length", factor), ("factor_get_exp_si", factors, index))
        found.append([call(*query, result=ctypes.c_long) for query in queries])
    return min(times), sorted(found)


def flint_shapes(text: str, limit: float) -> Run:
    """The answer is the shape of each line."""

    def work() -> Run:
        c, lines = library(), text.splitlines()
        results = [factor_by_flint(c, line, PEER_SECONDS / len(lines), limit) for line in lines]
        return Run(sum(seconds for seconds, _ in results), [found for _, found in results])

    return contestants.forked(work) or Run(limit)


def by_flint(text: str, limit: float) -> Run:
    run = flint_shapes(text, limit)
    return Run(run.seconds, run.answer and summary(run.answer))
