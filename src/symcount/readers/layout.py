"""What a user says of a table's layout, and what the titles of its columns tell.

>>> titled_ends(["weight", "to_city", "from_city"]), is_index_title("Student ID")
((2, 1), True)
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

SETTLE_HEADER = "--header or --no-header settles it"
SETTLE_INDEX = "--index or --no-index settles it"

_END_WORDS = [
    (
        {"from", "source", "src", "origin", "orig", "start"},
        {"to", "target", "tgt", "destination", "dest", "dst", "end", "sink"},
    ),
    ({"before"}, {"after"}),
    ({"predecessor", "pred"}, {"successor", "succ"}),
    ({"tail"}, {"head"}),
    ({"parent"}, {"child"}),
    ({"sender"}, {"receiver", "recipient"}),
]
_INDEX_WORDS = {"id", "idx", "index", "key", "label", "name", "unnamed"}


class Layout(NamedTuple):
    """None leaves a matter to the reader."""

    header: bool | None = None
    """Whether the first row names the columns."""
    indexed: bool | None = None
    """Whether the first column names the rows."""
    columns: tuple[str, str] | None = None
    """The titles, or the numbers from 1, of the columns where edges start and end."""


UNSTATED = Layout()


def title_words(title: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", title)]


def titled_ends(titles: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose titles say that edges start and end there. The shortest titles win."""
    words = {place: title_words(title) for place, title in enumerate(titles)}
    places = sorted(words, key=lambda place: len(words[place]))
    pairs = [
        (tail, head)
        for starts, ends in _END_WORDS
        for tail in [place for place in places if starts.intersection(words[place])][:1]
        for head in [place for place in places if ends.intersection(words[place])][:1]
        if tail != head
    ]
    return pairs[0] if pairs else None


def is_index_title(title: str) -> bool:
    return bool(_INDEX_WORDS.intersection(title_words(title)[-1:]))


def is_numbering(cells: Sequence[str], starts: Sequence[int] = (0, 1)) -> bool:
    return bool(cells) and any(
        all(cell == str(n) for n, cell in enumerate(cells, first)) for first in starts
    )


def are_distinct(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells)
