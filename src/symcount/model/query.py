"""The arguments of a count, and the statement that they make of a model."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from symcount.support.errors import InputError


@dataclass(frozen=True)
class Query:
    over: Iterable[Any] | None = None
    weights: Mapping[Any, Any] | None = None
    assumptions: Iterable[Any] = ()
    nvars: int | None = None
    for_solutions: bool = False
    """Whether solutions or marginals will be asked for, so that no variable may be left out."""

    def reject(self, kind: str) -> None:
        """For a model that takes none of these arguments."""
        given = [name for name in ("over", "weights", "nvars") if getattr(self, name) is not None]
        assumed = not isinstance(self.assumptions, Iterable) or bool(list(self.assumptions))
        for name in given + ["assumptions"] * assumed:
            raise InputError(f"{name} does not apply to {kind}")
