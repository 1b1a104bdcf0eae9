import numpy as np
from numpy.typing import NDArray

from symcount.support.limits import Budget

CHUNK: int
MOST_TICKETS: int
DIGITS: int

def run(
    tickets: NDArray[np.uint32],
    gains: NDArray[np.float64],
    leftovers: NDArray[np.float64],
    error: float,
    trials: int,
    seed: int,
    budget: Budget,
    /,
) -> list[tuple[list[int], int, bool]]:
    """The trials that may be accepted; `rejection/trials.hpp` explains the arguments.

    Each has its columns, the first bits of its uniform number, and whether it is surely accepted.
    """
