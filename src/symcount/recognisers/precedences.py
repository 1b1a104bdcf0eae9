"""Integer variables that all differ, with comparisons between them: a labelling."""

from symcount.integer.constraints import AllDifferent, IntegerProblem, Linear
from symcount.integer.domain import Domain
from symcount.recognisers.verdict import Recognised
from symcount.structures.order import Order

_FEW_LABELS = 2048
"""Up to here, variables without precedences are better seen as a permanent."""
_MOST_LISTED = 100_000


def recognise_precedences(problem: IntegerProblem) -> Recognised | None:
    size = len(problem.domains)
    if len(problem.counted) < size:
        return None
    differs = [1 << v for v in range(size)]
    arcs = []
    for constraint in problem.constraints:
        if constraint.only_if:
            return None
        if isinstance(constraint, AllDifferent):
            apart = [term.variable for term in constraint.terms]
            if len(set(apart)) < len(apart) or len({term[1:] for term in constraint.terms}) > 1:
                return None
        elif isinstance(constraint, Linear) and (signs := _comparison(constraint, problem)):
            a, b, below, equal, above = signs
            arcs += [(a, b)] * (not above) + [(b, a)] * (not below)
            apart = [] if equal else [a, b]
        else:
            return None
        mask = sum(1 << v for v in apart)
        for v in apart:
            differs[v] |= mask
    if any(mask.bit_count() < size for mask in differs):
        return None
    labels = Domain.of(range(a, b + 1) for d in set(problem.domains) for a, b in d.intervals)
    if not arcs and labels.size <= _FEW_LABELS:
        return None
    if all(domain == labels for domain in problem.domains):
        return Recognised(Order(size, arcs, labels.size))
    if labels.size > _MOST_LISTED:
        return None
    place = {label: k for k, label in enumerate(labels)}
    allowed = [
        sum((2 << place[high]) - (1 << place[low]) for low, high in domain.intervals)
        for domain in problem.domains
    ]
    return Recognised(Order(size, arcs, labels.size, allowed))


def _comparison(
    linear: Linear, problem: IntegerProblem
) -> tuple[int, int, bool, bool, bool] | None:
    """Two variables, and whether the first may be below, equal to and above the second."""
    if sorted(term.scale for term in linear.terms) != [-1, 1]:
        return None
    b, a = (term.variable for term in sorted(linear.terms, key=lambda term: term.scale))
    low = problem.domains[a].low - problem.domains[b].high
    high = problem.domains[a].high - problem.domains[b].low
    answers = []
    for first, last in ((low, min(high, -1)), (max(low, 0), min(high, 0)), (max(low, 1), high)):
        allowed = linear.domain.within(first, last).size
        if 0 < allowed <= last - first:
            return None
        answers.append(allowed > 0)
    return a, b, answers[0], answers[1], answers[2]
