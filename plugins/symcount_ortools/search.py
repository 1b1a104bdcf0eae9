"""Counting-based search for OR-Tools' CP solver."""

import heapq
import operator
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from ortools.constraint_solver import pywrapcp

from symcount import InputError
from symcount.constraints.all_different import AllDifferent
from symcount.constraints.domain import Domain
from symcount.constraints.linear import Linear
from symcount.constraints.table import Table
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.expressions import Flattener
from symcount.model.globals.automata import regular
from symcount.toolkit import Beliefs

MAX_DOMAIN = 100_000
VARIABLES_PER_DECISION = 40

Marginals: TypeAlias = dict[int, dict[int, float]]


class CountingSearch(pywrapcp.PyDecisionBuilder):  # type: ignore[misc]
    """Assigns the variables that it is told of, the likeliest value first, and on failure removes
    that value.

    Each group must be all different in the model, and whatever else it is told must hold there.
    The search is then complete. Make it before the search starts, and keep a reference to it for
    as long as the solver uses it.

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
        self._method, self._draft = method, IntegerDraft()
        self._terms: dict[int, Term] = {}
        self._open: dict[int, Any] = {}
        self._domains: dict[int, list[int]] = {}
        self._too_wide: set[int] = set()  # The open variables that the beliefs do not list.
        self._plan: list[tuple[int, int]] = []
        self._stamp = None
        rows = [self._declare(group, f"group {place}") for place, group in enumerate(groups, 1)]
        for row in rows:
            self._draft.add(AllDifferent(tuple(dict.fromkeys(row))))
        # Groups alone need no lowering. Once it is told more, the beliefs come from the draft.
        domains = {
            t.variable: list(self._draft.store.domains[t.variable]) for t in self._terms.values()
        }
        scopes = [[term.variable for term in row] for row in rows]
        self._beliefs: Beliefs | None = Beliefs(domains, scopes, method=method)

    def add_all_different(
        self,
        variables: Iterable[Any],
        *,
        factors: Iterable[int] | None = None,
        offsets: Iterable[int] | None = None,
    ) -> None:
        """The variables, each times its factor and plus its offset, are all different."""
        terms = self._told(variables, "add_all_different", factors, offsets)
        self._draft.add(AllDifferent(terms))

    def add_sum(
        self, variables: Iterable[Any], low: int, high: int, *, factors: Iterable[int] | None = None
    ) -> None:
        """The variables, each times its factor, add up to at least `low` and at most `high`."""
        bounds = _integers([low, high], 2, "add_sum, bounds")
        self._draft.add(Linear(self._told(variables, "add_sum", factors), Domain.between(*bounds)))

    def add_table(self, variables: Iterable[Any], rows: Iterable[Sequence[int]]) -> None:
        """The variables' values are one of the rows."""
        terms = self._told(variables, "add_table")
        checked = (
            _integers(row, len(terms), f"add_table, row {k}") for k, row in enumerate(rows, 1)
        )
        self._draft.add(Table(terms, frozenset(checked)))

    def add_automaton(
        self,
        variables: Iterable[Any],
        transitions: Iterable[Sequence[int]],
        start: int,
        accepting: Iterable[int],
    ) -> None:
        """The automaton accepts the variables' values. A transition is a state, a value and the
        next state, as for the solver's TransitionConstraint."""
        build = Flattener(self._draft)
        word = [build.form(term) for term in self._told(variables, "add_automaton")]
        arcs: list[Any] = [
            _integers(arc, 3, f"add_automaton, transition {k}")
            for k, arc in enumerate(transitions, 1)
        ]
        build.require_all(regular(build, word, arcs, start, list(accepting)))

    def Next(self, solver: Any) -> Any:
        if solver.FailStamp() != self._stamp:  # The solver has backtracked.
            self._stamp = solver.FailStamp()
            self._domains = {key: _domain(x) for key, x in self._open.items()}
            self._plan = []
        while not (choice := self._next_in_plan()):
            self._narrow_domains()
            marginals = self._marginals()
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

    def _declare(self, expressions: Iterable[Any], place: str) -> list[Term]:
        """Each variable is named by its number in the draft."""
        terms = []
        for variable in [_checked(expression, place) for expression in expressions]:
            if (identity := _identity(variable)) not in self._terms:
                key, values = self._draft.variables + 1, _domain(variable)
                self._terms[identity] = self._draft.new_variable(Domain.of(values), name=key)
                if len(values) > 1:
                    self._open[key] = variable
            terms.append(self._terms[identity])
        return terms

    def _told(
        self,
        variables: Iterable[Any],
        place: str,
        factors: Iterable[int] | None = None,
        offsets: Iterable[int] | None = None,
    ) -> tuple[Term, ...]:
        self._beliefs = self._stamp = None
        size = len(terms := self._declare(variables, place))
        factors = [1] * size if factors is None else _integers(factors, size, f"{place}, factors")
        offsets = [0] * size if offsets is None else _integers(offsets, size, f"{place}, offsets")
        return tuple(map(Term.times, terms, factors, offsets))

    def _marginals(self) -> Marginals | None:
        if self._beliefs is None:
            self._beliefs = Beliefs.from_model(self._draft, method=self._method)
            self._too_wide = self._open.keys() - (self._beliefs.marginals() or {})
        known = {key: d for key, d in self._domains.items() if key not in self._too_wide}
        if (marginals := self._beliefs.marginals(known)) is not None:
            for key in self._too_wide:
                marginals[key] = dict.fromkeys(self._domains[key], 1 / len(self._domains[key]))
        return marginals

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
    """The best choices of the surest variables. Among many, asking anew after each gains little."""
    top = {key: max(shares.values()) for key, shares in marginals.items() if len(shares) > 1}
    surest = heapq.nlargest(1 + len(top) // VARIABLES_PER_DECISION, top, key=top.__getitem__)
    return [(key, max(marginals[key], key=marginals[key].__getitem__)) for key in surest]


def _checked(expression: Any, place: str) -> Any:
    if not isinstance(expression, pywrapcp.IntExpr):
        raise InputError(f"{place}: {expression!r} is not a variable of a pywrapcp.Solver")
    variable = expression.Var()
    if variable.Size() > MAX_DOMAIN:
        raise InputError(f"{place}: {variable} is over the limit of {MAX_DOMAIN:,} values")
    return variable


def _integers(values: Iterable[int], size: int, place: str) -> tuple[int, ...]:
    try:
        if len(checked := tuple(map(operator.index, values))) == size:
            return checked
    except TypeError:
        pass
    raise InputError(f"{place}: expected {size} integers, not {values!r}")


def _identity(variable: Any) -> int:
    """One variable can have several Python wrappers, and `==` on them makes a constraint."""
    return int(variable.this)


def _domain(variable: Any) -> list[int]:
    return [variable.Min()] if variable.Bound() else list(variable.DomainIterator())
