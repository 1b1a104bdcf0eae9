from array import array
from typing import TypeAlias

from symcount.support.limits import Budget

Shape: TypeAlias = tuple[list[int], list[list[int]], bool, list[int] | None]
"""What a piece says of its variables 1, 2 and so on: the inputs that matter, a level of a decision
diagram for each, whether there is no solution, and the same as flat clauses if those are few."""
Use: TypeAlias = tuple[int, list[int], list[int], int]
"""A piece: the place of its shape, those of its clauses, its variables, and how many of those,
from the first, are inputs."""

def gadgets(
    clauses: array[int], is_input: array[int], projected: bool, patience: int, budget: Budget, /
) -> tuple[list[Shape], list[Use], list[Use]]:
    """First each gadget with all that has no other inputs, the largest first, and then alone.

    Gadgets are clauses that hang together through other variables than inputs. Unless those are
    `projected` away, a gadget is read only if they are functions of the inputs.
    Gadgets that cannot be read take about `patience` steps in all."""

def clusters(
    clauses: array[int], variables: int, budget: Budget, /
) -> tuple[list[Shape], list[Use]]:
    """For all clauses within a few variables, if several have just these. They may overlap."""
