"""An exact counter with the interface of `pysat.allies.approxmc.Counter`."""

from collections.abc import Iterable
from typing import Any, Self

from pysat.formula import CNF

import symcount
from symcount.toolkit import BooleanModel
from symcount_pysat.adapter import adapt


class Counter:
    """Takes a CNF, a CNFPlus or a list of clauses, and the options of `symcount.count`.

    The count is exact, so `seed`, `epsilon`, `delta` and `verbose` have no effect.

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
        self._options = options
        self._model: BooleanModel | None = None
        if isinstance(formula, CNF):
            self._model = adapt(formula)
        else:
            self._model = BooleanModel()
            self._model.add_clauses(() if formula is None else formula)

    def add_clause(self, clause: Iterable[int]) -> None:
        self._live().add_clauses([clause])

    def count(self, projection: Iterable[int] | None = None) -> int:
        return int(symcount.count(self._live(), over=projection, **self._options))

    def delete(self) -> None:
        self._model = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.delete()

    def _live(self) -> BooleanModel:
        if self._model is None:
            raise symcount.InputError("this Counter has been deleted")
        return self._model
