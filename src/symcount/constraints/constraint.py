"""What every constraint has. A new one is a frozen dataclass in a file of its own.

It must say what it means (`holds`) and write itself as clauses (`encode`). The other methods only
let rules conclude more, and their defaults conclude nothing.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

from symcount.constraints.domain import Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Condition, Term, Values

Views = Callable[[int], Term | None]
"""What stands for a variable, or None if it stays."""
Formula = Callable[[Values], int]

_REFERENCES = Term, Condition


@dataclass(frozen=True)
class Constraint(ABC):
    references: ClassVar[tuple[str, ...]]
    """The fields that hold Terms, Conditions or Constraints, singly or in tuples."""
    noun: ClassVar[str]
    """What messages call it."""

    @abstractmethod
    def holds(self, values: Values) -> bool: ...

    @abstractmethod
    def encode(self, encoder: Encoder) -> None:
        """Any Boolean variable that it adds is a function of the constraint's own."""

    def simplified(self, store: Store) -> "Constraint | bool":
        """Within the store's domains this means the same; True and False stand for themselves."""
        return self if self.variables else self.holds({0: 0})

    def propagate(self, store: Store) -> None:  # noqa: B027
        """Narrows domains or eliminates variables, where that makes the constraint simpler."""

    def tighten(self, store: Store) -> None:  # noqa: B027
        """Narrows bounds. The constraint still has to hold afterwards."""

    def determines(self, unknown: Set[int], store: Store) -> Iterable[int]:
        """Which of these variables have at most one value, once its others have theirs."""
        return ()

    def formula(self, variable: int, store: Store) -> Formula | None:
        """How to compute a variable, if any values of the others leave it exactly one."""
        return None

    def is_groups(self, store: Store) -> bool:
        """Whether it only says that of certain choices at most one, or exactly one, is made."""
        return False

    @cached_property
    def occurrences(self) -> list[int]:
        """Its variables, each as often as it is referred to."""
        found: list[int] = []
        for name in self.references:
            _collect(getattr(self, name), found)
        return found

    @cached_property
    def variables(self) -> list[int]:
        return [variable for variable in dict.fromkeys(self.occurrences) if variable]

    def through(self, views: Views) -> Self:
        """With views in place of some variables."""
        names: tuple[str, ...] = self.__match_args__
        fields = [getattr(self, name) for name in names]
        for name in self.references:
            place = names.index(name)
            fields[place] = _through(fields[place], views)
        return type(self)(*fields)


@dataclass(frozen=True)
class Negatable(Constraint):
    @abstractmethod
    def negated(self) -> "Negatable": ...


@dataclass(frozen=True)
class Functional(Constraint):
    """The target is a function of the other references, where that has a value."""

    target: Term

    @abstractmethod
    def value(self, values: Values) -> int | None: ...

    @abstractmethod
    def reach(self, store: Store) -> Domain:
        """At least the values that the function can have."""

    def with_target(self, target: Term) -> Self:
        return replace(self, target=target)

    def is_total(self, store: Store) -> bool:
        """Whether the function is sure to have a value."""
        return True

    def holds(self, values: Values) -> bool:
        return self.value(values) == self.target.value(values)

    def propagate(self, store: Store) -> None:
        if self.variables == [self.target.variable] and self._computes(self.target.variable):
            value = self.value({0: 0})
            store.require(self.target.within(Domain.of([] if value is None else [value])))

    def tighten(self, store: Store) -> None:
        store.require(self.target.within(self.reach(store)))

    def determines(self, unknown: Set[int], store: Store) -> Iterable[int]:
        return unknown if len(unknown) == 1 and self._computes(min(unknown)) else ()

    def formula(self, variable: int, store: Store) -> Formula | None:
        _, scale, offset = self.target
        if not self._computes(variable) or abs(scale) != 1 or not self.is_total(store):
            return None
        if not self.reach(store).preimage(scale, offset) <= store.domains[variable]:
            return None
        return lambda values: ((self.value(values) or 0) - offset) * scale

    def _computes(self, variable: int) -> bool:
        return variable == self.target.variable and self.occurrences.count(variable) == 1


def _collect(field: Any, found: list[int]) -> None:
    if isinstance(field, _REFERENCES):
        found.append(field.variable)
    elif isinstance(field, tuple):
        for part in field:
            _collect(part, found)
    else:
        found += field.occurrences


def _through(field: Any, views: Views) -> Any:
    if isinstance(field, _REFERENCES):
        return field.through(view) if (view := views(field.variable)) else field
    if isinstance(field, Constraint):
        return field.through(views)
    return tuple([_through(part, views) for part in field])
