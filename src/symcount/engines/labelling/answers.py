"""Chooses the engine for the positions or the samples of a piece, and lists linear extensions.

A piece is a connected diagram with no spare labels. No table is kept: each answer counts anew.
"""

from collections.abc import Callable, Iterator
from math import inf, isfinite
from typing import NoReturn

from symcount._native import extensions
from symcount._native.compiled import Compiled
from symcount.engines.labelling import domains, trees
from symcount.engines.labelling.hasse import neighbours
from symcount.engines.labelling.memo_answers import Search
from symcount.engines.labelling.modules import Answer, Table
from symcount.engines.labelling.outline import Outline
from symcount.engines.labelling.spectra import Spectra
from symcount.engines.solved import Recount
from symcount.scheduling import prices
from symcount.scheduling.job import Job
from symcount.scheduling.scheduler import cheapest
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget

_SAMPLE = 32
_PASSES = 5
"""About what a question on a sweep costs, in counts."""


def positions(piece: NumberedLabelling, budget: Budget) -> Table:
    def read(compiled: Compiled, budget: Budget) -> Table:
        through = compiled.through(budget)
        return [through[first : first + piece.size] for first in range(0, len(through), piece.size)]

    def candidates() -> Iterator[Job]:
        yield trees.positions(piece, budget)
        yield Search(piece, budget).positions()
        yield _sweep(piece, read, budget)

    return _answer(cheapest(candidates()), budget)


def samples(piece: NumberedLabelling, count: int, seed: int, budget: Budget) -> Table:
    """Raises `Recount` where a count for each step of each sample is quicker."""

    def read(compiled: Compiled, budget: Budget) -> Table:
        drawn = compiled.samples(count, seed, budget)
        return [[c // piece.size for c in sorted(m, key=lambda c: c % piece.size)] for m in drawn]

    def candidates() -> Iterator[Job]:
        yield (search := Search(piece, budget).samples(count, seed))
        yield (sweep := _sweep(piece, read, budget))
        if (counting := trees.prepare(piece, budget)).expense < min(search.expense, sweep.expense):
            yield Spectra(piece, budget).samples(count, seed, int(counting.count(budget)))
            yield Job("counts", _recount, count * piece.size**2 * counting.expense)

    return _answer(cheapest(candidates()), budget)


def listing(order: NumberedLabelling, budget: Budget) -> Iterator[list[int]]:
    """The linear extensions of an acyclic order. Every ideal leads to one, so none is counted.

    >>> list(listing(NumberedLabelling(3, [(0, 1)], 3), Budget()))
    [[0, 1, 2], [0, 2, 1], [2, 0, 1]]
    """
    below, above = neighbours(order.size, order.arcs)
    waiting: list[tuple[list[int], list[int]]] = [([], [e for e, b in enumerate(below) if not b])]
    turns = [0]
    while waiting:
        budget.tick()
        placed, ready = waiting[-1]
        if not ready:
            yield placed
        if (turn := turns[-1]) == len(ready):
            del waiting[-1], turns[-1]
            continue
        turns[-1:] = turn + 1, 0
        placed = [*placed, ready[turn]]
        freed = [high for high in above[ready[turn]] if below[high].issubset(placed)]
        waiting.append((placed, sorted([*ready[:turn], *ready[turn + 1 :], *freed])))


def _sweep(
    piece: NumberedLabelling, read: Callable[[Compiled, Budget], Table], budget: Budget
) -> Job:
    below, _ = neighbours(piece.size, piece.arcs)
    shape = Outline(0, piece.size, list(map(sorted, below)), [1] * piece.size)
    states, moves = extensions.estimate(shape, _SAMPLE, budget)
    cost = _PASSES * (moves * prices.IDEALS_MOVE + states * piece.size * prices.IDEALS_SCAN)

    def run(budget: Budget) -> Answer:
        return Answer(table=read(domains.keep(piece, budget), budget))

    return Job(domains.NAME, run, cost if isfinite(cost) else inf)


def _answer(job: Job, budget: Budget) -> Table:
    answer = job.tally(budget)
    assert isinstance(answer, Answer)
    return answer.table


def _recount(_: Budget) -> NoReturn:
    raise Recount
