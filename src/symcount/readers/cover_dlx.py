r"""Exact covers in the format of Knuth's programs DLX1, DLX2 and DLX3.

The first line names the primary items and then, after a `|`, the secondary ones. Each further line
is an option, where `item:colour` colours a secondary item. A line that opens with `|` is a comment.
In the first line, `2|item` asks for two options with the item, and `1:3|item` for one to three.

>>> read_dlx(Source("c.xcc", ".xcc", b"| two covers\na b | x\na x:red\nb x:red\na b"))
ExactCover(3 options over 2 primary and 1 secondary items)
"""

import re
from collections.abc import Iterator, Mapping

from symcount.readers.text import Source, quote
from symcount.structures.exact_cover import ExactCover
from symcount.support.limits import metered

_MULTIPLICITY = re.compile(r"(?:([0-9]{1,18}):)?([0-9]{1,18})\|(.+)")


def read_dlx(source: Source) -> ExactCover:
    options, ignored = [], []
    lines = _lines(source)
    if (first := next(lines, None)) is None:
        raise source.error("there is no line of items: each line opens with `|`, as comments do")
    number, words = first
    try:
        is_primary, multiplicities = _items(words)
        for number, words in lines:
            option = _option(words, is_primary)
            if any(is_primary[item] for item in option):
                options.append(option)
            else:
                ignored.append(number)
    except ValueError as error:
        raise source.error(str(error), number) from None
    warn_of_ignored_options(source, ignored)
    return ExactCover(
        options,
        secondary=[item for item in is_primary if not is_primary[item]],
        primary=[item for item in is_primary if is_primary[item]],
        multiplicities=multiplicities,
    )


def looks_like_dlx(source: Source) -> bool:
    """Whether a line of items is followed by options over those items, and nothing else."""
    lines = (words for _, words in _lines(source))
    try:
        is_primary, _ = _items(next(lines, []))
        return sum(1 for words in lines if _option(words, is_primary)) > 0
    except ValueError:
        return False


def warn_of_ignored_options(source: Source, lines: list[int]) -> None:
    if lines:
        others = f", like {len(lines) - 1} more," * (len(lines) > 1)
        source.warn(f"this option{others} has no primary item and is ignored", lines[0])


def _lines(source: Source) -> Iterator[tuple[int, list[str]]]:
    return ((number, line.split()) for number, line in source.lines() if line[0] != "|")


def _items(words: list[str]) -> tuple[dict[str, bool], dict[str, tuple[int, int]]]:
    """Whether each item is primary, and the multiplicities that are stated."""
    if words.count("|") > 1:
        raise ValueError("the line of items has more than one `|`")
    is_primary: dict[str, bool] = {}
    multiplicities = {}
    before_bar = True
    for word in metered(words):
        if word == "|":
            before_bar = False
            continue
        item = word
        if stated := _MULTIPLICITY.fullmatch(word):
            least, most, item = int(stated[1] or stated[2]), int(stated[2]), stated[3]
            if not before_bar:
                raise ValueError(
                    f"a secondary item cannot have a multiplicity, as in {quote(word)}"
                )
            if least > most:
                raise ValueError(f"in {quote(word)}, the least number is above the most")
            multiplicities[item] = least, most
        if "|" in item or ":" in item:
            raise ValueError(f"the name of an item cannot hold `|` or `:`, as {quote(item)} does")
        if item in is_primary:
            raise ValueError(f"item {quote(item)} is repeated")
        is_primary[item] = before_bar
    return is_primary, multiplicities


def _option(words: list[str], is_primary: Mapping[str, bool]) -> dict[str, str | None]:
    option: dict[str, str | None] = {}
    for word in words:
        item, colon, colour = word.partition(":")
        if item not in is_primary:
            raise ValueError(f"unknown item {quote(item or word)}: the line of items lacks it")
        if item in option:
            raise ValueError(f"item {quote(item)} is repeated")
        if colon and is_primary[item]:
            raise ValueError(f"item {quote(item)} is primary, so it cannot have a colour")
        if colon and not colour:
            raise ValueError(f"expected a colour after {quote(word)}")
        option[item] = colour or None
    return option
