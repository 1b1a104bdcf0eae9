"""What no rule takes goes to a general counter. A small or narrow formula is counted here."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from symcount.engines import cnf
from symcount.engines.cnf import dpll, in_process
from symcount.engines.dnnf import Dnnf
from symcount.model.descriptions import describe
from symcount.model.problem import Problem, side_by_side
from symcount.plan.leaf import Leaf
from symcount.plan.node import Doubt
from symcount.plan.spaces.circuit import CircuitSpace
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.space import Space
from symcount.rules.rule import Declined, Planner
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.options import Options
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

TINY = 200
"""Literals. Such a formula is searched anew for each question."""
_SHORT = 4_000
_STEPS_OF_A_PLAN = 200_000
_MOST_REASONS = 5
_OUR_CHOICE = ("auto", "exact")


def leaf(problem: Problem, why: Declined, planner: Planner) -> Leaf:
    compiles = len(problem.clauses) > TINY and planner.options.fallback in ("auto", "exact", "d4")

    def open_space(seconds: float, budget: Budget) -> Space:
        if compiles and (text := cnf.compile_circuit(problem, budget)):
            return CircuitSpace(partial(Dnnf, text, problem.counted_variables(), problem.weights))
        return NetworkSpace(problem, planner.anew, seconds)

    reasons = [] if planner.options.engine in cnf.NAMES else [why.reason]
    doubt = Doubt.HOPELESS if why.final else Doubt.UNRECOGNISED
    return Leaf(open_space, clauses=problem, reasons=reasons, doubt=doubt)


def joined(
    leaves: Mapping[Leaf, int], options: Options, for_questions: bool, budget: Budget
) -> dict[Leaf, int]:
    """All unrecognised parts go to the general counter together, at the price of one process."""
    copies = {each: times for each, times in leaves.items() if not each.clauses}
    rest = [each for each in leaves if each.clauses]
    if not rest:
        return copies
    parts = [each.clauses for each in rest if each.clauses for _ in range(leaves[each])]
    problem = side_by_side(parts)
    reasons = list(dict.fromkeys(why for each in rest for why in each.reasons))[:_MOST_REASONS]
    job = _job(problem, options, for_questions, budget)
    whole = Leaf(lambda _, budget: rest[0].space(budget), 1, job, reasons=reasons)
    told = list(dict.fromkeys(each.description for each in rest))
    whole.structure, whole.find_pieces = "cnf", lambda _: parts
    whole.description = "; ".join(told[:_MOST_REASONS]) if all(told) else describe(problem)
    return copies | {whole: 1}


def _job(problem: Problem, options: Options, for_questions: bool, budget: Budget) -> Job | None:
    if options.engine in cnf.NAMES:
        return cnf.prepare(problem, options.engine)
    if options.fallback == "none":
        small = len(problem.clauses) <= in_process.SMALL
        count = dpll.count_if_easy(problem, budget) if small and for_questions else None
        return None if count is None else Job(dpll.NAME, lambda _: Tally(count))
    if not (for_questions or options.fallback in _OUR_CHOICE):
        return cnf.prepare(problem, options.fallback)

    ours = dpll.NAME if len(problem.clauses) <= in_process.SMALL else in_process.ELIMINATION
    general = Job(
        f"{ours} or a general counter",
        lambda budget: cnf.prepare(problem, options.fallback).tally(budget),
    )
    return in_process_first(general, problem, options.fallback)


def in_process_first(job: Job, problem: Problem, fallback: str) -> Job:
    """A job that may need a general counter runs only if the clauses are not easily counted here.

    If it fails, and no counter is installed that could take them, they are counted here after all.
    """

    def run(budget: Budget) -> Tally:
        if tally := in_process.count_if_easy(problem, budget):
            return tally
        try:
            return job.run(budget)
        except LimitError:
            if fallback not in _OUR_CHOICE or _has_a_counter(problem):
                raise
        return in_process.count(problem, budget)

    return replace(job, run=run).telling(job.at_least)


def _has_a_counter(problem: Problem) -> bool:
    try:
        cnf.prepare(problem, "exact")
    except LimitError:
        return False
    return True


def _is_our_choice(options: Options) -> bool:
    return not options.engine and options.fallback in _OUR_CHOICE


def thin(problem: Problem, planner: Planner) -> Leaf | None:
    """A rule: a long and very narrow formula is counted faster than it is looked at."""
    if not _is_our_choice(planner.options):
        return None
    if not (tally := in_process.count_if_thin(problem, planner.budget)):
        return None
    job = Job(in_process.ELIMINATION, lambda _: tally, cost=0).about("cnf", describe(problem))
    return Leaf(lambda seconds, _: NetworkSpace(problem, planner.anew, seconds), 1, job)


def count_at_once(problem: Problem, options: Options, budget: Budget) -> Number | None:
    """The count of a short formula, if a search finds it in less time than a plan would take."""
    if not _is_our_choice(options) or not problem.is_cnf:
        return None
    if len(problem.clauses) + problem.variables > _SHORT:
        return None
    return dpll.count_within(_STEPS_OF_A_PLAN, problem, budget)
