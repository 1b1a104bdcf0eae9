"""Integer variables that all differ, with comparisons between them: a labelling."""

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.domain import Domain
from symcount.constraints.linear import Linear
from symcount.model.problem import COUNTED, Problem
from symcount.rules.recognition import Recognised
from symcount.structures import NumberedLabelling
from symcount.support.limits import Budget

_FEW_LABELS = 2048
"""Up to here, variables without precedences are better seen as a permanent."""
_MOST_LISTED = 100_000


def recognise_precedences(problem: Problem, budget: Budget) -> Recognised | None:
    size = problem.variables
    if problem.roles.count(COUNTED) < size or problem.weights:
        return None
    if sum(len(each.variables) ** 2 for each in problem.constraints) < size * (size - 1):
        return None
    groups, arcs = [], []
    for constraint in problem.constraints:
        if isinstance(constraint, AllDifferent):
            if len({term[1:] for term in constraint.terms}) > 1:
                return None
            groups.append(constraint.variables)
        elif isinstance(constraint, Linear) and (signs := comparison(constraint, problem)):
            a, b, below, equal, above = signs
            arcs += [(a - 1, b - 1)] * (not above) + [(b - 1, a - 1)] * (not below)
            groups.append([] if equal else [a, b])
        else:
            return None
    if not _all_apart(groups, size):
        return None
    domains = [problem.domain(variable) for variable in range(1, size + 1)]
    labels = Domain.spanning(span for domain in set(domains) for span in domain.intervals)
    uniform = all(domain == labels for domain in domains)
    if not arcs and labels.size <= _FEW_LABELS:
        return None
    if not uniform and labels.size > _MOST_LISTED:
        return None

    def choices() -> list[tuple[int, int]]:
        return [(variable, label) for variable in range(1, size + 1) for label in labels]

    order = NumberedLabelling(size, arcs, labels.size, None if uniform else _masks(domains, labels))
    return Recognised(order, choices=choices if size * labels.size <= _MOST_LISTED else None)


def _all_apart(groups: list[list[int]], size: int) -> bool:
    """Whether each two variables share a group."""
    if sum(len(group) * (len(group) - 1) for group in groups) < size * (size - 1):
        return False
    differs = [1 << v for v in range(size + 1)]
    for group in groups:
        mask = sum(1 << v for v in group)
        for v in group:
            differs[v] |= mask
    return all(mask.bit_count() == size for mask in differs[1:])


def _masks(domains: list[Domain], labels: Domain) -> list[int]:
    place = {label: k for k, label in enumerate(labels)}
    return [
        sum((2 << place[high]) - (1 << place[low]) for low, high in domain.intervals)
        for domain in domains
    ]


def comparison(linear: Linear, problem: Problem) -> tuple[int, int, bool, bool, bool] | None:
    """Two variables, and whether the first may be below, equal to and above the second."""
    if sorted(term.scale for term in linear.terms) != [-1, 1]:
        return None
    b, a = (term.variable for term in sorted(linear.terms, key=lambda term: term.scale))
    low = problem.domain(a).low - problem.domain(b).high
    high = problem.domain(a).high - problem.domain(b).low
    answers = []
    for first, last in ((low, min(high, -1)), (max(low, 0), min(high, 0)), (max(low, 1), high)):
        allowed = linear.sums.within(first, last).size
        if 0 < allowed <= last - first:
            return None
        answers.append(allowed > 0)
    return a, b, answers[0], answers[1], answers[2]
