"""The marginals of variables that only report a value, such as a cost, a maximum or a flag.

Idea: each is asked of the problem with only the definitions that it rests on, so a hard one does
not slow the others. A function of one variable follows from that variable's marginals. A sum rides
in the weights, as do the values of a few inputs, and a maximum is at most t where all its terms
are. These keep the problem's structure. Where it has none to keep, they race against its networks,
compiled with the variable.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import prod
from typing import NamedTuple

from symcount.constraints.constraint import Constraint, Formula
from symcount.constraints.domain import WIDE, Domain
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.terms import Condition, Term
from symcount.model.problem import COUNTED, Problem
from symcount.model.quantity import Quantity
from symcount.model.vocabulary import Marginals
from symcount.plan import polynomials
from symcount.plan.inputs import on_inputs
from symcount.plan.node import Node
from symcount.plan.schedule import flatten
from symcount.plan.spaces.networks import SECONDS_TO_PLAN, NetworkSpace
from symcount.plan.spaces.recounted import Recounted, Replanner
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number

_QUICK = 0.3
"""Seconds. Counts that take less are done before a network could be lowered and priced."""
_COUNTS_TO_COMPILE = 3
_FEW, _FEW_ON_A_STRUCTURE = 4, 32
"""So many variables are taken one at a time."""
_MOST_ASSIGNMENTS = 4096

_Shares = dict[int, Fraction]


class Definition(NamedTuple):
    constraint: Constraint
    formula: Formula


class _Method(NamedTuple):
    """A way to one variable's shares that compiles no network."""

    run: Callable[[], _Shares]
    counts: float
    """What it costs."""


def is_structured(plan: Node) -> bool:
    """Whether all its parts are free variables, matrices, covers, orders or graphs."""
    return all(leaf.structure not in ("constraints", "cnf") for leaf in flatten(plan)[1])


