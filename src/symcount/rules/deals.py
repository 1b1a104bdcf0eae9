"""Plans apart the groups of variables that only an AllDifferent joins to the rest.

Idea: a group that only compares its variables has as many solutions on one set of values as on any
other. If its domain holds every value that the other terms can take, those always leave it the same
number. So the count is a binomial coefficient, for the deal of a hand of values to the group, times
the group's count on one such hand, times the count of the rest. A variable that is in no other
constraint is a group by itself, and many of those make a falling factorial.

Source: van Dongen, "Computing the Frequency of Partial Orders", theorem 1 and section 6.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from itertools import islice

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.conditional import Conditional
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import Domain
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.reified import Reified
from symcount.constraints.terms import Term
from symcount.model.problem import COUNTED, Problem
from symcount.plan.deal import Deal, Hand
from symcount.plan.node import Node
from symcount.rules import components
from symcount.rules.precedences import comparison
from symcount.rules.rule import Planner
from symcount.support import graphs
from symcount.support.limits import metered

_SMALL_MATRIX = 250_000
"""Entries. Up to here, an AllDifferent with nothing beside it is better seen as a permanent."""


def apply(problem: Problem, planner: Planner) -> Node | None:
    candidates = [each for each in problem.constraints if isinstance(each, AllDifferent)]
    if not candidates:
        return None
    whole = max(candidates, key=lambda each: len(each.terms))
    others = [each for each in problem.constraints if each is not whole]
    if not others and sum(problem.domain(v).size for v in whole.variables) <= _SMALL_MATRIX:
        return None
    if problem.projected and not all(problem.counted[v] for v in whole.variables):
        return None
    if len(whole.variables) < len(whole.terms):
        return None
    hands = _dealt_last(list(_hands(whole, others, problem)), whole, problem)
    if not hands or len(hands[0].terms) == hands[0].values.size == len(whole.terms):
        return None

    dealt = {term for hand in hands for term in hand.terms}
    rest = tuple(term for term in whole.terms if term not in dealt)
    roles, domains = bytearray(problem.roles), dict(problem.domains)
    for variable in whole.variables:
        roles[variable] = COUNTED
    for hand in hands:
        if len(hand.terms) > hand.values.size:
            return planner.counted(problem, 0)
        first = Domain.of(islice(problem.domain(hand.terms[0].variable), len(hand.terms)))
        domains |= dict.fromkeys(hand.variables, first)
    apart = [AllDifferent(terms) for terms in (rest, *(hand.terms for hand in hands)) if terms[1:]]
    inner = replace(problem, roles=bytes(roles), domains=domains, constraints=apart + others)
    return Deal(problem, rest, hands, components.of_constraints(inner, planner), planner.anew)


def _hands(whole: AllDifferent, others: Sequence[Constraint], problem: Problem) -> Iterator[Hand]:
    """For the groups whose count is the same on any hand of values."""
    scopes = [*(each.variables for each in others), *([v] for v in whole.variables)]
    for places in graphs.components(scopes):
        constraints = [others[place] for place in places if place < len(others)]
        terms = tuple(whole.terms[place - len(others)] for place in places[len(constraints) :])
        if len({(problem.domain(v), *view) for v, *view in terms}) != 1 or abs(terms[0].scale) > 1:
            continue
        ranked = _with_extremes({term.variable for term in terms}, constraints, problem)
        if problem.weights.keys().isdisjoint(ranked) and all(
            _only_compares(each, ranked, problem) for each in metered(constraints)
        ):
            yield Hand(terms, sorted(ranked), _values(terms[0], problem))


def _with_extremes(
    variables: set[int], constraints: list[Constraint], problem: Problem
) -> set[int]:
    """Also the variables that are the least or the greatest of some of these."""
    domain = problem.domain(min(variables))
    for each in constraints:
        if (
            isinstance(each, Maximum)
            and _are_alike((each.target, *each.terms))
            and all(term.variable in variables for term in each.terms)
            and domain <= problem.domain(each.target.variable)
        ):
            variables.add(each.target.variable)
    return variables


def _only_compares(constraint: Constraint, ranked: Set[int], problem: Problem) -> bool:
    """Whether it depends on nothing about these variables but their order."""
    if ranked.isdisjoint(constraint.variables):
        return True
    match constraint:
        case Reified(flag, inner):
            return flag.variable not in ranked and _only_compares(inner, ranked, problem)
        case Conditional(only_if, inner):
            apart = ranked.isdisjoint(condition.variable for condition in only_if)
            return apart and _only_compares(inner, ranked, problem)
    if not all(variable in ranked for variable in constraint.occurrences):
        return False
    match constraint:
        case Linear(terms):
            plain = not any(term.offset for term in terms)
            return plain and comparison(constraint, problem) is not None
        case AllDifferent(terms):
            return _are_alike(terms)
        case Maximum(target, terms):
            return _are_alike((target, *terms))
    return False


def _are_alike(terms: Sequence[Term]) -> bool:
    return len({(term.scale, term.offset) for term in terms}) == 1


def _dealt_last(hands: list[Hand], whole: AllDifferent, problem: Problem) -> list[Hand]:
    """The hands whose values hold those of all terms before them, in the order of the deal."""
    hands.sort(key=lambda hand: hand.values.size)
    chain = hands[-1:]
    for hand in metered(reversed(hands[:-1])):
        if not hand.values <= chain[-1].values:
            break
        chain.append(hand)
    if not chain:
        return []
    chained = {term for hand in chain for term in hand.terms}
    before = {_values(term, problem) for term in metered(whole.terms) if term not in chained}
    taken = Domain.spanning(span for values in before for span in values.intervals)
    return [hand for hand in reversed(chain) if taken <= hand.values]


def _values(term: Term, problem: Problem) -> Domain:
    """Those that a term can take, and more if it is scaled."""
    domain = problem.domain(term.variable)
    if abs(term.scale) == 1:
        return domain.preimage(term.scale, -term.scale * term.offset)
    return Domain.between(*sorted((term.at(domain.low), term.at(domain.high))))
