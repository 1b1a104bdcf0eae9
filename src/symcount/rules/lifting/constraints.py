"""Lifts the clauses that no recogniser has taken to constraints, and plans those. Keeps the count.

A first look is short. If that does not settle it, lifting goes on while the general counter runs,
so it never costs an answer. An exact cover may hide a better structure, which gets attempts once
the cover has proved slow.
"""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction

from symcount.engines import cnf
from symcount.model.descriptions import describe
from symcount.model.problem import Problem, unpack
from symcount.plan.elimination import Elimination
from symcount.plan.leaf import Leaf
from symcount.plan.node import Doubt, Node
from symcount.plan.schedule import Schedule, flatten
from symcount.plan.spaces.space import Space
from symcount.rules import general
from symcount.rules.lifting import gates, integers, meanings
from symcount.rules.lifting.integers.words import words_of
from symcount.rules.rule import Planner, Rule
from symcount.scheduling.interludes import with_interludes
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfSteps, at_most_steps, metered, reserve
from symcount.support.numbers import lowest

_GLANCE = 150_000
_QUICK_GADGETS = 50_000
_STEPS_A_LITERAL = 200
_MOST_LITERALS = 2_000_000
_MOSTLY = 0.6
"""Lifting is worth it if it leaves no more than this share of the literals in longer clauses."""
_SLOW_COVER = 0.5
"""Seconds."""


def lift_leaves(root: Node, planner: Planner, rules: Sequence[Rule]) -> None:
    """Improves the leaves in place. `rules` are those for a lifted problem."""
    ours = replace(planner, rules=rules, options=replace(planner.options, fallback="none"))
    for leaf in flatten(root)[1]:
        if leaf.clauses and len(leaf.clauses.clauses) <= _MOST_LITERALS:
            _lift_clauses(leaf, _Lifting(leaf.clauses, ours), planner)
        elif leaf.doubt == Doubt.COVER and leaf.source and leaf.job:
            leaf.job = _unless_slow(leaf, leaf.job, _Lifting(leaf.source, ours))


class _Lifting:
    def __init__(self, problem: Problem, planner: Planner) -> None:
        self.problem, self._planner = problem, planner
        self.node: Node | None = None
        self.schedule: Schedule | None = None
        self.has_counted = False

    def look(self, steps: int | None, budget: Budget) -> bool:
        """Whether that has settled it. There is a schedule only if our engines can count it."""
        try:
            with at_most_steps(steps) if steps else nullcontext():
                self._plan(replace(self._planner, budget=budget))
                reserve(0)  # A recogniser may have taken the end of these steps for its own.
        except OutOfSteps:
            return bool(self.schedule)
        return True

    def look_well(self, budget: Budget) -> None:
        if not self.schedule:
            self.look(20 * _GLANCE + _STEPS_A_LITERAL * len(self.problem.clauses), budget)

    def count(self, budget: Budget) -> Tally:
        self.look_well(budget)
        if not self.schedule:
            raise LimitError("the clauses do not lift to constraints")
        result = self.schedule.run(budget).result
        self.has_counted = True
        if not result.parts:
            return Tally(result.count)
        main = max(result.parts, key=lambda part: part.seconds)
        about = main.structure, main.description
        return Tally(result.count, main.details, main.engine, about=about)

    def pieces(self, budget: Budget) -> list[Problem | Node]:
        self.look_well(budget)
        return [self.node or self.problem]

    def _plan(self, planner: Planner) -> None:
        if not (node := _lifted_plan(self.problem, planner)):
            return
        factor, leaves = flatten(node)
        copies = general.joined(leaves, planner.options, True, planner.budget)
        schedule = Schedule(factor, copies, planner.budget.threads)
        if not any(leaf.obstacle(schedule.threads) for leaf in schedule.leaves):
            self.node, self.schedule = node, schedule


def _lifted_plan(problem: Problem, planner: Planner) -> Node | None:
    budget = planner.budget
    lifted = gates.of_words(problem, budget) or problem
    try:
        with at_most_steps(_QUICK_GADGETS):
            lifted = meanings.of_gadgets(lifted, budget) or lifted
    except OutOfSteps:
        # A gadget on integers is small only once it is known which cases their literals have.
        if node := integers.if_all_is_read(lifted, planner):
            return Elimination(problem, lifted, node, planner.anew)
        lifted = meanings.of_gadgets(lifted, budget) or lifted
    lifted = gates.of_cones(lifted, budget) or lifted
    lifted = meanings.of_clusters(lifted, budget) or lifted
    # Integer variables and their comparisons come as binary clauses, or as words.
    if _in_long_clauses(lifted) > _MOSTLY * len(problem.clauses) and not words_of(lifted):
        return None
    return Elimination(problem, lifted, planner.plan(lifted), planner.anew)


def _in_long_clauses(problem: Problem) -> int:
    return sum(len(each) + 1 for each in metered(unpack(problem.clauses)) if len(each) > 2)


def _lift_clauses(leaf: Leaf, lifting: _Lifting, planner: Planner) -> None:
    problem, fallback = lifting.problem, planner.options.fallback
    settled = lifting.look(None if fallback == "none" else _GLANCE, planner.budget)
    if settled and not lifting.schedule:
        return
    job = Job("our engines", lifting.count).about("cnf", describe(problem))
    subject, open_space = None, leaf.open_space
    if lifting.schedule and lifting.node:
        jobs = [each.job for each in lifting.schedule.leaves]
        if fallback == "none" or all(each and not each.open_ended for each in jobs):
            return leaf.hand_over(lifting.node)
        main = lifting.schedule.leaves[-1]
        job = Job(main.outlook(1), lifting.count).about(main.structure, main.description)
        subject = main.subject

    def open_either(seconds: float, budget: Budget) -> Space:
        return lifting.node if lifting.node and lifting.has_counted else open_space(seconds, budget)

    rivals = cnf.rivalled(job, lambda: problem, fallback).about(job.structure, job.description)
    if fallback in ("auto", "exact"):
        rivals = general.in_process_first(rivals, problem, fallback)
    both = Leaf(open_either, 1, rivals, subject=subject, reasons=() if settled else leaf.reasons)
    both.find_pieces = lifting.pieces
    leaf.hand_over(both)


def _unless_slow(leaf: Leaf, job: Job, lifting: _Lifting) -> Job:
    def run(budget: Budget) -> Tally:
        tally = lifting.count(budget)
        return replace(tally, count=lowest(Fraction(tally.count) / leaf.factor))

    def lifted(budget: Budget) -> Job:
        lifting.look_well(budget)
        if not lifting.schedule or any(each.doubt for each in lifting.schedule.leaves):
            raise LimitError("the cover hides no other structure")
        return Job(job.engine, run)

    return with_interludes(job, lifted, _SLOW_COVER)
