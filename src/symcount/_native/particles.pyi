import numpy as np
from numpy.typing import NDArray

from symcount.support.limits import Budget

MOST_ENTRIES: int

def matchings(
    width: int,
    starts: NDArray[np.int64],
    columns: NDArray[np.int64],
    passes: NDArray[np.float64],
    odds: NDArray[np.float64],
    gains: NDArray[np.float64],
    size: int,
    seeds: list[int],
    budget: Budget,
    /,
) -> list[float]:
    """For each seed, the logarithm to base 2 of an estimate. See `particles/matching.hpp`."""

def sparse_matchings(
    starts: NDArray[np.int64],
    partners: NDArray[np.int64],
    entries: NDArray[np.float64],
    size: int,
    seeds: list[int],
    budget: Budget,
    /,
) -> list[float]:
    """The same for `particles/sparse_matching.hpp`."""

def placings(
    starts: NDArray[np.int64],
    heads: NDArray[np.int64],
    tails: NDArray[np.float64],
    before: NDArray[np.float64],
    after: NDArray[np.float64],
    size: int,
    seeds: list[int],
    budget: Budget,
    /,
) -> list[float]:
    """The same for `particles/placing.hpp`."""
