"""Counts any constraints as a network, with the general counter as a rival.

Constraints that are only groups, clauses and disequalities may be a permanent, a cover or an order
that lifting finds. They are first written as clauses, and become a network if it finds nothing.
"""

from dataclasses import replace
from functools import partial

from symcount.constraints.store import Conflict
from symcount.engines import cnf, registry
from symcount.engines.constraints import plan
from symcount.engines.constraints.reductions.draft import TooLarge
from symcount.model.descriptions import describe, misfits
from symcount.model.problem import Problem
from symcount.plan.leaf import Leaf
from symcount.plan.node import Doubt, Node
from symcount.plan.spaces.networks import NetworkSpace
from symcount.rules.encoding import as_clauses
from symcount.rules.network import covers
from symcount.rules.network.lowering import as_networks
from symcount.rules.rule import Planner
from symcount.scheduling.job import Job, Tally, showing_tasks
from symcount.scheduling.parts import multiplied
from symcount.scheduling.scheduler import by_trial
from symcount.structures.network import Network
from symcount.support.numbers import Number


def apply(problem: Problem, planner: Planner) -> Node | None:
    engine = planner.options.engine
    if engine not in (None, *registry.ENGINES[plan.NAME]):
        return None
    lifted = planner.plan(problem) if not engine and covers.may_lift(problem) else None
    if lifted and lifted.doubt < Doubt.UNRECOGNISED:
        covers.add_symmetric_rival(lifted, problem)
        return lifted
    try:
        factor, parts = as_networks(problem)
    except Conflict:
        return planner.counted(problem, 0)
    except TooLarge:
        return lifted
    job = _job(problem, factor, parts, planner).about(plan.NAME, describe(problem))
    reasons = [] if engine else misfits(problem)
    space = partial(NetworkSpace, problem, planner.anew)
    leaf = Leaf(lambda seconds, _: space(seconds), 1, showing_tasks(job), reasons=reasons)
    leaf.find_pieces = lambda _: [problem] if any(p.auxiliary for p in parts) else [factor, *parts]
    return leaf


def _job(problem: Problem, factor: Number, parts: list[Network], planner: Planner) -> Job:
    """The small parts are counted first, as a count of 0 spares the others."""
    engine = planner.options.engine
    if not parts:
        return Job("reductions", lambda _: Tally(factor), cost=0)

    names = [engine] if engine else registry.automatic(plan.NAME)
    parts = sorted(parts, key=lambda network: sum(network.sizes))
    jobs = [by_trial(names, partial(plan.candidates, part, engine)) for part in parts]
    ours = replace(multiplied(factor, jobs), engine=" or ".join(names))
    if engine:
        return ours
    return cnf.rivalled(ours, lambda: as_clauses(problem)[0], planner.options.fallback)
