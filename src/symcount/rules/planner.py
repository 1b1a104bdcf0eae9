"""Makes the plan for a problem or a structure, and the schedule that counts it."""

from collections.abc import Set
from dataclasses import dataclass
from itertools import chain

from symcount.engines import cnf, registry
from symcount.model.problem import Given, Problem
from symcount.plan.node import Node
from symcount.plan.schedule import Schedule, flatten
from symcount.rules import general, propagation, table
from symcount.rules.recognition import leaf_of
from symcount.rules.rule import Planner, Rule
from symcount.scheduling.options import Options
from symcount.structures import Structure
from symcount.structures.network import Traced
from symcount.support.errors import InputError, LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_ENGINES: dict[str, tuple[str, ...]] = {**registry.ENGINES, "cnf": cnf.NAMES}
_THIN = Rule(lambda problem: problem.is_cnf, general.thin)


@dataclass(frozen=True)
class Planning:
    options: Options
    for_questions: bool = False
    """Questions count many small problems, which never need a general counter."""

    def plan(self, subject: Problem | Structure, budget: Budget) -> Node:
        wanted = _check_names(self.options)
        if not isinstance(subject, Problem):
            return leaf_of(subject, self.options, budget)
        tables = {"cnf": table.FOR_A_GENERAL_COUNTER, "constraints": table.FOR_A_NETWORK}
        rules = tables.get(wanted or "", table.RULES)
        if not self.for_questions:
            rules = (_THIN, *rules)
        return Planner(rules, self.options, budget, self, general.leaf).plan(subject)

    def schedule(self, root: Node, budget: Budget, factor: Number = 1) -> Schedule:
        own, leaves = flatten(root)
        copies = general.joined(leaves, self.options, self.for_questions, budget)
        wanted = _check_names(self.options)
        if wanted and copies and all(leaf.structure != wanted for leaf in copies):
            engine, noun = self.options.engine, wanted.replace("constraints", "constraint network")
            raise LimitError(f"the engine {engine} does not apply: no {noun} is recognised")
        return Schedule(factor * own, copies, budget.threads)

    def count(self, problem: Problem, budget: Budget) -> Number:
        tiny = problem.is_cnf and len(problem.clauses) <= general.TINY
        root = self.simplified(problem, budget) if tiny else self.plan(problem, budget)
        return self.schedule(root, budget).run(budget).result.count

    def implied(self, problem: Problem, budget: Budget) -> Given:
        return propagation.implied(problem, budget)

    def simplified(self, problem: Problem, budget: Budget) -> Node:
        return Planner(table.PASSES, self.options, budget, self, general.leaf).plan(problem)

    def traced(self, problem: Problem, variables: Set[int], digits: bool) -> Traced | None:
        # They take a while to load.
        from symcount.engines.constraints.reductions.draft import TooLarge
        from symcount.rules.network.tracing import traced

        try:
            return traced(problem, variables, digits)
        except TooLarge:
            return None


def _check_names(options: Options) -> str | None:
    """Returns the structure that the named engine counts."""
    cnf.check(options.fallback)
    if options.engine is None:
        return None
    for structure, names in _ENGINES.items():
        if options.engine in names:
            return structure
    raise _no_such_engine(options.engine)


def _no_such_engine(name: str) -> InputError:
    from difflib import get_close_matches

    # The name of a structure is a likely slip, and the nearest engines are then its own.
    near = _ENGINES.get(name) or get_close_matches(name.lower(), [*chain(*_ENGINES.values())])
    guess = f"did you mean {' or '.join(near)}? " if near else ""
    return InputError(
        f"there is no engine {name!r}: {guess}docs/usage.md lists them all under Engines"
    )
