"""A suite's figures as SVG, on a logarithmic scale: lines over size, or else labelled dots.

Text stays text, and the same figures give the same bytes.
"""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, groupby
from statistics import median

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Transform, offset_copy

from benchmarks.columns import Column, Plot, Reading, rounded
from benchmarks.harness import Row

OURS = "#0b5cad"
LOSS = "#e00000"
PEERS = {
    "D4": "#e07b00",
    "Ganak": "#00875f",
    "thewalrus": "#b5569a",
    "qc-permanent": "#8c5a2b",
    "xcover": "#7a4fc0",
    "Graphillion": "#8a8a00",
    "CP-SAT": "#c24a63",
    "CaDiCaL": "#4d8a2a",
}
OTHERS = ("#444444", "#b8930a", "#2aa198", "#9d7bb0", "#999999")
"""For engines by name, and any other column."""

_WIDTH = 8.5
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "symcount",
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans"],
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e6e6e6",
    "text.parse_math": False,
}


@dataclass(frozen=True)
class Series:
    column: Column
    colour: str
    marker: str


@dataclass(frozen=True)
class Point:
    series: Series
    reading: Reading
    lost: bool
    own_target: float | None


def draw(plot: Plot, rows: Sequence[Row]) -> str | None:
    """None if there is no figure to show."""
    series = _series(plot)
    rows = [row for row in rows if any(column.read(row) for column in plot.columns)]
    if not rows:
        return None
    with matplotlib.style.context(["default", _STYLE]):
        figure = (_lines if plot.sizes else _dots)(plot, series, rows)
        if key := _key(plot, series, [p for row in rows for p in _points(plot, series, row)]):
            columns = len(key) if len(key) <= 5 else 4
            figure.legend(handles=key, loc="outside upper center", ncols=columns, frameon=False)
        buffer = io.StringIO()
        figure.savefig(buffer, format="svg", metadata=dict.fromkeys(("Date", "Creator")))
    return _compact(buffer.getvalue())


def _series(plot: Plot) -> list[Series]:
    """Names that agree up to a comma are variants of a program, and share a colour."""
    programs = [column.name.partition(",")[0] for column in plot.columns]
    colours, spare = {programs[0]: OURS, **PEERS}, cycle(OTHERS)
    for program in programs:
        if program not in colours:
            colours[program] = next(spare)
    return [
        Series(column, colours[program], marker)
        for column, program, marker in zip(plot.columns, programs, cycle("osDPXh"), strict=False)
    ]


def _points(plot: Plot, series: Sequence[Series], row: Row) -> list[Point]:
    """A loss is a missed target or, without one, a figure of ours above another program's."""
    readings = [(one, reading) for one in series if (reading := one.column.read(row))]
    theirs = [r.value for one, r in readings if one.colour != OURS and r.bound != ">"]

    def lost(one: Series, reading: Reading) -> bool:
        if (least := one.column.at_least(row) or plot.at_least) is not None:
            return reading.bound == "<" or (not reading.bound and reading.value < least)
        if not plot.targets and one.colour != OURS:
            return False
        bar = min(theirs, default=None) if plot.at_most is None else plot.at_most
        if bar is None:
            return False
        return reading.bound == ">" or (not reading.bound and reading.value > bar)

    return [Point(one, r, lost(one, r), one.column.at_least(row)) for one, r in readings]


def _lines(plot: Plot, series: Sequence[Series], rows: Sequence[Row]) -> Figure:
    """A panel for each family. Instances of one size are joined through their median."""
    families = [list(group) for _, group in groupby(rows, lambda row: row.instance.family)]
    figure = Figure((_WIDTH, 3.6), layout="constrained")
    panels = figure.subplots(1, len(families), sharey=True, squeeze=False)[0]
    for axes, family in zip(panels, families, strict=True):
        points = [(row.instance.n, p) for row in family for p in _points(plot, series, row)]
        for one in series:
            _join(axes, one, [(n, point.reading) for n, point in points if point.series is one])
        for n, point in points:
            stopped = [p.series for m, p in points if m == n and p.reading.bound]
            _mark(axes, (n, point.reading.value), point, "^v", _aside(axes, point, stopped))
        sizes = sorted({n for n, _ in points})
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        if len(sizes) == 1:
            axes.set_xticks(sizes)
        name = family[0].instance.family
        measure = plot.sizes[name] if isinstance(plot.sizes, Mapping) else plot.sizes
        axes.set(title=name, xlabel=measure, yscale="log")
        axes.margins(0.1, 0.08)
        for target in plot.targets:
            axes.axhline(target, color="black", linestyle="--", linewidth=1)
    for axes in panels:
        _scale(axes.yaxis, *axes.get_ylim())
    panels[0].set_ylabel(plot.axis)
    return figure


def _join(axes: Axes, series: Series, readings: Sequence[tuple[int, Reading]]) -> None:
    """The line is dotted on its way to a run that did not finish."""
    sizes = sorted({n for n, _ in readings})
    values = [median(r.value for n, r in readings if n == size) for size in sizes]
    stopped = {n for n, reading in readings if reading.bound}
    solid = next((i for i, size in enumerate(sizes) if size in stopped), len(sizes))
    for part, style in [(slice(solid), "-"), (slice(max(solid - 1, 0), None), ":")]:
        if len(sizes[part]) > 1:
            axes.plot(sizes[part], values[part], style, color=series.colour, linewidth=1.4)


