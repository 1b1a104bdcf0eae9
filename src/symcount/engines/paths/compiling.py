"""Chooses how to compile paths or cycles for questions. The choices are the edges.

Idea: as for a count, but with only those reductions that keep edges apart. Each edge carries its
origins through them. The blocks between two ends are independent parts, unless they share a limit
on length. The blocks for cycles are alternatives, which one sweep takes in turn.
"""

from collections.abc import Iterator
from dataclasses import replace

from symcount.engines.paths import acyclic, frontier, kept_search
from symcount.engines.paths.blocks import factors, side_by_side, summands
from symcount.engines.paths.chains import without_chains
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.reductions import pruned
from symcount.engines.solved import Race, Solved
from symcount.scheduling.job import Job
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget, metered
from symcount.support.numbers import common_denominator

_PRUNING_SHARE = 0.25


def solve(paths: NumberedPaths, race: Race, budget: Budget) -> Solved:
    """Their count must not be 0."""
    if paths.ends and paths.ends[0] == paths.ends[1]:
        return Solved()
    problem = pruned(traced(paths))
    budget.tick()
    if direct := acyclic.compiler(problem):
        return race([direct])
    if not problem.ends:
        return _block(side_by_side(problem, summands(problem)), race, budget)
    parts = factors(problem)
    if problem.graded and sum(len(part.edges) > 1 for part in parts) > 1:
        parts = [side_by_side(problem, parts)]
    return Solved.joint([_block(part, race, budget) for part in metered(parts)])


def traced(paths: NumberedPaths) -> PathProblem:
    """With origins and whole weights. A loop becomes a cycle of two edges, through a new vertex."""
    scale = common_denominator(paths.weights)
    vertices, limit = paths.vertices, paths.max_length
    only_loops = paths.cycles and limit == 1
    rows: list[tuple[tuple[int, int], int, tuple[int, ...]]] = []
    for edge, ((tail, head), weight) in enumerate(zip(paths.edges, paths.weights, strict=True)):
        if tail != head and not only_loops:
            rows.append(((tail, head), int(weight * scale), (edge,)))
        elif tail == head and paths.cycles:
            rows += [
                ((tail, vertices), int(weight * scale), (edge,)),
                ((vertices, tail), scale, ()),
            ]
            vertices += 1
    # Hamiltonian paths have one length, so the scale is a factor of them all.
    hamiltonian = len(paths.required) == vertices
    return PathProblem(
        vertices,
        edges=[edge for edge, _, _ in rows],
        weights=[weight for _, weight, _ in rows],
        lengths=[1] * len(rows),
        directed=paths.directed,
        cycles=paths.cycles,
        ends=paths.ends,
        required=paths.required,
        max_length=2 if only_loops else limit,
        origins=[origins for _, _, origins in rows],
        unit=1 if hamiltonian else scale,
    )


def _block(problem: PathProblem, race: Race, budget: Budget) -> Solved:
    if len(problem.edges) == 1:
        return Solved(forced=problem.origins[0])
    return race(_candidates(pruned(problem), budget))


def _candidates(problem: PathProblem, budget: Budget) -> Iterator[Job]:
    """The search comes first, as it settles the easy problems before anything is priced."""
    if direct := acyclic.compiler(problem):
        yield direct
        return
    yield kept_search.compiler(problem)
    sweep = frontier.compiler(without_chains(problem), budget)
    yield replace(sweep, share=_PRUNING_SHARE) if sweep.often_less else sweep
