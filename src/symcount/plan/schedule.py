"""A plan tree as the jobs that give its count: a factor, and leaves to run cheapest first."""

import time
import warnings
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from symcount.plan.leaf import Leaf
from symcount.plan.node import Node
from symcount.plan.result import Part, Result
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, digits, lowest, product, several

_LONGEST_FACTOR = 10**40
"""A larger one is not told."""
_ROUNDED = (
    "the weighted count is rounded, as no exact count came in time; "
    "the fallback 'exact' waits for one"
)


class Outcome(NamedTuple):
    result: Result
    by_length: dict[int, Number]
    """For paths and cycles that ask for it: the counts other than 0, by the number of edges."""


def flatten(root: Node) -> tuple[Number, Counter[Leaf]]:
    """The count is the factor times the jobs' counts, each as often as its leaf occurs."""
    factors, leaves = [], Counter[Leaf]()
    waiting = [(root, 1)]
    for node, copies in metered(waiting):
        if not node.factor:
            return 0, Counter()
        if node.factor != 1:
            factors.append(node.factor**copies)
        if isinstance(node, Leaf) and (node.job or node.clauses):
            leaves[node] += copies
        waiting += [(child, copies * times) for child, times in Counter(node.children).items()]
    return product(factors), leaves


class Schedule:
    def __init__(self, factor: Number, copies: Mapping[Leaf, int], threads: int) -> None:
        self.factor, self.copies, self.threads = factor, copies, threads
        # Cheap leaves go first, as a count of 0 spares the others.
        self.leaves = sorted(copies if factor else (), key=self._rank)
        self.counts: dict[Leaf, Number] = {}
        """Those of the jobs that have finished."""

    def _rank(self, leaf: Leaf) -> tuple[bool, float]:
        seconds = leaf.job.seconds(self.threads) if leaf.job else None
        return leaf.obstacle(self.threads) is not None, 1 if seconds is None else seconds

    def run(self, budget: Budget) -> Outcome:
        counts, parts, exact = [self.factor], [], True
        by_length: dict[int, Number] = {}
        for leaf in self.leaves:
            if (obstacle := leaf.obstacle(self.threads)) or leaf.job is None:
                raise LimitError(obstacle)
            start, copies = time.monotonic(), self.copies[leaf]
            tally = leaf.job.run(budget)
            engine, leaf.took = tally.engine or leaf.job.engine, time.monotonic() - start
            details = {**tally.details, **({"copies": copies} if copies > 1 else {})}
            structure, description = tally.about or (leaf.structure, leaf.description)
            parts.append(Part(structure, engine, description, leaf.took, details))
            counts.append(tally.count**copies if copies > 1 else tally.count)
            if tally.exact:
                self.counts[leaf] = tally.count
            # Only a graph that is given directly asks for lengths, and it is the only leaf.
            by_length = {length: lowest(n) for length, n in enumerate(tally.by_length) if n}
            exact = exact and tally.exact
            if not tally.count:
                break
        if budget.exact and not exact:
            warnings.warn(_ROUNDED, RuntimeWarning, stacklevel=3)
        return Outcome(Result(product(counts), exact, tuple(parts), budget.elapsed()), by_length)

    def heading(self, leaf: Leaf) -> str:
        copies = f", {self.copies[leaf]} times" * (self.copies[leaf] > 1)
        return f"{leaf.structure}: {leaf.description}{copies}"

    def overview(self, most: int) -> tuple[list[Leaf], list[str]]:
        """For a person to read: so many of the costliest leaves, and lines on all the rest."""
        rest = []
        if (hidden := len(self.leaves) - most) > 0:
            rest.append(f"and {several(hidden, 'cheaper part')}")
        if not self.leaves:
            rest.append("simplification settles the count; no engine is needed")
        elif self.factor != 1 and _is_short(self.factor):
            factor = digits(self.factor)
            rest.append(f"times {factor}, from the encoding and from free or fixed variables")
        return self.leaves[::-1][:most], rest


def _is_short(factor: Number) -> bool:
    return max(abs(factor.numerator), factor.denominator) < _LONGEST_FACTOR
