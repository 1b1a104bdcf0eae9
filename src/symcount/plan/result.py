"""What a count returns."""

from collections.abc import Mapping
from dataclasses import dataclass

from symcount.support.numbers import Number, digits


@dataclass(frozen=True)
class Part:
    """An independent part of a model, and how it was counted."""

    structure: str
    engine: str
    description: str
    seconds: float
    details: Mapping[str, int | str]
    """Figures that the engine reports, such as the size of its diagram. The keys may change."""


@dataclass(frozen=True, repr=False)
class Result:
    count: Number
    exact: bool
    parts: tuple[Part, ...]
    seconds: float

    def __repr__(self) -> str:
        rest = f"exact={self.exact}, parts={self.parts}, seconds={self.seconds:.3g}"
        return f"Result(count={digits(self.count)}, {rest})"
