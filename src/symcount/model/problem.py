"""The one form in which rules and engines see a model."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import BOOLEAN, ZERO, Domain
from symcount.constraints.store import Store
from symcount.constraints.terms import Term
from symcount.support.numbers import Number

AUXILIARY, COUNTED, DEFINED = range(3)
"""The roles of variables. Some value of an auxiliary one must fit. A defined one is not counted
either, and is known to be a function of the others, with no circle among the definitions."""

Clauses: TypeAlias = "array[int]"
"""DIMACS literals in one flat array, each clause closed by a 0."""
Weights = Mapping[int, Mapping[int, Number]]
"""By variable and value."""
Given = Mapping[int, Domain]
"""Assumptions: for some variables, the values that they may have."""

_IS_COUNTED = bytes(role == COUNTED for role in range(256))


def pack(clauses: Iterable[Iterable[int]]) -> Clauses:
    flat = array("i")
    for clause in clauses:
        flat.fromlist([*clause, 0])
    return flat


def unpack(clauses: Clauses) -> Iterator[list[int]]:
    start = 0
    while start < len(clauses):
        end = clauses.index(0, start)
        yield clauses[start:end].tolist()
        start = end + 1


@dataclass(frozen=True)
class Problem:
    """Constraints over the variables 1 to `variables`.

    Its count is the sum, over the assignments of the counted variables that extend to a solution,
    of the product of their values' weights.
    """

    clauses: Clauses
    """In one block, so that large files stay fast. With any, all variables are Boolean."""
    roles: bytes
    """By variable. `roles[0]` is AUXILIARY."""
    weights: Weights = field(default_factory=dict)
    """For counted variables only. A value that is absent weighs 1."""
    domains: Mapping[int, Domain] = field(default_factory=dict)
    """A variable that is absent is Boolean."""
    constraints: Sequence[Constraint] = ()
    names: dict[int, str] = field(default_factory=dict)
    """For messages: what the user calls the variables that have a name."""
    merged: bytes = b""
    """If not empty, 1 for each variable that stands for others too. Only a hint to recognisers."""

    @property
    def variables(self) -> int:
        return len(self.roles) - 1

    @property
    def is_cnf(self) -> bool:
        return not self.constraints and not self.domains

    @cached_property
    def counted(self) -> bytes:
        """By variable, 1 or 0."""
        return self.roles.translate(_IS_COUNTED)

    @property
    def projected(self) -> bool:
        """Whether a count over all variables could differ from this problem's."""
        return self.roles.find(AUXILIARY, 1) > 0

    @property
    def signed(self) -> bool:
        return any(weight < 0 for each in self.weights.values() for weight in each.values())

    def counted_variables(self) -> list[int]:
        return [variable for variable, role in enumerate(self.roles) if role == COUNTED]

    def domain(self, variable: int) -> Domain:
        return self.domains.get(variable, BOOLEAN) if variable else ZERO

    def store(self) -> Store:
        return Store(map(self.domain, range(len(self.roles))))

    def weight(self, variable: int, value: int) -> Number:
        return self.weights[variable].get(value, 1) if variable in self.weights else 1

    def total_weight(self, variable: int, values: Domain) -> Number:
        """Of those of these values that the variable can have."""
        values &= self.domain(variable)
        weights = self.weights.get(variable, {})
        return values.size + sum(w - 1 for value, w in weights.items() if value in values)

    @cached_property
    def literal_weights(self) -> dict[int, Number]:
        """For Boolean variables."""
        return {
            variable if value else -variable: weight
            for variable, weights in self.weights.items()
            for value, weight in weights.items()
        }

    def restricted(self, given: Given) -> "Problem":
        if not self.clauses:
            narrowed = {variable: self.domain(variable) & given[variable] for variable in given}
            return replace(self, domains={**self.domains, **narrowed})
        units = [[-v if value else v] for v in given for value in BOOLEAN - given[v]]
        return replace(self, clauses=self.clauses + pack(units)) if units else self

    def part(
        self, variables: Sequence[int], clauses: Clauses, constraints: Iterable[Constraint] = ()
    ) -> "Problem":
        """Over these variables, which rise, numbered anew from 1. So are the clauses already."""
        if len(variables) == self.variables:
            return replace(self, clauses=clauses, constraints=tuple(constraints))
        if self.constraints:
            views = {old: Term(new) for new, old in enumerate(variables, 1)}
            constraints = [constraint.through(views.get) for constraint in constraints]
        weights, domains, names = (
            {new: table[old] for new, old in enumerate(variables, 1) if old in table}
            if table
            else {}
            for table in (self.weights, self.domains, self.names)
        )
        roles = bytes([AUXILIARY, *map(self.roles.__getitem__, variables)])
        merged = self.merged and bytes([0, *map(self.merged.__getitem__, variables)])
        return Problem(clauses, roles, weights, domains, tuple(constraints), names, merged)  # type: ignore[arg-type]

    def identity(self) -> object:
        """Problems of the same identity have the same solutions and weights."""
        weights = frozenset((v, *each.items()) for v, each in self.weights.items())
        return self.clauses.tobytes(), self.roles, weights, *self.domains.items(), *self.constraints


def side_by_side(parts: Sequence[Problem]) -> Problem:
    """One CNF whose count is the product of these CNFs' counts."""
    if len(parts) == 1:
        return parts[0]
    clauses, roles, weights = pack([]), bytearray([AUXILIARY]), {}
    for part in parts:
        shift = len(roles) - 1
        renamed = [0, *range(shift + 1, shift + part.variables + 1)]
        renamed += [-variable for variable in reversed(renamed[1:])]
        clauses.extend(map(renamed.__getitem__, part.clauses))
        weights.update({shift + variable: each for variable, each in part.weights.items()})
        roles += part.roles[1:]
    return Problem(clauses, bytes(roles), weights)
