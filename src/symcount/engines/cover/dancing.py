"""Exact covers by dancing links: DLX, DXZ, DXD and DynDXD.

Idea: DLX branches on the item with the fewest options and visits every cover. DXZ remembers
each submatrix as a node of a ZDD. DXD also splits submatrices into components, which gives a
decision-ZDNNF, and builds them in parallel. DynDXD keeps the components in Euler-tour trees
instead of searching for them. The last three count on the diagram, and report its size.

Cost: DLX takes at least a step a cover; the others a few passes over each distinct submatrix.
Source: Knuth, "Dancing links"; Nishino, Yasuda, Minato and Nagata, "Dancing with decision
diagrams"; Fang, Luo, Li, Huang and Guan, "A parallel approach to counting exact covers based
on decomposability property".

>>> two_choices = CoverProblem(2, 2, [[0], [0], [1], [1]], weights=[1, 2, 3, 4])
>>> tally = prepare(two_choices, Budget(), "dxd").run(Budget())
>>> tally.count, tally.details
(21, {'nodes': 5})
"""

from array import array
from functools import partial
from itertools import accumulate, chain

from symcount._native import dancing
from symcount._native.compiled import Circuit
from symcount.engines.cover.problem import CoverProblem
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget


def prepare(problem: CoverProblem, budget: Budget, engine: str) -> Job:
    return Job(engine, partial(_count, engine, problem))


def circuit(problem: CoverProblem, budget: Budget) -> Circuit:
    """DXD's diagram, with the options for choices."""
    return dancing.circuit(*_matrix(problem), problem.weights, budget)


def _count(engine: str, problem: CoverProblem, budget: Budget) -> Tally:
    if engine == "dlx":
        return Tally(dancing.dlx(*_matrix(problem), problem.weights, budget))
    kernel = {"dxz": dancing.dxz, "dxd": dancing.dxd, "dyndxd": dancing.dyndxd}[engine]
    count, nodes = kernel(*_matrix(problem), problem.weights, budget)
    return Tally(count, {"nodes": nodes})


def _matrix(problem: CoverProblem) -> "tuple[int, int, array[int], array[int], array[int]]":
    starts = array("i", accumulate(map(len, problem.options), initial=0))
    items = array("i", chain.from_iterable(problem.options))
    cells = ((number, item) for number, option in enumerate(problem.options) for item in option)
    colours = array("i", (problem.colours.get(cell, 0) for cell in cells))
    return problem.primary, problem.items, starts, items, colours
