"""A problem as its author stated it, before the arguments of a count apply."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field

from symcount.model.model import Clauses
from symcount.numbers import Number

MAX_VARIABLES = 100_000_000


@dataclass
class Formula:
    """What readers and adapters fill in. Literals are signed variable numbers, as in DIMACS."""

    variables: int = 0
    """At least the highest variable that is used. Unused variables up to here count too."""
    clauses: Clauses = field(default_factory=lambda: array("i"))
    at_most: list[tuple[Sequence[int], int]] = field(default_factory=list)
    """Literals, of which at most so many are true."""
    xors: list[Sequence[int]] = field(default_factory=list)
    """Literals, of which an odd number are true."""
    shown: set[int] | None = None
    """The variables to count over, or None for all."""
    weights: dict[int, Number] = field(default_factory=dict)
    """By literal. A literal that is absent weighs 1."""
    factor: Number = 1
    """What a preprocessor has taken out of the count."""
    task: str | None = None
    """The kind of count, in the competition's words, if the file states it."""
