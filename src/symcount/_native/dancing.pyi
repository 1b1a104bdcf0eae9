from array import array
from collections.abc import Sequence

from symcount._native.compiled import Circuit
from symcount.support.limits import Budget

def dlx(
    primary: int,
    items: int,
    starts: array[int],
    cell_items: array[int],
    cell_colours: array[int],
    weights: Sequence[int],
    budget: Budget,
    /,
) -> int: ...
def dxz(
    primary: int,
    items: int,
    starts: array[int],
    cell_items: array[int],
    cell_colours: array[int],
    weights: Sequence[int],
    budget: Budget,
    /,
) -> tuple[int, int]: ...
def dxd(
    primary: int,
    items: int,
    starts: array[int],
    cell_items: array[int],
    cell_colours: array[int],
    weights: Sequence[int],
    budget: Budget,
    /,
) -> tuple[int, int]: ...
def dyndxd(
    primary: int,
    items: int,
    starts: array[int],
    cell_items: array[int],
    cell_colours: array[int],
    weights: Sequence[int],
    budget: Budget,
    /,
) -> tuple[int, int]: ...
def circuit(
    primary: int,
    items: int,
    starts: array[int],
    cell_items: array[int],
    cell_colours: array[int],
    weights: Sequence[int],
    budget: Budget,
    /,
) -> Circuit:
    """DXD's diagram. Its choices are the options."""
