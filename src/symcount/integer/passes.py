"""Passes over an integer problem. Together they give a factor and parts, whose counts multiply."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from math import gcd

from symcount.graphs import components
from symcount.integer.constraints import (
    AllDifferent,
    Among,
    Constraint,
    Fact,
    IntegerProblem,
    Linear,
    Term,
)
from symcount.integer.domain import Domain
from symcount.limits import Budget, metered, step
from symcount.numbers import Number, product

_MOST_ROUNDS = 12
"""Keeps the time linear. Each round is sound by itself."""


class _Unsatisfiable(Exception):
    pass


def simplify(problem: IntegerProblem, budget: Budget) -> tuple[Number, list[IntegerProblem]]:
    """Moves unary constraints into domains, substitutes `y = a * x + b`, and splits the rest.

    A Linear that is left has each variable once, no offsets, and no variable with a single value.
    """
    try:
        state = _State(problem)
        constraints = list(problem.constraints)
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            state.may_change, state.changed = rounds_left > 0, False
            constraints = [c for old in constraints if (c := state.rewrite(old))]
            if not state.changed:
                break
    except _Unsatisfiable:
        return 0, []
    return _split(state, constraints)


class _State:
    def __init__(self, problem: IntegerProblem) -> None:
        if not all(problem.domains):
            raise _Unsatisfiable
        self.domains = list(problem.domains)
        self.counted, self.defined = set(problem.counted), set(problem.defined)
        self.replaced: dict[int, Term] = {}
        self.may_change, self.changed = True, False

    def fixed(self, variable: int) -> bool:
        return self.domains[variable].low == self.domains[variable].high

    def rewrite(self, constraint: Constraint) -> Constraint | None:
        """The constraint in today's terms, or None if nothing is left of it."""
        step()
        if self.replaced:
            constraint = constraint.mapped(self._current)
        if constraint.only_if:
            if any(value not in self.domains[v] for v, value in constraint.only_if):
                return None
            constraint = replace(constraint, only_if=self._open(constraint.only_if))
        match constraint:
            case Linear():
                return self._linear(constraint)
            case Among():
                return self._among(constraint)
            case AllDifferent() if self.may_change and not constraint.only_if:
                return self._all_different(constraint)
        return constraint

    def _current(self, reference: Term | Fact) -> Term | Fact:
        if reference.variable not in self.replaced:
            return reference
        term = Term(reference.variable) if isinstance(reference, Fact) else reference
        while term.variable in self.replaced:
            variable, scale, offset = self.replaced[term.variable]
            term = Term(variable, term.scale * scale, term.at(offset))
        if isinstance(reference, Term):
            return term
        value, rest = divmod(reference.value - term.offset, term.scale)
        return Fact(term.variable, self.domains[term.variable].low - 1 if rest else value)

    def _open(self, facts: Iterable[Fact]) -> list[Fact]:
        return [
            f for f in facts if f.value in self.domains[f.variable] and not self.fixed(f.variable)
        ]

    def _restrict(self, variable: int, allowed: Domain) -> None:
        domain = self.domains[variable] & allowed
        if not domain:
            raise _Unsatisfiable
        self.changed |= domain != self.domains[variable]
        self.domains[variable] = domain

    def _linear(self, linear: Linear) -> Constraint | None:
        scales: dict[int, int] = {}
        constant = 0
        for variable, scale, offset in linear.terms:
            if self.fixed(variable):
                constant += scale * self.domains[variable].low + offset
            else:
                scales[variable] = scales.get(variable, 0) + scale
                constant += offset
        divisor = gcd(*scales.values()) or 1
        terms = [Term(v, scale // divisor) for v, scale in scales.items() if scale]
        ends = [
            sorted((t.at(self.domains[t.variable].low), t.at(self.domains[t.variable].high)))
            for t in terms
        ]
        low, high = sum(end[0] for end in ends), sum(end[1] for end in ends)
        domain = linear.domain.preimage(divisor, constant).within(low, high)
        if domain.size == high - low + 1:
            return None
        if not linear.only_if:
            if not domain:
                raise _Unsatisfiable
            if self.may_change and len(terms) == 1:
                self._restrict(terms[0].variable, domain.preimage(terms[0].scale, 0))
                return None
            if self.may_change and len(terms) == 2 and domain.size == 1:
                kept, gone = sorted(terms, key=lambda term: -abs(term.scale))
                if abs(gone.scale) == 1:
                    view = Term(kept.variable, -kept.scale * gone.scale, domain.low * gone.scale)
                    self._substitute(gone.variable, view)
                    return None
        return replace(linear, terms=terms, domain=domain)

    def _substitute(self, gone: int, view: Term) -> None:
        self._restrict(view.variable, self.domains[gone].preimage(view.scale, view.offset))
        self.replaced[gone] = view
        self.changed = True
        if gone in self.counted:
            self.counted.add(view.variable)
        if gone not in self.defined:
            self.defined.discard(view.variable)

    def _among(self, among: Among) -> Constraint | None:
        facts = self._open(among.facts)
        true = sum(self.fixed(v) and value in self.domains[v] for v, value in among.facts)
        domain = among.domain.preimage(1, true).within(0, len(facts))
        if domain.size == len(facts) + 1:
            return None
        if not among.only_if and not domain:
            raise _Unsatisfiable
        if (
            not among.only_if
            and self.may_change
            and domain.size == 1
            and domain.low in (0, len(facts))
        ):
            for variable, value in facts:
                others = self.domains[variable].without([value])
                self._restrict(variable, Domain.of([value]) if domain.low else others)
            return None
        return replace(among, facts=facts, domain=domain)

    def _all_different(self, constraint: AllDifferent) -> Constraint | None:
        free = [t for t in constraint.terms if t.scale and not self.fixed(t.variable)]
        if len(free) < len(constraint.terms):
            settled = [t for t in constraint.terms if not t.scale or self.fixed(t.variable)]
            taken = {t.at(self.domains[t.variable].low) for t in settled}
            if len(taken) < len(settled):
                raise _Unsatisfiable
            for variable, scale, offset in free:
                lost = [(v - offset) // scale for v in taken if (v - offset) % scale == 0]
                self._restrict(variable, self.domains[variable].without(lost))
        return AllDifferent(free) if len(free) > 1 else None


def _split(state: _State, constraints: list[Constraint]) -> tuple[Number, list[IntegerProblem]]:
    scopes = [constraint.variables() for constraint in metered(constraints)]
    parts = []
    for numbers in components([[v for v in scope if not state.fixed(v)] for scope in scopes]):
        variables = sorted({variable for number in numbers for variable in scopes[number]})
        name = {variable: new for new, variable in enumerate(variables)}
        constants = {name[v] for v in variables if state.fixed(v)}
        parts.append(
            IntegerProblem(
                [state.domains[variable] for variable in variables],
                [
                    constraints[number].mapped(partial(_renamed, name))
                    for number in metered(numbers)
                ],
                frozenset(name[v] for v in variables if v in state.counted) | constants,
                frozenset(name[v] for v in variables if v in state.defined) - constants,
            )
        )
    free = state.counted.difference(state.replaced, *scopes)
    return product(state.domains[variable].size for variable in free), parts


def _renamed(name: dict[int, int], reference: Term | Fact) -> Term | Fact:
    return reference._replace(variable=name[reference.variable])
