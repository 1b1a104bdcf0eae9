"""What all pictures are made of: elements, text, colours, and the Figure that holds them.

A notebook pastes a picture into its own page, so there are no style sheets and no ids to clash.

>>> short("a name that is far too long to be shown"), numeral(10**400 // 3)
('a name that is far too …', '3.33e+399')
"""

import re
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import NamedTuple
from unicodedata import east_asian_width
from xml.etree.ElementTree import Element, SubElement

from symcount.support.numbers import Number, digits

PAPER, INK, MUTED, RULE, WASH = "#ffffff", "#1f2933", "#616e7c", "#cbd2d9", "#f3f5f8"
BLUE, RED, GREEN, AMBER, SLATE = "#1f5fae", "#c8372d", "#1b8552", "#e09a12", "#7b8794"
FONT = 11
"""In pixels, like all lengths."""

_LONGEST_NAME = 24
_UNWRITABLE = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
"""What XML forbids, and the other control characters."""


class Key(NamedTuple):
    """An entry of a legend."""

    colour: str
    meaning: str


@dataclass
class Figure:
    """A drawing with its top left corner at the origin, and the words that go below it."""

    drawing: Element = field(default_factory=lambda: Element("g"))
    width: float = 0
    height: float = 0
    legend: list[Key] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def add(parent: Element, tag: str, **attributes: str | float) -> Element:
    """`stroke_width` stands for stroke-width, and `class_` for class."""
    written = {
        name.rstrip("_").replace("_", "-"): value if isinstance(value, str) else length(value)
        for name, value in attributes.items()
    }
    return SubElement(parent, tag, written)


def add_text(parent: Element, words: str, x: float, y: float, **attributes: str | float) -> None:
    """The middle of the line is at the height y."""
    baseline = y + 0.35 * float(attributes.get("font_size", FONT))
    add(parent, "text", x=x, y=baseline, **attributes).text = writable(words)


def shifted(x: float, y: float) -> str:
    return f"translate({length(x)} {length(y)})"


def length(value: float) -> str:
    return f"{round(value, 1) + 0:g}"


def writable(words: str) -> str:
    return _UNWRITABLE.sub("\N{REPLACEMENT CHARACTER}", words)


def short(name: object, most: int = _LONGEST_NAME) -> str:
    words = digits(name) if type(name) is int else str(name)
    return words if len(words) <= most else f"{words[: most - 1]}…"


def numeral(value: Number) -> str:
    """Exact if that is short, and otherwise to three digits."""
    if len(exact := digits(value)) <= 6:
        return exact
    parts = (Decimal(digits(part)) for part in (value.numerator, value.denominator))
    return f"{Context(3, Emin=MIN_EMIN, Emax=MAX_EMAX).divide(*parts):g}"


def percent(share: Number) -> str:
    """Only a share of exactly 0 or 1 is written as that.

    >>> from fractions import Fraction
    >>> [percent(Fraction(k, 3000)) for k in (0, 1, 10, 1000, 2999, 3000)]
    ['0', '<0.1%', '0.3%', '33%', '>99%', '100%']
    """
    if not share or not -10 < share < 10:
        return numeral(share)
    if share < 0:
        return f"-{percent(-share).removeprefix('<')}"
    if 1000 * share < 1 or 99 < 100 * share < 100:
        return "<0.1%" if 2 * share < 1 else ">99%"
    return f"{float(100 * share):.{int(100 * share < 1)}f}%"


def text_width(words: str, size: float = FONT) -> float:
    """A generous estimate, as the viewer chooses the font."""
    return size * sum(map(_letter_width, words))


def _letter_width(letter: str) -> float:
    if letter in "mwMW@%…" or east_asian_width(letter) in "WF" or _UNWRITABLE.match(letter):
        return 1
    return 0.36 if letter in " .,:;'()/-fijlrtI" else 0.72 if letter.isupper() else 0.63


def tint(colour: str, strength: float) -> str:
    """From white at 0 to the colour itself at 1."""
    channels = (round(255 - strength * (255 - full)) for full in bytes.fromhex(colour[1:]))
    return f"#{bytes(channels).hex()}"
