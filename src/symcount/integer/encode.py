"""An integer problem as a Model. Keeps the count.

Constraints that are groups become groups, so that lifting finds permanents and exact covers in
them just as it does in a CNF. All further Boolean variables are outputs of gates.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations, product
from math import prod

from symcount.errors import LimitError
from symcount.integer import constraints as c
from symcount.integer.domain import Domain
from symcount.integer.gates import FALSE, Gates
from symcount.integer.sums import sum_of_cases, sum_of_terms
from symcount.integer.variables import Variable, Variables
from symcount.limits import Budget
from symcount.model.encode import encode as encode_formula
from symcount.model.model import Model, pack

_MOST_TABULATED = 1_000_000
_MOST_PAIRS = 20_000
_ZERO, _ONE = Domain.of([0]), Domain.of([1])
_HUGE = 2**256
_NOT_NEGATIVE = Domain.of(range(_HUGE))
_NOT_ZERO = Domain.of([range(-_HUGE, 0), range(1, _HUGE)])


def encode(problem: c.IntegerProblem, budget: Budget) -> Model:
    if not all(problem.domains):
        return Model(pack([[]]), bytes(1))
    gates = Gates()
    variables = Variables(Variable(domain, gates) for domain in problem.domains)
    for constraint in problem.constraints:
        _Encoder(gates, variables, constraint.only_if).encode(constraint)
    determined = len(problem.counted | problem.defined) == len(variables)
    counted = range(len(variables)) if determined else problem.counted
    gates.formula.shown = {literal for v in counted for literal in variables[v].own}
    return replace(encode_formula(gates.formula, budget), determined=determined)


class _Encoder:
    """Writes one constraint."""

    def __init__(self, gates: Gates, variables: Variables, only_if: Sequence[c.Fact]) -> None:
        self._gates = gates
        self._variables = variables
        self._unless = [-variables.holds(fact) for fact in only_if]

    def encode(self, constraint: c.Constraint) -> None:
        match constraint:
            case c.Linear(terms, domain):
                self._linear(terms, domain)
            case c.Among(facts, domain):
                self._among([self._variables.holds(fact) for fact in facts], domain)
            case c.AllDifferent(terms):
                self._all_different(terms)
            case c.Table(terms, rows, negated):
                self._table(terms, rows, negated)
            case c.Element(index, terms, target):
                self._element(index, terms, target)
            case c.Maximum(target, terms):
                for term in terms:
                    self._require([self._sum([target, -term], _NOT_NEGATIVE)])
                self._require(self._sum([term, -target], _NOT_NEGATIVE) for term in terms)
            case c.Inverse(forward, backward):
                self._points_back(forward, backward)
                self._points_back(backward, forward)
            case c.Circuit(arcs):
                self._circuit([(a, b, self._variables.holds(fact)) for a, b, fact in arcs])
            case c.Function():
                self._function(constraint)
            case _:
                raise AssertionError(f"no encoding for {constraint}")

    def _require(self, literals: Iterable[int]) -> None:
        self._gates.clause([*self._unless, *literals])

    def _sum(self, terms: Sequence[c.Term], domain: Domain) -> int:
        return sum_of_terms(terms, domain, self._variables, self._gates)

    def _linear(self, terms: Sequence[c.Term], domain: Domain) -> None:
        sizes = [self._variables[t.variable].domain.size if t.scale else 1 for t in terms]
        if len(terms) > 2 and set(sizes) == {2}:
            pairs = [sorted(self._variables.cases(term)) for term in terms]
            if len(steps := {high - low for (low, _), (high, _) in pairs}) == 1:
                counts = domain.preimage(steps.pop(), sum(low for (low, _), _ in pairs))
                self._among([literal for _, (_, literal) in pairs], counts)
                return
        if len(terms) == 2 and prod(sizes) <= _MOST_PAIRS:
            for (a, x), (b, y) in product(*map(self._variables.cases, terms)):
                if a + b not in domain:
                    self._require([-x, -y])
        else:
            self._require([self._sum(terms, domain)])

    def _among(self, literals: list[int], domain: Domain) -> None:
        size = len(literals)
        domain = domain.within(0, size)
        if len(domain.intervals) == 1:
            bounds = (domain.low, domain.high), (size - domain.high, size - domain.low)
            for sign, (least, most) in zip((1, -1), bounds, strict=True):
                if least <= 1 and (most == size or (most == 1 and not self._unless)):
                    if least:
                        self._require(sign * literal for literal in literals)
                    if most < size:
                        self._gates.at_most_one([sign * literal for literal in literals])
                    return
        self._require([sum_of_cases([[(0, -x), (1, x)] for x in literals], domain, self._gates)])

    def _all_different(self, terms: Sequence[c.Term]) -> None:
        if not all(self._variables[term.variable].direct for term in terms):
            for a, b in combinations(terms, 2):
                self._require([self._sum([a, -b], _NOT_ZERO)])
            return
        takers = defaultdict(list)
        for term in terms:
            for value, literal in self._variables.cases(term):
                takers[value].append(literal)
        for literals in takers.values():
            self._among(literals, Domain.of([0, 1]))

    def _table(self, terms: Sequence[c.Term], rows: Sequence[Sequence[int]], negated: bool) -> None:
        matches = [list(map(self._variables.equals, terms, row)) for row in rows]
        if negated:
            for literals in matches:
                self._require(-literal for literal in literals)
        else:
            self._require([self._gates.all(literals) for literals in matches])

    def _element(self, index: c.Term, terms: Sequence[c.Term], target: c.Term) -> None:
        chosen = [self._variables.equals(index, k) for k in range(len(terms))]
        self._require(chosen)
        for literal, term in zip(chosen, terms, strict=True):
            if literal == FALSE:
                continue
            if self._variables[term.variable].direct:
                for value, case in self._variables.cases(term):
                    self._require([-literal, -case, self._variables.equals(target, value)])
            else:
                self._require([-literal, self._sum([term, -target], _ZERO)])

    def _points_back(self, forward: Sequence[c.Term], backward: Sequence[c.Term]) -> None:
        for i, term in enumerate(forward):
            for j, literal in self._variables.cases(term):
                back = self._variables.equals(backward[j], i) if 0 <= j < len(backward) else FALSE
                self._require([-literal, back])

    def _circuit(self, arcs: list[tuple[int, int, int]]) -> None:
        """Each node without a chosen loop is reached from the first such node."""
        gates = self._gates
        leaving, entering = defaultdict(list), defaultdict(list)
        for tail, head, literal in arcs:
            leaving[tail].append(literal)
            entering[head].append((tail, literal))
        nodes = sorted({*leaving, *entering})
        skipped = {node: gates.any(x for u, x in entering[node] if u == node) for node in nodes}
        reached = {}
        for k, node in enumerate(nodes):
            self._among(leaving[node], _ONE)
            self._among([literal for _, literal in entering[node]], _ONE)
            reached[node] = gates.all([-skipped[node], *(skipped[other] for other in nodes[:k])])
        for _ in nodes[1:]:
            reached = {
                node: gates.any([was, *(gates.all([reached[u], x]) for u, x in entering[node])])
                for node, was in reached.items()
            }
        for node in nodes:
            self._require([skipped[node], reached[node]])

    def _function(self, function: c.Function) -> None:
        scope = list(dict.fromkeys(term.variable for term in function.terms))
        if prod(self._variables[v].domain.size for v in scope) > _MOST_TABULATED:
            raise LimitError(
                f"the constraint {function.name} is over the limit of {_MOST_TABULATED:,} "
                "combinations of values"
            )
        for cases in product(*(self._variables.cases(c.Term(v)) for v in scope)):
            values = {v: value for v, (value, _) in zip(scope, cases, strict=True)}
            result = function.compute(*(term.at(values[term.variable]) for term in function.terms))
            follows = FALSE if result is None else self._variables.equals(function.target, result)
            self._require([*(-literal for _, literal in cases), follows])
