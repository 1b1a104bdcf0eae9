"""Lifts clauses to an exact cover, and decides whether the cover's engines are to count it.

They keep a cover unless it is a search with no estimate and the groups fit the clauses badly, or
side clauses make it costly. The general counters run beside a search, as clause learning settles
some covers that no search does.
"""

from symcount.engines import cnf, registry
from symcount.model.problem import Problem
from symcount.plan.leaf import Leaf
from symcount.plan.node import Doubt
from symcount.rules.lifting import recognise_cover
from symcount.rules.recognition import Recognised, accept, look
from symcount.rules.rule import Declined, Planner
from symcount.scheduling.parts import multiplied
from symcount.structures import Cover

_MOST_SECONDS = 600
"""Beyond this, inclusion and exclusion leaves a part to the general counter."""


def apply(problem: Problem, planner: Planner) -> Leaf | Declined | None:
    found, options = look(recognise_cover, problem, planner), planner.options
    if not isinstance(found, Recognised):
        return found
    leaf = accept(found, problem, planner)
    assert leaf.job and isinstance(found.structure, Cover)
    if leaf.structure == "exact-cover" and options.engine not in registry.ENGINES["exact-cover"]:
        leaf.doubt = Doubt.COVER
    if options.engine or options.fallback == "none" or not found.factor:
        return leaf
    if leaf.job.cost is None and leaf.structure == "exact-cover":
        if found.weak:
            return Declined("its groups are mostly single clauses")
        fallback = "exact" if options.fallback == "auto" and options.exact else options.fallback
        ours = multiplied(leaf.factor, [leaf.job])
        leaf.find_pieces = lambda _: [found.factor, found.structure]
        leaf.job, leaf.factor = cnf.rivalled(ours, lambda: problem, fallback), 1
    elif found.structure.side and (leaf.job.seconds(1) or 0) > _MOST_SECONDS:
        return Declined("it has too many clauses beside its groups")
    return leaf
