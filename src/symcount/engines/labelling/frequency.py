"""Labellings of a partial order, by splitting it into components and removing minimal elements.

Idea: components share the labels in a multinomial number of ways. In a connected order the s
lowest labels go to a minimal set, which is a set of s elements with nothing else below them. So the
count is the sum, over these sets, of the count of the set times the count of the rest.
`frequency` has s = 1. `frequency-sets` starts with a larger s, and halves it for components of at
most s elements. As published, both work from below only, and remember no counts.

The paper leaves s to the user. We take the most minima that a component has, which gives the best
values in its table for complete bipartite orders and for trees with the root first.

Cost: O(n log n) operations on n-bit sets for `frequency` on a forest with the roots first;
exponential in general, also for a tree with the root last.
Source: van Dongen, "Computing the Frequency of Partial Orders", figures 3 and 4.

>>> order = NumberedLabelling(7, [(0, 3), (1, 3), (3, 5), (2, 4), (4, 6)], labels=7)
>>> prepare(order, Budget(), "frequency-sets").run(Budget()).count
70
"""

from collections import deque
from collections.abc import Generator, Iterator
from functools import partial

from symcount.engines.labelling import hasse
from symcount.engines.labelling.groups import Group, combine
from symcount.scheduling.job import Job, Tally
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_SETS_PER_ELEMENT = 6
"""About how many bit sets the diagram and the search hold at once, for each element."""

_Call = Generator["_Call", Number, Number]
"""A recursive call: it yields the calls that it makes, and is sent their results."""


class _Diagram:
    """The Hasse diagram, with the elements renumbered so that each arc leads to a higher number.

    Sets of elements are bit sets. Those that the search meets hold every element that lies
    between two of their members, so the diagram of such a suborder is part of this one.
    """

    def __init__(self, order: NumberedLabelling, budget: Budget) -> None:
        if _SETS_PER_ELEMENT * order.size**2 // 8 > budget.memory:
            raise budget.out_of_memory()
        self._budget = budget
        self._neighbours = [0] * order.size
        self._from_here_up = [1 << element for element in range(order.size)]
        self.elements = self.minima = (1 << order.size) - 1
        _, above = hasse.diagram(order, budget)
        for lower in reversed(range(order.size)):
            budget.tick()
            for upper in above[lower]:
                self._from_here_up[lower] |= self._from_here_up[upper]
                self._neighbours[lower] |= 1 << upper
                self._neighbours[upper] |= 1 << lower
                self.minima &= ~(1 << upper)

    def neighbours(self, elements: int) -> int:
        found = 0
        for element in _members(elements):
            found |= self._neighbours[element]
        return found

    def components(self, elements: int, seeds: int) -> Iterator[int]:
        """The components of a suborder, given a subset of it that meets each of them.

        Searches from the seeds take turns, and one that finds another's seed ends that search.
        The last component is what remains, so a large one is not walked to cut off a small one.
        """
        searches = deque((seed, 1 << seed, 1 << seed) for seed in _members(seeds))
        while seeds & (seeds - 1):
            seed, reached, frontier = searches.popleft()
            if not seeds >> seed & 1:
                continue
            self._budget.tick()
            element = frontier.bit_length() - 1
            found = self._neighbours[element] & elements & ~reached
            seeds &= ~found
            if frontier := frontier ^ (1 << element) | found:
                searches.append((seed, reached | found, frontier))
            else:
                yield reached
                elements ^= reached
                seeds ^= 1 << seed
        if elements:
            yield elements

    def minimal_sets(self, elements: int, size: int) -> Iterator[int]:
        """Takes the lowest undecided element, or leaves it out with all that is above it."""
        choices = [(0, elements, size)]
        while choices:
            self._budget.tick()
            taken, undecided, missing = choices.pop()
            if not missing:
                yield taken
                continue
            lowest = undecided & -undecided
            others = undecided & ~self._from_here_up[lowest.bit_length() - 1]
            if others.bit_count() >= missing:
                choices.append((taken, others, missing))
            choices.append((taken | lowest, undecided ^ lowest, missing - 1))


def _members(elements: int) -> Iterator[int]:
    while elements:
        element = elements.bit_length() - 1
        yield element
        elements ^= 1 << element


def _frequency(diagram: _Diagram, elements: int, seeds: int, set_size: int) -> _Call:
    """Theorem 1: the count of a suborder, from those of its components."""
    groups = []
    for component in diagram.components(elements, seeds):
        size = component.bit_count()
        count = (yield _connected_frequency(diagram, component, set_size)) if size > 1 else 1
        groups.append(Group(size, count))
    return combine(groups, elements.bit_count())


def _connected_frequency(diagram: _Diagram, elements: int, set_size: int) -> _Call:
    """Theorems 2 and 3: the count of a connected suborder, by who gets the lowest labels."""
    while set_size >= elements.bit_count():
        set_size //= 2
    total: Number = 0
    for low in diagram.minimal_sets(elements, set_size):
        rest = elements ^ low
        low_count = (yield _frequency(diagram, low, low, set_size)) if set_size > 1 else 1
        rest_count = yield _frequency(diagram, rest, diagram.neighbours(low) & rest, set_size)
        total += low_count * rest_count
    return total


def _evaluate(call: _Call) -> Number:
    """Runs the recursion on a stack of our own, so that any depth will do."""
    stack = [call]
    result: Number | None = None
    while True:
        try:
            stack.append(next(stack[-1]) if result is None else stack[-1].send(result))
            result = None
        except StopIteration as returned:
            count: Number = returned.value
            stack.pop()
            if not stack:
                return count
            result = count


def _count(order: NumberedLabelling, diagram: _Diagram, set_size: int) -> Number:
    if order.labels < order.size:
        return 0
    standard = _evaluate(_frequency(diagram, diagram.elements, diagram.minima, set_size))
    return combine([Group(order.size, standard)], order.labels)


def _by_elements(order: NumberedLabelling, budget: Budget) -> Tally:
    return Tally(_count(order, _Diagram(order, budget), set_size=1))


def _by_sets(order: NumberedLabelling, budget: Budget) -> Tally:
    diagram = _Diagram(order, budget)
    components = diagram.components(diagram.elements, diagram.minima)
    set_size = max(((part & diagram.minima).bit_count() for part in components), default=1)
    return Tally(_count(order, diagram, set_size), {"set_size": set_size})


def prepare(order: NumberedLabelling, budget: Budget, engine: str) -> Job:
    if order.allowed is not None:
        raise LimitError(
            f"the engine {engine} cannot limit an element to a set of allowed labels; "
            "mac-binary and mac-alldifferent can"
        )
    return Job(engine, partial(_by_elements if engine == "frequency" else _by_sets, order))
