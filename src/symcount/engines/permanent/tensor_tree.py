"""Permanent of a sparse matrix, by joining tables along a tree over its entries.

Idea: a line is open at a subtree if it has entries inside and outside. The subtree's table holds
the weight of the matchings inside, for each way to cover its open lines. A matching covers as many
rows as columns, which leaves C(w, k) of the 2^w ways, so a table is a plain array without keys. A
join multiplies the larger table by a sparse matrix made of the smaller, in vector lanes.

A permanent is linear in each line, so dealing the entries of one line out to two matrices halves
the tables in which it is open. Such slices need less memory, and can go to any thread or machine.

Cost: O(entries * C(w, w/2)) cells with at most w lines open at once, for each 43 bits of the
permanent if the cells outgrow 50 bits.
Source: the contraction of tensor networks, as in Kourtis, Chamon, Mucciolo and Ruckenstein, "Fast
counting with tensor networks".

>>> ring = Matrix([{i: 1, (i + 1) % 5: 2} for i in range(5)], spare=[0] * 5)
>>> prepare(ring, Budget()).run(Budget()).count
33
"""

from dataclasses import dataclass
from functools import cache, partial
from math import inf

from symcount._native import tensor_tree as kernel
from symcount.engines.permanent import frontier
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.modular import coprime_moduli, permanent_bits, reconstruct
from symcount.engines.permanent.trees import Shape, Tree, TreeSearch, sliced
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces, run_tasks, speedup
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

NAME = "tensor-tree"

_FIRST_EFFORT = 0.05
"""Seconds of search for a tree, before it is known that the engine will run."""
_AMPLE_SEARCH, _LONG_SEARCH_SHARE = 6.0, 0.12
_SLICING_SHARE = 0.005
_HOPELESS_SECONDS = 1e12
_LONGEST_TASK = 200.0
_SHORTEST_SLICE = 0.05
_SLICES_A_THREAD = 6
_BYTES_A_CELL = 32
"""Of the largest table: a thread has about three such at once, and a fourth to lengthen one."""
_FEWEST_CELLS = 2**10
_SHORT_BITS, _LONG_BITS = 110, 150
"""Up to these bounds on the permanent, its cells are likely to fit 31 bits, and 50."""


@dataclass(frozen=True)
class _Network:
    shape: Shape
    weights: list[int]
    bits: int
    """A bound on the permanent, which also holds for every slice."""
    path: str | None

    @property
    def moduli(self) -> list[int]:
        return coprime_moduli(self.bits, below=kernel.MAX_MODULUS)

    def seconds(self, tree: Tree) -> float:
        once = tree.seconds + prices.TENSOR_JOIN * len(self.weights)
        if self.bits <= _LONG_BITS:
            return once if self.bits <= _SHORT_BITS else 1.5 * once
        return 2 * once * (1 + self.bits // kernel.MAX_MODULUS.bit_length())


def prepare(matrix: Matrix, budget: Budget, *, path: str | None = None) -> Job:
    """`path` forces an instruction set: "avx512", "avx2" or "portable"."""

    def refuse(budget: Budget) -> Tally:
        raise LimitError(
            f"{matrix.width} columns are beyond the limit of {kernel.MAX_ROWS} for {NAME}"
        )

    if matrix.width > kernel.MAX_ROWS:
        return Job(NAME, refuse, inf)
    square, excess = matrix.squared()
    rows = [{j: entry for j, entry in enumerate(row) if entry} for row in square]
    if not all(rows) or not rows:
        return Job(NAME, lambda _: Tally(int(not rows)), 0)

    @cache
    def parts() -> tuple[_Network, TreeSearch]:
        shape = Shape(len(rows), [(i, len(rows) + j) for i, row in enumerate(rows) for j in row])
        weights = [entry for row in rows for entry in row.values()]
        return _Network(shape, weights, permanent_bits(square), path), TreeSearch(shape)

    def run(budget: Budget) -> Tally:
        network, search = parts()
        search.improve(budget, _AMPLE_SEARCH)
        cost = network.seconds(search.best)
        search.improve(budget, _LONG_SEARCH_SHARE * cost / speedup(cost, budget))
        count, slices = _permanent(network, search.best, budget)
        return Tally(count // excess, {"cells": round(search.best.cells), "slices": slices})

    if frontier.too_dense(rows, matrix.width):
        return Job(NAME, run, inf)
    network, search = parts()
    search.improve(budget, min(frontier.effort(matrix), _FIRST_EFFORT))
    cost = network.seconds(search.best)
    return Job(NAME, run, cost if cost < _HOPELESS_SECONDS else inf, speedup=speedup(cost, budget))


def _permanent(network: _Network, tree: Tree, budget: Budget) -> tuple[int, int]:
    """The permanent and the number of slices. A long job is cut into tasks, and each on its own."""
    cost = network.seconds(tree)
    longest = min(_LONGEST_TASK, tree.seconds / pieces(cost, budget))
    share = _SLICING_SHARE / speedup(cost, budget)
    trees = sliced(network.shape, tree, longest, inf, share, budget)
    results = run_tasks([partial(_task, network, tree) for tree in trees], cost, budget)
    return sum(count for count, _ in results), sum(slices for _, slices in results)


def _task(network: _Network, tree: Tree, budget: Budget) -> tuple[int, int]:
    cells = min(0.9 * kernel.MAX_CELLS, budget.memory / budget.threads / _BYTES_A_CELL)
    longest = max(_SHORTEST_SLICE, tree.seconds / (_SLICES_A_THREAD * budget.threads))
    trees = sliced(network.shape, tree, longest, max(cells, _FEWEST_CELLS), _SLICING_SHARE, budget)
    first, *others = moduli = network.moduli
    values = _values(network, trees, first, budget)
    inexact = [tree for tree, (_, exact) in zip(trees, values, strict=True) if not exact]
    count = sum(value for value, exact in values if exact)
    if inexact:
        passes = run_tasks([partial(_values, network, inexact, m) for m in others], 0, budget)
        residues = [[value for value, exact in values if not exact]]
        residues += [[value for value, _ in values] for values in passes]
        count += reconstruct(map(sum, residues), moduli)
    return count, len(trees)


def _values(
    network: _Network, trees: list[Tree], modulus: int, budget: Budget
) -> list[tuple[int, bool]]:
    """For each tree, its permanent if that is exact, and otherwise a congruent number."""
    whole = max(map(abs, network.weights)) <= kernel.MAX_ENTRY
    weights = network.weights if whole else [weight % modulus for weight in network.weights]
    path = network.path or kernel.vector_paths()[0]
    values = kernel.permanents(
        network.shape, [tree.postfix for tree in trees], weights, modulus, path, budget
    )
    return [(value, exact and whole) for value, exact in values]
