"""Makes a rule of a recogniser, which proves that a problem has the count of a structure.

Looking is bounded. A recogniser gets a number of steps in proportion to the problem's size, so one
that is lost never holds up a general counter for long. Without one to go on to, it may look on.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from symcount.engines import registry
from symcount.model.problem import Problem
from symcount.plan.leaf import Leaf
from symcount.plan.spaces.decoded import Decoded, Decoder, Restrictor
from symcount.plan.spaces.lifted import Lifted
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.space import Space
from symcount.plan.spaces.structures import space_of
from symcount.rules.rule import Declined, Planner
from symcount.scheduling.options import Options
from symcount.structures import Structure
from symcount.support.errors import InputError
from symcount.support.limits import Budget, OutOfSteps, OutOfWork, at_most_steps
from symcount.support.numbers import Number

_FREE_STEPS = 200_000
_STEPS_A_LITERAL = 10
_FREE_WORK, _WORK_A_LITERAL = 10**9, 2_000
"""For each call of a kernel, in the units of `Budget.work`."""


@dataclass(frozen=True)
class Recognised:
    """The problem's count is `factor` times the structure's."""

    structure: Structure
    factor: Number = 1
    choices: Callable[[], Sequence[tuple[int, int]]] | None = None
    """The variable and the value that each of the structure's choices stands for. Without them or
    `decode`, questions go to the problem's networks."""
    weak: bool = False
    """Whether the structure says no more than the clauses did, so that they may be better left."""
    decode: Decoder | None = None
    """For samples and listings, where the choices do not stand for values one by one."""
    restrict: Restrictor | None = None
    """With `decode`, for marginals and assumptions."""


Recogniser = Callable[[Problem, Budget], Recognised | Declined | None]


def recogniser(recognise: Recogniser) -> Callable[[Problem, Planner], Leaf | Declined | None]:
    def apply(problem: Problem, planner: Planner) -> Leaf | Declined | None:
        found = look(recognise, problem, planner)
        return accept(found, problem, planner) if isinstance(found, Recognised) else found

    return apply


def look(recognise: Recogniser, problem: Problem, planner: Planner) -> Recognised | Declined | None:
    size = len(problem.clauses) + sum(len(each.occurrences) for each in problem.constraints)
    if planner.options.engine or planner.options.fallback == "none":
        return recognise(problem, planner.budget)
    budget = planner.budget.bounded(_FREE_WORK + _WORK_A_LITERAL * size)
    try:
        with at_most_steps(_FREE_STEPS + _STEPS_A_LITERAL * size):
            return recognise(problem, budget)
    except (OutOfSteps, OutOfWork):
        return Declined("the search for a structure used up its share of the work", final=True)


def accept(found: Recognised, problem: Problem, planner: Planner) -> Leaf:
    def open_space(seconds: float, _: Budget) -> Space:
        if found.decode:
            inner = space_of(found.structure, seconds)
            return Decoded(problem, inner, found.decode, found.restrict, planner.anew, seconds)
        if found.choices is None:
            return NetworkSpace(problem, planner.anew, seconds)
        return Lifted(problem, found.structure, found.choices(), planner.anew, seconds)

    job = registry.prepare(found.structure, planner.options.engine, planner.budget)
    return Leaf(open_space, found.factor, job, subject=found.structure, source=problem)


def leaf_of(structure: Structure, options: Options, budget: Budget) -> Leaf:
    """For a structure that the user gave as such."""
    job = registry.prepare(structure, options.engine, budget)
    if options.engine not in (None, *(choices := registry.ENGINES[job.structure])):
        raise InputError(
            f"the engine {options.engine} is not for this input; it takes {', '.join(choices)}"
        )
    return Leaf(lambda seconds, _: space_of(structure, seconds), 1, job, subject=structure)
