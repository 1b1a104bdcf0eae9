"""A Dask cluster as the `Cluster` of a Budget. Only this package imports `distributed`."""

from typing import Any

from symcount.support.errors import InputError
from symcount.support.limits import Budget, Cluster


def connect(where: Any, memory: int | None, budget: Budget) -> Cluster:
    """`where` is a scheduler's address or a Client. `memory` bounds each task, if it is given."""
    try:
        from symcount.scheduling.cluster.dask_cluster import DaskCluster
    except ImportError as error:
        raise InputError(f"a cluster needs Dask ({error}): pip install distributed") from None
    return DaskCluster(where, memory, budget)
