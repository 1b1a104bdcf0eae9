"""The whole picture: captioned panels, in rows.

The page has a background of its own, so it reads the same on a dark one.
"""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple
from xml.etree.ElementTree import Element, indent, tostring

from symcount.pictures.shelves import shelve
from symcount.pictures.svg import (
    FONT,
    INK,
    MUTED,
    PAPER,
    RULE,
    Figure,
    Key,
    add,
    add_text,
    shifted,
    text_width,
    writable,
)

MOST_PANELS = 9
_SIDE_ALONE, _SIDE_AMONG_OTHERS = 600, 340
"""The width and height that a figure aims at. It may take half as much again to show names."""
_NARROWEST, _WIDEST_ROW = 340, 1200
_PADDING, _GAP, _SWATCH = 16, 10, 11
_HEADING_FONT, _CAPTION_FONT = 13, 12


class Panel(NamedTuple):
    heading: str
    caption: str
    figure: Figure


def side_among(panels: int) -> int:
    return _SIDE_ALONE if panels == 1 else _SIDE_AMONG_OTHERS


def compose(contents: Sequence[Panel], rest: Sequence[str] = ()) -> str:
    """The SVG, with the `rest` as lines below the panels."""
    panels = [_framed(*content) for content in contents]
    corners = shelve([(p.width + _GAP, p.height + _GAP) for p in panels], _WIDEST_ROW)
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    add(svg, "title").text = writable("; ".join([*(each.heading for each in contents), *rest]))
    page = add(svg, "g", font_family="Helvetica, Arial, sans-serif", font_size=FONT, fill=INK)
    add(page, "rect", width="100%", height="100%", rx=10, fill=PAPER)
    width = max((_PADDING + text_width(line, _CAPTION_FONT) for line in rest), default=0.0)
    height = 0.0
    for panel, (x, y) in zip(panels, corners, strict=True):
        tallest = max(p.height for p, (_, top) in zip(panels, corners, strict=True) if top == y)
        frame = add(page, "g", class_="panel", transform=shifted(x + _GAP, y + _GAP))
        add(frame, "rect", width=panel.width, height=tallest, rx=6, fill="none", stroke=RULE)
        frame.extend(panel.drawing)
        width, height = max(width, x + panel.width), y + tallest + _GAP
    footer = _Column(max(width, _NARROWEST), _GAP + _PADDING, height + _GAP)
    for line in rest:
        footer.write(line, _CAPTION_FONT, MUTED)
    page.extend(footer.drawing)
    width, height = ceil(width + 2 * _GAP), ceil(footer.height + _GAP * bool(rest))
    svg.attrib |= {"width": f"{width}", "height": f"{height}", "viewBox": f"0 0 {width} {height}"}
    indent(svg, "")
    return tostring(svg, "unicode") + "\n"


def _framed(heading: str, caption: str, figure: Figure) -> Figure:
    width = max(
        figure.width, _NARROWEST, min(text_width(heading, _HEADING_FONT), _SIDE_ALONE) * 1.1
    )
    column = _Column(width, _PADDING, _PADDING - 4)
    column.write(heading, _HEADING_FONT, INK, "bold")
    column.write(caption, _CAPTION_FONT, MUTED)
    column.place(figure)
    column.explain(figure.legend)
    for note in figure.notes:
        column.write(note, FONT, MUTED if figure.height else INK)
    return Figure(column.drawing, width + 2 * _PADDING, column.height + _PADDING - 4)


class _Column:
    """Sets things one below the other."""

    def __init__(self, width: float, left: float, top: float) -> None:
        self.drawing = Element("g")
        self.height = top
        self._width, self._left = width, left

    def write(self, words: str, size: int, colour: str, weight: str = "normal") -> None:
        for line in _wrapped(words, self._width / size / (1.1 if weight == "bold" else 1)):
            y = self.height + 0.75 * size
            style = {"font_size": str(size), "fill": colour, "font_weight": weight}
            add_text(self.drawing, line, self._left, y, **style)
            self.height += 1.5 * size

    def place(self, figure: Figure) -> None:
        self.height += _GAP
        if figure.height:
            left = self._left + (self._width - figure.width) / 2
            add(self.drawing, "g", transform=shifted(left, self.height)).extend(figure.drawing)
            self.height += figure.height + _GAP

    def explain(self, keys: Sequence[Key]) -> None:
        line = 1.7 * FONT
        sizes = [(text_width(key.meaning) + 3 * _SWATCH, line) for key in keys]
        top = self.height
        for key, (x, y) in zip(keys, shelve(sizes, self._width + _SWATCH), strict=True):
            entry = add(self.drawing, "g", class_="key", transform=shifted(self._left + x, top + y))
            add(entry, "rect", y=3, width=_SWATCH, height=_SWATCH, rx=2, fill=key.colour)
            add_text(entry, key.meaning, _SWATCH + 5, 3 + _SWATCH / 2)
            self.height = top + y + line


def _wrapped(words: str, ems: float) -> Iterator[str]:
    line, *others = words.split(" ")
    for word in others:
        if text_width(f"{line} {word}", 1) > ems + 0.01:
            yield line
            line = word
        else:
            line += f" {word}"
    yield line
