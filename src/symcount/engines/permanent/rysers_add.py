"""Permanent by Ryser's formula on algebraic decision diagrams (RysersADD).

Idea: give each column a Boolean variable. The permanent is (-1)^n times the sum, over all
assignments, of their parity times the product of the row sums. As a diagram, that product stays
small when rows are similar. For sparse matrices, multiply the rows in cluster by cluster, and sum
out each variable once no later row has it: early abstraction. Clusters come from a rank order of
the columns. Bucket elimination ranks a row by its first column, Bouquet's method by its last. The
monolithic form has a single cluster.

Cost: about 2n passes over the diagram, which has O(2^w) nodes with w columns open at once.
Source: Chakraborty, Shrotri and Vardi, "On Symbolic Approaches for Computing the Matrix
Permanent", Algorithm 1. The algorithm takes the order of the diagram's variables as an input. The
authors use the order of the columns, as do the engines whose names end in "-columns". The others
derive one from the matrix.

>>> matrix = Matrix([{0: 1, 1: 2}, {0: 3, 1: -4}], spare=[1, 1])
>>> prepare(matrix, Budget(), "rysers-add").run(Budget()).count
2
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import cycle
from math import factorial
from operator import attrgetter
from random import Random
from typing import NamedTuple, TypeVar

from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.rank_orders import Search, lexm, lexp, mcs, primal_graph
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

Row = dict[int, int]
ClusterRank = Callable[[Iterable[int]], int]
T = TypeVar("T")

_ORDERS: dict[str, Search] = {"mcs": mcs, "lexp": lexp, "lexm": lexm}
_CLUSTER_RANKS: dict[str, ClusterRank] = {"bucket": min, "bouquet": max}
_MONOLITHIC = "monolithic"
_EARLY = [f"{method}-{order}" for method in _CLUSTER_RANKS for order in _ORDERS]

# A plan for n columns takes about n^2 steps.
_WORK_PER_PLANNING_STEP = 8
_MOST_PLANNING_STEPS = 4_000_000


class _Cluster(NamedTuple):
    rows: list[Row]
    finished: list[int]
    """The columns that no later cluster has."""


class _Plan(NamedTuple):
    configuration: str
    clusters: list[_Cluster]
    work: int


def prepare(matrix: Matrix, budget: Budget, engine: str) -> Job:
    name = engine.removesuffix("-columns")
    configurations = _EARLY if name == "rysers-add" else [name.removeprefix("rysers-add-")]
    return Job(engine, partial(_count, matrix, configurations, name != engine))


def _count(
    matrix: Matrix, configurations: Sequence[str], by_columns: bool, budget: Budget
) -> Tally:
    from symcount._native import add

    missing = matrix.width - matrix.height
    rows = matrix.rows + [{j: entry for j, entry in enumerate(matrix.spare) if entry}] * missing
    if by_columns:
        configuration, clusters, _ = next(_plans(rows, configurations, budget))
        level = {j: j for j in range(len(rows))}
    else:
        configuration, clusters, _ = _best_plan(rows, configurations, budget)
        level = {j: i for i, j in enumerate(_diagram_order(clusters, budget))}
    steps = [
        (
            [sorted((level[j], entry) for j, entry in row.items()) for row in cluster.rows],
            # Summing out the lowest variable never makes a diagram larger.
            sorted((level[j] for j in cluster.finished), reverse=True),
        )
        for cluster in _ticking(clusters, budget)
    ]
    total, nodes, leaves = add.alternating_sum(steps, budget)
    return Tally(
        (-total if len(rows) % 2 else total) // factorial(missing),
        {"configuration": configuration, "clusters": len(steps), "nodes": nodes, "leaves": leaves},
    )


def _best_plan(rows: list[Row], configurations: Sequence[str], budget: Budget) -> _Plan:
    """The plan that keeps the fewest columns open.

    In a sparse matrix, the way an order breaks ties can change the work tenfold. So try renamed
    and transposed copies too, for as long as that is cheap beside the count itself.
    """
    best = min(_plans(rows, configurations, budget), key=attrgetter("work"))
    if best.configuration == _MONOLITHIC or _usual_row(rows):
        return best
    for attempt, copy in enumerate(_shuffled_copies(rows), 1):
        spent = attempt * len(configurations) * len(rows) ** 2
        if spent >= min(best.work // _WORK_PER_PLANNING_STEP, _MOST_PLANNING_STEPS):
            break
        best = min(best, *_plans(copy, configurations, budget), key=attrgetter("work"))
    return best


def _shuffled_copies(rows: list[Row]) -> Iterator[list[Row]]:
    """Matrices with the same permanent, without end."""
    transposed: list[Row] = [{} for _ in rows]
    for i, row in enumerate(rows):
        for j, entry in row.items():
            transposed[j][i] = entry
    random = Random(0)
    for source in cycle([transposed, rows]):
        name = random.sample(range(len(rows)), len(rows))
        yield [{name[j]: entry for j, entry in row.items()} for row in source]


def _plans(rows: list[Row], configurations: Sequence[str], budget: Budget) -> Iterator[_Plan]:
    graph = primal_graph(len(rows), _ticking(rows, budget))

    @cache
    def ranks(order: str) -> dict[int, int]:
        return {j: i for i, j in enumerate(_ticking(_ORDERS[order](graph), budget))}

    for configuration in configurations:
        if configuration == _MONOLITHIC:
            clusters = _schedule([rows])
        else:
            method, order = configuration.split("-")
            clusters = _schedule(_grouped(rows, _CLUSTER_RANKS[method], ranks(order)))
        yield _Plan(configuration, clusters, _open_assignments(clusters))


def _grouped(rows: list[Row], cluster_rank: ClusterRank, rank: dict[int, int]) -> list[list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[cluster_rank(rank[j] for j in row) if row else -1].append(row)
    return [groups[i] for i in sorted(groups)]


def _schedule(groups: list[list[Row]]) -> list[_Cluster]:
    clusters = [_Cluster(rows, []) for rows in groups]
    last = {j: cluster for cluster in clusters for row in cluster.rows for j in row}
    for j in range(sum(map(len, groups))):
        last.get(j, clusters[0]).finished.append(j)
    return clusters


def _open_assignments(clusters: list[_Cluster]) -> int:
    """Bounds the work: the assignments to the open columns, summed over all rows."""
    total = 0
    open_columns: set[int] = set()
    for cluster in clusters:
        for row in cluster.rows:
            open_columns.update(row)
            total += 1 << len(open_columns)
        open_columns.difference_update(cluster.finished)
    return total


def _usual_row(rows: list[Row]) -> Row:
    """The entries that most rows share. A sparse matrix has none."""
    tallies = Counter(item for row in rows for item in row.items())
    return {j: entry for (j, entry), count in tallies.items() if 2 * count > len(rows)}


def _diagram_order(clusters: list[_Cluster], budget: Budget) -> list[int]:
    """The columns, from the root down.

    Where rows are similar, columns go together if one row departs from the usual entry in both.
    In a sparse matrix, the columns that finish first go at the bottom.
    """
    rows = [row for cluster in clusters for row in cluster.rows]
    usual = _usual_row(rows)
    if not usual:
        return [j for cluster in reversed(clusters) for j in cluster.finished]
    departures = [{j for j, _ in row.items() ^ usual.items()} for row in _ticking(rows, budget)]
    graph = primal_graph(len(rows), _ticking(departures, budget))
    irregular = set().union(*departures)
    return sorted(_ticking(mcs(graph), budget), key=irregular.__contains__)


def _ticking(items: Iterable[T], budget: Budget) -> Iterator[T]:
    for item in items:
        budget.tick()
        yield item
