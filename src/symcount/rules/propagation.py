"""Eliminates the variables that are fixed, or that are a view `a * x + b` of another one.

The count is scaled by the weights of the fixed values. Among constraints, what bears on a single
variable moves into its domain, and each constraint is left in its simplest form.

Cost: a constraint is visited again when one of its variables changes, but only until the work is
some multiple of the problem's size. Every step is sound by itself.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Sequence

from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import BOOLEAN, Domain
from symcount.constraints.store import Conflict, Store
from symcount.constraints.terms import Condition, Term
from symcount.model import passes
from symcount.model.problem import Given, Problem
from symcount.plan.node import Node
from symcount.plan.substitution import Substitution
from symcount.rules import components
from symcount.rules.rule import Planner
from symcount.support import limits
from symcount.support.limits import Budget, metered

_MOST_ROUNDS = 12
_FREE_WORK = 20_000

Narrow = Callable[[Constraint, Store], None]


def propagate(constraint: Constraint, store: Store) -> None:
    constraint.propagate(store)


def tighten(constraint: Constraint, store: Store) -> None:
    constraint.propagate(store)
    if not store.changed:
        constraint.tighten(store)


def in_constraints(problem: Problem, planner: Planner, narrow: Narrow = propagate) -> Node:
    try:
        store = problem.store()
        for variable, each in problem.weights.items():
            store.require(~Condition(variable, Domain.of(x for x in each if not each[x])))
        constraints = fixpoint(problem.constraints, store, narrow)
    except Conflict:
        return planner.counted(problem, 0)
    views = {variable: view for variable in list(store.views) if (view := store.view(variable))}
    step = passes.substitute(problem, views)
    domains = {v: d for v, d in enumerate(store.domains) if v and v not in views and d != BOOLEAN}
    in_use = {
        variable: {x: w for x, w in each.items() if w != 1 and x in store.domains[variable]}
        for variable, each in step.problem.weights.items()
    }
    weights = {variable: each for variable, each in in_use.items() if each}
    names = {views.get(v, Term(v)).variable: name for v, name in reversed(problem.names.items())}
    names.pop(0, None)
    inner = Problem(problem.clauses, step.problem.roles, weights, domains, constraints, names)
    return Substitution(problem, step, planner.plan(inner))


def in_clauses(problem: Problem, planner: Planner) -> Node | None:
    """By unit clauses and equivalent literals."""
    if (step := passes.propagate(problem, planner.budget)) is None:
        return planner.counted(problem, 0)
    if not step.views:
        return None
    parts = components.of_clauses(step.problem, planner, literals_before=len(problem.clauses))
    return Substitution(problem, step, parts)


def implied(problem: Problem, budget: Budget) -> Given:
    """For a problem that has solutions, and whose clauses repeat no variable."""
    if problem.clauses:
        views = step.views if (step := passes.propagate(problem, budget)) else {}
        return {v: Domain.only(view.offset) for v, view in views.items() if not view.variable}
    fixpoint(problem.constraints, store := problem.store(), tighten)
    return dict(enumerate(store.domains))


def fixpoint(given: Sequence[Constraint], store: Store, narrow: Narrow) -> list[Constraint]:
    """The constraints that are left, over the variables that the store has not eliminated."""
    constraints: list[Constraint | None] = list(given)
    watchers = defaultdict(list)
    for place, each in enumerate(metered(given)):
        for variable in each.variables:
            watchers[variable].append(place)
    work = _FREE_WORK + _MOST_ROUNDS * sum(map(len, watchers.values()))
    queue, waiting = deque(range(len(given))), bytearray(b"\1" * len(given))
    store.changed.clear()
    while queue:
        limits.step()
        waiting[place := queue.popleft()] = False
        constraint = constraints[place] = _simplified(constraints[place], store)
        if constraint and (work := work - len(constraint.variables)) > 0:
            narrow(constraint, store)
        for variable in store.changed:
            for other in watchers[variable]:
                if not waiting[other] and constraints[other]:
                    waiting[other] = True
                    queue.append(other)
            if view := store.view(variable):
                _merge(watchers, variable, view.variable)
        store.changed.clear()
    return [constraint for constraint in constraints if constraint]


def _simplified(constraint: Constraint | None, store: Store) -> Constraint | None:
    """None if it always holds."""
    if constraint and not store.views.keys().isdisjoint(constraint.variables):
        constraint = constraint.through(store.view)
    if (simpler := constraint.simplified(store) if constraint else True) is False:
        raise Conflict
    return None if simpler is True else simpler


def _merge(watchers: dict[int, list[int]], gone: int, kept: int) -> None:
    """The shorter list joins the longer, so that a chain of merges takes n log n steps."""
    lists = watchers.pop(gone, []), watchers[kept]
    if kept:
        shorter, watchers[kept] = sorted(lists, key=len)
        watchers[kept] += shorter
