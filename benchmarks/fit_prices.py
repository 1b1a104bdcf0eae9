"""Fits the prices of `symcount.scheduling.prices` to this machine, and prints the table.

Each engine runs on a few instances, on one thread, and its processor time is measured. An estimate
is a sum of prices times steps, so nudging a price shows how much of the estimate is due to it. The
fit minimises the squared logarithms of estimate over time. A price that no instance depends on
stays as it is, and one that they hardly tell apart from others stays near its old value.
"""

import argparse
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from math import inf, log, sqrt
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from benchmarks import covers, graphs, matrices, orders
from symcount import LimitError
from symcount.engines import registry
from symcount.engines.cover.problem import CoverProblem
from symcount.engines.paths.problem import PathProblem
from symcount.engines.permanent.matrix import Matrix
from symcount.scheduling import prices
from symcount.structures import NumberedLabelling
from symcount.support.limits import Budget

_NUDGE = 1e-4
_INERTIA = 0.1
"""The weight of a price's old value in the fit, where a measurement weighs 1."""
_LONGEST_RUN = 20


class Case(NamedTuple):
    kind: str
    engine: str
    prefix: str
    """Of the prices that its estimate may depend on."""
    problems: Sequence[object]
    """The smallest first."""


class Measurement(NamedTuple):
    seconds: float
    estimate: float
    due: Mapping[str, float]
    """The seconds of the estimate that are due to each price."""

    def forecast(self, factors: Mapping[str, float]) -> float:
        return self.estimate + sum(part * (factors[name] - 1) for name, part in self.due.items())


def cases() -> Iterator[Case]:
    dense = [_matrix(matrices.unstructured(n)) for n in (18, 20, 22, 26, 28, 30)]
    heavy = [_matrix(matrices.unstructured(n), x) for n, x in ((24, 99), (22, 10**9), (14, 9**99))]
    sparse = [_matrix(matrices.flipped_rows(n, 0.0, 5.5)) for n in (36, 40, 44, 48)]
    similar = [_matrix(matrices.flipped_rows(n, 0.8, 3.4)) for n in (30, 40, 50)]
    yield Case("permanent", "glynn", "GLYNN", dense[3:] + heavy)
    yield Case("permanent", "ryser", "RYSER", dense[:3])
    yield Case("permanent", "frontier", "SWEEP", sparse)
    yield Case("permanent", "tensor-tree", "TENSOR", sparse)
    yield Case("permanent", "base-sparse", "BASE_SPARSE", similar)
    yield Case("densities", "glynn", "MINORS_GLYNN", dense[:3])
    yield Case("densities", "base-sparse", "MINORS_SPARSE", similar[:2])
    yield Case("exact-cover", "bitset", "BITSET", [_cover(covers.queens(n)) for n in (11, 12, 13)])
    posets = [_order(orders.sparse(n, 3)) for n in (44, 52, 60)]
    yield Case("labelling", "ideals", "IDEALS", posets)
    yield Case("labelling", "memo-ideals", "MEMO_IDEALS", posets)
    trees = [_order(orders.binary_tree(depth, root_first=True)) for depth in (7, 9, 10)]
    yield Case("labelling", "spanning-trees", "TREES", trees)
    grids = [_paths(graphs.grid(side)) for side in (10, 11, 12, 13, 14, 15)]
    limited = [_paths(graphs.grid(11), limit) for limit in (50, 100)]
    yield Case("paths", "path-frontier", "PATH_FRONTIER", grids[:3] + limited)
    yield Case("paths", "path-grid", "PATH_GRID", grids[3:])
    short = [_paths(graphs.random_graph(60, 0.1), limit) for limit in (14, 16, 18)]
    yield Case("paths", "path-halves", "PATH_HALVES", short)


def _matrix(rows: Sequence[Sequence[int]], scale: int = 1) -> Matrix:
    entries = [{j: scale * x + j % scale for j, x in enumerate(row) if x} for row in rows]
    return Matrix(entries, [0] * len(rows))


