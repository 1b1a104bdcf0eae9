"""Exact covers by the item sweep, for problems that are long and narrow, such as tilings.

>>> bars = CoverProblem(4, 4, options=[[0, 1], [1, 2], [2, 3], [0, 3]], weights=[1] * 4)
>>> prepare(bars, Budget()).run(Budget()).count
2
"""

from collections.abc import Callable
from math import inf

from symcount.engines.cover.problem import CoverProblem
from symcount.engines.solved import compilation, plainly
from symcount.engines.sweep import Option, Sweep
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

_WIDEST = 128
_FORESIGHT = 5
"""The sweep gives up early, so an attempt may have this many times the work that it is given."""
_MOST_LINKS = 3_000_000
"""Pairs of items that share an option. More are not worth the search for an order."""


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    def count(sweep: Sweep, budget: Budget) -> Tally:
        outcome = sweep.run(budget)
        details = {"frontier": outcome.frontier, "states": outcome.peak_states}
        return Tally(outcome.coefficients[0], details)

    return _job(problem, count, budget)


def compiler(problem: CoverProblem, budget: Budget) -> Job:
    def keep(sweep: Sweep, budget: Budget) -> Tally:
        return compilation(sweep.compile(budget), plainly(len(problem.options)))

    return _job(problem, keep, budget)


def _job(problem: CoverProblem, use: Callable[[Sweep, Budget], Tally], budget: Budget) -> Job:
    options = [Option(tuple(o), w) for o, w in zip(problem.options, problem.weights, strict=True)]
    sweep = Sweep(options, [int(item >= problem.primary) for item in range(problem.items)])

    def run(budget: Budget) -> Tally:
        if problem.colours:
            raise LimitError("the engine cover-frontier does not take colours")
        return use(sweep, budget.bounded(_FORESIGHT * budget.work))

    if problem.colours or sum(len(option) ** 2 for option in problem.options) > _MOST_LINKS:
        return Job("cover-frontier", run, inf)
    cost = sweep.cost(budget)
    # The estimate takes the frontier's items as independent, and large options bind them.
    width, _ = sweep.layers()
    return Job("cover-frontier", run, cost, often_less=width <= _WIDEST)
