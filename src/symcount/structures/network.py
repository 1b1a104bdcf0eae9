"""A constraint network: numbered variables with numbered values, under four forms of constraint.

Every constraint of a model comes down to these forms, which are all that the kernels know.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from symcount.support.numbers import Number, several

LARGEST_SUM = 2**62
"""The absolute values of a sum's terms add up to less, so that kernels need no long numbers."""


class Sum(NamedTuple):
    """A sum of functions of single variables lies in one of some intervals."""

    scope: tuple[int, ...]
    """No variable twice."""
    terms: tuple[tuple[int, ...], ...]
    """For each variable of the scope, what each of its values adds."""
    allowed: tuple[tuple[int, int], ...]
    """Closed, rising, with gaps between them, and within the range of the sum."""


class Table(NamedTuple):
    """The values of the scope are one of the rows."""

    scope: tuple[int, ...]
    """No variable twice."""
    rows: Sequence[tuple[int, ...]]
    """No row twice. Tables that are alike often share this very object."""


class Group(NamedTuple):
    """At most one of some choices is made, or exactly one."""

    choices: tuple[tuple[int, int], ...]
    """Each a variable and a value, and none twice. A variable may have several."""
    exact: bool


class Test(NamedTuple):
    """That a variable has one of some values."""

    variable: int
    values: frozenset[int]


class Connected(NamedTuple):
    """The chosen edges join all chosen nodes, of which there may be none.

    Other constraints see to it that the ends of a chosen edge are chosen.
    """

    nodes: tuple[Test, ...]
    edges: tuple[tuple[int, int], ...]
    chosen: tuple[Test, ...]
    """For each edge."""


class Lanes(NamedTuple):
    """Interchangeable parts of a network: swapping any two maps it onto itself.

    The first three fields have an entry for each lane, in which like places have like roles.
    Constraints are numbered through the sums, the tables and the groups.
    """

    variables: Sequence[Sequence[int]]
    choices: Sequence[Sequence[tuple[int, int]]]
    """Of variables that stay, while their values are swapped."""
    constraints: Sequence[Sequence[int]]
    entangled: Sequence[int]
    """The other constraints whose states a swap may change."""
    pinned: Sequence[int] = ()
    """The lanes are alike only once these variables have their values."""


@dataclass(frozen=True)
class Network:
    """A sum, over the assignments of the counted variables that extend to a solution, of the
    product of their values' weights. Variables and values are numbers from 0."""

    sizes: Sequence[int]
    """The number of values of each variable: at least 1."""
    sums: Sequence[Sum] = ()
    tables: Sequence[Table] = ()
    groups: Sequence[Group] = ()
    graphs: Sequence[Connected] = ()
    weights: Mapping[int, Sequence[Number]] = field(default_factory=dict)
    """For some counted variables, by value."""
    auxiliary: frozenset[int] = frozenset()
    """The variables that are not counted."""
    derived: frozenset[int] = frozenset()
    """A hint: variables that are functions of the others, so that a search need not choose them."""
    values: Sequence[Sequence[int]] = ()
    """A hint, if not empty: by variable, what the model calls its values."""

    def __str__(self) -> str:
        constraints = len(self.sums) + len(self.tables) + len(self.groups) + len(self.graphs)
        return f"{several(constraints, 'constraint')} on {several(len(self.sizes), 'variable')}"


class View(NamedTuple):
    """A function of one variable of one network."""

    part: int
    variable: int
    values: Sequence[int]


class Traced(NamedTuple):
    """Independent networks whose solutions are those of a model, and weigh in proportion."""

    networks: Sequence[Network]
    views: Mapping[int, View]
    """By the model's variable, its value."""
    digits: Mapping[int, Sequence[View]]
    """The same for the wide variables, whose values are sums."""
