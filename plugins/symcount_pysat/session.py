"""What PySAT's counters and samplers share: a formula that grows, and is deleted after use."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from pysat.formula import CNF, Formula

from symcount import InputError
from symcount.toolkit import BooleanModel
from symcount_pysat.adapter import from_cnf


class Session:
    """As in PySAT, the latest count is `cellc * 2**hashc`. An exact one needs no hashes."""

    def __init__(self, formula: Any, options: Mapping[str, Any]) -> None:
        self._options = options
        self.cellc: int | None = None
        self.hashc: int | None = None
        self._model: BooleanModel | None = None
        self._atoms: set[int] | None = None
        """For a `Formula`, the variables that count by default: its pool also numbers others."""
        if isinstance(formula, CNF):
            self._model = from_cnf(formula)
        else:
            self._model = BooleanModel()
            self._model.add_clauses(() if formula is None else formula)
            if isinstance(formula, Formula):
                atoms = formula.atoms()
                self._atoms = {a if isinstance(a, int) else Formula.literals([a])[0] for a in atoms}

    def add_clause(self, clause: Iterable[int]) -> None:
        self._live().add_clauses([literals := list(clause)])
        if self._atoms is not None:
            self._atoms.update(map(abs, literals))

    def delete(self) -> None:
        self._model = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.delete()

    def _projection(self, variables: Iterable[int] | None) -> Iterable[int] | None:
        return self._atoms if variables is None else variables

    def _live(self) -> BooleanModel:
        if self._model is None:
            raise InputError(f"this {type(self).__name__} has been deleted")
        return self._model
