"""Restates the arithmetic that is too wide to tabulate, in sums and products of two factors.

The new variables are functions of the old ones, so the count is kept.
"""

from dataclasses import replace
from itertools import combinations
from math import prod

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.conditional import Conditional
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import INFINITY, NOT_NEGATIVE, WIDE, ZERO, Domain
from symcount.constraints.function import Function
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.operations import ABSOLUTE, POWER, PRODUCT, QUOTIENT, REMAINDER, Operation
from symcount.constraints.store import Conflict
from symcount.constraints.terms import Term
from symcount.model.problem import DEFINED, Problem
from symcount.rules.network.tabulation import in_order
from symcount.support.limits import metered

LONG_PRODUCT = PRODUCT._replace(name="long multiplication")
"""Of two factors, digit by digit."""

_FEW_CELLS = 2_000
_SPARE_CELLS = 20_000
"""For all larger tables together."""
_MOST_DIFFERENT = 10 * WIDE
_LARGEST_EXPONENT = 62
_POSITIVE = Domain.between(1, INFINITY)


def with_long_arithmetic(problem: Problem) -> Problem:
    """Its functions come last, each after those that compute its inputs."""
    functions = in_order([each for each in problem.constraints if isinstance(each, Function)])
    if not functions and all(domain.size <= WIDE for domain in problem.domains.values()):
        return problem
    restatement, spare = _Restatement(problem), _SPARE_CELLS
    sizes = [domain.size for domain in restatement.store.domains]
    for each in metered(problem.constraints):
        if (
            isinstance(each, AllDifferent)
            and max(sizes[v] for v in [0, *each.variables]) > _MOST_DIFFERENT
        ):
            restatement.others += [Linear((a, -b), ~ZERO) for a, b in combinations(each.terms, 2)]
        elif not isinstance(each, Function):
            restatement.others.append(each)
    for function in metered(functions):
        cells = prod(sizes[v] for v in {term.variable for term in function.terms})
        is_linear = function.operation != POWER and sum(t.variable > 0 for t in function.terms) < 2
        if cells <= max(_FEW_CELLS, 0 if is_linear else spare) or not restatement.add(function):
            restatement.functions.append(function)
            spare -= cells * (cells > _FEW_CELLS)
            sizes[function.target.variable] = min(sizes[function.target.variable], cells)
    return restatement.problem()


class _Restatement:
    def __init__(self, problem: Problem) -> None:
        self._given, self.store = problem, problem.store()
        self.others: list[Constraint] = []
        self.functions: list[Function] = []

    def problem(self) -> Problem:
        given = self._given
        new = dict(enumerate(self.store.domains[len(given.roles) :], len(given.roles)))
        return replace(
            given,
            roles=given.roles + bytes([DEFINED]) * len(new),
            domains={**given.domains, **new},
            constraints=[*self.others, *self.functions],
        )

    def add(self, function: Function) -> bool:
        """False if it can only be tabulated."""
        target, terms, operation = function.target, function.terms, function.operation
        if (
            operation == POWER
            and not terms[1].variable
            and 0 < terms[1].offset <= _LARGEST_EXPONENT
        ):
            terms, operation = terms[:1] * terms[1].offset, PRODUCT
        if operation == PRODUCT:
            *firsts, last = terms
            so_far = Term.constant(1)
            for factor in firsts:
                so_far = self._product(so_far, factor)
            self._multiply(target, so_far, last)
        elif operation == ABSOLUTE:
            self.others.append(Maximum(target, (terms[0], -terms[0])))
        elif operation == QUOTIENT:
            self._divide(terms[0], terms[1], target, self._fresh(REMAINDER, *terms))
        elif operation == REMAINDER:
            self._divide(terms[0], terms[1], self._fresh(QUOTIENT, *terms), target)
        else:
            return False
        return True

    def _fresh(self, operation: Operation, *terms: Term) -> Term:
        self.store.domains.append(Function(Term(0), terms, operation).reach(self.store))
        return Term(len(self.store.domains) - 1)

    def _product(self, a: Term, b: Term) -> Term:
        if not a.variable or not b.variable:
            return b.times(a.offset) if b.variable else a.times(b.offset)
        self._multiply(result := self._fresh(PRODUCT, a, b), a, b)
        return result

    def _multiply(self, result: Term, a: Term, b: Term) -> None:
        if a.variable and b.variable:
            self.functions.append(Function(result, (a, b), LONG_PRODUCT))
        else:
            self.others.append(Linear((self._product(a, b), -result), ZERO))

    def _divide(self, a: Term, b: Term, quotient: Term, rest: Term) -> None:
        """The rest is smaller than the divisor, and not of the other sign than the dividend."""
        self.others.append(Linear((self._product(quotient, b), rest, -a), ZERO))
        for dividend, size in ((a, rest), (-a, -rest)):
            self._where_not_negative([dividend], Linear((size,), NOT_NEGATIVE))
            for divisor in (b, -b):
                self._where_not_negative([dividend, divisor], Linear((divisor, -size), _POSITIVE))

    def _where_not_negative(self, terms: list[Term], linear: Linear) -> None:
        signs = tuple([term.within(NOT_NEGATIVE) for term in terms])
        if (simpler := Conditional(signs, linear).simplified(self.store)) is False:
            raise Conflict
        if simpler is not True:
            self.others.append(simpler)
