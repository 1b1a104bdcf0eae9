"""The variables of an encoding that count, although the structure has no choice for them.

Idea: once the structure's variables have their values, the others fall into small gadgets. A gadget
that encodes a group has a case for each member, and one for none. The structure gives the chance of
each case, and the gadget alone gives the rest.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from symcount.constraints.domain import ONE, ZERO
from symcount.model.problem import Problem, pack, unpack
from symcount.model.vocabulary import Marginals
from symcount.plan.spaces.recounted import Replanner
from symcount.plan.spaces.space import Solution, Space, boolean_shares
from symcount.support.graphs import components
from symcount.support.limits import Budget, metered
from symcount.support.odometer import odometer

Group = Mapping[int, int]
"""Some variables, of which at most one has the value that stands here."""
_Case = tuple[int, ...]
"""The values of a gadget's inputs."""


class _Shape:
    """The clauses of gadgets that are alike. Their first variables are the inputs."""

    def __init__(self, problem: Problem, planner: Replanner) -> None:
        self._problem, self._planner = problem, planner
        self._spaces: dict[_Case, Space] = {}

    def space(self, case: _Case, budget: Budget) -> Space:
        if case not in self._spaces:
            given = {k: ONE if value else ZERO for k, value in enumerate(case, 1)}
            self._spaces[case] = self._planner.simplified(self._problem.restricted(given), budget)
        return self._spaces[case]


class _Gadget:
    def __init__(self, shape: _Shape, inputs: Sequence[int], outputs: dict[int, int]) -> None:
        self.shape, self.inputs, self.outputs = shape, inputs, outputs
        """The outputs are its counted variables, by their numbers in the shape."""

    def case(self, values: Solution) -> _Case:
        return tuple(map(values.__getitem__, self.inputs))

    def spelled(self, own: Solution) -> Solution:
        return {variable: own[k] for k, variable in self.outputs.items()}

    def listing(self, case: _Case, budget: Budget) -> Iterator[Solution]:
        return map(self.spelled, self.shape.space(case, budget).listing(budget))

    def chances(self, group: Group, known: Marginals) -> dict[_Case, Fraction]:
        """Of the cases that can occur, if all inputs are in the group."""
        none = [1 - group[variable] for variable in self.inputs]
        chances = {
            (*none[:place], group[variable], *none[place + 1 :]): known[variable][group[variable]]
            for place, variable in enumerate(self.inputs)
        }
        chances[tuple(none)] = 1 - sum(chances.values(), Fraction(0))
        return {case: chance for case, chance in chances.items() if chance}


class Auxiliaries:
    """For a CNF without negative weights, whose `known` variables have been lifted."""

    def __init__(self, cnf: Problem, known: Set[int], planner: Replanner) -> None:
        clauses = [each for each in metered(unpack(cnf.clauses)) if not known >= {*map(abs, each)}]
        others = [[v for v in map(abs, clause) if v not in known] for clause in clauses]
        shapes: dict[object, _Shape] = {}
        self._gadgets: list[_Gadget] = []
        for places in metered(components(others)):
            own = sorted({v for place in places for v in others[place]})
            inputs = sorted({abs(x) for place in places for x in clauses[place]} & known)
            number = {v: k for k, v in enumerate([*inputs, *own], 1)}
            part = replace(
                cnf,
                clauses=pack(
                    [number[x] if x > 0 else -number[-x] for x in clauses[k]] for k in places
                ),
                roles=bytes([cnf.roles[v] for v in (0, *number)]),
                weights={number[v]: cnf.weights[v] for v in own if v in cnf.weights},
                names={},
                merged=b"",
            )
            if outputs := {number[v]: v for v in own if cnf.counted[v]}:
                shape = shapes.setdefault(part.identity(), _Shape(part, planner))
                self._gadgets.append(_Gadget(shape, inputs, outputs))

    def marginals(
        self, variables: Collection[int], known: Marginals, groups: Iterable[Group], budget: Budget
    ) -> Marginals:
        """From those of all known variables. A gadget that is in no one group is left out."""
        holders = defaultdict(list)
        for group in groups:
            for variable in metered(group):
                holders[variable].append(group)
        found: Marginals = {}
        wanted = set(variables)
        for gadget in metered(self._gadgets):
            own = [k for k, variable in gadget.outputs.items() if variable in wanted]
            near = holders[gadget.inputs[0]] if gadget.inputs else ()
            fitting = next((each for each in near if each.keys() >= {*gadget.inputs}), None)
            if own and fitting:
                true = dict.fromkeys(own, Fraction(0))
                for case, chance in gadget.chances(fitting, known).items():
                    within = gadget.shape.space(case, budget).marginals(own, budget)
                    for k in own:
                        if share := within[k].get(1):
                            true[k] += chance * share
                found |= {gadget.outputs[k]: boolean_shares(true[k]) for k in own}
        return found

    def complete(self, samples: Sequence[Solution], rng: Random, budget: Budget) -> None:
        by_case = defaultdict(list)
        for gadget in self._gadgets:
            for values in metered(samples):
                by_case[gadget.shape, gadget.case(values)].append((gadget, values))
        for (shape, case), alike in by_case.items():
            drawn = shape.space(case, budget).samples(len(alike), rng, budget)
            for (gadget, values), own in zip(alike, metered(drawn), strict=True):
                values |= gadget.spelled(own)

    def completions(self, values: Solution, budget: Budget) -> Iterator[Solution]:
        starts = [partial(each.listing, each.case(values), budget) for each in self._gadgets]
        for parts in odometer(starts):
            yield values | {variable: value for part in parts for variable, value in part.items()}
