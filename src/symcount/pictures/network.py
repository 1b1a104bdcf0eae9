"""Nodes and the links between them, at given points: the form of an order and of a graph.

A node is a box with its name, or else a dot. Where nodes are too many to tell apart, those in one
square of a lattice become one. Of too many links, the shortest are drawn.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from symcount.pictures.grid import shade
from symcount.pictures.stress import Points
from symcount.pictures.svg import (
    BLUE,
    FONT,
    INK,
    PAPER,
    SLATE,
    Figure,
    add,
    add_text,
    length,
    shifted,
    short,
    text_width,
    tint,
    writable,
)

BOX_HEIGHT = 20
MOST_NAMED = 400

_FINEST_SQUARE = 15
"""The area of a figure allows one node, and three links, for each square of this side."""
_LOOP, _BOW, _ARROW = 30, 20, 8
_LONGEST_TITLE = 100
_MOST_DETOURS = 500


class Link(NamedTuple):
    tail: int
    head: int
    bends: Sequence[complex] = ()
    label: str = ""
    heat: float | None = None
    """From 0 to 1, for a link that is drawn the darker and thicker for it."""


@dataclass(frozen=True)
class Network:
    nouns: tuple[str, str]
    """For the nodes and for the links, in the plural."""
    points: Points
    links: Sequence[Link]
    names: Sequence[object] = ()
    boxed: bool = False
    """Whether the points leave room for the names. If not, a dot tells its name on hovering."""
    arrows: bool = False
    marks: Mapping[int, str] = field(default_factory=dict)
    """Colours for some nodes. The last prevails in a bin."""
    ends: Sequence[int] = ()
    """Their dots are larger, and on top."""


def box_width(name: object) -> float:
    return max(BOX_HEIGHT, text_width(short(name)) + 9)


def most_nodes(side: int) -> int:
    return (side // _FINEST_SQUARE) ** 2


def draw(network: Network, side: int) -> Figure:
    figure = Figure()
    most = most_nodes(side)
    nodes, links = network.nouns
    if len(network.points) > most:
        size, lost = len(network.points), ", without arrows" * network.arrows
        network = _binned(network)
        figure.notes.append(
            f"binned: {len(network.points):,} dots stand for {size:,} {nodes}{lost}"
        )
    if len(network.links) > 3 * most:
        figure.notes.append(f"cut: of {len(network.links):,} {links}, the {3 * most:,} shortest")
        at = network.points.tolist()
        by_length = sorted(network.links, key=lambda link: abs(at[link.tail] - at[link.head]))
        network = replace(network, links=by_length[: 3 * most])
    halves = _half_sizes(network)
    canvas = add(figure.drawing, "g")
    reach = _draw_links(canvas, network, halves)
    _draw_nodes(canvas, network, halves)
    extent = np.concatenate([network.points - halves, network.points + halves, reach])
    canvas.set("transform", shifted(1 - extent.real.min(), 1 - extent.imag.min()))
    figure.width, figure.height = np.ptp(extent.real) + 2, np.ptp(extent.imag) + 2
    return figure


def _binned(network: Network) -> Network:
    _, bins = np.unique(np.round(network.points / _FINEST_SQUARE), return_inverse=True)
    sums = np.bincount(bins, network.points.real) + 1j * np.bincount(bins, network.points.imag)
    points = np.asarray(sums / np.bincount(bins), complex)
    bin_of = bins.tolist()
    pairs = ((bin_of[link.tail], bin_of[link.head]) for link in network.links)
    heats: dict[tuple[int, int], float | None] = {}
    for (a, b), link in zip(pairs, network.links, strict=True):
        pair = min(a, b), max(a, b)
        heats[pair] = max(heats.get(pair), link.heat, key=lambda heat: -1 if heat is None else heat)
    joined = [Link(a, b, heat=heats[a, b]) for a, b in sorted(heats) if a != b]
    marks = {bin_of[node]: colour for node, colour in network.marks.items()}
    ends = [bin_of[end] for end in network.ends]
    return Network(network.nouns, points, joined, marks=marks, ends=ends)


def _half_sizes(network: Network) -> Points:
    """From the middle of each node to the corner of its box."""
    points = network.points
    if network.boxed:
        return np.array([complex(box_width(name), BOX_HEIGHT) / 2 for name in network.names])
    gaps = np.abs(points - points[:: len(points) // 100 + 1, None])
    nearest = np.median(np.where(gaps > 0, gaps, np.inf).min(axis=1))
    radii = np.full(len(points), np.clip(nearest / 5, 1.5, 6))
    radii[list(network.ends)] = 8
    return np.asarray(radii * (1 + 1j), complex)


def _draw_links(canvas: Element, network: Network, halves: Points) -> list[complex]:
    """Returns points that bound the links."""
    points = network.points.tolist()
    parallel = Counter(frozenset(link[:2]) for link in network.links)
    drawn: Counter[frozenset[int]] = Counter()
    strokes, tips, labels, reach = [], [], [], []
    for link in network.links:
        pair, start, end = frozenset(link[:2]), points[link.tail], points[link.head]
        handles = _handles(link, start, end, drawn[pair], parallel[pair])
        if not handles and not link.bends and len(network.links) <= _MOST_DETOURS:
            handles = _detour(start, end, network.points, halves)
        drawn[pair] += 1
        if network.arrows:
            way = _direction(end - (handles or [start])[-1])
            end -= way * _clearance(halves[link.head], way)
            size = min(_ARROW, 3 * halves[link.head].imag)
            corners = end, end - size * way * (1 + 0.4j), end - size * way * (1 - 0.4j)
            tips.append(f"M{_written(corners)}z")
            end -= way * size / 2
        if handles:
            strokes.append(f"M{_written([start])}C{_written([*handles, end])}")
            middle = (start + 3 * sum(handles) + end) / 8
            reach += [middle + 10 * corner for corner in (1 + 1j, -1 - 1j)]
        else:
            strokes.append(f"M{_written([start, *link.bends, end])}")
            middle = (start + end) / 2
            reach += link.bends
        if link.label:
            labels.append((link.label, middle))
    style = {"fill": "none", "stroke": tint(SLATE, 0.85), "stroke_linejoin": "round"}
    add(
        canvas,
        "path",
        class_="links",
        stroke_width=_thickness(network),
        d="".join(strokes),
        **style,
    )
    heats = (link.heat for link in network.links)
    hot = sorted((heat, d) for heat, d in zip(heats, strokes, strict=True) if heat is not None)
    for heat, group in groupby(hot, key=lambda each: round(each[0], 1)):
        width, d = _thickness(network) * (1.3 + 3.2 * heat), "".join(d for _, d in group)
        style["stroke"] = shade(BLUE, heat)
        add(canvas, "path", class_="heat", stroke_width=width, d=d, **style)
    if tips:
        add(canvas, "path", class_="arrows", fill=SLATE, d="".join(tips))
    for label, middle in labels:
        _draw_label(canvas, label, middle)
    return reach


def _thickness(network: Network) -> float:
    """Thinner where the links would blot the page."""
    at = network.points
    area = (np.ptp(at.real) + _BOW) * (np.ptp(at.imag) + _BOW)
    ink = sum(abs(at[link.tail] - at[link.head]) for link in network.links)
    return float(np.clip(0.3 * (area / (ink + 1)) ** 0.6, 0.1, 1.4))


def _handles(link: Link, start: complex, end: complex, nth: int, among: int) -> list[complex]:
    """The control points that part a link from the others between its nodes; none if straight."""
    if link.tail == link.head:
        size = _LOOP * (1.5 + nth / among)
        return [start + size * (-0.6 - 1j), start + size * (0.6 - 1j)]
    if not (offset := nth - (among - 1) / 2):
        return []
    way = _direction(end - start) * (1 if link.tail < link.head else -1)
    return _bowed(start, end, 1j * way * offset * min(_BOW, abs(end - start) / among))


def _detour(start: complex, end: complex, points: Points, halves: Points) -> list[complex]:
    """Control points that lead round a node in the way, which the link would seem to end at."""
    way, span = _direction(end - start), abs(end - start)
    seen = (points - start) / way
    overlaps = np.where((seen.real > 1) & (seen.real < span - 1), halves.imag - abs(seen.imag), 0)
    if overlaps[node := overlaps.argmax()] <= 0:
        return []
    share = seen[node].real / span
    bow = min((overlaps[node] + 4) / (3 * share * (1 - share)), span / 3)
    return _bowed(start, end, 1j * way * (-bow if seen[node].imag > 0 else bow))


def _bowed(start: complex, end: complex, bow: complex) -> list[complex]:
    return [(2 * start + end) / 3 + bow, (start + 2 * end) / 3 + bow]


def _direction(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def _clearance(half: complex, way: complex) -> float:
    """How far from its middle a line leaves a box with round ends."""
    radius, straight = half.imag + 1, half.real - half.imag
    along, aside = straight * abs(way.real), straight * abs(way.imag)
    if aside > radius * abs(way.real):
        return radius / abs(way.imag)
    return float(along + (radius**2 - aside**2) ** 0.5)


def _written(points: Sequence[complex]) -> str:
    return " ".join(f"{length(point.real)} {length(point.imag)}" for point in points)


def _draw_label(canvas: Element, label: str, at: complex) -> None:
    group = add(canvas, "g", class_="weight", transform=shifted(at.real, at.imag))
    width = text_width(label, FONT - 1) + 4
    add(group, "rect", x=-width / 2, y=-6, width=width, height=12, rx=3, fill=PAPER)
    add_text(group, label, 0, 0, font_size=FONT - 1, text_anchor="middle")


def _draw_nodes(canvas: Element, network: Network, halves: Points) -> None:
    layer = add(canvas, "g", class_="nodes", fill=BLUE, text_anchor="middle")
    for node in sorted(range(len(halves)), key=network.ends.__contains__):
        at, half, mark = network.points[node], halves[node], network.marks.get(node)
        if network.boxed:
            shape = add(layer, "g", transform=shifted(at.real, at.imag))
            box = {"x": -half.real, "y": -half.imag, "width": 2 * half.real, "height": BOX_HEIGHT}
            add(
                shape,
                "rect",
                rx=half.imag,
                fill=mark or tint(BLUE, 0.1),
                stroke=mark or BLUE,
                **box,
            )
            add_text(shape, short(network.names[node]), 0, 0, fill=PAPER if mark else INK)
        else:
            colour = {"fill": mark} if mark else {}
            shape = add(layer, "circle", cx=at.real, cy=at.imag, r=half.real, **colour)
        if 0 < len(network.names) <= MOST_NAMED:
            title = short(network.names[node], _LONGEST_TITLE)
            if not network.boxed or title != short(title):
                add(shape, "title").text = writable(title)
