"""The way from a leaf of a plan to the estimators of its parts."""

from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING

from symcount.constraints.store import Conflict
from symcount.engines import registry
from symcount.engines.cnf import in_process
from symcount.engines.constraints.reductions.draft import TooLarge
from symcount.engines.estimates.estimator import Estimator
from symcount.model.problem import Problem
from symcount.plan.leaf import Leaf, Piece
from symcount.plan.node import Node
from symcount.plan.schedule import flatten
from symcount.rules.clauses import as_constraints
from symcount.rules.encoding import as_clauses
from symcount.rules.network.lowering import as_networks
from symcount.scheduling.options import Options
from symcount.structures import Cover, Diagram, Matchings, NumberedLabelling, NumberedPaths
from symcount.structures.network import Network
from symcount.structures.weighted import Weighted, weights_of
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

if TYPE_CHECKING:
    from symcount.engines.estimates.hashing import Hashing

Factors = Iterator[Number | Estimator]

_MODULES = {
    Cover: "covers",
    Matchings: "permanents",
    NumberedLabelling: "orders",
    Network: "networks",
    NumberedPaths: "paths",
}
"""Of `engines.estimates`. Each has `factors(subject, budget)`, whose product is the count."""
_MOST_TO_LOWER = 20_000
"""Literals. Longer formulas are not made networks merely for their bounds."""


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
    elif isinstance(piece, Diagram):  # It is counted in one pass.
        yield registry.prepare(piece, None, budget).run(budget).count
    elif is_signed(piece):
        raise LimitError("negative weights can cancel, so they have no estimate, only a count")
    elif isinstance(piece, Problem):
        yield from _of_problem(piece, options, budget)
    elif name := _MODULES.get(type(piece)):
        yield from import_module(f"symcount.engines.estimates.{name}").factors(piece, budget)
    else:
        raise LimitError("no estimator takes this model")


def _of_problem(problem: Problem, options: Options, budget: Budget) -> Factors:
    """By ApproxMC if it can take the problem, and else by sweeps."""
    if problem.is_cnf and (tally := in_process.count_if_easy(problem, budget)):
        yield tally.count
        return
    try:
        hashing = _hashing(problem, options)
    except LimitError as obstacle:
        budget.tick()
        factor, networks = _lowered(problem)
        if any(network.auxiliary for network in networks):
            raise LimitError(
                f"an estimate under a projection needs ApproxMC, but {obstacle}"
            ) from None
        for piece in (factor, *networks):
            yield from _of_piece(piece, options, budget)
        return
    if hashing.factor and len(problem.clauses) <= _MOST_TO_LOWER:
        with suppress(LimitError):
            hashing.bound_by(*_lowered(problem), budget)
    yield from (hashing.factor, hashing)


def _hashing(problem: Problem, options: Options) -> "Hashing":
    from symcount.engines.estimates.hashing import Hashing

    if options.fallback == "none":
        raise LimitError("the fallback is off")
    return Hashing(problem if problem.is_cnf else as_clauses(problem)[0])


def _lowered(problem: Problem) -> tuple[Number, list[Network]]:
    try:
        return as_networks(as_constraints(problem))
    except Conflict:
        return 0, []
    except TooLarge:
        raise LimitError("the constraints are too large for a sweep") from None


def is_signed(piece: Piece) -> bool:
    if isinstance(piece, Problem):
        return piece.signed
    if isinstance(piece, Network):
        return any(min(weights) < 0 for weights in piece.weights.values())
    spare = piece.spare if isinstance(piece, Cover) else ()
    return isinstance(piece, Weighted) and min([0, *weights_of(piece), *spare]) < 0
