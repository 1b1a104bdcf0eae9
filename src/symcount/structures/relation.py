"""A relation r(a, b), as a BDD in a manager of the `dd` package."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

Function: TypeAlias = Any
"""A `dd.cudd.Function` or a `dd.autoref.Function`. Its manager is its attribute `bdd`."""


@dataclass(frozen=True)
class Relation:
    """Stands for C(a), the number of assignments b to `over` with r(a, b), for each a to `by`.

    The two are disjoint, without repeats, declared in the manager, and hold the support between
    them. They may stand anywhere in the manager's order.
    """

    function: Function
    by: Sequence[str]
    over: Sequence[str]

    def __str__(self) -> str:
        return f"a BDD by {len(self.by)} variables over {len(self.over)}"
