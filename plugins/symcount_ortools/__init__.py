"""symcount for OR-Tools."""

from typing import TYPE_CHECKING

from symcount_ortools.hints import add_decision_strategy, add_hints

if TYPE_CHECKING:
    from symcount_ortools.search import CountingSearch

__all__ = ["CountingSearch", "add_decision_strategy", "add_hints"]


def __getattr__(name: str) -> object:
    """A count has no need of the CP solver, so that loads on first use."""
    if name == "CountingSearch":
        from symcount_ortools.search import CountingSearch

        return CountingSearch
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
