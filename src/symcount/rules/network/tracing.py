"""Lowers a problem to networks from which the values of its variables can be read back.

A count may lose any variable that others determine. Here a traced variable goes only where it
becomes a function of one other variable, or the sum of its digits.
"""

from collections.abc import Set

from symcount.engines.constraints.reductions.numbering import traced_networks
from symcount.engines.constraints.reductions.rewrites import rewrite
from symcount.model.problem import Problem
from symcount.rules.clauses import as_constraints
from symcount.rules.network.lowering import lowered
from symcount.structures.network import Traced


def traced(problem: Problem, variables: Set[int] | None = None, digits: bool = False) -> Traced:
    """By default, for all counted variables. Raises a Conflict or TooLarge.

    Without `digits`, only a variable with more values than a network can have is in digits.
    """
    variables = set(problem.counted_variables()) if variables is None else variables
    rewrite(draft := lowered(as_constraints(problem), variables, digits))
    return traced_networks(draft)
