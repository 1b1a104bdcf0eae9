"""An AllDifferent with nothing beside it is a permanent: a row a term, and a column a value."""

from symcount.constraints.all_different import AllDifferent
from symcount.engines import registry
from symcount.model.problem import COUNTED, Problem
from symcount.plan.node import Node
from symcount.rules.recognition import Recognised, accept
from symcount.rules.rule import Planner
from symcount.structures import Matchings
from symcount.support import limits
from symcount.support.numbers import Number

_MOST_ENTRIES = 10_000_000
_BYTES_AN_ENTRY = 40


def apply(problem: Problem, planner: Planner) -> Node | None:
    if len(problem.constraints) != 1 or not isinstance(
        only := problem.constraints[0], AllDifferent
    ):
        return None
    terms = only.terms
    if not len(terms) == len(only.variables) == problem.variables == problem.roles.count(COUNTED):
        return None
    entries = sum(problem.domain(term.variable).size for term in terms)
    if entries > _MOST_ENTRIES:
        return None
    if planner.options.engine not in (None, *registry.ENGINES["permanent"]):
        return None
    limits.reserve(_BYTES_AN_ENTRY * entries)
    columns: dict[int, int] = {}
    rows: list[dict[int, Number]] = []
    for variable, scale, offset in terms:
        values = problem.domain(variable)
        limits.step(values.size)
        places = [columns.setdefault(scale * value + offset, len(columns)) for value in values]
        rows.append(dict.fromkeys(places, 1))
        for value, weight in problem.weights.get(variable, {}).items():
            if value in values:
                rows[-1][columns[scale * value + offset]] = weight

    def choices() -> list[tuple[int, int]]:
        return [(term.variable, value) for term in terms for value in problem.domain(term.variable)]

    matrix = Matchings(rows, [0] * len(rows), [1] * len(columns))
    return accept(Recognised(matrix, choices=choices), problem, planner)
