"""Any model as networks, with views of them under the user's names."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate, takewhile
from typing import Any, TypeAlias

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.domain import WIDE, Domain
from symcount.constraints.linear import Linear
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.constraints.store import Conflict
from symcount.constraints.terms import Term
from symcount.engines.constraints.reductions.draft import TooLarge
from symcount.model.names import Names
from symcount.model.problem import Problem, pack
from symcount.model.query import Query
from symcount.model.vocabulary import Vocabulary
from symcount.questions.beliefs.structures import as_problem
from symcount.questions.beliefs.views import Digits, Subject, View
from symcount.questions.choices import Choices
from symcount.questions.intake import take
from symcount.rules.network.tracing import traced
from symcount.rules.propagation import fixpoint, tighten
from symcount.structures.network import Network, Traced
from symcount.support.limits import Budget

_MOST_CELLS = 1_000_000
"""A cell is a value of a variable in a constraint."""

Meaning: TypeAlias = tuple[Any, int, Callable[[int], Any]]
"""A name, the problem's variable for it, and what the user calls that variable's values."""


def of_model(model: Any) -> Subject:
    subject, _, vocabulary = take(model, Query(for_solutions=True), Budget())
    problem = subject if isinstance(subject, Problem) else as_problem(subject)
    try:
        found, relaxed = _lowered(_tightened(problem), set(vocabulary.variables))
    except Conflict:
        return Subject(None, {})
    views, digits = {}, {}
    for name, variable, spell in _meanings(vocabulary):
        if not variable:  # A constant is a view of one more network, with a single solution.
            views[name] = View(len(found.networks), 0, [spell(0)])
        elif variable in found.views:
            part, number, values = found.views[variable]
            views[name] = View(part, number, list(map(spell, values)))
        elif variable in found.digits:
            digits[name] = Digits([View(*each) for each in found.digits[variable]], spell)
    networks = [*found.networks, Network([1])]
    return Subject(networks, views, digits=digits, pruned=True, relaxed=relaxed)


def _tightened(problem: Problem) -> Problem:
    wide = [variable for variable, domain in problem.domains.items() if domain.size > WIDE]
    if not wide:
        return problem
    fixpoint(problem.constraints, store := problem.store(), tighten)
    bounds = {v: store.bounds(store.view(v) or Term(v)) for v in wide}
    return problem.restricted({v: Domain.between(*bounds[v]) for v in wide})


def _lowered(problem: Problem, variables: set[int]) -> tuple[Traced, bool]:
    """And whether it had to leave constraints out."""
    if all(domain.bounded for domain in problem.domains.values()):
        uses = [*variables, *(v for each in problem.constraints for v in each.variables)]
        wide = (variable for variable in uses if problem.domain(variable).size > WIDE)
        with suppress(TooLarge):
            return traced(problem, variables, digits=_cells(wide, problem) > _MOST_CELLS), False
    kinds = AllDifferent | Among | Linear | PseudoBoolean
    simple = [each for each in problem.constraints if isinstance(each, kinds)]
    kept = _affordable(simple, lambda each: _cells(each.variables, problem))
    listed = {*_affordable(variables, lambda v: problem.domain(v).size)}
    listed |= variables.intersection(v for each in kept for v in each.variables)
    return traced(replace(problem, clauses=pack([]), constraints=kept), listed), True


def _cells(variables: Iterable[int], problem: Problem) -> int:
    return sum(problem.domain(variable).size for variable in variables)


def _affordable(items: Iterable[Any], cells: Callable[[Any], int]) -> list[Any]:
    """The smallest ones, as many as fit."""
    ordered = sorted(items, key=cells)
    totals = takewhile(lambda total: total <= _MOST_CELLS, accumulate(map(cells, ordered)))
    return ordered[: len(list(totals))]


def _meanings(vocabulary: Vocabulary) -> Iterator[Meaning]:
    if isinstance(vocabulary, Names):
        for name, term in vocabulary._shown.items():
            yield name, term.variable, partial(vocabulary._value, term)
    elif isinstance(vocabulary, Choices):
        yield from ((choice, variable, int) for choice, variable in vocabulary._numbers.items())
    else:
        yield from ((variable, variable, int) for variable in vocabulary.variables)
