"""Where the network and lifting meet: constraints that are close to clauses, or to a cover."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.linear import Linear
from symcount.constraints.store import Conflict, Store
from symcount.engines.constraints import sweep
from symcount.engines.constraints.reductions.draft import TooLarge
from symcount.engines.constraints.symmetries.disguises import seconds_to_search, with_lanes
from symcount.model.problem import Problem
from symcount.plan.node import Doubt, Node
from symcount.plan.schedule import flatten
from symcount.rules.network.lowering import as_networks
from symcount.scheduling.job import Tally
from symcount.scheduling.scheduler import attempt
from symcount.support.limits import Budget
from symcount.support.numbers import lowest

_DENSE = 0.1
_MOST_CHOICES = 2_000_000
_HEAD_START = 0.25
_SWEEP_SECONDS = 20


def may_lift(problem: Problem) -> bool:
    """Disequalities are worth a look only if they are dense enough to form large cliques."""
    store = problem.store()
    others = [each for each in problem.constraints if not each.is_groups(store)]
    pairs = sum(isinstance(each, Linear) for each in others)
    return (
        not 0 < pairs < _DENSE * problem.variables * (problem.variables - 1)
        and all(_is_clause(each) or _is_disequality(each, store) for each in others)
        and sum(domain.size for domain in store.domains) <= _MOST_CHOICES
    )


def _is_clause(constraint: Constraint) -> bool:
    return isinstance(constraint, Among) and constraint.counts.size == len(constraint.conditions)


def _is_disequality(constraint: Constraint, store: Store) -> bool:
    if not isinstance(constraint, Linear) or len(constraint.terms) != 2:
        return False
    (a, b), (c, d) = map(store.bounds, constraint.terms)
    return constraint.sums.size == b + d - a - c


def add_symmetric_rival(lifted: Node, problem: Problem) -> None:
    """A cover's engines know no symmetry. So one that takes a while, such as a Latin square, is
    also tried by the sweep if it has interchangeable values or rows."""
    factor, leaves = flatten(lifted)
    if lifted.doubt != Doubt.COVER or leaves.total() != 1:
        return
    [leaf] = leaves
    if not (job := leaf.job) or job.expense < _HEAD_START:
        return

    def run(budget: Budget) -> Tally:
        if tally := attempt(replace(job, clocked=True), _HEAD_START, budget):
            return tally
        with suppress(Conflict, TooLarge):
            if tally := _swept(problem, budget):
                return replace(tally, count=lowest(Fraction(tally.count) / factor))
        return job.run(budget)

    leaf.job = replace(job, run=run).telling(job.at_least)


def _swept(problem: Problem, budget: Budget) -> Tally | None:
    factor, parts = as_networks(problem)
    if len(parts) != 1 or seconds_to_search(parts[0]) > _HEAD_START or not with_lanes(parts[0]):
        return None
    best = min(sweep.candidates(parts[0], budget), key=lambda job: job.expense, default=None)
    tally = attempt(best, _SWEEP_SECONDS, budget) if best else None
    return replace(tally, count=factor * tally.count) if tally else None
