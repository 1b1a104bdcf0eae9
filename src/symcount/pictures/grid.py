"""A grid of coloured cells with names along two sides: the form of a matrix and of a cover.

Where lines are too many to tell apart, neighbours share a bin. A bin takes the colour that
prevails in it, and is darker the more it holds. All cells of one shade are one path, so the size
of the file does not depend on the input's.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import ceil
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from symcount.pictures.seriation import Indices, seriate
from symcount.pictures.svg import (
    AMBER,
    FONT,
    INK,
    MUTED,
    PAPER,
    RULE,
    WASH,
    Figure,
    add,
    add_text,
    shifted,
    short,
    text_width,
    tint,
)

_SMALLEST_CELL, _LINED_CELL, _NAMED_CELL, _WRITTEN_CELL, _LARGEST_CELL = 3, 6, 11, 18, 32
_SHADES, _PALEST = 8, 0.3
_SMALLEST_FONT = 7
_MARGIN, _BAR = 5, 4
_GLANCE = 8
"""With no more lines than this, the order that the user gave is the easiest to read."""


@dataclass(frozen=True)
class Axis:
    noun: str
    """In the plural."""
    optional: Sequence[bool]
    """For each line, whether it may be left. Such lines go last, and a bar marks them."""
    names: Sequence[object] = ()


@dataclass(frozen=True)
class Cells:
    """The arrays have a value for each entry."""

    rows: Indices
    columns: Indices
    hues: Indices
    """Positions in the palette."""
    strengths: NDArray[np.float64]
    """From 0 for the palest to 1."""
    palette: Sequence[str]
    text: Callable[[int], str]
    """What to write in an entry's cell, if there is room."""


def shade(colour: str, strength: float) -> str:
    return tint(colour, _PALEST + (1 - _PALEST) * strength)


def is_binned(rows: Axis, columns: Axis, side: int) -> bool:
    return max(len(rows.optional), len(columns.optional)) * _SMALLEST_CELL > side


def is_named(axis: Axis, side: int) -> bool:
    return bool(axis.names) and len(axis.optional) * _NAMED_CELL <= 1.5 * side


class _Ruler:
    """Where the lines of an axis are drawn."""

    def __init__(self, axis: Axis, order: Indices, side: int) -> None:
        self.optional = np.array(axis.optional, bool)
        self.order = order[self.optional[order].argsort(kind="stable")]
        self.moved = bool((np.diff(self.order) < 0).any())
        self.per_bin = ceil(len(order) * _SMALLEST_CELL / side)
        self.bins = ceil(len(order) / self.per_bin)
        self.bin_of = self.order.argsort() // self.per_bin
        self.pitch = min(side / self.bins, _LARGEST_CELL)
        fits = is_named(axis, side)
        self.labels = [short(axis.names[line]) for line in self.order.tolist()] if fits else []
        self.finest = _NAMED_CELL if fits else 0

    @property
    def extent(self) -> float:
        return self.bins * self.pitch

    @property
    def font(self) -> float:
        return min(FONT, self.pitch - 2)

    @property
    def label_width(self) -> float:
        return max((text_width(label, self.font) for label in self.labels), default=0)

    def bar(self) -> tuple[float, float]:
        """Where the optional lines start, and how far they go."""
        start = (~self.optional).sum() / self.per_bin * self.pitch
        return start, max(self.extent - start, 1) if self.optional.any() else 0


def draw(cells: Cells, rows: Axis, columns: Axis, side: int, reorder: bool = True) -> Figure:
    shape = len(rows.optional), len(columns.optional)
    if not all(shape):
        return Figure(notes=[f"there are no {columns.noun if shape[0] else rows.noun}"])
    if not reorder or (max(shape) <= _GLANCE and columns.names):
        row_order, column_order = np.arange(shape[0]), np.arange(shape[1])
    else:
        row_order, column_order = seriate(cells.rows, cells.columns, *shape)
    down, across = _Ruler(rows, row_order, side), _Ruler(columns, column_order, side)
    _settle_pitches(down, across)
    upright = across.label_width < across.pitch - 2
    left = down.label_width + _MARGIN * bool(down.labels)
    top = (FONT if upright else across.label_width) + _MARGIN if across.labels else 0
    figure = Figure(
        width=left + across.extent + 2 * _BAR * down.optional.any(),
        height=top + down.extent + 2 * _BAR * across.optional.any(),
    )
    board = add(figure.drawing, "g", transform=shifted(left, top))
    add(board, "rect", width=across.extent, height=down.extent, fill=WASH)
    _paint(board, cells, down, across)
    _rule(board, down, across)
    _label(board, down, across, upright)
    if min(down.pitch, across.pitch) >= _WRITTEN_CELL:
        _write(board, cells, down, across)
    if moved := [axis.noun for axis, ruler in ((rows, down), (columns, across)) if ruler.moved]:
        figure.notes.append(f"{' and '.join(moved)} are reordered to show the structure")
    if is_binned(rows, columns, side):
        size = f"{down.per_bin:,} x {across.per_bin:,}"
        figure.notes.append(f"binned: a cell stands for {size} places, and darker holds more")
    return figure


