"""The picture of an exact cover: a row for each option, and a column for each item."""

from itertools import chain

import numpy as np

from symcount.pictures import grid
from symcount.pictures.svg import AMBER, GREEN, SLATE, Figure, Key, numeral, short
from symcount.pictures.weights import SIGN_COLOURS, Shading
from symcount.structures import Cover
from symcount.structures.names import Names

_COLOURS = (GREEN, "#8544b5", "#d6549c", "#12a1b0", "#8a5a2b", "#8fa31e", "#33306e")
"""For the first colours of the cover. All further ones are grey."""
_PALETTE = (*SIGN_COLOURS, AMBER, *_COLOURS, SLATE)
_SECONDARY = _PALETTE.index(AMBER)


def draw(cover: Cover, names: Names, side: int) -> Figure:
    rows = np.repeat(np.arange(len(cover.options)), [len(option) for option in cover.options])
    columns = np.fromiter(chain.from_iterable(cover.options), np.intp, len(rows))
    places = zip(rows.tolist(), columns.tolist(), strict=True)
    colours = np.fromiter((cover.colours.get(place, 0) for place in places), np.intp, len(rows))
    colour_names = names.colours or range(1, colours.max(initial=0) + 1)
    secondary = np.array(list(map(bool, cover.spare)), bool)
    shading = Shading(cover.weights)

    def text(entry: int) -> str:
        if colours[entry]:
            return short(colour_names[colours[entry] - 1], 4)
        weighed = not shading.plain and not secondary[columns[entry]]
        return numeral(cover.weights[rows[entry]]) if weighed else ""

    secondary_hues = np.minimum(_SECONDARY + colours, len(_PALETTE) - 1)
    hues = np.where(secondary[columns], secondary_hues, shading.hues[rows])
    strengths = np.where(secondary[columns], 1, shading.strengths[rows])
    options = grid.Axis("options", [False] * len(cover.options), names.rows)
    items = grid.Axis("items", secondary.tolist(), names.columns)
    cells = grid.Cells(rows, columns, hues, strengths, _PALETTE, text)
    figure = grid.draw(cells, options, items, side)
    if figure.height:
        primary = [Key(_PALETTE[0], "primary item")] * (not secondary.all())
        figure.legend += shading.legend(grid.is_binned(options, items, side)) or primary
        figure.legend += [Key(AMBER, "secondary item")] * bool(secondary.any())
        named = zip(_COLOURS, colour_names, strict=False)
        figure.legend += [Key(colour, f"colour: {short(name)}") for colour, name in named]
        figure.legend += [Key(SLATE, "other colours")] * (len(colour_names) > len(_COLOURS))
        figure.notes.insert(0, "a row for each option, and a column for each item")
    return figure
