"""A Boolean function that is already a BDD."""

from dataclasses import dataclass

from symcount.structures.relation import Function


@dataclass(frozen=True)
class Diagram:
    """Stands for the satisfying assignments to so many variables, which include the support."""

    function: Function
    variables: int

    def __str__(self) -> str:
        return f"a BDD over {self.variables} variables"
