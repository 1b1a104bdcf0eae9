"""A limit on the summed cost of a path, as a limit on length.

Idea: an edge is as long as its cost, in the greatest common unit. If some cost is 0, each unit
becomes more steps than a path has edges, and such an edge takes one step. Where the number of edges
matters too, each edge also weighs y. The count is then a polynomial in y, read from its value at a
large power of two.

Cost: the sweep holds a term for each cost up to the limit, or else a state for each that occurs.

>>> triangle = PathProblem(3, [(0, 1), (1, 2), (0, 2)], [1] * 3, [1] * 3, ends=(0, 2))
>>> measured = with_costs(triangle, [10, 20, 30], 45)
>>> measured.lengths, measured.max_length
([1, 2, 3], 4)
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import gcd

from symcount.engines import registry
from symcount.engines.paths import acyclic, frontier
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.reductions import pruned
from symcount.engines.paths.tallies import Terms, by_terms
from symcount.engines.paths.tracing import traced
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import by_trial
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.errors import LimitError
from symcount.support.kronecker import coefficients, digit_bytes
from symcount.support.limits import Budget, reserve
from symcount.support.numbers import Number, common_denominator, product

_MOST_STEPS = 2**62
_MOST_TERMS = 5000
"""Beyond this limit, few of the costs below it occur."""
_MOST_TOTALS = 2 * 10**6
"""Backtracking keeps a total for each length."""
_MOST_SUBDIVIDED = 3000
"""The searches take a vertex for each step of an edge."""
_MOST_SUBDIVIDED_BY_NAME = 10**6


def prepare(
    paths: NumberedPaths,
    engine: str | None,
    default: Callable[[PathProblem, Budget], Job],
    budget: Budget,
) -> Job:
    """For paths with a limit on cost, and without a free end. `default` counts by any engine."""
    scale = common_denominator(paths.weights)
    graded = paths.by_length or scale > 1 or paths.min_length or paths.max_length is not None
    whole = [int(weight * scale) for weight in paths.weights]
    width = digit_bytes(_bound(paths, whole)) if graded else 0
    reserve(width * (len(whole) + paths.vertices))
    problem = measured(replace(paths, weights=[weight << 8 * width for weight in whole]))
    job = _named(problem, engine, budget) if engine else _job(problem, default, budget)

    def restore(parts: list[Terms], _: Budget) -> Terms:
        value = int(sum(parts[0].values()))
        counts = coefficients(value, width, paths.vertices + 1) if graded else [value]
        stop = None if paths.max_length is None else paths.max_length + 1
        allowed = list(enumerate(counts))[paths.min_length : stop]
        return {edges: Fraction(n, scale**edges) for edges, n in allowed if n}

    return by_terms([job], restore, paths.by_length)


def is_only_limit(paths: NumberedPaths) -> bool:
    """Whether the number of edges does not matter, as it does to fractional weights."""
    whole = common_denominator(paths.weights) == 1
    return whole and not paths.min_length and paths.max_length is None


def measured(paths: NumberedPaths) -> PathProblem:
    """With origins, and with the costs for lengths. It has no other limit."""
    assert paths.max_cost is not None
    problem = traced(replace(paths, max_length=None))
    costs = [sum(paths.costs[edge] for edge in origins) for origins in problem.origins]
    return with_costs(problem, costs, paths.max_cost)


def with_costs(problem: PathProblem, costs: Sequence[Number], max_cost: Number) -> PathProblem:
    usable = [cost for cost in costs if cost <= max_cost]
    scale = common_denominator(usable)
    unit = Fraction(gcd(*(int(cost * scale) for cost in usable)) or 1, scale)
    free = min(costs.count(0), problem.vertices)
    limit = min(max_cost, sum(usable)) // unit * (free + 1) + free
    lengths = [cost // unit * (free + 1) or 1 if cost <= max_cost else limit + 1 for cost in costs]
    if sum(lengths) > _MOST_STEPS:
        raise LimitError("the costs' digits are over the limit of what can be added: round them")
    return replace(problem, lengths=lengths, max_length=limit)


def _bound(paths: NumberedPaths, weights: Sequence[int]) -> int:
    """On the count for any length. A path leaves each vertex by at most one edge."""
    choices = [1] * paths.vertices
    for (tail, head), weight in zip(paths.edges, weights, strict=True):
        choices[tail] += abs(weight)
        choices[head] += abs(weight)
    return int(product(choices))


def _named(problem: PathProblem, engine: str, budget: Budget) -> Job:
    if sum(problem.lengths) > _MOST_SUBDIVIDED_BY_NAME:
        raise LimitError(f"the engine {engine} does not apply: the costs have too many digits")
    return registry.named("paths", engine, replace(problem, origins=()), budget).forced()


def _job(
    problem: PathProblem, default: Callable[[PathProblem, Budget], Job], budget: Budget
) -> Job:
    problem = pruned(replace(problem, origins=()))
    if problem.max_length is None or sum(problem.lengths) <= _MOST_SUBDIVIDED:
        return default(problem, budget)
    names = ["path-frontier", "backtrack"]
    return acyclic.prepare(problem) or by_trial(names, partial(_candidates, problem))


def _candidates(problem: PathProblem, budget: Budget) -> Iterator[Job]:
    """The engines that take long edges as they are. Listing suits a tight limit in a wide graph."""
    assert problem.max_length is not None
    if problem.max_length <= _MOST_TOTALS:
        yield registry.named("paths", "backtrack", problem, budget)
    if problem.max_length <= _MOST_TERMS:
        yield frontier.prepare(problem, budget)
    else:
        sweep = frontier.compiler(problem, budget)
        yield Job(sweep.engine, lambda budget: Tally(sweep.run(budget).count))
