"""`distribution`: the count for each value of a variable, a sum or the objective.

A sum of narrow range rides in the weights, as `polynomials` tells, unless that is slow and
keeps no structure. A wider one is added up for each solution, if those are few. Any other quantity
is a function of one variable, which is added if need be, and follows from its marginals.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from math import prod
from typing import Any, TypeVar

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.domain import INFINITY, Domain
from symcount.constraints.linear import Linear
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.expressions import Claim, Flattener, total
from symcount.model.passes import functions_of
from symcount.model.problem import COUNTED, Problem, pack, unpack
from symcount.model.quantity import Quantity, weighted_sum
from symcount.model.query import Query
from symcount.plan import polynomials
from symcount.plan.inputs import on_inputs
from symcount.plan.node import Node
from symcount.plan.polynomials import Counts
from symcount.plan.reports import is_structured
from symcount.plan.spaces.space import Solution
from symcount.questions.answers import Distribution
from symcount.questions.counts import counting, with_lengths
from symcount.questions.intake import statement_of, vocabulary_of
from symcount.rules.planner import Planning
from symcount.scheduling.options import Options
from symcount.structures import NumberedLabelling, NumberedPaths, Structure
from symcount.structures.weighted import Weighted, reweighted, weights_of
from symcount.support.errors import InputError, LimitError
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, lowest

_MOST_LISTED = 500_000
_PATIENCE = 5.0
"""Seconds. A polynomial that would take longer has to race against compiled networks."""
_Found = TypeVar("_Found")


def distribution(
    model: Any,
    of: Any = None,
    *,
    over: Iterable[Any] | None = None,
    weights: Mapping[Any, Any] | None = None,
    assumptions: Iterable[Any] = (),
    nvars: int | None = None,
    **options: Any,
) -> Distribution:
    """For each value of `of`, in ascending order, the count of that value unless it is 0.

    of: a variable or its name, an expression of the model's toolchain, or a choice, which is 1 in
        the solutions that have it. A list of those is their sum, and a mapping gives each a
        coefficient. By default it is the model's objective, or the length of a path.

    The other arguments are those of `count`. The result is a dict that can also `draw` itself.

    >>> distribution([[1, 2], [-1, 3]], of=[1, 2, 3])
    {1: 1, 2: 2, 3: 1}
    """
    with counting(options) as (chosen, budget):
        return distribute(model, of, Query(over, weights, assumptions, nvars), chosen, budget)


def distribute(model: Any, of: Any, query: Query, options: Options, budget: Budget) -> Distribution:
    words = vocabulary_of(model, replace(query, for_solutions=True), budget)
    quantity = words.objective() if of is None else words.quantity(of)
    statement = statement_of(words)
    subject, counter = statement.subject, _Counter(options, budget)
    if quantity is None:
        if not isinstance(subject, NumberedPaths):
            raise InputError("the model has no objective, so say with `of` (--of) what to count by")
        lengths = with_lengths(statement).schedule(options, budget).run(budget).by_length
        return Distribution(lengths)
    if isinstance(subject, Weighted):
        counts = counter.of_structure(subject, quantity)
    else:
        assert isinstance(subject, Problem | NumberedLabelling)
        problem = subject if isinstance(subject, Problem) else _as_problem(subject)
        counts = counter.of_problem(problem, quantity)
    absent, factor = quantity.absent, statement.factor
    return Distribution(
        (None if value == absent else lowest(value), lowest(factor * counts[value]))
        for value in sorted(counts)
        if factor and counts[value]
    )


class _Counter:
    def __init__(self, options: Options, budget: Budget) -> None:
        # The digits of a rounded count would mean nothing.
        self._exact = replace(options, fallback="exact") if options.fallback == "auto" else options
        self._budget = budget

    def count(self, subject: Problem | Structure) -> Number:
        return self._run(Planning(self._exact).plan(subject, self._budget))

    def _run(self, plan: Node) -> Number:
        return Planning(self._exact).schedule(plan, self._budget).run(self._budget).result.count

    def of_structure(self, structure: Weighted, quantity: Quantity) -> Counts:
        if (counts := polynomials.of_structure(structure, quantity, self.count)) is not None:
            return counts
        weights = weights_of(structure)
        amounts = {choice.variable: amount for choice, amount in quantity.amounts.items()}
        listed = self._listed(reweighted(structure, (int(weight != 0) for weight in weights)))
        return _added_up(
            (quantity.constant + sum(amounts.get(v, 0) for v in x), prod(weights[v - 1] for v in x))
            for x in _within_limit(listed)
        )

    def of_problem(self, problem: Problem, quantity: Quantity) -> Counts:
        plan = Planning(self._exact).plan(unsigned := polynomials.unsigned(problem), self._budget)
        if not (mass := self._run(plan)):
            return {}
        failures = (unsigned.restricted({v: ~ok}) if v else unsigned for v, ok in quantity.needs)
        if any(map(self.count, failures)):
            raise InputError("of: the expression has no value in some solutions")
        known = _determined(problem)
        # Where counting some more variables keeps the count, the counted ones determine them.
        unclear = not known >= quantity.variables
        if unclear and self.count(_counting(unsigned, quantity.variables)) != mass:
            problem, quantity = _with_variable_for(quantity, problem)
            if self.count(polynomials.unsigned(problem)) != mass:
                raise InputError(
                    "of: the counted variables do not determine the value; "
                    "add its variables to the projection"
                )
        spread = on_inputs(quantity, problem, known)
        if len(spread.variables) != 1:
            counted = _counting(problem, spread.variables)
            if polynomial := polynomials.of_problem(counted, spread, mass):
                if polynomial.cost * plan.seconds < _PATIENCE or not _has_networks(problem, plan):
                    return polynomial.counts(self.count)
            elif listed := self._listed(_unweighted(counted)):
                return _added_up(
                    (spread.value(x), prod(problem.weight(v, x[v]) for v in problem.weights))
                    for x in listed
                )
        if len(quantity.variables) > 1:
            problem, quantity = _with_variable_for(quantity, problem)
        return self._by_marginals(_counting(problem, quantity.variables), quantity, mass)

    def _listed(self, unweighted: Problem | Structure) -> Iterator[Solution] | None:
        """The solutions, if they are few. There must be some."""
        if self.count(unweighted) > _MOST_LISTED:
            return None
        return metered(self._planned(unweighted).listing(self._budget))

    def _planned(self, subject: Problem | Structure) -> Node:
        return Planning(self._exact, for_questions=True).plan(subject, self._budget)

    def _by_marginals(self, problem: Problem, quantity: Quantity, mass: Number) -> Counts:
        if not quantity.variables:
            return {quantity.constant: self.count(problem)}
        [variable], unsigned = quantity.variables, polynomials.unsigned(problem)
        self._run(plan := self._planned(unsigned))  # Its time prices the ways to the marginals.
        shares = plan.marginals([variable], self._budget)[variable]
        found: Counts = {value: mass * share for value, share in shares.items() if share}
        if unsigned.weights != problem.weights:
            # Signed weights may add up to 0 and leave no shares. The values that occur are now
            # known, and their ranks are a sum of narrow range.
            values = list(shares)
            ranks = Quantity(amounts={Term(variable).equals(x): k for k, x in enumerate(values)})
            narrowed = problem.restricted({variable: Domain.of(x for x in values if shares[x])})
            by_rank = _within_limit(polynomials.of_problem(narrowed, ranks, mass))
            found = {values[int(rank)]: n for rank, n in by_rank.counts(self.count).items()}
        added = quantity.table(variable, map(int, found))
        return _added_up((quantity.constant + added[x], found[x]) for x in added)


def _has_networks(problem: Problem, plan: Node) -> bool:
    """Whether a network with a variable for a sum is a rival to the sum's polynomial."""
    return not (problem.is_cnf or problem.projected or is_structured(plan))


