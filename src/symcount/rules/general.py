"""What no rule takes goes to a general counter. A small formula is first searched here."""

from collections.abc import Mapping
from functools import partial

from symcount.engines import cnf
from symcount.engines.cnf import dpll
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
from symcount.support.limits import Budget

TINY = 200
"""Literals. Such a formula is searched anew for each question."""
_SMALL = 20_000
"""Literals. A longer formula is not worth a plain search."""
_MOST_REASONS = 5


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
    whole.structure = "cnf"
    whole.description = "; ".join(told[:_MOST_REASONS]) if all(told) else describe(problem)
    return copies | {whole: 1}


def _job(problem: Problem, options: Options, for_questions: bool, budget: Budget) -> Job | None:
    if options.engine in cnf.NAMES:
        return cnf.prepare(problem, options.engine)
    small = len(problem.clauses) <= _SMALL
    if options.fallback == "none":
        count = dpll.count_if_easy(problem, budget) if small and for_questions else None
        return None if count is None else Job(dpll.NAME, lambda _: Tally(count))
    if not small or not (for_questions or options.fallback in ("auto", "exact")):
        return cnf.prepare(problem, options.fallback)

    def run(budget: Budget) -> Tally:
        if (count := dpll.count_if_easy(problem, budget)) is not None:
            return Tally(count, engine=dpll.NAME)
        return cnf.prepare(problem, options.fallback).tally(budget)

    return Job(f"{dpll.NAME} or a general counter", run)
