"""The picture of a distribution: a bar for each value, or for each bin of values."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from math import ceil, floor, log10
from typing import Any

from symcount.model.quantity import common_unit
from symcount.pictures.page import Panel, compose
from symcount.pictures.svg import (
    BLUE,
    FONT,
    MUTED,
    RED,
    RULE,
    SLATE,
    Figure,
    add,
    add_text,
    numeral,
    shifted,
    short,
    text_width,
)
from symcount.support.numbers import Number, digits, lowest, several

_WIDTH, _HEIGHT = 600, 220
_WIDEST_BAR, _MOST_BARS = 48, 300
_MOST_GUIDES = 5
_MARGIN = 6


def render(distribution: Mapping[Any, Number]) -> str:
    counts = {value: n for value, n in distribution.items() if value is not None and n}
    rest = [f"no value: {numeral(distribution[None])}"] if None in distribution else []
    if not counts:
        return compose([], rest or ["every value counts 0"])
    ends = " to ".join(map(_value, sorted({min(counts), max(counts)})))
    heading = f"{several(len(counts), 'value')}{', from' if len(counts) > 1 else ':'} {ends}"
    caption = f"the counts add up to {numeral(sum(counts.values()))}"
    if min(counts.values()) > 0:
        mean = Fraction(sum(value * n for value, n in counts.items()), sum(counts.values()))
        step = _rounded_up(Fraction(min(max(counts) - min(counts) or 1, 1), 100))
        near = round(mean / step) * step
        caption += f", and the mean is {'about ' * (near != mean)}{_value(near)}"
    return compose([Panel(heading, caption, _figure(counts))], rest)


def _figure(counts: Mapping[Number, Number]) -> Figure:
    low, high = min(counts), max(counts)
    unit = common_unit([value - low for value in counts])
    per_bar = ceil(_rounded_up(Fraction((high - low) // unit + 1, _MOST_BARS)))
    step = unit * per_bar
    start = low - low // unit % per_bar * unit
    bars: dict[int, Any] = Counter()
    for value, n in counts.items():
        bars[(value - start) // step] += n
    size = max(bars) + 1
    pitch = min(_WIDEST_BAR, _WIDTH / size)
    top, bottom = max(0, *bars.values()), min(0, *bars.values())
    span = top - bottom or 1

    def height_of(n: Number) -> float:
        return _HEIGHT * float(Fraction(top - n, span))

    gap = _rounded_up(Fraction(span, _MOST_GUIDES))
    gap = ceil(gap) if all(n.denominator == 1 for n in bars.values()) else gap
    guides = {k * gap: _count(k * gap) for k in range(-(-bottom // gap), top // gap + 1)}
    names = [_value(start + k * step) for k in range(size)]
    widest = max(map(text_width, names))
    left = max(max(map(text_width, guides.values())) + _MARGIN, (widest - pitch) / 2)
    figure = Figure(
        width=left + size * pitch + max(0, widest - pitch) / 2, height=_HEIGHT + 2 * FONT + _MARGIN
    )
    board = add(figure.drawing, "g", transform=shifted(left, FONT / 2))
    beside = add(board, "g", class_="counts", fill=MUTED, text_anchor="end")
    for n, name in guides.items():
        y = height_of(n)
        add(board, "line", x2=size * pitch, y1=y, y2=y, stroke=RULE if n else SLATE)
        add_text(beside, name, -_MARGIN, y)
    layer, base = add(board, "g", class_="bars"), height_of(0)
    for k, n in sorted(bars.items()):
        # However rare a value is, it shows.
        tall, wide = max(abs(height_of(n) - base), 1.5 * bool(n)), max(0.86 * pitch, min(pitch, 2))
        place = {"x": (k + 0.5) * pitch - wide / 2, "y": base - tall * (n > 0)}
        bar = add(layer, "rect", width=wide, height=tall, fill=BLUE if n > 0 else RED, **place)
        add(bar, "title").text = f"{'from ' * (per_bar > 1)}{names[k]}: {numeral(n)}"
    below = add(board, "g", class_="values", fill=MUTED, text_anchor="middle")
    every = ceil(_rounded_up(Fraction((widest + 2 * _MARGIN) / pitch)))
    for k in range(-(start // step) % every if size > every else 0, size, every):
        add_text(below, names[k], (k + 0.5) * pitch, _HEIGHT + FONT + 2)
    if per_bar > 1:
        figure.notes.append(f"binned: a bar stands for a range of {_value(step)}")
    return figure


def _rounded_up(bound: Fraction) -> Number:
    """To 1, 2 or 5 times a power of ten."""
    power = Fraction(10) ** (floor(log10(bound.numerator) - log10(bound.denominator)) - 1)
    return lowest(next(k * power for k in (10, 20, 50, 100, 200) if k * power >= bound))


def _value(number: Number) -> str:
    """In full, as neighbours must differ."""
    if number.denominator == 1 or not 1e-4 <= max(number, -number) < 1e12:
        return short(digits(number)) if max(number, -number) < 1e20 else numeral(number)
    return f"{float(number):.12g}"


def _count(number: Number) -> str:
    return _value(number) if 1e-4 <= max(number, -number) < 1e6 else numeral(number)
