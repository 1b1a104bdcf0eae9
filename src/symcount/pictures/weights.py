"""Shades for weights of any size: by the logarithm of the magnitude, and red below 0."""

from collections.abc import Sequence
from math import log

import numpy as np

from symcount.pictures.grid import shade
from symcount.pictures.svg import BLUE, RED, Key, numeral
from symcount.support.numbers import Number

SIGN_COLOURS = (BLUE, RED)
_LEAST_RATIO = 8
"""Weights that are closer together than this get only the darker shades."""


class Shading:
    """A weight of 0 is the palest.

    >>> Shading([1, -10, 100]).strengths.round(2).tolist()
    [0.0, 0.5, 1.0]
    """

    def __init__(self, weights: Sequence[Number]) -> None:
        self._weights = weights
        sizes = (log(abs(w.numerator)) - log(w.denominator) if w else np.nan for w in weights)
        logs = np.fromiter(sizes, float, len(weights))
        known = logs[~np.isnan(logs)]
        least, greatest = (known.min(), known.max()) if len(known) else (0, 0)
        strengths = 1 - (greatest - logs) / max(greatest - least, log(_LEAST_RATIO))
        self.strengths = np.nan_to_num(strengths)
        self.hues = np.fromiter((w.numerator < 0 for w in weights), np.intp, len(weights))
        """Positions in SIGN_COLOURS."""
        self.plain = len(known) == len(weights) and not known.any() and not self.hues.any()
        """Whether all weights are 1."""

    def legend(self, binned: bool) -> list[Key]:
        """The least and the greatest weight of each sign. A bin's shade is not that of a weight."""
        if binned:
            return [Key(RED, "mostly negative"), Key(BLUE, "mostly positive")] * bool(
                self.hues.any()
            )
        keys = []
        for hue, colour in reversed(list(enumerate(SIGN_COLOURS))):
            if not self.plain and len(entries := np.flatnonzero(self.hues == hue)):
                strengths = self.strengths[entries]
                ends = entries[[strengths.argmin(), strengths.argmax()]].tolist()
                for entry in sorted(set(ends), key=self._weights.__getitem__):
                    meaning = f"weight {numeral(self._weights[entry])}"
                    keys.append(Key(shade(colour, self.strengths[entry]), meaning))
        return keys
