"""A Boolean problem sorted into clauses, at-most-one groups and other constraints."""

from dataclasses import dataclass, field

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.terms import Condition
from symcount.model.problem import Problem, unpack
from symcount.rules.lifting.integers.lanes import Propagator
from symcount.support.limits import metered


@dataclass
class Formula:
    clauses: list[list[int]] = field(default_factory=list)
    groups: list[list[int]] = field(default_factory=list)
    """At most one of each is true. An exactly-one group is a clause as well."""
    others: list[Constraint] = field(default_factory=list)

    def add(self, problem: Problem) -> None:
        for clause in metered(unpack(problem.clauses)):
            if len(literals := dict.fromkeys(clause)) == len(set(map(abs, clause))):
                self.clauses.append(list(literals))
        for constraint in metered(problem.constraints):
            if not (isinstance(constraint, Among) and self._add_count(constraint)):
                self.others.append(constraint)

    def propagate_units(self) -> bool:
        """Leaves each fixed variable in a unit clause alone. False if that refutes the formula."""
        truth = {clause[0]: 1 for clause in self.clauses if len(clause) == 1}
        if truth:
            if not Propagator(self.clauses, self.groups).propagate(truth, 1):
                return False
            true = {literal for literal, lanes in truth.items() if lanes}
            unsatisfied = filter(true.isdisjoint, metered(self.clauses))
            self.clauses = [[x for x in clause if -x not in true] for clause in unsatisfied]
            self.clauses += ([literal] for literal in true)
            groups = filter(true.isdisjoint, self.groups)
            self.groups = [[x for x in group if -x not in true] for group in groups]
        return all(self.clauses)

    def _add_count(self, among: Among) -> bool:
        """Whether it says no more than that at least one, or at most one, is true or is false."""
        literals, size = list(map(_literal, among.conditions)), len(among.conditions)
        if not all(literals) or len(among.variables) < size:
            return False
        for sign, counts in (1, among.counts), (-1, among.counts.preimage(-1, size)):
            spans = counts.within(0, size).intervals
            if size and spans in (((0, 1),), ((1, 1),), ((1, size),)):
                [(low, high)], signed = spans, [sign * literal for literal in literals]
                self.clauses += [signed] * low
                if high < size == 2:
                    self.clauses.append([-literal for literal in signed])
                elif high < size:
                    self.groups.append(signed)
                return True
        return False


def _literal(condition: Condition) -> int:
    """0 for a constant."""
    return condition.variable * ((1 in condition.values) - (0 in condition.values))
