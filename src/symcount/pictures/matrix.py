"""The picture of a permanent: its matrix, shaded by weight."""

from dataclasses import replace
from itertools import chain

import numpy as np

from symcount.engines.cover.bipartite import as_matchings
from symcount.engines.cover.reductions import take_forced
from symcount.engines.labelling import domains
from symcount.pictures import grid
from symcount.pictures.svg import AMBER, Figure, Key, numeral
from symcount.pictures.weights import SIGN_COLOURS, Shading
from symcount.structures import Cover, Matchings, NumberedLabelling
from symcount.structures.names import Names
from symcount.support.limits import Budget


def draw(matchings: Matchings, names: Names, side: int) -> Figure:
    lines = matchings.rows
    weights = [weight for line in lines for weight in line.values()]
    shading = Shading(weights)
    cells = grid.Cells(
        rows=np.repeat(np.arange(len(lines)), [len(line) for line in lines]),
        columns=np.fromiter(chain.from_iterable(lines), np.intp, len(weights)),
        hues=shading.hues,
        strengths=shading.strengths,
        palette=SIGN_COLOURS,
        text=lambda entry: "" if shading.plain else numeral(weights[entry]),
    )
    rows = grid.Axis("rows", list(map(bool, matchings.spare_rows)), names.rows)
    columns = grid.Axis("columns", list(map(bool, matchings.spare_columns)), names.columns)
    figure = grid.draw(cells, rows, columns, side)
    figure.legend += shading.legend(grid.is_binned(rows, columns, side))
    if figure.height and any(chain(rows.optional, columns.optional)):
        figure.legend.append(Key(AMBER, "may stay unmatched"))
    return figure


def draw_cover(cover: Cover, names: Names, side: int) -> Figure:
    """For a cover that is counted as a permanent. Its items are the rows and the columns."""
    if matchings := as_matchings(cover):
        return draw(matchings, _lines_named(cover, names) if names.columns else names, side)
    matchings = as_matchings(take_forced(cover, Budget()).rest.cover)
    assert matchings is not None
    figure = draw(matchings, Names(), side)
    figure.notes.append("this is what is left once the forced options are taken")
    return figure


def _lines_named(cover: Cover, names: Names) -> Names:
    """Each line keeps its item's spare weight, so numbers in their place tell which item it is."""
    pairs = zip(cover.options, cover.weights, strict=True)
    weights = [weight * (len(option) == 2) for option, weight in pairs]
    tagged = as_matchings(replace(cover, weights=weights, spare=range(len(cover.spare))))
    assert tagged is not None
    return Names(
        rows=[names.columns[int(item)] for item in tagged.spare_rows],
        columns=[names.columns[int(item)] for item in tagged.spare_columns],
    )


def draw_order(order: NumberedLabelling, names: Names, side: int) -> Figure:
    """For an order with no arcs. Its elements are the rows, and its labels the columns."""
    return draw(domains.as_matchings(order), replace(names, rows=names.nodes), side)
