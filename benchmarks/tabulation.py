"""A problem as small tables, in toulbar2's format WCSP.

An AllDifferent becomes a table for each pair. A long sum becomes a chain of partial sums, along
which a tree decomposition can count. Those are functions of the others, so the count stays.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import Domain
from symcount.constraints.linear import Linear
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.model.problem import Problem

_LONGEST_SCOPE = 3

_Values = list[list[int]]
"""By variable."""


class _Table(NamedTuple):
    scope: Sequence[int]
    rows: Sequence[Sequence[int]]


def as_wcsp(problem: Problem) -> str:
    """Each row that a table allows costs 0, and any other costs the upper bound, 1."""
    values = [list(problem.domain(variable)) for variable in range(problem.variables + 1)]
    tables = [table for each in problem.constraints for table in _tables(each, values)]
    ranks = [{value: rank for rank, value in enumerate(each)} for each in values]
    sizes = list(map(len, values))
    lines: list[list[object]] = [["model", len(sizes), max(sizes), len(tables), 1], [*sizes]]
    for scope, rows in tables:
        lines.append([len(scope), *scope, 1, len(rows)])
        lines += [[*(ranks[v][x] for v, x in zip(scope, row, strict=True)), 0] for row in rows]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def _tables(constraint: Constraint, values: _Values) -> Iterator[_Table]:
    scope = constraint.variables
    match constraint:
        case AllDifferent(terms) if len(terms) > 2:
            for pair in combinations(terms, 2):
                yield from _tables(AllDifferent(pair), values)
        case Linear(terms, sums) if len(scope) > _LONGEST_SCOPE:
            addends = [(t.variable, {x: t.at(x) for x in values[t.variable]}) for t in terms]
            yield from _partial_sums(addends, sums, values)
        case Among(conditions, counts):
            ones = (1,) * len(conditions)
            yield from _tables(PseudoBoolean(conditions, ones, counts), values)
        case PseudoBoolean(conditions, weights, sums) if len(scope) > _LONGEST_SCOPE:
            addends = [
                (variable, {x: weight * (x in wanted) for x in values[variable]})
                for (variable, wanted), weight in zip(conditions, weights, strict=True)
            ]
            yield from _partial_sums(addends, sums, values)
        case _:
            rows = product(*(values[variable] for variable in scope))
            fit = (r for r in rows if constraint.holds({0: 0, **dict(zip(scope, r, strict=True))}))
            yield _Table(scope, list(fit))


def _partial_sums(
    addends: Sequence[tuple[int, dict[int, int]]], sums: Domain, values: _Values
) -> Iterator[_Table]:
    """An addend is a variable with what each value adds. The new variables join `values`, each
    with the partial sums that can be reached and completed."""
    reached = [{0}]
    for _, adds in addends:
        reached.append({total + more for total in reached[-1] for more in adds.values()})
    after = len(values)
    values.append(sorted(total for total in reached.pop() if total in sums))
    for variable, adds in reversed(addends):
        useful, before = set(values[after]), sorted(reached.pop())
        steps = ((total, x, total + more) for total in before for x, more in adds.items())
        rows = [step for step in steps if step[2] in useful]
        values.append(sorted({row[0] for row in rows}))
        yield _Table((after + 1, variable, after), rows)
        after += 1
