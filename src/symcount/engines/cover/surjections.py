"""Columns that each pick a row or none, such that every row is picked: pigeons with room to spare.

Idea: by inclusion and exclusion over the set of rows that may be picked, the columns are
independent. Rows that are alike need only be told by how many of them are in the set.

Cost: the product of one more than the sizes of the classes of rows, times the distinct columns.

>>> two_by_three = Cover([[0], [1], [2]] * 2, [1] * 6, [1] * 3, side=[
...     [(0, True), (1, True), (2, True)], [(3, True), (4, True), (5, True)]])
>>> prepare(two_by_three).run(Budget()).count
12
"""

from collections import Counter
from math import comb, inf, prod

from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.structures.cover import Cover
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest, product


def prepare(cover: Cover) -> Job | None:
    """None unless each option is one column, and the side clauses share out options as rows."""
    wanted = [option for clause in cover.side for option, chosen in clause if chosen]
    if len(set(wanted)) < sum(map(len, cover.side)) or any(len(o) > 1 for o in cover.options):
        return None
    spare = list(cover.spare)
    for option in set(range(len(cover.options))).difference(wanted):
        spare[cover.options[option][0]] += cover.weights[option]
    rows = Counter(_row(cover, [option for option, _ in clause]) for clause in cover.side)
    entries = [dict(row) for row in rows]
    columns = Counter((w, *(row.get(j, 0) for row in entries)) for j, w in enumerate(spare))
    sizes, copies = list(rows.values()), list(columns.values())
    base, *classes = zip(*columns, strict=True)

    def run(budget: Budget) -> Tally:
        def total(k: int, sums: list[Number]) -> Number:
            if k == len(sizes):
                return product(map(pow, sums, copies))
            budget.tick()
            return sum(
                (-1) ** (sizes[k] - taken)
                * comb(sizes[k], taken)
                * total(k + 1, [s + taken * x for s, x in zip(sums, classes[k], strict=True)])
                for taken in range(sizes[k] + 1)
            )

        return Tally(lowest(total(0, list(base))), {"classes of rows": len(sizes)})

    terms = prod(size + 1 for size in sizes)
    cost = prices.SURJECTIONS_COLUMN * terms * (len(copies) + 10) if terms < 2**80 else inf
    return Job("surjections", run, cost)


def _row(cover: Cover, options: list[int]) -> frozenset[tuple[int, Number]]:
    entries: dict[int, Number] = {}
    for option in options:
        (column,) = cover.options[option]
        entries[column] = entries.get(column, 0) + cover.weights[option]
    return frozenset(entries.items())
