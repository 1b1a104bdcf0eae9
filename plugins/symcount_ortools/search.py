"""Counting-based search for OR-Tools' CP solver."""

from collections.abc import Iterable
from typing import Any

from ortools.constraint_solver import pywrapcp

from symcount import Beliefs, InputError

MAX_DOMAIN = 100_000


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

    def __init__(self, groups: Iterable[Iterable[Any]], method: str = "belief") -> None:
        super().__init__()
        rows = [[_checked(x, place) for x in group] for place, group in enumerate(groups, 1)]
        variables = {_identity(x): x for row in rows for x in row}
        domains = {key: _domain(x) for key, x in variables.items()}
        self._beliefs = Beliefs(domains, [map(_identity, row) for row in rows], method)
        self._open = {key: x for key, x in variables.items() if not x.Bound()}
        self._domains: dict[int, list[int]] = {}
        self._stamp = None

    def Next(self, solver: Any) -> Any:
        while True:
            domains = self._read_domains(solver)
            marginals = self._beliefs.marginals(domains)
            if marginals is None:
                return solver.FailDecision()
            undecided = [key for key, domain in domains.items() if len(domain) > 1]
            if not undecided:
                return None
            for key in undecided:
                if len(marginals[key]) < len(domains[key]):
                    self._open[key].RemoveValues([*set(domains[key]).difference(marginals[key])])
            if undecided := [key for key in undecided if not self._open[key].Bound()]:
                key = max(undecided, key=lambda key: max(marginals[key].values()))
                value = max(marginals[key], key=marginals[key].__getitem__)
                if self._open[key].Contains(value):
                    return solver.AssignVariableValue(self._open[key], value)

    def DebugString(self) -> str:
        return "CountingSearch"

    def _read_domains(self, solver: Any) -> dict[int, list[int]]:
        """Until the solver backtracks, domains only shrink, so the same size is the same domain."""
        if solver.FailStamp() != self._stamp:
            self._stamp = solver.FailStamp()
            self._domains = {key: _domain(x) for key, x in self._open.items()}
        for key, domain in self._domains.items():
            if len(domain) > 1 and self._open[key].Size() < len(domain):
                self._domains[key] = list(filter(self._open[key].Contains, domain))
        return self._domains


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
