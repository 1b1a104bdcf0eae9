from symcount.support.limits import Budget

_Outline = tuple[int, int, list[list[int]], list[int]]

def estimate(outline: _Outline, sample_size: int, budget: Budget, /) -> tuple[float, float]:
    """About how many states and moves the sweep has."""

def estimate_connected(
    outline: _Outline, sample_size: int, budget: Budget, /
) -> tuple[float, float]:
    """About how many look-ups and products the search over components makes."""

def count(outline: _Outline, branches: int, budget: Budget, /) -> tuple[int, int, int]:
    """The count, the states of the largest layer, and the states of all layers."""
