"""Times one factorization by rootfactor or by a peer, by the same rule on every side.

A run that is long enough is timed once. A short one is repeated in a warm process, and its median counts.
"""

import json
import multiprocessing
import os
import re
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from algebra import Poly, comparable

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
WARM_SECONDS = 0.03  # Past this, cold caches and page faults no longer show.
MOST_REPEATS = 51
GRACE_SECONDS = 20  # For reading and printing, which a time-out does not cover.
LIMIT_STATUS = 3

# A child inherits its parent's peak memory, so a bare interpreter stands between the benchmark and the command.
MEMORY_PROBE = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Failure(Exception):
    """A crash, a refusal or a wrong answer."""


class Refusal(Failure):
    """The input is past one of the limits."""


@dataclass(frozen=True)
class Run:
    seconds: float
    answer: Any = None
    """None if the run was stopped at the limit."""
    peak_bytes: int = 0


def repeats(seconds: float) -> int:
    """How many warm runs replace a first one of this length."""
    return 0 if seconds > WARM_SECONDS else min(MOST_REPEATS, 3 + int(WARM_SECONDS / max(seconds, 1e-9)))


def build(profile: str = "release") -> Path:
    """Builds the command and returns its path."""
    command = ["cargo", "build", "--profile", profile, "--message-format=json-render-diagnostics"]
    lines = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    return Path(next(path for line in lines if (path := json.loads(line).get("executable"))))


def command(binary: Path, flags: list[str], limit: float, memory: bool) -> list[str]:
    """With `memory`, the last word on standard error is the peak in bytes."""
    probe = [sys.executable, "-S", "-c", MEMORY_PROBE] if memory else []
    return [*probe, str(binary), *flags, "--json", "--stats", "--timeout", str(limit)]


def execute(words: list[str], text: str, limit: float) -> subprocess.CompletedProcess[str] | None:
    """A run that succeeded, or None if it met the time-out."""
    start, pipe = time.perf_counter(), subprocess.PIPE
    with subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe, text=True, start_new_session=True) as child:
        try:
            output, errors = child.communicate(text, limit + GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            if "--lines" in words:  # The time-out is for each line.
                return None
            raise Failure("the time-out was ignored") from None
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)  # The command too, if the child is the memory probe.
    if child.returncode == LIMIT_STATUS and time.perf_counter() - start >= limit:
        return None
    if child.returncode:
        kind = Refusal if child.returncode == LIMIT_STATUS else Failure
        message = re.search(r'"error":"(.*?)"', output)
        raise kind(f"status {child.returncode}: {(message[1] if message else errors)[:200].strip()}")
    return subprocess.CompletedProcess(words, 0, output, errors)


def rootfactor(binary: Path, text: str, flags: list[str], limit: float, memory: bool = False) -> Run:
    """The time is the command's own figure: all that lies between parsing and printing."""
    words = command(binary, flags, limit, memory)
    if not (done := execute(words, text, limit)):
        return Run(limit)
    answer = json.loads(done.stdout)
    seconds = answer["stats"]["seconds"]
    if memory:
        return Run(seconds, answer, int(done.stderr.split()[-1]))
    if (count := repeats(seconds)) and (warm := execute([*words, "--lines"], f"{text}\n" * count, limit)):
        seconds = statistics.median(json.loads(line)["stats"]["seconds"] for line in warm.stdout.splitlines())
    return Run(seconds, answer)


@contextmanager
def stopped_after(seconds: float) -> Iterator[None]:
    """Within `forked`, ends the process if the block takes too long, even in the middle of a call into C."""
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def forked(work: Callable[[], Run]) -> Run | None:
    """The result of `work` in a child process, or None if `stopped_after` ended it."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=lambda: sender.send(work()))
    child.start()
    sender.close()
    try:
        run: Run = receiver.recv()
        return run
    except EOFError:
        child.join()
        if child.exitcode == -signal.SIGALRM:
            return None
        raise Failure("the child process died") from None
    finally:
        child.kill()
        child.join()


def in_child(job: Callable[[], Any], summary: Callable[[Any], Any], limit: float) -> Run:
    """Times `job` in a process that can be stopped. `summary` makes its result fit to send back."""

    def timed() -> tuple[float, Any]:
        with stopped_after(limit):
            start = time.perf_counter()
            result = job()
            return time.perf_counter() - start, result

    def work() -> Run:
        seconds, result = timed()
        if count := repeats(seconds):
            seconds = statistics.median(timed()[0] for _ in range(count))
        return Run(seconds, summary(result))

    return forked(work) or Run(limit)


def flint(f: Poly, limit: float) -> Run:
    return in_child(f.factor, lambda result: comparable(*result), limit)


def singular(f: Poly, limit: float) -> Run:
    """The faster of Singular's two routines. The answer is the number of factors over the complex numbers."""
    best = Run(limit)
    for routine in ("absFactorize", "absFactorizeBCG"):
        script = f"""
            LIB "absfact.lib"; system("--ticks-per-sec", 1000);
            ring r = 0, (x, y), dp; poly f = {f};
            int start = rtimer; def s = {routine}(f); int spent = rtimer - start;
            setring s; print("result " + string(spent) + " " + string(absolute_factors[4])); quit;
        """
        try:
            done = subprocess.run(
                ["Singular", "-q"], input=script, capture_output=True, text=True, timeout=best.seconds + 1, check=False
            )
        except subprocess.TimeoutExpired:
            continue
        found = re.search(r"^result (\d+) (\d+)$", done.stdout, re.MULTILINE)
        if found and (seconds := max(int(found[1]), 1) / 1000) < best.seconds:
            best = Run(seconds, int(found[2]))
    return best
