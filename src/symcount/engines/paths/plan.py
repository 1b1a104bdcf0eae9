"""Chooses how to count paths or cycles: reductions, then an engine for each block."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from importlib import import_module

from symcount.engines.paths import acyclic, grid
from symcount.engines.paths.blocks import factors, summands
from symcount.engines.paths.choice import fastest
from symcount.engines.paths.problem import Problem
from symcount.engines.paths.reductions import pruned
from symcount.engines.paths.series_parallel import contracted
from symcount.engines.paths.tallies import Terms, combined, concatenated, known, summed
from symcount.scheduling.job import Job
from symcount.scheduling.parts import multiplied
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget
from symcount.support.numbers import Number, common_denominator

NAME = "paths"

ENGINES = {
    "path-frontier": "frontier",
    "path-grid": "grid",
    "path-halves": "halves",
    "path-search": "search",
    "simpath": "simpath",
    "mate-zdd": "mate_zdd",
    "backtrack": "backtrack",
}
"""The module of each engine. Only those that run are loaded."""


def prepare(routes: NumberedPaths, engine: str | None, budget: Budget) -> Job:
    """A named engine gets the whole graph, without reductions."""
    if routes.ends and routes.ends[0] == routes.ends[1]:
        stays = routes.required <= {routes.ends[0]}
        return known({0: int(stays)}, routes.by_length).about(NAME, str(routes))
    scale = common_denominator(routes.weights)
    # All Hamiltonian paths have one length, so no engine need tell lengths apart.
    hamiltonian = len(routes.required) == routes.vertices
    problem = _as_problem(routes, scale, (routes.by_length or scale > 1) and not hamiltonian)
    job = _prepare(engine, problem, budget).forced() if engine in ENGINES else _job(problem, budget)

    def restore(parts: list[Terms], _: Budget) -> Terms:
        terms = _loops(routes)
        for length, weight in parts[0].items():
            edges = routes.vertices - (not routes.cycles) if hamiltonian else length
            terms[edges] += Fraction(weight, scale**edges)
        return terms

    return combined([job], restore, routes.by_length).about(NAME, str(routes))


def _as_problem(routes: NumberedPaths, scale: int, by_length: bool) -> Problem:
    """Drops the loops, and multiplies the weight of each path by `scale` for each of its edges."""
    kept = [edge for edge, (tail, head) in enumerate(routes.edges) if tail != head]
    return Problem(
        routes.vertices,
        edges=[routes.edges[edge] for edge in kept],
        weights=[int(routes.weights[edge] * scale) for edge in kept],
        lengths=[1] * len(kept),
        directed=routes.directed,
        cycles=routes.cycles,
        ends=routes.ends,
        required=routes.required,
        max_length=routes.max_length,
        by_length=by_length,
    )


def _loops(routes: NumberedPaths) -> dict[int, Number]:
    """The cycles of one edge."""
    terms: dict[int, Number] = defaultdict(int)
    if routes.cycles and routes.max_length != 0:
        for (tail, head), weight in zip(routes.edges, routes.weights, strict=True):
            if tail == head and routes.required <= {tail}:
                terms[1] += weight
    return terms


def _job(problem: Problem, budget: Budget) -> Job:
    problem = pruned(problem)
    budget.tick()
    if direct := acyclic.prepare(problem):
        return direct
    if not problem.ends:
        return summed([_block(part, budget) for part in summands(problem)], problem.by_length)
    parts = factors(problem)
    if not parts:
        return known({}, problem.by_length)
    # A bridge has one length, so a limit that is shared only with bridges is kept by itself.
    shared_limit = problem.graded and sum(len(part.edges) > 1 for part in parts) > 1
    if problem.by_length or shared_limit:
        jobs = [_block(replace(part, by_length=True), budget) for part in parts]
        return concatenated(jobs, problem.max_length, problem.by_length)
    return multiplied(1, [_block(part, budget) for part in parts])


def _block(problem: Problem, budget: Budget) -> Job:
    budget.tick()
    if not problem.admits(len(problem.required) - (not problem.cycles)):
        return known({}, problem.by_length)
    if on_grid := grid.bid(problem, budget):
        return fastest(problem, _prepare, on_grid)
    cycles, core = contracted(pruned(problem))
    core = pruned(core)
    jobs = [known(cycles, problem.by_length)]
    if len(core.edges) > core.cycles:
        jobs.append(acyclic.prepare(core) or fastest(core, _prepare))
    return summed(jobs, problem.by_length)


def _prepare(engine: str, problem: Problem, budget: Budget) -> Job:
    job: Job = import_module(f"{__package__}.{ENGINES[engine]}").prepare(problem, budget)
    return job
