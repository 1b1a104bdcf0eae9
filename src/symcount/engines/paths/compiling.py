"""Chooses how to compile paths or cycles for questions. The choices are the edges.

Idea: as for a count, but with only those reductions that keep edges apart. Each edge carries its
origins through them. The blocks between two ends are independent parts, unless they share a limit
on length. The blocks for cycles are alternatives, which one sweep takes in turn.
"""

from collections.abc import Iterator
from dataclasses import replace

from symcount.engines.paths import acyclic, costs, frontier, kept_search
from symcount.engines.paths.blocks import factors, joined, summands
from symcount.engines.paths.chains import without_chains
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.reductions import pruned
from symcount.engines.paths.tracing import traced
from symcount.engines.solved import Race, Solved
from symcount.scheduling.job import Job
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget

_PRUNING_SHARE = 0.25
_FEW_EDGES, _BATCH = 24, 200
_LONGEST_SEARCH = 200
"""Edges of a path. The search has two layers for each, and sets to match."""


def within_reach(paths: NumberedPaths) -> bool:
    """Whether they have no free end, and at most the one upper limit that an engine keeps."""
    if paths.start is not None or paths.min_length:
        return False
    return paths.max_cost is None or costs.is_only_limit(paths)


def solve(paths: NumberedPaths, race: Race, budget: Budget) -> Solved:
    """Their count must not be 0, and they must be within reach."""
    if paths.stays:
        return Solved()
    if paths.max_cost is not None:
        problem = pruned(costs.measured(paths))
        return race([acyclic.compiler(problem) or frontier.compiler(problem, budget)])
    problem = pruned(traced(paths))
    budget.tick()
    if direct := acyclic.compiler(problem):
        return race([direct])
    if not problem.ends:
        parts = [part for part in summands(problem) if len(part.edges) > problem.cycles]
        return _whole(joined(parts, problem.max_length), race, budget)
    parts = factors(problem)
    bridges = [edge for part in parts if len(part.edges) == 1 for edge in part.origins[0]]
    blocks = [part for part in parts if len(part.edges) > 1]
    if problem.max_length is None:
        blocks = list(_batched(blocks))
    elif blocks:
        blocks = [joined(blocks, problem.max_length - len(bridges))]
    return Solved.joint([Solved(forced=bridges), *(_whole(each, race, budget) for each in blocks)])


def _batched(blocks: list[PathProblem]) -> Iterator[PathProblem]:
    """A sweep takes longer to start than to cross a small block, so those go together."""
    yield from (block for block in blocks if len(block.edges) > _FEW_EDGES)
    small = [block for block in blocks if len(block.edges) <= _FEW_EDGES]
    for first in range(0, len(small), _BATCH):
        yield joined(small[first : first + _BATCH], None)


def _whole(problem: PathProblem, race: Race, budget: Budget) -> Solved:
    budget.tick()
    return race(_candidates(pruned(problem), budget))


def _candidates(problem: PathProblem, budget: Budget) -> Iterator[Job]:
    """The search comes first, as it settles the easy problems before anything is priced."""
    if direct := acyclic.compiler(problem):
        yield direct
        return
    if (problem.max_length or problem.vertices) <= _LONGEST_SEARCH:
        yield kept_search.compiler(problem)
    sweep = frontier.compiler(without_chains(problem), budget)
    yield replace(sweep, share=_PRUNING_SHARE) if sweep.often_less else sweep
