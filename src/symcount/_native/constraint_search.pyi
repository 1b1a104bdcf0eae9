from collections.abc import Sequence
from typing import TypeAlias

from symcount._native.compiled import Compiled
from symcount.structures.network import Network
from symcount.support.limits import Budget

_Strategy: TypeAlias = tuple[int, bool, Sequence[float]]

def forecasts(network: Network, effort: float, budget: Budget, /) -> list[tuple[_Strategy, float]]:
    """Strategies and their work, the most promising first, by about `effort` work of probes."""

def branches(
    network: Network, strategy: _Strategy, wanted: int, budget: Budget, /
) -> list[list[int]]:
    """About so many branches, largest first. Each solution lies in exactly one."""

def count(
    network: Network,
    strategy: _Strategy,
    branches: Sequence[Sequence[int]],
    tasks: int,
    thorough: bool,
    budget: Budget,
    /,
) -> int:
    """The count within the branches, which are first cut into about so many tasks.

    If `thorough`, it uses components, the cache and idle threads even where that does not pay.
    """

def record(
    network: Network, strategy: _Strategy, tasks: int, thorough: bool, budget: Budget, /
) -> tuple[Compiled, list[int]]:
    """Also the number of each of its choices among all: by variable, and then by value."""
