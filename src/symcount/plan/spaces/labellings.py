"""The labellings of an order. Variable `element * labels + label + 1` gives an element a label."""

from collections.abc import Collection

from symcount.engines.labelling import domains, plan
from symcount.engines.labelling.hasse import ascending, neighbours, topological
from symcount.engines.solved import Compilation, Race, Solved, compilation
from symcount.plan.spaces.choices import Branch, ChoiceSpace, Decided
from symcount.scheduling.job import Job
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_MOST_PAIRS = 1_000_000


def check_size(order: NumberedLabelling) -> None:
    if order.size * order.labels > _MOST_PAIRS:
        raise LimitError(f"elements times labels are over the limit of {_MOST_PAIRS:,}")


class LabellingSpace(ChoiceSpace):
    def __init__(self, order: NumberedLabelling, seconds: float) -> None:
        check_size(order)
        super().__init__(order.size * order.labels, seconds)
        self._order = order

    def variable(self, element: int, label: int) -> int:
        return element * self._order.labels + label + 1

    def meaning(self, variable: int) -> tuple[int, int]:
        return divmod(variable - 1, self._order.labels)

    def weight_with(self, literals: Collection[int], budget: Budget) -> Number:
        rest = self._rest(literals)
        return 0 if rest is None else plan.prepare(rest[0], None, budget).count(budget)

    def compile(self, race: Race, budget: Budget) -> Solved:
        order, ranked = self._order, ascending(self._order)
        assert ranked is not None
        elements = topological(*neighbours(order.size, order.arcs))
        meanings = [
            (self.variable(e, label) - 1,) for e in elements for label in range(order.labels)
        ]

        def sweep(budget: Budget) -> Compilation:
            return compilation(domains.keep(ranked, budget), meanings)

        return race([Job(domains.NAME, sweep)])

    def split(self, state: Decided, weight: Number, budget: Budget) -> list[Branch]:
        """By the element that takes the lowest open label, if any does."""
        rest = self._rest(state)
        assert rest is not None
        order, elements, settled = rest
        if settled - state:
            return [(state | settled, weight)]
        label, later = self._order.labels - order.labels, {b for _, b in order.arcs}
        choices = [self.variable(e, label) for k, e in enumerate(elements) if k not in later]
        branches = [(state | {c}, self.weight_with(state | {c}, budget)) for c in choices]
        nobody = state | {-self.variable(element, label) for element in elements}
        return branches and [*branches, (nobody, weight - sum(w for _, w in branches))]

    def _rest(
        self, literals: Collection[int]
    ) -> tuple[NumberedLabelling, list[int], set[int]] | None:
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
        return NumberedLabelling(len(name), arcs, left, None if free else masks), list(name), given
