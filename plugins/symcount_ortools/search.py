"""Counting-based search for OR-Tools' CP solver."""

import heapq
from collections.abc import Iterable
from typing import Any, TypeAlias

from ortools.constraint_solver import pywrapcp

from symcount import InputError
from symcount.toolkit import Beliefs

MAX_DOMAIN = 100_000
DECISIONS_PER_QUERY = 8

Marginals: TypeAlias = dict[int, dict[int, float]]


class CountingSearch(pywrapcp.PyDecisionBuilder):  # type: ignore[misc]
    """Assigns the variables of `groups`, the likeliest value first, and on failure removes it.

    Each group must be all different in the model. The search is then complete. Make it before the
    search starts, and keep a reference to it for as long as the solver uses it.

    >>> solver = pywrapcp.Solver("three")
    >>> group = [solver.IntVar(1, size) for size in (3, 2, 1)]
    >>> solver.Add(solver.AllDifferent(group))
    >>> solver.NewSearch(search := CountingSearch([group]))
    >>> solver.NextSolution(), [variable.Value() for variable in group]
    (True, [3, 2, 1])
    >>> solver.EndSearch()
    """

    def __init__(self, groups: Iterable[Iterable[Any]], *, method: str = "belief") -> None:
        super().__init__()
        rows = [[_checked(x, place) for x in group] for place, group in enumerate(groups, 1)]
        variables = {_identity(x): x for row in rows for x in row}
        domains = {key: _domain(x) for key, x in variables.items()}
        self._beliefs = Beliefs(domains, [map(_identity, row) for row in rows], method=method)
        self._open = {key: x for key, x in variables.items() if not x.Bound()}
        self._domains: dict[int, list[int]] = {}
        self._plan: list[tuple[int, int]] = []
        self._stamp = None

    def Next(self, solver: Any) -> Any:
        if solver.FailStamp() != self._stamp:  # The solver has backtracked.
            self._stamp = solver.FailStamp()
            self._domains = {key: _domain(x) for key, x in self._open.items()}
            self._plan = []
        while not (choice := self._next_in_plan()):
            self._narrow_domains()
            marginals = self._beliefs.marginals(self._domains)
            if marginals is None:
                return solver.FailDecision()
            undecided = {key: marginals[key] for key, d in self._domains.items() if len(d) > 1}
            if not undecided:
                return None
            self._remove_impossible(undecided)
            self._plan = _likeliest(undecided)
        return solver.AssignVariableValue(*choice)

    def DebugString(self) -> str:
        return "CountingSearch"

    def _next_in_plan(self) -> tuple[Any, int] | None:
        while self._plan:
            key, value = self._plan.pop(0)
            if not self._open[key].Bound() and self._open[key].Contains(value):
                return self._open[key], value
        return None

    def _narrow_domains(self) -> None:
        """Between backtracks domains only shrink, so the same size means the same domain."""
        for key, domain in self._domains.items():
            if len(domain) > 1 and self._open[key].Size() < len(domain):
                self._domains[key] = list(filter(self._open[key].Contains, domain))

    def _remove_impossible(self, marginals: Marginals) -> None:
        for key, shares in marginals.items():
            if len(shares) < len(self._domains[key]):
                self._open[key].RemoveValues([v for v in self._domains[key] if v not in shares])


def _likeliest(marginals: Marginals) -> list[tuple[int, int]]:
    """The best choices of the surest variables. Asking anew after each would gain little."""
    top = {key: max(shares.values()) for key, shares in marginals.items() if len(shares) > 1}
    surest = heapq.nlargest(DECISIONS_PER_QUERY, top, key=top.__getitem__)
    return [(key, max(marginals[key], key=marginals[key].__getitem__)) for key in surest]


def _checked(expression: Any, place: int) -> Any:
    if not isinstance(expression, pywrapcp.IntExpr):
        raise InputError(f"group {place}: {expression!r} is not a variable of a pywrapcp.Solver")
    variable = expression.Var()
    if variable.Size() > MAX_DOMAIN:
        raise InputError(f"group {place}: {variable} is over the limit of {MAX_DOMAIN:,} values")
    return variable


def _identity(variable: Any) -> int:
    """One variable can have several Python wrappers, and `==` on them makes a constraint."""
    return int(variable.this)


def _domain(variable: Any) -> list[int]:
    return [variable.Min()] if variable.Bound() else list(variable.DomainIterator())
