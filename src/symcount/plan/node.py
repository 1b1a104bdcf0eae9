"""A node of the plan tree: a space whose count is a known factor times those of its children."""

from collections.abc import Sequence
from enum import IntEnum

from symcount.plan.spaces.space import Space
from symcount.support.numbers import Number


class Doubt(IntEnum):
    """Whether other rules might make a better plan for the same problem."""

    NONE = 0
    COVER = 1
    """As an exact cover, a permutation with conflicts would hide what the conflicts mean."""
    UNRECOGNISED = 2
    HOPELESS = 3
    """Another look would be a waste of time."""


class Node(Space):
    def __init__(self, factor: Number, children: Sequence["Node"] = ()) -> None:
        self.factor = factor
        self.children = children if factor else ()
        self.doubt: Doubt = max((child.doubt for child in self.children), default=Doubt.NONE)

    @property
    def seconds(self) -> float:
        """That its count took."""
        return sum(child.seconds for child in set(self.children))
