"""The labellings of an order. Variable `element * labels + label + 1` gives an element a label."""

from collections.abc import Collection

from symcount.engines.labelling import plan
from symcount.errors import LimitError
from symcount.limits import Budget
from symcount.numbers import Number
from symcount.schedule import count_offer
from symcount.solutions.space import Branch, Decided, SplittingSpace
from symcount.structures.order import Order

_MOST_PAIRS = 1_000_000


class OrderSpace(SplittingSpace):
    def __init__(self, order: Order) -> None:
        if order.size * order.labels > _MOST_PAIRS:
            raise LimitError(f"elements times labels are over the limit of {_MOST_PAIRS:,}")
        super().__init__(range(1, order.size * order.labels + 1))
        self._order = order

    def variable(self, element: int, label: int) -> int:
        return element * self._order.labels + label + 1

    def meaning(self, variable: int) -> tuple[int, int]:
        return divmod(variable - 1, self._order.labels)

    def weight(self, literals: Collection[int], budget: Budget) -> Number:
        rest = self._rest(literals)
        return 0 if rest is None else count_offer(plan.offer(rest[0], None, budget), budget)

    def split(self, decided: Decided, weight: Number, budget: Budget) -> list[Branch]:
        """By the element that takes the lowest open label, if any does."""
        rest = self._rest(decided)
        assert rest is not None
        order, elements, settled = rest
        if settled - decided:
            return [(decided | settled, weight)]
        label, later = self._order.labels - order.labels, {b for _, b in order.arcs}
        choices = [self.variable(e, label) for k, e in enumerate(elements) if k not in later]
        branches = [(decided | {c}, self.weight(decided | {c}, budget)) for c in choices]
        nobody = decided | {-self.variable(element, label) for element in elements}
        return branches and [*branches, (nobody, weight - sum(w for _, w in branches))]

    def _rest(self, literals: Collection[int]) -> tuple[Order, list[int], set[int]] | None:
        """The order and its elements, without the lowest labels as far as they are settled, and
        the variables that give out those labels.

        That often leaves all labels allowed, which the fastest engines need.
        """
        order = self._order
        allowed = list(order.allowed or [(1 << order.labels) - 1] * order.size)
        for literal in literals:
            element, label = self.meaning(abs(literal))
            allowed[element] &= 1 << label if literal > 0 else ~(1 << label)
        elements, settled, labels = set(range(order.size)), 0, {}
        while elements and settled < order.labels:
            owner = next((e for e in elements if allowed[e] == 1 << settled), None)
            if owner is not None:
                elements.remove(owner)
                labels[owner] = settled
            elif any(allowed[element] >> settled & 1 for element in elements):
                break
            settled += 1
        if any(b in labels and labels.get(a, settled) >= labels[b] for a, b in order.arcs):
            return None
        name = {element: new for new, element in enumerate(sorted(elements))}
        masks, left = [allowed[element] >> settled for element in name], order.labels - settled
        arcs = [(name[a], name[b]) for a, b in order.arcs if a in name]
        free = all(mask.bit_count() == left for mask in masks)
        given = {self.variable(element, label) for element, label in labels.items()}
        return Order(len(name), arcs, left, None if free else masks), list(name), given
