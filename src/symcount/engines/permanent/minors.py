"""For every entry at once, the weight of the matchings that use it.

Idea: that weight is the entry times its minor, and the minors are the gradient of the permanent.
So each way to count has a backward pass that finds them all. We split the matrix into blocks, drop
the entries that no matching uses, and give each block to the cheapest such pass.

Source: Baur and Strassen, "The complexity of partial derivatives".

>>> through_entries(Matchings([{0: 1, 1: 2}, {0: 3, 1: 4}], [0, 0], [0, 0]), Budget())
(10, [{0: 4, 1: 6}, {0: 6, 1: 4}])
"""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import accumulate, chain
from math import prod
from operator import mul

from symcount.engines import registry
from symcount.engines.permanent.blocks import split
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.normal_form import as_matrix, is_turned, transposed
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import OUT_OF_REACH, cheapest
from symcount.structures.matching import Matchings
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest

ENGINES = registry.automatic("densities")


def through_entries(
    matchings: Matchings, budget: Budget, engine: str | None = None
) -> tuple[Number, list[dict[int, Number]]]:
    """The total, and the part of it that uses each entry; LimitError if that is out of reach.

    `engine` names one of ENGINES, to be used for each block that it can take.
    """
    if is_turned(matchings):
        total, columns = through_entries(transposed(matchings), budget, engine)
        return total, [{j: columns[j][i] for j in row} for i, row in enumerate(matchings.rows)]
    scale, matrix = as_matrix(matchings)
    if not scale:
        return 0, _zeros(matchings.rows)
    value, through = _by_blocks(matrix, budget, engine)
    scaled: list[dict[int, Number]] = []
    for row, weights in zip(matchings.rows, through, strict=True):
        budget.tick()
        scaled.append({j: lowest(scale * weights[j]) for j in row})
    return lowest(scale * value), scaled


def _zeros(rows: Sequence[Mapping[int, Number]]) -> list[dict[int, Number]]:
    return [dict.fromkeys(row, 0) for row in rows]


def _by_blocks(
    matrix: Matrix, budget: Budget, engine: str | None
) -> tuple[Number, list[dict[int, Number]]]:
    through = _zeros(matrix.rows)
    if (blocks := split(matrix, budget)) is None:
        return 0, through
    tallies = [_minors(block.matrix, budget, engine) for block in blocks]
    after = list(accumulate((tally.count for tally in reversed(tallies)), mul, initial=1))
    total = after.pop()
    before: Number = 1
    for block, tally in zip(blocks, tallies, strict=True):
        others = before * after.pop()
        before *= tally.count
        for i, row, minors in zip(block.rows, block.matrix.rows, tally.minors, strict=True):
            budget.tick()
            through[i] |= {block.columns[j]: entry * others * minors[j] for j, entry in row.items()}
    return total, through


def _minors(block: Matrix, budget: Budget, engine: str | None) -> Tally:
    if not block.rows:
        return Tally(prod(block.spare))
    if block.width == 1:
        return Tally(block.rows[0][0], minors=[{0: 1}])
    if engine and (job := registry.named("densities", engine, block, budget)):
        return job.run(budget)
    refusal = Job("none", partial(_refuse, block), OUT_OF_REACH)
    return cheapest(chain([refusal], registry.candidates("densities", block, budget))).run(budget)


def _refuse(block: Matrix, budget: Budget) -> Tally:
    raise LimitError(
        f"the minors of a {block.height} x {block.width} block are beyond the limit of exact "
        "methods: it is not small, not sparse, and its rows are not alike"
    )
