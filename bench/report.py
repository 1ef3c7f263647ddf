"""What the benchmark prints: Markdown tables, which it can save and print again."""

import json
import math
import os
import platform
import re
import statistics
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path

import flint

from contestants import Run


@dataclass
class Series:
    """The runs of one contestant on one family, a run for each seed."""

    runs: list[Run] = field(default_factory=list)
    refused: bool = False

    @property
    def seconds(self) -> float:
        return statistics.median(run.seconds for run in self.runs)

    @property
    def stops(self) -> int:
        return sum(run.answer is None for run in self.runs)

    @property
    def stopped(self) -> bool:
        return 2 * self.stops > len(self.runs)

    @property
    def spread(self) -> float:
        """The worst seed over the median."""
        return max(run.seconds for run in self.runs) / self.seconds

    @property
    def peak_bytes(self) -> int:
        return max(run.peak_bytes for run in self.runs)

    def __str__(self) -> str:
        return "refused" if self.refused else f"{'over ' * self.stopped}{figure(1000 * self.seconds)}"


def figure(value: float) -> str:
    """Three significant digits, with no exponent."""
    return f"{value:.{max(0, 2 - math.floor(math.log10(value)))}f}" if value > 0 else "0"


def mean(ratios: Iterable[float]) -> str:
    return figure(statistics.geometric_mean(ratios))


@dataclass
class Table:
    """A table that prints itself as it grows, and can be saved as JSON."""

    title: str
    setting: str
    """The machine, the peer and the seeds."""
    peer: str
    lines: list[str] = field(default_factory=list)
    speedups: dict[str, float] = field(default_factory=dict)
    at_least: list[str] = field(default_factory=list)
    """The rows in which the peer was stopped."""

    def add(self, line: str) -> None:
        self.lines.append(line)
        print(line, flush=True)

    def head(self, *columns: str) -> None:
        self.add(f"\n## {self.title}\n\n{self.setting}\n")
        self.row(*columns)
        self.add("|---|" + "--:|" * (len(columns) - 1))

    def row(self, *cells: object) -> None:
        self.add(f"| {' | '.join(map(str, cells))} |")

    def compare(self, name: str, ours: Series, theirs: Series) -> str:
        """Records a speed-up, and gives it as a cell."""
        self.speedups[name] = theirs.seconds / ours.seconds
        self.at_least += [name] * (theirs.stopped and not ours.stopped)
        return self.speedup(name)

    def speedup(self, name: str) -> str:
        return f"{'over ' * (name in self.at_least)}{figure(self.speedups[name])}"


def losses(ratios: dict[str, float]) -> str:
    return ", ".join(f"{name} ({figure(ratio)})" for name, ratio in ratios.items() if ratio < 1) or "none"


def load(file: Path) -> dict[str, Table]:
    return {key: Table(**fields) for key, fields in json.loads(file.read_text("utf-8")).items()}


def save(file: Path, tables: dict[str, Table]) -> None:
    """Keeps the file's tables from other suites."""
    merged = (load(file) if file.exists() else {}) | tables
    file.write_text(json.dumps({key: asdict(table) for key, table in merged.items()}, indent=1), "utf-8")


def flint_version() -> str:
    return f"FLINT {flint.__FLINT_VERSION__}"


def machine() -> str:
    processor, details = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    text = details.read_text() if details.exists() else ""
    if model := re.search(r"model name\s*: (.*)", text):
        processor = model[1]
    lanes = next((name for flag, name in (("avx512f", ", AVX-512"), ("avx2", ", AVX2")) if flag in text), "")
    return f"{processor}{lanes}, {os.cpu_count()} cores, {platform.system()}"
