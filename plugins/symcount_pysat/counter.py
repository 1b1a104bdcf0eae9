"""An exact counter with the interface of `pysat.allies.approxmc.Counter`."""

from collections.abc import Iterable
from typing import Any

import symcount
from symcount_pysat.session import Session


class Counter(Session):
    """Takes a CNF, a CNFPlus, a Formula or a list of clauses, and the options of `symcount.count`.

    The count is exact, so `seed`, `epsilon`, `delta` and `verbose` have no effect. Unlike
    ApproxMC, it also counts the variables below the highest that no clause uses.

    >>> with Counter([[1, 2]]) as counter:
    ...     counter.add_clause([-1, 3])
    ...     counter.count(), counter.count(projection=[1])
    (4, 2)
    """

    def __init__(
        self,
        formula: Any = None,
        seed: int = 1,
        epsilon: float = 0.8,
        delta: float = 0.2,
        verbose: int = 0,
        **options: Any,
    ) -> None:
        super().__init__(formula, options)

    def count(self, projection: Iterable[int] | None = None) -> int:
        count = symcount.count(self._live(), over=self._projection(projection), **self._options)
        self.cellc, self.hashc = int(count), 0
        return self.cellc
