"""The picture of marginals: tables of shaded cells, or a graph with shaded edges."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from symcount.pictures import grid, tables
from symcount.pictures.page import MOST_PANELS, Panel, compose, side_among
from symcount.pictures.svg import BLUE, PAPER, RED, Figure, Key, percent, short
from symcount.pictures.tables import Table
from symcount.structures.exact_cover import ExactCover
from symcount.structures.labelling import Labelling
from symcount.structures.paths import Paths
from symcount.structures.permanent import Permanent
from symcount.structures.public import PublicStructure
from symcount.support.numbers import several

_PALETTE = BLUE, RED, PAPER
"""For shares above 0, below it, and of 0."""
_CAPTION = "the share of the solutions that have each"

_Shares = Mapping[Any, Fraction]


def render(shares: _Shares, structure: PublicStructure | None) -> str:
    if not shares:
        return compose([], ["there is nothing to choose, so there are no marginals"])
    if isinstance(structure, Paths):
        return compose([Panel("edges", _CAPTION, _graph(shares, structure))])
    found = _tables(shares, structure)
    side, hidden = side_among(len(found)), len(found) - MOST_PANELS
    panels = [Panel(t.heading, t.caption, _grid(t, side)) for t in found[:MOST_PANELS]]
    return compose(panels, [f"and {several(hidden, 'further array')}"] * (hidden > 0))


def _tables(shares: _Shares, structure: PublicStructure | None) -> list[Table]:
    match structure:
        case Permanent():
            height, width = structure.shape
            names = structure._headings
            rows, columns = (names.rows, names.columns) if names else ((), ())
            return [
                Table("entries", _CAPTION, rows or range(height), columns or range(width), shares)
            ]
        case Labelling():
            return [tables.of_pairs("elements and their labels", _CAPTION, shares)]
        case ExactCover():
            return [tables.of_list("options", _CAPTION, shares)]
    if all(isinstance(key, tuple) for key in shares):
        return list(tables.of_variables(shares))
    return [tables.of_list("variables", tables.TRUE_IN, shares)]


def _grid(table: Table, side: int) -> Figure:
    rows = grid.Axis("rows", [False] * len(table.rows), table.rows)
    columns = grid.Axis("columns", [False] * len(table.columns), table.columns)
    binned = grid.is_binned(rows, columns, side)
    shown = {place: share for place, share in table.shares.items() if share or not binned}
    shares, places = list(shown.values()), np.array(list(shown), np.intp).reshape(-1, 2)
    scale = _Scale(shares)
    cells = grid.Cells(
        rows=places[:, 0],
        columns=places[:, 1],
        hues=np.array([share < 0 if share else 2 for share in shares], np.intp),
        strengths=np.array(list(map(scale.strength, shares)), float),
        palette=_PALETTE,
        text=lambda entry: percent(shares[entry]),
    )
    figure = grid.draw(cells, rows, columns, side, reorder=False)
    figure.legend += [] if binned else scale.legend()
    for axis in rows, columns:
        if not grid.is_named(axis, side):
            figure.notes.append(f"{axis.noun}: {short(axis.names[0])} to {short(axis.names[-1])}")
    return figure


def _graph(shares: _Shares, paths: Paths) -> Figure:
    from symcount.pictures import graph  # It loads NetworkX.
    from symcount.pictures.network import Link

    routes, scale, links = paths._structure(), _Scale(shares.values()), []
    number = {vertex: k for k, vertex in enumerate(paths._vertices)}
    for (tail, head, *_), share in shares.items():
        label = percent(share) if len(shares) <= graph.MOST_LABELS or share < 0 else ""
        heat = scale.strength(share) if share > 0 else None
        links.append(Link(number[tail], number[head], label=label, heat=heat))
    figure = graph.draw_links(routes, links, paths._names(), side_among(1))
    figure.legend += [key for key in scale.legend() if not key.meaning.startswith("-")]
    return figure


class _Scale:
    """The shade is in proportion to the share, and the largest is the darkest."""

    def __init__(self, shares: Collection[Fraction]) -> None:
        self._shares = shares
        self._largest = max(map(abs, shares), default=0) or 1

    def strength(self, share: Fraction) -> float:
        top = self._largest
        return abs(share.numerator) * top.denominator / (share.denominator * top.numerator)

    def legend(self) -> list[Key]:
        """The least and the greatest share of each sign."""
        keys = []
        for colour, sign in (RED, -1), (BLUE, 1):
            own = [share for share in self._shares if sign * share.numerator > 0]
            for share in sorted({min(own), max(own)}) if own else ():
                keys.append(Key(grid.shade(colour, self.strength(share)), percent(share)))
        return keys
