"""A Boolean function that is already a BDD."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from symcount.structures.relation import Function
from symcount.support.numbers import Number


@dataclass(frozen=True)
class Diagram:
    """Stands for the satisfying assignments to some names, which include the support."""

    function: Function
    names: Sequence[str]
    weights: Mapping[int, Mapping[int, Number]]
    """By the place of a name, from 1, and by its value. One that is absent weighs 1."""

    def __str__(self) -> str:
        return f"a BDD over {len(self.names)} variables"
