"""Steers CaDiCaL by the beliefs of the groups in its formula."""

import heapq
from collections.abc import Iterable
from typing import Any

from pysat.engines import Propagator

from symcount.toolkit import Beliefs

DECISIONS_PER_QUERY = 8


class CountingPropagator(Propagator):  # type: ignore[misc]
    """Decides the likeliest literal. It adds no clause, so the solver's answers stay the same.

    >>> from pysat.solvers import Solver
    >>> clauses = [[1, 2], [-1, -2], [3, 4], [-3, -4], [-1, -3], [-2, -4], [1, 4]]
    >>> with Solver("cadical195", bootstrap_with=clauses) as solver:
    ...     CountingPropagator(clauses).attach(solver)
    ...     solver.solve(), solver.get_model()
    (True, [1, -2, -3, 4])
    """

    def __init__(self, formula: Iterable[Iterable[int]], *, method: str = "belief") -> None:
        super().__init__()
        self._beliefs = Beliefs.from_clauses(formula, method=method)
        self._domains = self._beliefs.marginals() or {}
        self._fixed: set[int] = set()
        self._levels: list[list[int]] = [[]]
        self._plan: list[int] = []

    def attach(self, solver: Any) -> None:
        """Connects to a `cadical195` solver that holds the formula."""
        solver.connect_propagator(self)
        for variable in sorted({abs(lit) for domain in self._domains.values() for lit in domain}):
            solver.observe(variable)

    def on_assignment(self, lit: int, fixed: bool = False) -> None:
        if fixed:
            self._fixed.add(lit)
        else:
            self._levels[-1].append(lit)

    def on_new_level(self) -> None:
        self._levels.append([])

    def on_backtrack(self, to: int) -> None:
        del self._levels[to + 1 :]
        self._plan = []

    def decide(self) -> int:
        """The answer 0 leaves the decision to the solver."""
        true = self._fixed.union(*self._levels)
        self._plan = [lit for lit in self._plan if lit not in true and -lit not in true]
        self._plan = self._plan or self._likeliest(true)
        return self._plan[0] if self._plan else 0

    def check_model(self, model: list[int]) -> bool:
        return True

    def propagate(self) -> list[int]:
        return []

    def add_clause(self) -> list[int]:
        return []

    def _likeliest(self, true: set[int]) -> list[int]:
        """The best literals of the surest groups. Asking anew after each would gain little."""
        domains = {
            variable: true.intersection(domain) or [lit for lit in domain if -lit not in true]
            for variable, domain in self._domains.items()
        }
        best = [
            max((share, lit) for lit, share in shares.items())
            for shares in (self._beliefs.marginals(domains) or {}).values()
            if len(shares) > 1
        ]
        return [lit for _, lit in heapq.nlargest(DECISIONS_PER_QUERY, best)]
