"""Mate-ZDD: the ZDD of all paths, built from the bottom up by algebra on families of sets.

Idea: a variable t(u, w) says that a piece of path runs from u to w. Start from the product of all
t(v, v). For an edge e = {u, v} and all w and x, add (F / t(u, w) / t(v, x)) e t(x, w) to F. After
a vertex's last edge, drop the sets in which it is a loose end. The paths are F / t(source, target).
The algebra is our own, since `dd` offers ZDDs only as Boolean functions, without these operations.

Cost: O(w^2) diagram operations an edge, with w vertices on the frontier.
Source: Saitoh, Kawahara, Yoshinaka, Suzuki and Minato, "Path Enumeration Algorithms Using ZDD and
Their Performance Evaluations", section 3.2.

>>> triangle = PathProblem(3, [(0, 1), (1, 2), (0, 2)], [1] * 3, [1] * 3, ends=(0, 2))
>>> prepare(triangle, Budget()).run(Budget()).count
2
"""

from symcount._native.simpath import mate_zdd
from symcount.engines.paths.edge_order import diagram_job
from symcount.engines.paths.problem import PathProblem
from symcount.scheduling.job import Job
from symcount.support.limits import Budget


def prepare(problem: PathProblem, budget: Budget) -> Job:
    return diagram_job("mate-zdd", mate_zdd, problem)