def _added_up(pairs: Iterable[tuple[Number, Number]]) -> Counts:
    counts: Counts = {}
    for value, weight in pairs:
        counts[value] = counts.get(value, 0) + weight
    return counts


def _within_limit(found: _Found | None) -> _Found:
    if found is None:
        raise LimitError("the range of the values is over the limit: use smaller coefficients")
    return found


def _unweighted(problem: Problem) -> Problem:
    """With the same solutions, each of weight 1."""
    weights = {v: {x: int(w != 0) for x, w in each.items()} for v, each in problem.weights.items()}
    return replace(problem, weights=weights)


def _determined(problem: Problem) -> set[int]:
    """The variables that are plainly functions of the counted ones, and those themselves."""
    if not problem.projected:
        return set(range(1, len(problem.roles)))
    counted = problem.counted_variables()
    return {*counted, *functions_of(counted, problem.constraints, problem.store())}


def _counting(problem: Problem, variables: Iterable[int]) -> Problem:
    roles = bytearray(problem.roles)
    for variable in variables:
        roles[variable] = COUNTED
    return replace(problem, roles=bytes(roles))


def _with_variable_for(quantity: Quantity, problem: Problem) -> tuple[Problem, Quantity]:
    """The same quantity as a one-to-one function of a counted variable, or as a constant."""
    some = [Among.of_literals(c, Domain.between(1, len(c))) for c in unpack(problem.clauses)]
    draft = IntegerDraft(problem.variables, constraints=[*problem.constraints, *some])
    draft.roles, draft.store = bytearray(problem.roles), problem.store()
    build, unit = Flattener(draft), quantity.unit
    forms = [build.form(Term(v, scale // unit)) for v, scale in quantity.scales.items()]
    for (variable, values), amount in quantity.amounts.items():
        forms.append(build.truth(Claim(build.form(Term(variable)), values)) * (amount // unit))
    term = Quantity.of(build.term(total(forms)))
    quantity = weighted_sum([(quantity.constant, Quantity(1)), (unit, term)])
    added = {v: draft.store.domains[v] for v in range(len(problem.roles), len(draft.roles))}
    problem = replace(
        problem,
        clauses=pack([]),
        roles=bytes(draft.roles),
        domains={**problem.domains, **added},
        constraints=draft.constraints,
    )
    return _counting(problem, quantity.variables), quantity


def _as_problem(order: NumberedLabelling) -> Problem:
    """A variable for each element, whose values are the ranks of the labels."""
    labels, terms = range(order.labels), [Term(element + 1) for element in range(order.size)]
    domains = dict.fromkeys(range(1, order.size + 1), Domain.of(labels))
    for variable, mask in enumerate(order.allowed or (), 1):
        domains[variable] = Domain.of(label for label in labels if mask >> label & 1)
    arcs = (Linear((terms[b], -terms[a]), Domain.between(1, INFINITY)) for a, b in order.arcs)
    roles = bytes(1) + bytes([COUNTED]) * order.size
    return Problem(pack([]), roles, {}, domains, (AllDifferent(tuple(terms)), *arcs))
