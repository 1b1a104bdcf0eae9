"""The constraints of an integer model. Variables are numbers from 0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from symcount.integer.domain import Domain


class Term(NamedTuple):
    """The value `scale * variable + offset`. A constant has a variable with a single value."""

    variable: int
    scale: int = 1
    offset: int = 0

    def at(self, value: int) -> int:
        return self.scale * value + self.offset

    def __neg__(self) -> "Term":
        return Term(self.variable, -self.scale, -self.offset)


class Fact(NamedTuple):
    """That a variable has a value. For a Boolean variable, a literal."""

    variable: int
    value: int


@dataclass(frozen=True)
class Constraint:
    only_if: Sequence[Fact] = field(default=(), kw_only=True)
    """It has to hold only where all of these do."""

    def mapped(self, change: Callable[[Any], Any]) -> Self:
        """With `change` applied to each Term and Fact."""

        def visit(value: Any) -> Any:
            if isinstance(value, Term | Fact):
                return change(value)
            return [visit(part) for part in value] if isinstance(value, list | tuple) else value

        return replace(self, **{k: visit(v) for k, v in vars(self).items() if k != "rows"})

    def variables(self) -> list[int]:
        found: list[int] = []
        self.mapped(lambda reference: found.append(reference.variable))
        return found


@dataclass(frozen=True)
class Linear(Constraint):
    """The sum of the terms is in the domain. A variable may occur in several."""

    terms: Sequence[Term]
    domain: Domain


@dataclass(frozen=True)
class Among(Constraint):
    """The number of facts that hold is in the domain: a clause, at most one, a parity, ..."""

    facts: Sequence[Fact]
    domain: Domain


@dataclass(frozen=True)
class AllDifferent(Constraint):
    terms: Sequence[Term]


@dataclass(frozen=True)
class Table(Constraint):
    """The terms' values are one of the rows or, if `negated`, none of them."""

    terms: Sequence[Term]
    rows: Sequence[Sequence[int]]
    negated: bool = False


@dataclass(frozen=True)
class Element(Constraint):
    """`index` is a position of `terms`, from 0, and the term there equals `target`."""

    index: Term
    terms: Sequence[Term]
    target: Term


@dataclass(frozen=True)
class Maximum(Constraint):
    """A minimum is the maximum of the negated terms."""

    target: Term
    terms: Sequence[Term]


@dataclass(frozen=True)
class Inverse(Constraint):
    """`forward[i]` is j just if `backward[j]` is i, and all values are positions, from 0."""

    forward: Sequence[Term]
    backward: Sequence[Term]


@dataclass(frozen=True)
class Circuit(Constraint):
    """Each node that an arc names has exactly one chosen arc in and one out. The chosen arcs other
    than loops form one cycle, or there are none."""

    arcs: Sequence[tuple[int, int, Fact]]
    """Tail, head, and the fact that chooses the arc."""


@dataclass(frozen=True)
class Function(Constraint):
    """Anything else on a few variables: `compute` gives the target from the terms' values, or None
    where they are not allowed."""

    name: str
    target: Term
    terms: Sequence[Term]
    compute: Callable[..., int | None]


@dataclass(frozen=True)
class IntegerProblem:
    """Counts the assignments of the counted variables that extend to a solution."""

    domains: Sequence[Domain]
    constraints: Sequence[Constraint]
    counted: frozenset[int]
    defined: frozenset[int] = frozenset()
    """Auxiliary variables that are functions of the other variables in every solution."""

    def __str__(self) -> str:
        return f"{len(self.domains)} integer variables in {len(self.constraints)} constraints"