class Reports:
    """For one question. `problem` and its `plan` lack the definitions, which are in the order to
    compute them, and whose other inputs are counted there."""

    def __init__(
        self,
        problem: Problem,
        plan: Node,
        definitions: Mapping[int, Definition],
        planner: Replanner,
        budget: Budget,
    ) -> None:
        self._problem, self._plan, self._definitions = problem, plan, definitions
        self._planner, self._budget = planner, budget
        self._seconds, self._structured = plan.seconds, is_structured(plan)
        self._ranks = {variable: rank for rank, variable in enumerate(definitions)}
        self._mass: Number | None = None

    def marginals(self, variables: Collection[int]) -> Marginals:
        needed, sources = set(variables), {}
        for variable in metered(list(reversed(list(self._definitions)))):
            if variable in needed and len(inputs := self._inputs(variable)) == 1:
                [source] = inputs
                if source in needed or self._problem.domain(source).size <= WIDE:
                    needed.add(source)
                    sources[variable] = source
        found = dict(self._plan.marginals(sorted(needed - self._definitions.keys()), self._budget))
        found |= self._together(sorted(needed - {*found, *sources}))
        for variable, source in metered(list(reversed(sources.items()))):
            formula = self._definitions[variable].formula
            pairs = found[source].items()
            found[variable] = _added_up((formula({0: 0, source: x}), n) for x, n in pairs if n)
        return {variable: found[variable] for variable in variables}

    def _together(self, variables: Sequence[int]) -> Marginals:
        """Many easy variables share one network. Halving sets the hard ones apart."""
        if len(variables) <= (_FEW_ON_A_STRUCTURE if self._structured else _FEW):
            return {variable: self._alone(variable) for variable in variables}
        found = self._compiled(variables, _COUNTS_TO_COMPILE * len(variables))
        rest = [variable for variable in variables if variable not in found]
        middle = len(rest) // 2
        return found | self._together(rest[:middle]) | self._together(rest[middle:])

    def _alone(self, variable: int) -> _Shares:
        method = self._by_inputs(variable)
        if method and self._structured:
            return method.run()
        halvings = min(self._problem.domain(variable).size - 1, WIDE)
        if not method or halvings < min(method.counts, WIDE):
            method = _Method(partial(self._recounted, variable), halvings)
        quick = method.counts * (self._seconds + SECONDS_TO_PLAN) < _QUICK
        found = {} if quick else self._compiled([variable], method.counts)
        return found[variable] if found else method.run()

    def _compiled(self, variables: Sequence[int], counts: float) -> Marginals:
        space = NetworkSpace(self._for_networks(variables), self._planner, self._seconds)
        return space.compiled_marginals(variables, counts, self._budget)

    def _recounted(self, variable: int) -> _Shares:
        space = Recounted(self._with_definitions([variable]), self._planner)
        return space.marginals([variable], self._budget)[variable]

    def _by_inputs(self, variable: int) -> _Method | None:
        """A method that only weighs or restricts the problem's own variables."""
        match self._definitions[variable].constraint:
            case Linear() if (total := self._on_inputs(Term(variable))) is not None:
                method = self._of_sum(total, lambda value: value)
            case Maximum() as maximum:
                method = self._of_maximum(maximum)
            case _:
                method = None
        return method or self._of_few(variable)

    def _of_few(self, variable: int) -> _Method | None:
        """The values of a few inputs are the digits of one number, which is a sum."""
        cone = self._cone([variable])
        inputs = {v for each in cone for v in self._inputs(each)}.difference(cone)
        domains = {v: self._problem.domain(v) for v in sorted(inputs)}
        if prod(domain.size for domain in domains.values()) > _MOST_ASSIGNMENTS:
            return None
        amounts: dict[Condition, Number] = {}
        places, place = {}, 1
        for v, domain in domains.items():
            amounts |= {Term(v).equals(x): digit * place for digit, x in enumerate(domain)}
            places[v], place = place, place * domain.size

        def value(number: int) -> int:
            values = {v: d.nth(number // places[v] % d.size) for v, d in domains.items()} | {0: 0}
            for each in cone:
                values[each] = self._definitions[each].formula(values)
            return values[variable]

        return self._of_sum(Quantity(amounts=amounts), value)

    def _of_sum(self, total: Quantity, value: Callable[[int], int]) -> _Method | None:
        """For a variable whose value is a function of the total."""
        count = partial(self._planner.count, budget=self._budget)
        self._mass = self._mass or count(polynomials.unsigned(self._problem))
        if not (polynomial := polynomials.of_problem(self._problem, total, self._mass)):
            return None

        def run() -> _Shares:
            counts = polynomial.counts(count)
            whole = sum(counts.values())
            return _added_up((value(int(t)), Fraction(n, whole)) for t, n in counts.items())

        return _Method(run, polynomial.cost)

    def _of_maximum(self, maximum: Maximum) -> _Method | None:
        """Each term must be a function of one variable."""
        highest: dict[int, dict[int, Number]] = defaultdict(dict)
        for term in maximum.terms:
            if (quantity := self._on_inputs(term)) is None or len(quantity.variables) > 1:
                return None
            source = min(quantity.variables, default=0)
            if (domain := self._problem.domain(source)).size > WIDE:
                return None
            for x, added in quantity.table(source, domain).items():
                value = quantity.constant + added
                highest[source][x] = max(value, highest[source].get(x, value))
        least = max(min(table.values()) for table in highest.values())
        levels = sorted({t for table in highest.values() for t in table.values() if t >= least})
        highest.pop(0, None)
        _, sign, offset = maximum.target

        def at_most(level: Number) -> Fraction:
            given = {v: Domain.of(x for x in t if t[x] <= level) for v, t in highest.items()}
            return self._plan.share(given, self._budget)

        def run() -> _Shares:
            below = [Fraction(0), *map(at_most, levels[:-1]), Fraction(1)]
            return {int(t - offset) * sign: below[k + 1] - below[k] for k, t in enumerate(levels)}

        return _Method(run, len(levels))

    def _on_inputs(self, term: Term) -> Quantity | None:
        """As a sum of functions of the problem's own variables, if it is one."""
        quantity = Quantity.of(term)
        if cone := self._cone([term.variable]):
            constraints = [self._definitions[variable].constraint for variable in cone]
            alone = replace(self._problem, constraints=constraints)
            quantity = on_inputs(quantity, alone, range(len(alone.roles)))
        return quantity if self._definitions.keys().isdisjoint(quantity.variables) else None

    def _inputs(self, variable: int) -> list[int]:
        return [v for v in self._definitions[variable].constraint.variables if v != variable]

    def _cone(self, variables: Iterable[int]) -> list[int]:
        """Of these and all that they are computed from, those with a definition, in order."""
        seen = set(waiting := [v for v in variables if v in self._definitions])
        for variable in waiting:
            more = [v for v in self._inputs(variable) if v in self._definitions and v not in seen]
            seen.update(more)
            waiting += more
        return sorted(seen, key=self._ranks.__getitem__)

    def _with_definitions(self, variables: Iterable[int]) -> Problem:
        """A sweep takes a defined variable right after its inputs, but a projection hides it."""
        problem, cone = self._problem, self._cone(variables)
        roles = bytearray(problem.roles)
        for variable in cone if problem.projected else ():
            roles[variable] = COUNTED
        added = [self._definitions[variable].constraint for variable in cone]
        return replace(problem, roles=bytes(roles), constraints=[*problem.constraints, *added])

    def _for_networks(self, variables: Sequence[int]) -> Problem:
        """A sum stands for its terms in longer sums, so that a sweep need not keep both totals."""
        problem = self._with_definitions(variables)
        constraints, own = list(problem.constraints), len(self._problem.constraints)
        for variable in metered(variables):
            if isinstance(equation := self._definitions[variable].constraint, Linear):
                constraints[:own] = (_shortened(each, equation) for each in constraints[:own])
        return replace(problem, constraints=constraints)


def _shortened(constraint: Constraint, equation: Linear) -> Constraint:
    """Less a multiple of the equation, if that cancels all of its variables but one."""
    if not isinstance(constraint, Linear) or len(equation.terms) < 3:
        return constraint
    scales = {term.variable: term.scale for term in constraint.terms}
    shared = [term for term in equation.terms if term.variable in scales]
    if len(shared) != len(equation.terms) - 1 or len(scales) < len(constraint.terms):
        return constraint
    factor = scales[shared[0].variable] // shared[0].scale
    if any(scales[term.variable] != factor * term.scale for term in shared):
        return constraint
    for term in equation.terms:
        scales[term.variable] = scales.get(term.variable, 0) - factor * term.scale
    shift = factor * (equation.sums.low - sum(term.offset for term in equation.terms))
    shift += sum(term.offset for term in constraint.terms)
    terms = tuple([Term(variable, scale) for variable, scale in scales.items() if scale])
    return Linear(terms, constraint.sums.preimage(1, shift)) if len(terms) > 1 else constraint


def _added_up(pairs: Iterable[tuple[int, Fraction]]) -> _Shares:
    shares: _Shares = defaultdict(Fraction)
    for value, share in pairs:
        shares[value] += share
    return dict(shares)
