"""A model as its author states it, piece by piece, before the arguments of a count apply."""

from array import array
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

from symcount.constraints.among import Among
from symcount.constraints.conditional import Conditional
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import BOOLEAN, ZERO, Domain
from symcount.constraints.store import Store
from symcount.constraints.terms import NEVER, Condition, Term
from symcount.model.problem import COUNTED, Clauses
from symcount.model.quantity import Quantity
from symcount.support.limits import step
from symcount.support.numbers import Number

MAX_VARIABLES = 100_000_000


@dataclass
class Draft:
    """What readers, builders and the bundled adapters fill in."""

    variables: int = 0
    """At least the highest variable that is used. Unused variables up to here count too."""
    clauses: Clauses = field(default_factory=lambda: array("i"))
    constraints: list[Constraint] = field(default_factory=list)
    factor: Number = 1
    """What a preprocessor has taken out of the count."""


@dataclass
class BooleanDraft(Draft):
    """Its users speak of variables by number, and of literals as in DIMACS."""

    shown: set[int] | None = None
    """The variables to count over, or None for all."""
    weights: dict[int, Number] = field(default_factory=dict)
    """By literal. A literal that is absent weighs 1."""
    task: str | None = None
    """The kind of count, in the competition's words, if the file states it."""
    products: dict[int, tuple[int, ...]] = field(default_factory=dict)
    """Variables that hold just if all these literals do. Constraints and the objective may use
    them. Their numbers are beyond any that a user can name, and a problem numbers them anew."""
    objective: Quantity | None = None

    def new_product(self, literals: Iterable[int]) -> int:
        variable = MAX_VARIABLES + 1 + len(self.products)
        self.products[variable] = tuple(literals)
        return variable


def _nothing(_: object) -> None:
    """Unlike a lambda, it lets a model be pickled."""


@dataclass
class IntegerDraft(Draft):
    """Its users speak of variables by name. One that has none goes by its index, from 0."""

    roles: bytearray = field(default_factory=lambda: bytearray(1))
    store: Store = field(default_factory=lambda: Store([ZERO]))
    """The domains as they are declared."""
    names: dict[Hashable, Term] = field(default_factory=dict)
    """Several may be views of one variable, and some may be constants."""
    absent: dict[int, int] = field(default_factory=dict)
    """For each optional variable, the value that stands for the user's None."""
    parts: dict[int, Hashable] = field(default_factory=dict)
    """Variables that solutions leave out, as they are encoded in the one of this name."""
    find: Callable[[Any], Term | None] = _nothing
    """The term for a toolchain's own variable or literal. It may explain a None by InputError."""
    express: Callable[[Any], Quantity | None] = _nothing
    """The quantity for a toolchain's own expression. It may add defined variables to the draft."""
    objective: Callable[[], Quantity] | None = None
    """As `express`, if the model has one. No count depends on it, so it is read on demand."""

    def new_variable(
        self, domain: Domain = BOOLEAN, role: int = COUNTED, name: Hashable = None
    ) -> Term:
        step()
        self.variables += 1
        self.roles.append(role)
        # The other builders need some bounds. With no values there is no solution, so any will do.
        self.store.domains.append(domain or ZERO)
        term = Term(self.variables)
        if not domain:
            self.add(Among.requiring(NEVER))
        if name is not None:
            self.names[name] = term
        return term

    def add(self, constraint: Constraint, only_if: Iterable[Condition] = ()) -> None:
        step()
        conditions = tuple(only_if)
        self.constraints.append(Conditional(conditions, constraint) if conditions else constraint)
