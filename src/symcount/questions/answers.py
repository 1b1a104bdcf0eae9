"""Marginals and distributions as users get them: dicts that also show as pictures."""

import os
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

from symcount.model.names import Names
from symcount.model.vocabulary import Marginals, Vocabulary
from symcount.questions.choices import Choices
from symcount.structures.public import PublicStructure
from symcount.support.errors import InputError
from symcount.support.numbers import Number

_Value = TypeVar("_Value")


class _Drawable(dict[Any, _Value]):
    def draw(self, path: str | os.PathLike[str]) -> None:
        """Saves the picture that a notebook shows. The name ends in .svg.

        Raises InputError if the file cannot be written, and then leaves it as it was.
        """
        from symcount.pictures import files

        files.check(path, None)
        files.save(self._repr_svg_(), path)

    def _repr_svg_(self) -> str:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds a plain dict, and nothing of the model."""
        return dict, (dict(self),)


class Distribution(_Drawable[Number]):
    """By value, its count. Its picture is a histogram."""

    def _repr_svg_(self) -> str:
        from symcount.pictures.histogram import render

        return render(self)


class Shares(_Drawable[Fraction]):
    """By variable, value or choice, its share of the count. Its picture is a heat map."""

    _structure: PublicStructure | None = None

    def _repr_svg_(self) -> str:
        from symcount.pictures.heat import render

        return render(self, self._structure)


class _NamedShares(Shares):
    """Also answers for the toolchain's own variables, and for values outside a domain."""

    _share: Callable[[Any], Fraction]

    def __missing__(self, key: Any) -> Fraction:
        try:
            return self._share(key)
        except (InputError, KeyError):
            raise KeyError(key) from None


def shares_in(words: Vocabulary, marginals: Marginals) -> Shares:
    if isinstance(words, Names):
        named = _NamedShares(_without_placeholders(words.marginals(marginals)))
        named._share = lambda choice: words.share(choice, marginals)
        return named
    shares = Shares(words.marginals(marginals))
    shares._structure = words.structure if isinstance(words, Choices) else None
    return shares


def _without_placeholders(shares: dict[Any, Fraction]) -> dict[Any, Fraction]:
    """An optional variable lists only the values that have a share, as its domain also has those
    that its toolchain keeps for being absent."""
    optional = {name for name, value in shares if value is None}
    return {
        (name, value): share
        for (name, value), share in shares.items()
        if share or value is None or name not in optional
    }
