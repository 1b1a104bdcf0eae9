"""Simpath: the reduced ZDD of all paths, built from the top down.

Idea: decide the edges one by one. The chosen edges form pieces of path, and all that matters for
the rest is the `mate` array: which vertices of the frontier are untouched, used up, or the two
ends of one piece. Choices with equal arrays share a node. We reduce the diagram from the bottom
up, and sum weights and lengths over it.

Cost: time and memory in proportion to the nodes before reduction, exponential in the frontier.
Source: Knuth, The Art of Computer Programming 7.1.4, as described by Saitoh, Kawahara, Yoshinaka,
Suzuki and Minato, "Path Enumeration Algorithms Using ZDD and Their Performance Evaluations".

>>> triangle = PathProblem(3, [(0, 1), (1, 2), (0, 2)], [1] * 3, [1] * 3, ends=(0, 2))
>>> tally = prepare(triangle, Budget()).run(Budget())
>>> tally.count, tally.details
(2, {'nodes': 3})
"""

from symcount._native.simpath import simpath
from symcount.engines.paths.edge_order import diagram_job
from symcount.engines.paths.problem import PathProblem
from symcount.scheduling.job import Job
from symcount.support.limits import Budget


def prepare(problem: PathProblem, budget: Budget) -> Job:
    return diagram_job("simpath", simpath, problem)
