"""The labellings of an order, by way of its modules.

With all labels allowed, a labelling is a linear extension on some set of labels. Otherwise the
modules whose elements allow the same labels become chains, and a sweep labels what is left.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from random import Random

from symcount.engines.labelling import answers, modules
from symcount.engines.labelling.hasse import ascending, neighbours, topological
from symcount.engines.labelling.modules import Module, Row, Table
from symcount.engines.labelling.reductions import decompose
from symcount.engines.solved import Recount, Solved
from symcount.plan.spaces.labellings import LabellingSpace
from symcount.plan.spaces.space import Solution
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, common_denominator


class ModularSpace(LabellingSpace):
    def __init__(self, order: NumberedLabelling, seconds: float) -> None:
        super().__init__(order, seconds)
        self._elements = topological(*neighbours(order.size, order.arcs))
        """By the number that they have in the modules."""
        self._root: Module | None = None
        self._skeleton: LabellingSpace | None = None
        """For the root, if it has allowed labels."""
        self._rows: dict[int, tuple[Row, int]] = {}
        """By element, the weights of its labels and their sum."""

    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        """An element that is held to a label would keep the fastest engines from counting."""
        if len(literals) == 1 and self._order.allowed is None and self.total(budget):
            (literal,), rest = literals, self._rest(literals)
            if rest and rest[0].allowed:
                share = self.shares([abs(literal)], budget)[abs(literal)]
                return int((share if literal > 0 else 1 - share) * self.total(budget))
        return super().weight_with(literals, budget)

    def shares(self, variables: Collection[int], budget: Budget) -> dict[int, Fraction]:
        try:
            self._rows = self._rows or self._labels(len(variables), budget)
        except Recount:
            return super().shares(variables, budget)
        found = {}
        for variable in metered(variables):
            element, label = self.meaning(variable)
            row, total = self._rows[element]
            found[variable] = Fraction(row.get(label, 0), total)
        return found

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        with suppress(Recount):
            return self._samples(count, rng, budget)
        return super().samples(count, rng, budget)

    def listing(self, budget: Budget) -> Iterator[Solution]:
        if self._order.allowed is not None:
            return super().listing(budget)
        return (
            dict.fromkeys(map(self.variable, extension, labels), 1)
            for extension in answers.listing(self._order, budget)
            for labels in combinations(range(self._order.labels), self._order.size)
        )

    def _labels(self, counts: int, budget: Budget) -> dict[int, tuple[Row, int]]:
        root, order = self._modules(budget), self._order

        def of_piece(piece: NumberedLabelling) -> Table:
            if piece.allowed is None:
                return answers.positions(piece, budget)
            shares = self._sweep(counts, budget).shares(budget)
            total = common_denominator(shares.values())
            flat = [int(shares.get(choice, 0) * total) for choice in range(len(self.variables))]
            return [flat[k : k + order.labels] for k in range(0, len(flat), order.labels)]

        rows = modules.positions(root, of_piece, budget)
        if order.allowed is None:
            rows = modules.spread(rows, modules.shuffled(order.size, order.labels, budget), budget)
        return {self._elements[k]: (row, sum(row.values())) for k, row in rows.items()}

    def _samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        root, order = self._modules(budget), self._order
        if order.allowed is None:
            offered = range(order.labels)
            labels = [sorted(rng.sample(offered, order.size)) for _ in metered(range(count))]
        else:
            drawn = self._sweep(count * len(self.variables), budget).samples(count, rng, budget)
            pairs = [sorted(divmod(c, order.labels)[::-1] for c in made) for made in metered(drawn)]
            labels = [[label for label, _ in each] for each in pairs]

        def of_piece(piece: NumberedLabelling) -> Table:
            if piece.allowed is None:
                return answers.samples(piece, count, rng.getrandbits(64), budget)
            return [[element for _, element in each] for each in pairs]

        return [
            dict.fromkeys(map(self.variable, map(self._elements.__getitem__, extension), own), 1)
            for extension, own in metered(
                zip(modules.samples(root, count, of_piece, rng), labels, strict=True)
            )
        ]

    def _modules(self, budget: Budget) -> Module:
        if self._root is None:
            ranked = ascending(self._order)
            assert ranked is not None
            self._root = decompose(ranked, budget)
            if isinstance(self._root.join, NumberedLabelling):
                self._skeleton = LabellingSpace(self._root.join, self._seconds)
        return self._root

    def _sweep(self, counts: int, budget: Budget) -> Solved:
        assert self._skeleton
        if solved := self._skeleton.solved(counts, budget):
            return solved
        raise Recount
