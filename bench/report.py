"""What the benchmark prints: Markdown tables, and an SVG chart of the speed-ups."""

import math
import os
import platform
import re
import statistics
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from xml.sax.saxutils import escape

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


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    print_row("family", *columns)
    print("|---|" + "--:|" * len(columns))


def flint_version() -> str:
    return f"FLINT {flint.__FLINT_VERSION__}"


def machine() -> str:
    processor, details = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    text = details.read_text() if details.exists() else ""
    if model := re.search(r"model name\s*: (.*)", text):
        processor = model[1]
    lanes = next((name for flag, name in (("avx512f", ", AVX-512"), ("avx2", ", AVX2")) if flag in text), "")
    return f"{processor}{lanes}, {os.cpu_count()} cores, {platform.system()}"


def chart(groups: dict[str, dict[str, float]]) -> str:
    """A bar for each family's speed-up, on a logarithmic axis, growing from the line of equal speed."""
    left, right, top, pitch = 190, 690, 64, 18
    ratios = [ratio for group in groups.values() for ratio in group.values()]
    low, high = math.floor(math.log10(min(*ratios, 1))), math.ceil(math.log10(max(*ratios, 10)))
    bottom = top + pitch * (len(ratios) + len(groups)) + 8 * len(groups)

    def place(ratio: float) -> float:
        return round(left + (right - left) * (math.log10(ratio) - low) / (high - low), 1)

    def label(x: float, y: float, text: str, style: str = "") -> str:
        return f'<text x="{x:g}" y="{y:g}" {style}>{escape(text)}</text>'

    parts = [
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 {bottom + 30}" width="760" '
            'font-family="sans-serif" font-size="12" fill="#222">'
        ),
        '<rect width="100%" height="100%" fill="#fff"/>',
        label(16, 26, f"Times as fast as {flint_version()}, one thread each", 'font-size="16" font-weight="bold"'),
        label(16, 45, machine(), 'fill="#666"'),
    ]
    for power in range(low, high + 1):
        x = place(10**power)
        parts.append(f'<path d="M{x} {top}V{bottom}" stroke="{"#ddd" if power else "#222"}"/>')
        parts.append(label(x, bottom + 16, f"{10**power:g}×", 'text-anchor="middle"'))
    y = top - 8
    for title, group in groups.items():
        y += pitch + 8
        parts.append(label(16, y - 5, title, 'font-weight="bold"'))
        for name, ratio in group.items():
            y += pitch
            start, end = sorted((place(1), place(ratio)))
            colour = "#0072b2" if ratio >= 1 else "#d55e00"
            parts.append(f'<rect x="{start}" y="{y - 15}" width="{end - start:.1f}" height="12" fill="{colour}"/>')
            parts.append(label(left - 8, y - 5, name, 'text-anchor="end"'))
            parts.append(label(end + 5, y - 5, figure(ratio)))
    return "\n".join([*parts, "</svg>\n"])
