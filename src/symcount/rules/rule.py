"""What a rule is, and the planner that applies a table of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from symcount.model.problem import Problem
from symcount.plan.leaf import Leaf
from symcount.plan.node import Doubt, Node
from symcount.plan.spaces.networks import NetworkSpace
from symcount.plan.spaces.recounted import Replanner
from symcount.scheduling.options import Options
from symcount.support.limits import Budget
from symcount.support.numbers import Number


@dataclass(frozen=True)
class Declined:
    reason: str
    """For a person to read, after "not recognised: "."""
    final: bool = False
    """Whether another look at the same constraints would be a waste of time."""


class Rule(NamedTuple):
    takes: Callable[[Problem], bool]
    apply: Callable[[Problem, "Planner"], Node | Declined | None]
    """Gives a node with the problem's count and solutions, or None if it has nothing to do. Any
    children come from the planner, which has only the later rules."""
    tentative: bool = False
    """Whether the later rules also get the problem, if the node leaves some doubt."""
    worth: Doubt = Doubt.UNRECOGNISED
    """The least doubt in an earlier rule's node for which this one is tried as well."""


@dataclass(frozen=True)
class Planner:
    rules: Sequence[Rule]
    options: Options
    budget: Budget
    anew: Replanner
    """Plans from the top of the table, when a question takes more counts."""
    last_resort: Callable[[Problem, Declined, "Planner"], Node]

    def plan(self, problem: Problem) -> Node:
        best: Node | None = None
        why = Declined("no structure was sought")
        for place, rule in enumerate(self.rules):
            if not rule.takes(problem) or (best and best.doubt < rule.worth):
                continue
            outcome = rule.apply(problem, replace(self, rules=self.rules[place + 1 :]))
            if isinstance(outcome, Declined):
                if (why := outcome).final:
                    break
            elif outcome:
                best = min(best or outcome, outcome, key=lambda node: node.doubt)
                if not rule.tentative or best.doubt in (Doubt.NONE, Doubt.HOPELESS):
                    break
        return best or self.last_resort(problem, why, self)

    def counted(self, problem: Problem, count: Number) -> Leaf:
        """A leaf for a problem whose count is known."""
        return Leaf(lambda *_: NetworkSpace(problem, self.anew, 0), count)
