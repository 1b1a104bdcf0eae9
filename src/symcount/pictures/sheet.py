"""The whole picture: a captioned panel for each leaf, in rows.

The sheet has a background of its own, so it reads the same on a dark page.
"""

from collections.abc import Iterator, Sequence
from math import ceil
from xml.etree.ElementTree import Element, indent, tostring

from symcount.pictures import cover, graph, matrix, order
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
)
from symcount.plan.leaf import Leaf
from symcount.plan.schedule import Schedule
from symcount.structures import Cover, Diagram, Matchings, NumberedLabelling, NumberedPaths
from symcount.structures.names import Names

_MOST_PANELS = 9
_SIDE_ALONE, _SIDE_AMONG_OTHERS = 600, 340
"""The width and height that a figure aims at. It may take half as much again to show names."""
_NARROWEST, _WIDEST_ROW = 340, 1200
_PADDING, _GAP, _SWATCH = 16, 10, 11
_HEADING_FONT, _CAPTION_FONT = 13, 12


def render(schedule: Schedule, names: Names) -> str:
    leaves, rest = schedule.overview(_MOST_PANELS)
    side = _SIDE_ALONE if len(leaves) == 1 else _SIDE_AMONG_OTHERS
    panels = [_panel(leaf, schedule, _figure(leaf, names, side)) for leaf in leaves]
    corners = shelve([(p.width + _GAP, p.height + _GAP) for p in panels], _WIDEST_ROW)
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    add(svg, "title").text = "; ".join([schedule.heading(leaf) for leaf in leaves] + rest)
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


def _figure(leaf: Leaf, names: Names, side: int) -> Figure:
    match leaf.subject:
        case Matchings():
            return matrix.draw(leaf.subject, names, side)
        case Cover() if leaf.structure == "permanent":
            return matrix.draw_cover(leaf.subject, names, side)
        case Cover():
            return cover.draw(leaf.subject, names, side)
        case NumberedLabelling() if leaf.structure == "permanent":
            return matrix.draw_order(leaf.subject, names, side)
        case NumberedLabelling():
            return order.draw(leaf.subject, names, side)
        case NumberedPaths():
            return graph.draw(leaf.subject, names, side)
        case Diagram():
            return Figure(notes=["a BDD has no picture"])
        case None:
            reasons = [f"not recognised: {reason}" for reason in leaf.reasons]
            return Figure(notes=reasons or ["no structure was sought, as this counter was named"])


def _panel(leaf: Leaf, schedule: Schedule, figure: Figure) -> Figure:
    heading = min(text_width(schedule.heading(leaf), _HEADING_FONT), _SIDE_ALONE) * 1.1
    width = max(figure.width, _NARROWEST, heading)
    column = _Column(width, _PADDING, _PADDING - 4)
    column.write(schedule.heading(leaf), _HEADING_FONT, INK, "bold")
    column.write(f"engine: {leaf.outlook(schedule.threads)}", _CAPTION_FONT, MUTED)
    column.place(figure)
    column.explain(figure.legend)
    beside = isinstance(leaf.subject, Cover) and bool(leaf.subject.side)
    for note in figure.notes + ["the further clauses are not drawn"] * beside:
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