def _settle_pitches(down: _Ruler, across: _Ruler) -> None:
    """Cells are square, unless that leaves no room for names or makes the grid a mere strip."""
    square = min(down.pitch, across.pitch)
    for ruler, other in ((down, across), (across, down)):
        stout = min(ruler.pitch, 0.4 * other.bins * square / ruler.bins)
        ruler.pitch = round(max(square, stout, ruler.finest), 1)


def _paint(board: Element, cells: Cells, down: _Ruler, across: _Ruler) -> None:
    bins = down.bin_of[cells.rows] * across.bins + across.bin_of[cells.columns]
    shape = down.bins, across.bins, len(cells.palette)
    ink = _PALEST + (1 - _PALEST) * cells.strengths
    by_hue = np.bincount(bins * shape[2] + cells.hues, ink, np.prod(shape)).reshape(shape)
    total = by_hue.sum(axis=2)
    if down.per_bin * across.per_bin > 1 and total.any():
        fullness = total / np.outer(np.bincount(down.bin_of), np.bincount(across.bin_of))
        strengths = fullness / fullness.max()
    else:
        strengths = (total - _PALEST) / (1 - _PALEST)
    levels = np.rint(strengths * (_SHADES - 1)).astype(int)
    codes = np.where(total > 0, by_hue.argmax(axis=2) * _SHADES + levels, -1)
    runs: dict[int, list[str]] = {}
    for y, line in enumerate(codes.tolist()):
        x = 0
        for code, run in groupby(line):
            runs.setdefault(code, []).append(f"M{x} {y}h{(size := len(list(run)))}")
            x += size
    # A cell is a stroke of width 1, which takes fewer letters than a rectangle.
    scale = f"scale({across.pitch:g} {down.pitch:g}) translate(0 .5)"
    layer = add(board, "g", class_="cells", transform=scale, shape_rendering="crispEdges")
    for code in sorted(runs.keys() - {-1}):
        hue, level = divmod(code, _SHADES)
        colour = shade(cells.palette[hue], level / (_SHADES - 1))
        add(layer, "path", fill="none", stroke=colour, d="".join(runs[code]))


def _rule(board: Element, down: _Ruler, across: _Ruler) -> None:
    """The lines between the cells, the frame, and the bars."""
    width, height = across.extent, down.extent
    lines = []
    if down.pitch >= _LINED_CELL:
        lines += [f"M0 {k * down.pitch:g}h{width:g}" for k in range(1, down.bins)]
    if across.pitch >= _LINED_CELL:
        lines += [f"M{k * across.pitch:g} 0v{height:g}" for k in range(1, across.bins)]
    if lines:
        thickness = max(0.5, min(down.pitch, across.pitch) / 16)
        add(board, "path", stroke=PAPER, stroke_width=thickness, d="".join(lines))
    add(board, "rect", width=width, height=height, fill="none", stroke=RULE)
    (x, wide), (y, tall) = across.bar(), down.bar()
    if wide:
        add(board, "rect", class_="bar", x=x, y=height + _BAR, width=wide, height=_BAR, fill=AMBER)
    if tall:
        add(board, "rect", class_="bar", x=width + _BAR, y=y, width=_BAR, height=tall, fill=AMBER)


def _label(board: Element, down: _Ruler, across: _Ruler, upright: bool) -> None:
    beside = add(board, "g", class_="rows", fill=MUTED, text_anchor="end")
    for k, label in enumerate(down.labels):
        add_text(beside, label, -_MARGIN, (k + 0.5) * down.pitch, font_size=down.font)
    style = {"text_anchor": "middle"} if upright else {"transform": "rotate(-90)"}
    above = add(board, "g", class_="columns", fill=MUTED, **style)
    for k, label in enumerate(across.labels):
        middle = (k + 0.5) * across.pitch
        x, y = (middle, -_MARGIN - FONT / 2) if upright else (_MARGIN, middle)
        add_text(above, label, x, y, font_size=across.font)


def _write(board: Element, cells: Cells, down: _Ruler, across: _Ruler) -> None:
    """The text of each cell, or dots where it is too long; nothing if it is in most."""
    room = across.pitch - 3
    whole = [cells.text(entry) for entry in range(len(cells.rows))]
    texts = [text if text_width(text, _SMALLEST_FONT) <= room else "…" for text in whole]
    if 2 * texts.count("…") >= sum(map(bool, texts)):
        return
    size = min(FONT, room / max(text_width(text, 1) for text in texts))
    layer = add(board, "g", class_="values", text_anchor="middle")
    xs = (across.bin_of[cells.columns] + 0.5) * across.pitch
    ys = (down.bin_of[cells.rows] + 0.5) * down.pitch
    for text, x, y, strength in zip(texts, xs, ys, cells.strengths, strict=True):
        if text:
            add_text(layer, text, x, y, font_size=size, fill=PAPER if strength > 0.55 else INK)
