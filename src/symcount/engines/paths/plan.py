"""Chooses how to count paths or cycles: reductions, then an engine for each block."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import cbrt, inf

from symcount.engines import registry
from symcount.engines.paths import acyclic, costs, grid
from symcount.engines.paths.blocks import factors, summands
from symcount.engines.paths.extension import two_ended
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.reductions import pruned
from symcount.engines.paths.series_parallel import contracted
from symcount.engines.paths.tallies import Terms, by_terms, concatenated, known, negated, summed
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.parts import multiplied
from symcount.scheduling.scheduler import by_trial
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.graphs import blocks
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, common_denominator

NAME = "paths"

_CHEAP = 0.2
"""Seconds. With a lower estimate, an engine is a candidate before the next one is priced."""
_MANY_BLOCKS, _SMALL_BLOCK = 300, 20
_PRUNING_SHARE = 0.25
_FORECAST_SHARE = 0.03
_LONGEST_FORECAST = 0.2


def prepare(paths: NumberedPaths, engine: str | None, budget: Budget) -> Job:
    """A named engine gets the whole graph, without reductions."""
    named = engine if engine in registry.ENGINES[NAME] else None
    job = _within_limits(two_ended(paths), named, budget)
    if paths.start is not None and paths.by_length:
        job = by_terms([job], lambda parts, _: {k - 1: w for k, w in parts[0].items()}, True)
    return job.about(NAME, str(paths))


def _within_limits(paths: NumberedPaths, engine: str | None, budget: Budget) -> Job:
    """A least length takes away the count of the paths that are shorter."""
    if paths.ends and paths.stays:
        stays = paths.required <= {paths.ends[0]} and not paths.min_length
        return known({0: int(stays)}, paths.by_length)
    longest = paths.vertices - (not paths.cycles)
    if paths.min_length > min(longest, inf if paths.max_length is None else paths.max_length):
        return known({}, paths.by_length)
    if paths.max_cost is not None:
        return costs.prepare(paths, engine, _job, budget)
    job = _by_edges(paths, engine, budget)
    if not paths.min_length:
        return job
    short = _by_edges(replace(paths, max_length=paths.min_length - 1), engine, budget)
    return summed([job, negated(short, paths.by_length)], paths.by_length)


def _by_edges(paths: NumberedPaths, engine: str | None, budget: Budget) -> Job:
    """Of the limits, it keeps only that on the most edges."""
    scale = common_denominator(paths.weights)
    # All Hamiltonian paths have one length, so no engine need tell lengths apart.
    hamiltonian = len(paths.required) == paths.vertices
    problem = _as_problem(paths, scale, (paths.by_length or scale > 1) and not hamiltonian)
    if engine:
        job = registry.named(NAME, engine, problem, budget).forced()
    else:
        job = _job(problem, budget)

    def restore(parts: list[Terms], _: Budget) -> Terms:
        terms = _loops(paths)
        for length, weight in parts[0].items():
            edges = paths.vertices - (not paths.cycles) if hamiltonian else length
            terms[edges] += Fraction(weight, scale**edges)
        return terms

    return by_terms([job], restore, paths.by_length)


def _as_problem(paths: NumberedPaths, scale: int, by_length: bool) -> PathProblem:
    """Drops the loops, and multiplies the weight of each path by `scale` for each of its edges."""
    kept = [edge for edge, (tail, head) in enumerate(paths.edges) if tail != head]
    return PathProblem(
        paths.vertices,
        edges=[paths.edges[edge] for edge in kept],
        weights=[int(paths.weights[edge] * scale) for edge in kept],
        lengths=[1] * len(kept),
        directed=paths.directed,
        cycles=paths.cycles,
        ends=paths.ends,
        required=paths.required,
        max_length=paths.max_length,
        by_length=by_length,
    )


def _loops(paths: NumberedPaths) -> dict[int, Number]:
    """The cycles of one edge."""
    terms: dict[int, Number] = defaultdict(int)
    if paths.cycles and paths.max_length != 0:
        for (tail, head), weight in zip(paths.edges, paths.weights, strict=True):
            if tail == head and paths.required <= {tail}:
                terms[1] += weight
    return terms


def _job(problem: PathProblem, budget: Budget) -> Job:
    problem = pruned(problem)
    budget.tick()
    if direct := acyclic.prepare(problem):
        return direct
    if len(problem.edges) < _MANY_BLOCKS or not (problem.ends or problem.cycles):
        return _by_blocks(problem, budget)
    groups = blocks(problem.vertices, problem.edges)
    if len(groups) < _MANY_BLOCKS:
        return _by_blocks(problem, budget)
    # One contraction is quicker than a job for each small block. A large one may be a grid.
    large = (edge for group in groups if len(group) > _SMALL_BLOCK for edge in group)
    cycles, core = contracted(problem, (vertex for edge in large for vertex in problem.edges[edge]))
    jobs = [known(cycles, problem.by_length), _by_blocks(pruned(core), budget)]
    return summed(jobs, problem.by_length)


def _by_blocks(problem: PathProblem, budget: Budget) -> Job:
    if not problem.ends:
        return summed(_jobs(summands(problem), budget), problem.by_length)
    parts = factors(problem)
    if not parts:
        return known({}, problem.by_length)
    # A bridge has one length, so a limit that is shared only with bridges is kept by itself.
    shared_limit = problem.graded and sum(len(part.edges) > 1 for part in parts) > 1
    if problem.by_length or shared_limit:
        jobs = _jobs([replace(part, by_length=True) for part in parts], budget)
        return concatenated(jobs, problem.max_length, problem.by_length)
    return multiplied(1, _jobs(parts, budget))


def _jobs(parts: list[PathProblem], budget: Budget) -> list[Job]:
    """Equal blocks are counted once."""
    shapes = [
        (*map(tuple, (p.edges, p.weights, p.lengths)), p.ends, p.required, p.max_length)
        for p in metered(parts)
    ]
    jobs = {shape: _block(p, budget) for shape, p in dict(zip(shapes, parts, strict=True)).items()}
    jobs |= {shape: _run_once(jobs[shape]) for shape, n in Counter(shapes).items() if n > 1}
    return [jobs[shape] for shape in shapes]


def _run_once(job: Job) -> Job:
    found: list[Tally] = []

    def run(budget: Budget) -> Tally:
        if not found:
            found.append(job.run(budget))
        return found[0]

    return replace(job, run=run)


def _block(problem: PathProblem, budget: Budget) -> Job:
    budget.tick()
    if not problem.admits(len(problem.required) - (not problem.cycles)):
        return known({}, problem.by_length)
    if on_grid := grid.candidate(problem, budget):
        return _fastest(problem, on_grid)
    cycles, core = contracted(pruned(problem))
    core = pruned(core)
    jobs = [known(cycles, problem.by_length)]
    if len(core.edges) > core.cycles:
        jobs.append(acyclic.prepare(core) or _fastest(core))
    return summed(jobs, problem.by_length)


def _fastest(problem: PathProblem, on_grid: Job | None = None) -> Job:
    if on_grid and (on_grid.expense < _CHEAP or not problem.graded):
        return on_grid
    names = ["path-frontier", *["path-grid"] * bool(on_grid)]
    names += ["path-halves"] * (problem.max_length is not None)
    return by_trial([*names, *registry.automatic(NAME)], partial(_candidates, problem, on_grid))


def _candidates(problem: PathProblem, on_grid: Job | None, budget: Budget) -> Iterator[Job]:
    """The search comes first, as it settles the easy counts before anything is priced."""
    yield from registry.candidates(NAME, problem, budget)
    halves = registry.module(NAME, "path-halves")
    meeting = halves.prepare(problem, budget) if problem.max_length is not None else None
    if meeting and meeting.expense < _CHEAP:
        yield meeting
    by_tree = None if on_grid else registry.module(NAME, "path-tree").candidate(problem)
    if by_tree and by_tree.expense < _CHEAP:
        yield by_tree
    jobs = [
        *filter(None, [on_grid, by_tree]),
        registry.named(NAME, "path-frontier", problem, budget),
    ]
    lowest = min(job.expense for job in jobs)
    if meeting and _CHEAP <= meeting.expense < inf:
        effort = min(_LONGEST_FORECAST, _FORECAST_SHARE * min(lowest, meeting.expense))
        jobs.append(halves.prepare(problem, budget, effort) if lowest > _CHEAP else meeting)
        lowest = min(lowest, jobs[-1].expense)
    for job in sorted(jobs, key=lambda job: job.expense):
        # A sweep that prunes may beat its estimate, but the less likely, the higher that is.
        odds = cbrt(lowest / job.expense) if lowest < job.expense else 1
        yield replace(job, share=_PRUNING_SHARE * odds) if job.often_less else job
