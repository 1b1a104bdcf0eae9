"""The way from a leaf of a plan to the estimators of its parts."""

from collections.abc import Iterator
from importlib import import_module

from symcount.constraints.store import Conflict
from symcount.engines.constraints.reductions.draft import TooLarge
from symcount.engines.estimates.estimator import Estimator
from symcount.model.problem import Problem
from symcount.plan.leaf import Leaf, Piece
from symcount.plan.node import Node
from symcount.plan.schedule import flatten
from symcount.rules.clauses import as_constraints
from symcount.rules.network.lowering import as_networks
from symcount.scheduling.options import Options
from symcount.structures import Cover, Matchings, NumberedLabelling, NumberedPaths
from symcount.structures.network import Network
from symcount.structures.weighted import Weighted, weights_of
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

Factors = Iterator[Number | Estimator]

_MODULES = {
    Cover: "covers",
    Matchings: "permanents",
    NumberedLabelling: "orders",
    Network: "networks",
    NumberedPaths: "paths",
}
"""Of `engines.estimates`. Each has `factors(subject, budget)`, whose product is the count."""


def factors_of(leaf: Leaf, options: Options, budget: Budget) -> Factors:
    """Their product is the count of its job. Raises a LimitError if no estimator can take it."""
    for piece in leaf.pieces(budget):
        yield from _of_piece(piece, options, budget)


def _of_piece(piece: Piece, options: Options, budget: Budget) -> Factors:
    if isinstance(piece, Number):
        yield piece
    elif isinstance(piece, Node):
        factor, leaves = flatten(piece)
        yield factor
        for leaf in leaves.elements():
            yield from factors_of(leaf, options, budget)
    elif _is_signed(piece):
        raise LimitError("negative weights can cancel, so they have no estimate, only a count")
    elif isinstance(piece, Problem):
        yield from _of_problem(piece, options, budget)
    elif name := _MODULES.get(type(piece)):
        yield from import_module(f"symcount.engines.estimates.{name}").factors(piece, budget)
    else:
        raise LimitError("no estimator takes this model")


def _of_problem(problem: Problem, options: Options, budget: Budget) -> Factors:
    try:
        factor, networks = as_networks(as_constraints(problem))
    except Conflict:
        factor, networks = 0, []
    except TooLarge:
        raise LimitError("the constraints are too large for a sweep") from None
    yield factor
    for network in networks:
        yield from _of_piece(network, options, budget)


def _is_signed(piece: Piece) -> bool:
    if isinstance(piece, Problem):
        return piece.signed
    if isinstance(piece, Network):
        return any(min(weights) < 0 for weights in piece.weights.values())
    spare = piece.spare if isinstance(piece, Cover) else ()
    return isinstance(piece, Weighted) and min([0, *weights_of(piece), *spare]) < 0
