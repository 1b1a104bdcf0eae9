"""Spreads a search for paths over a cluster, one task for each prefix.

Only a search divides: given a prefix, a sweep still has nearly all of its frontier's states. So a
graph that is narrow enough to sweep stays on this machine.
"""

from dataclasses import replace
from functools import partial
from math import inf

from symcount.engines import registry
from symcount.engines.paths import plan
from symcount.engines.paths.prefixes import Prefix, prefixes, rest
from symcount.engines.paths.tallies import Terms, known, summed, terms_of
from symcount.scheduling import tasks
from symcount.scheduling.hedge import hedged
from symcount.scheduling.job import Job, Tally
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget

_SEARCHES = ("path-search", "backtrack")
_TASKS_A_CORE = 8
_NARROW = 1e4
"""Seconds. Up to this estimate, without a limit on length, a sweep is taken to be better."""


def spreading(job: Job, paths: NumberedPaths, engine: str | None) -> Job:
    """Takes the job that `plan.prepare` gave for these paths and this engine."""
    if paths.start is not None or paths.min_length or paths.max_cost is not None:
        return job
    if engine in _SEARCHES:
        return hedged(job, partial(count_by_prefixes, paths, engine))
    if engine in registry.ENGINES[plan.NAME] or job.cost is not None:
        return job

    def spread(budget: Budget) -> Tally | None:
        return None if _narrow(paths, budget) else count_by_prefixes(paths, _SEARCHES[0], budget)

    return hedged(job, spread)


def count_by_prefixes(paths: NumberedPaths, engine: str, budget: Budget) -> Tally | None:
    """None if the paths do not fall into several tasks."""
    wanted = _TASKS_A_CORE * tasks.cores(budget)
    cut = prefixes(paths, wanted, budget)
    if len(cut) < 2:
        return None
    batches = [cut[first::wanted] for first in range(min(wanted, len(cut)))]
    found = tasks.run_tasks([partial(_count, paths, engine, each) for each in batches], inf, budget)
    parts = [known(terms, paths.by_length) for each in found for terms in each]
    return replace(summed(parts, paths.by_length).run(budget), engine=engine)


def _narrow(paths: NumberedPaths, budget: Budget) -> bool:
    unlimited = replace(paths, max_length=None, by_length=False)
    return plan.prepare(unlimited, "path-frontier", budget).expense <= _NARROW


def _count(paths: NumberedPaths, engine: str, batch: list[Prefix], budget: Budget) -> list[Terms]:
    found: list[Terms] = []
    for prefix in batch:
        remainder, weight, added = rest(paths, prefix)
        terms = terms_of(plan.prepare(remainder, engine, budget).run(budget))
        found.append({length + added * paths.by_length: weight * w for length, w in terms.items()})
    return found