def _cover(options: covers.Options) -> CoverProblem:
    items = sorted({item for option in options for item in option}, key=lambda x: (x[0] == "_", x))
    numbered = [sorted(map(items.index, option)) for option in options]
    primary = sum(item[0] != "_" for item in items)
    return CoverProblem(primary, len(items), numbered, [1] * len(options))


def _order(poset: orders.Poset) -> NumberedLabelling:
    return NumberedLabelling(poset.size, poset.arcs, poset.size)


def _paths(graph: graphs.Graph, limit: int | None = None) -> PathProblem:
    ones = [1] * len(graph.edges)
    return PathProblem(*graph, ones, ones, ends=(0, graph.size - 1), max_length=limit)


def table() -> dict[str, float]:
    return {name: price for name, price in vars(prices).items() if name.isupper()}


def measure(case: Case, problem: object) -> Measurement | None:
    """None if the engine has no estimate for the problem, or meets a limit."""

    def estimate() -> float:
        return registry.named(case.kind, case.engine, problem, Budget()).expense

    job = registry.named(case.kind, case.engine, problem, Budget())
    if not job or job.expense == inf:
        return None
    due = {}
    for name, price in table().items():
        if name.startswith(case.prefix):
            with patch.object(prices, name, price * (1 + _NUDGE)):
                due[name] = max(0, estimate() - job.expense) / _NUDGE
    # A nudge may also tip a choice within the engine, and then it seems to explain too much.
    excess = max(1, sum(due.values()) / job.expense)
    start = time.process_time()
    with suppress(LimitError):
        job.run(Budget(timeout=_LONGEST_RUN))
        seconds = time.process_time() - start
        return Measurement(seconds, job.expense, {n: x / excess for n, x in due.items() if x})
    return None


def error(measurements: Sequence[Measurement], factors: Mapping[str, float]) -> float:
    return sum(log(each.forecast(factors) / each.seconds) ** 2 for each in measurements)


def fit(measurements: Sequence[Measurement]) -> dict[str, float]:
    """The factor for each price that was measured, by a pattern search."""
    factors = {name: 1.0 for each in measurements for name in each.due}

    def loss(factors: Mapping[str, float]) -> float:
        return error(measurements, factors) + _INERTIA * sum(log(x) ** 2 for x in factors.values())

    step = 2.0
    while step > 1.001:
        moves = [factors | {name: x * by} for name, x in factors.items() for by in (step, 1 / step)]
        best = min([factors, *moves], key=loss)
        factors, step = best, sqrt(step) if best is factors else step
    return factors


def rewritten(source: str, fitted: Mapping[str, float]) -> str:
    for name, price in fitted.items():
        source = re.sub(rf"(?m)^{name} = \S+", f"{name} = {price:.2g}", source)
    return source


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fit_prices", description=__doc__)
    parser.add_argument("engines", nargs="*", metavar="ENGINE", help="only these (default: all)")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--quick", action="store_true", help="one small instance for each engine")
    output.add_argument("--write", action="store_true", help="rewrite the imported prices.py")
    arguments = parser.parse_args(argv)
    known = list(cases())
    names = list(dict.fromkeys(case.engine for case in known))
    if unknown := [name for name in arguments.engines if name not in names]:
        parser.error(f"there is no case for {unknown[0]!r}; choose from {', '.join(names)}")
    measurements = [
        measurement
        for case in known
        if case.engine in (arguments.engines or names)
        for problem in case.problems[: 1 if arguments.quick else None]
        if (measurement := measure(case, problem))
    ]
    factors, old = fit(measurements), table()
    fitted = {name: old[name] * factor for name, factor in factors.items()}
    print("| price | now | fitted |\n|---|--:|--:|")
    for name, price in old.items():
        print(f"| {name} | {price:.2g} | {f'{fitted[name]:.2g}' if name in fitted else ''} |")
    print(
        f"\nOver {len(measurements)} runs, the sum of the squared logarithms of estimate over time "
        f"goes from {error(measurements, dict.fromkeys(factors, 1)):.2f} "
        f"to {error(measurements, factors):.2f}."
    )
    if arguments.write:
        path = Path(prices.__file__)
        path.write_text(rewritten(path.read_text(), fitted))


if __name__ == "__main__":
    main()
