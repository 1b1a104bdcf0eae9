"""What PySAT's counters and samplers share: a formula that grows, and is deleted after use."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from pysat.formula import CNF

from symcount import InputError
from symcount.toolkit import BooleanModel
from symcount_pysat.adapter import adapt


class Session:
    def __init__(self, formula: Any, options: Mapping[str, Any]) -> None:
        self._options = options
        self._model: BooleanModel | None = None
        if isinstance(formula, CNF):
            self._model = adapt(formula)
        else:
            self._model = BooleanModel()
            self._model.add_clauses(() if formula is None else formula)

    def add_clause(self, clause: Iterable[int]) -> None:
        self._live().add_clauses([clause])

    def delete(self) -> None:
        self._model = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.delete()

    def _live(self) -> BooleanModel:
        if self._model is None:
            raise InputError(f"this {type(self).__name__} has been deleted")
        return self._model