def _aside(axes: Axes, point: Point, stopped: Sequence[Series]) -> Transform:
    """Sets timeouts side by side, which would otherwise hide each other."""
    crowd = list(dict.fromkeys(stopped))
    shift = crowd.index(point.series) - (len(crowd) - 1) / 2 if point.reading.bound else 0
    return offset_copy(axes.transData, axes.get_figure(root=True), x=8 * shift, units="points")


def _dots(plot: Plot, series: Sequence[Series], rows: Sequence[Row]) -> Figure:
    """A band for each instance, with a line in it for each column."""
    bands = [_points(plot, series, row) for row in rows]
    height = sum(len(band) + 0.6 for band in bands)
    figure = Figure((_WIDTH, 0.9 + 0.165 * height), layout="constrained")
    values = [v for band in bands for p in band for v in (p.reading.value, p.own_target) if v]
    low, high = _limits(values + plot.targets)
    if any(point.own_target for band in bands for point in band):
        room = (high / low) ** 0.3  # Labels then stand on the side away from the target.
        low, high = low / room, high * room
    axes, top, middles = figure.subplots(), 0.0, []
    for number, band in enumerate(bands):
        bottom = top + len(band) + 0.6
        if number % 2 == 0:
            axes.axhspan(top, bottom, color="#f4f4f4", linewidth=0, zorder=0)
        for place, point in enumerate(band):
            at = point.reading.value, top + 0.8 + place
            _mark(axes, at, point, "><", axes.transData)
            if point.own_target:
                axes.add_line(_tick([point.own_target], [at[1]]))
            name = f"{point.series.column.name}: " if len(series) > 1 else ""
            left = at[0] < point.own_target if point.own_target else at[0] ** 2 > low * high
            _label(axes, at, f"{name}{point.reading}", point, left)
        middles.append((top + bottom) / 2)
        top = bottom
    for target in plot.targets:
        axes.axvline(target, color="black", linestyle="--", linewidth=1)
    axes.set(xscale="log", xlabel=plot.axis, xlim=(low, high), ylim=(height, 0))
    axes.set_yticks(middles, [f"{row.instance.family}, {row.instance.size}" for row in rows])
    axes.tick_params("y", length=0)
    _scale(axes.xaxis, low, high)
    return figure


def _limits(values: Sequence[float]) -> tuple[float, float]:
    margin = max(max(values) / min(values), 10) ** 0.06
    return min(values) / margin, max(values) * margin


def _label(axes: Axes, at: tuple[float, float], text: str, point: Point, left: bool) -> None:
    offset, side = (-10, "right") if left else (10, "left")
    colour = point.series.colour
    axes.annotate(text, at, (offset, -2.8), textcoords="offset points", ha=side, c=colour, size=8)


def _mark(
    axes: Axes, at: tuple[float, float], point: Point, arrows: str, transform: Transform
) -> None:
    """`arrows` are the markers that point to larger and to smaller figures."""
    axes.update_datalim([at])
    colour, bound = point.series.colour, point.reading.bound
    marks = [_arrow(arrows[bound == "<"], colour) if bound else _dot(point.series)]
    for mark in marks + ([_ring()] if point.lost else []):
        mark.set(data=([at[0]], [at[1]]), transform=transform, zorder=4 if colour == OURS else 3)
        axes.add_artist(mark)


def _dot(series: Series) -> Line2D:
    return Line2D([], [], color=series.colour, marker=series.marker, markersize=5)


def _arrow(marker: str, colour: str) -> Line2D:
    return Line2D([], [], color=colour, marker=marker, ms=7, mfc="white", mew=1.3, linestyle="")


def _tick(x: Sequence[float] = (), y: Sequence[float] = ()) -> Line2D:
    return Line2D(x, y, color="black", marker="|", ms=11, mew=1.4, linestyle="")


def _ring() -> Line2D:
    return Line2D([], [], color=LOSS, marker="o", ms=11, mfc="none", mew=1.1, linestyle="")


def _key(plot: Plot, series: Sequence[Series], points: Sequence[Point]) -> list[Line2D]:
    def entries() -> Iterator[tuple[str, Line2D]]:
        if plot.sizes:
            yield from ((one.column.name, _dot(one)) for one in series)
        bounds = {point.reading.bound for point in points}
        if ">" in bounds:
            yield "did not finish", _arrow("^" if plot.sizes else ">", "black")
        if "<" in bounds:
            yield "less than shown", _arrow("v" if plot.sizes else "<", "black")
        for words, target in [("at least", plot.at_least), ("at most", plot.at_most)]:
            if target is not None:
                yield f"target: {words} {target:g}", Line2D([], [], c="black", ls="--", lw=1)
        if ticks := any(point.own_target for point in points):
            yield "target: at least", _tick()
        if any(point.lost for point in points):
            yield "misses the target" if plot.targets or ticks else "a loss", _ring()

    key = dict(entries())
    for label, handle in key.items():
        handle.set_label(label)
    return list(key.values())


def _scale(axis: Axis, low: float, high: float) -> None:
    span = high / low
    steps = (1,) if span > 300 else (1, 2, 5) if span > 8 else (1, 1.5, 2, 3, 4, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps if span > 2.5 else range(1, 10), numticks=20))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: rounded(value)))
    axis.grid(True)


def _compact(svg: str) -> str:
    """Without the metadata, the indentation, and digits far below a pixel."""
    svg = re.sub(r"<metadata>.*?</metadata>\s*", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r"(\.\d\d)\d+(?=[^<>]*>)", r"\1", svg)
    return re.sub(r"\s*\n\s*", "\n", svg)
