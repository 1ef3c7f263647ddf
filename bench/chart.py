"""The SVG chart of the speed-ups: the real inputs first, from the least, and then the synthetic families.

Each panel has two columns of bars on one logarithmic axis. A bar grows from the line of equal speed.
"""

import math
from dataclasses import dataclass
from xml.sax.saxutils import escape

from report import Table, mean

SYNTHETIC = {
    "mixed": "Mixed products",
    "many": "Many variables, mostly sparse",
    "large": "Many variables, large and dense",
    "regular": "Two variables, dense",
    "awkward": "Two variables, awkward",
}
CHARTED = ("real", *SYNTHETIC)
MARGIN, COLUMN, NAMES, BARS, PITCH = 16, 430, 186, 190, 16  # A column holds the names, the bars and their figures.
BOLD = 'font-weight="bold"'


@dataclass(frozen=True)
class Row:
    name: str
    ratio: float | None = None
    """None in a heading."""
    figure: str = ""


def label(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{escape(text)}</text>'


def bars(table: Table) -> list[Row]:
    return [Row(name, ratio, table.speedup(name).replace("over ", ">")) for name, ratio in table.speedups.items()]


def panel(top: int, title: str, groups: list[list[Row]]) -> tuple[list[str], int]:
    """The panel's elements, and its lower edge. The columns part between two groups, as evenly as they can."""
    rows = [row for group in groups for row in group]
    cut = min((sum(map(len, groups[:k])) for k in range(1, len(groups) + 1)), key=lambda n: abs(2 * n - len(rows)))
    ratios = [row.ratio for row in rows if row.ratio]
    low, high = math.log10(min(1, *ratios) / 1.3), math.log10(max(10, *ratios))
    bottom = top + 14 + PITCH * max(cut, len(rows) - cut)
    parts = [label(MARGIN, top, title, f'font-size="14" {BOLD}')]

    def place(left: int, ratio: float) -> float:
        return round(left + NAMES + BARS * (math.log10(ratio) - low) / (high - low), 1)

    for left, column in ((MARGIN, rows[:cut]), (MARGIN + COLUMN, rows[cut:])):
        for power in range(math.ceil(low), math.floor(high) + 1) if column else ():
            x = place(left, 10**power)
            parts.append(f'<path d="M{x} {top + 10}V{bottom}" stroke="{"#ddd" if power else "#222"}"/>')
            parts.append(label(x, bottom + 14, f"{10**power:g}×", 'text-anchor="middle" fill="#666"'))
        for index, row in enumerate(column, 1):
            y = top + 8 + PITCH * index
            if row.ratio is None:
                parts.append(label(left + NAMES - 6, y, row.name, f'text-anchor="end" font-size="10" {BOLD}'))
                continue
            start, end = sorted((place(left, 1), place(left, row.ratio)))
            colour = "#0072b2" if row.ratio >= 1 else "#d55e00"
            parts.append(f'<rect x="{start}" y="{y - 10}" width="{end - start:.1f}" height="11" fill="{colour}"/>')
            parts.append(label(left + NAMES - 6, y, row.name, 'text-anchor="end"'))
            parts.append(label(end + 4, y, row.figure))
    return parts, bottom + 20


def chart(tables: dict[str, Table]) -> str:
    first = next(iter(tables.values()))
    title = f"Times as fast as {first.peer}, one thread each"
    parts = [label(MARGIN, 26, title, f'font-size="17" {BOLD}')]
    parts.append(
        label(MARGIN, 45, f"{first.setting.split('. ')[0]}. > means that the peer was stopped.", 'fill="#666"')
    )
    panels = []
    if real := tables.get("real"):
        ratios = real.speedups.values()
        lost = sum(ratio < 1 for ratio in ratios)
        title = (
            f"{len(ratios)} real inputs: geometric mean {mean(ratios)}, with {lost or 'no'} loss{'es' * (lost != 1)}"
        )
        panels.append((title, [[row] for row in sorted(bars(real), key=lambda row: row.ratio or 0)]))
    if groups := [[Row(heading), *bars(tables[key])] for key, heading in SYNTHETIC.items() if key in tables]:
        panels.append(("Synthetic families", groups))
    bottom = 50
    for title, groups in panels:
        elements, bottom = panel(bottom + 28, title, groups)
        parts += elements
    width = 2 * (MARGIN + COLUMN)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {bottom + 6}" width="{width}" '
        'font-family="sans-serif" font-size="11.5" fill="#222">'
    )
    return "\n".join([opening, '<rect width="100%" height="100%" fill="#fff"/>', *parts, "</svg>\n"])
