"""What a recogniser answers."""

from collections.abc import Sequence
from dataclasses import dataclass

from symcount.numbers import Number
from symcount.structures import Structure


@dataclass(frozen=True)
class Recognised:
    """The model's count is `factor` times the structure's."""

    structure: Structure
    factor: Number = 1
    strained: bool = False
    """Whether the structure says no more than the clauses did, so that they may be better left."""
    choices: Sequence[int] = ()
    """For a cover: the literal that each option stands for."""


@dataclass(frozen=True)
class Declined:
    reason: str
    """For a person to read, after "not recognised: "."""
    final: bool = False
    """Whether another look at the same constraints would be a waste of time."""
