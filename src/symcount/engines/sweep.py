"""The item sweep: a weighted sum over the ways to choose disjoint options.

An option is a set of items. A choice weighs the product of its options' weights and of the spare
weights of the items that it leaves uncovered. Options may have degrees, and then the sum is a
polynomial.

Idea: visit the items in order. An item that is still uncovered takes one of the options that
start with it, or its spare weight. All that the future needs to know is which later items are
covered already. These lie on the frontier, where each holds a slot: one bit of the state. An item
leaves the frontier with its last option, and then needs no layer of its own.

A bounded attempt gives up as soon as a layer has so many states that the rest cannot be done within
the bound. As states multiply, that is mostly after a small part of the work.

Cost: O(options * 2^w) steps for a frontier of w items, and often far fewer.
Source: the transfer-matrix method; Kawahara, Inoue, Iwashita and Minato, "Frontier-based search
for enumerating all constrained subgraphs with compressed representation".

>>> path = [Option((0, 1), degree=1), Option((1, 2), degree=1), Option((2, 3), degree=1)]
>>> Sweep(path, spare=[1, 1, 1, 1]).run(Budget()).coefficients  # matchings by size
[1, 3, 1]
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from math import ceil, inf, log2
from typing import NamedTuple, TypeVar

from symcount._native import sweep
from symcount._native.compiled import Compiled, Spec
from symcount.engines.ordering import MAX_EFFORT, OrderSearch
from symcount.engines.sweep_states import StateEstimate, affordable_states
from symcount.scheduling import prices
from symcount.support.limits import UNBOUNDED, Budget, OutOfWork

_FIRST_EFFORT = 0.1
"""Seconds of search for an order, before it is known that the sweep will run."""
_SHARE_OF_BOUND = 0.3
"""Of the work of a bounded attempt, how much may go into the order."""
_GUESSES = (2.5, 15.0, 90.0)
"""Seconds. Where the estimate is loose, the order gets the effort that suits each in turn."""
_SHARE_OF_GUESS = 0.04
_DECLINE = 0.7
"""The share of a forecast that comes true, as states fall off before the estimate does."""
_PATIENCE = 0.03
"""Of its work, how much a bounded attempt does in any case, as a surge of states may die out."""
_OVERRUN = 2
"""An attempt that has never looked hopeless is near its end, so it may pass its bound."""
_HOPELESS_STATES = 2**44
_HOPELESS_SECONDS = 1e7

T = TypeVar("T")
_Kernel = Callable[["sweep.Script", Budget], T]


class Option(NamedTuple):
    items: tuple[int, ...]
    """At least one, all different."""
    weight: int = 1
    degree: int = 0


class Outcome(NamedTuple):
    coefficients: list[int]
    """By degree, up to the last that is not 0; at least one."""
    frontier: int
    peak_states: int


class Move(NamedTuple):
    needs: list[int]
    """Slots that must be covered already."""
    covers: list[int]
    choice: int
    """An option by its place; after those an item left spare, by its number; or else PASS."""


PASS = -1


class Layer(NamedTuple):
    """A state makes each move that it can."""

    moves: list[Move]
    required: list[int]
    """Slots that must be covered afterwards."""
    freed: list[int]
    terms: int


class _Visit(NamedTuple):
    item: int
    options: list[int]
    """The places of those that start with the item."""
    closed: list[int]
    """Later items that leave the frontier with it."""
    terms: int
    """How many coefficients a value has afterwards."""


class Sweep:
    """A sweep over the items 0 to len(spare) - 1. A spare weight of 0 demands a cover.

    If every option joins one of the first `left` items to one of the others, say so: the balance
    between the two sides sharpens the estimate of the cost.
    """

    def __init__(self, options: Sequence[Option], spare: Sequence[int], left: int = 0) -> None:
        self._options = options
        self._spare = spare
        self._left = left
        # Repeated attempts mostly meet the same order.
        self._layers_in = lru_cache(1)(self._layers)
        self._rates_in = lru_cache(1)(lambda order: list(self._rates(order)))

    def cost(self, budget: Budget, effort: float = _FIRST_EFFORT) -> float:
        """Estimated seconds on one core, after at most `effort` seconds of search for an order."""
        self._search.improve(budget, min(effort, _FIRST_EFFORT))
        return self._search.cost if self._search.cost < _HOPELESS_SECONDS else inf

    def refine(self, budget: Budget, effort: float = MAX_EFFORT) -> None:
        """Searches on for a better order while that pays."""
        self._search.improve(budget, min(effort, MAX_EFFORT))

    def layers(self) -> tuple[int, list[Layer]]:
        """The number of slots, and the layers, in the best order that has been found."""
        return self._layers_in(tuple(self._search.order))

    def run(self, budget: Budget) -> Outcome:
        coefficients, peak = self._in_a_good_order(sweep.run, budget)
        while len(coefficients) > 1 and not coefficients[-1]:
            coefficients.pop()
        return Outcome(coefficients, self.layers()[0], peak)

    def compile(self, budget: Budget) -> Compiled:
        """The choices are the options, which have no degrees."""
        choices = len(self._options)
        return self._in_a_good_order(
            lambda script, own: sweep.spec(script, choices, own).keep(own), budget
        )

    def order(self, budget: Budget) -> list[int]:
        """Of the items, with a narrow frontier."""
        self.cost(budget)
        return self._search.order

    def spec(self, order: Sequence[int], budget: Budget) -> Spec:
        """In a given order, for options without degrees."""
        width, layers = self._layers(order)
        script = width, self._script(layers), [UNBOUNDED] * len(layers), 0
        return sweep.spec(script, len(self._options), budget)

    def _in_a_good_order(self, kernel: _Kernel[T], budget: Budget) -> T:
        self.cost(budget)
        allowed = 1e-9 * budget.work
        if not self._left:
            for seconds in (guess for guess in _GUESSES if 2 * guess < allowed):
                with suppress(OutOfWork):
                    effort = _SHARE_OF_GUESS * seconds
                    return self._run(kernel, budget.bounded(1e9 * seconds), effort)
        share = _SHARE_OF_BOUND if self._left else _SHARE_OF_GUESS
        return self._run(kernel, budget, share * allowed)

    def _run(self, kernel: _Kernel[T], budget: Budget, effort: float) -> T:
        if self._search.cost < inf:
            self.refine(budget, effort)
        width, layers = self.layers()
        budget.tick()
        most_states, patience = self._cutoffs(budget, width, len(layers))
        if patience:
            budget = budget.bounded(_OVERRUN * budget.work)
        return kernel((width, self._script(layers), most_states, patience), budget)

    def _script(self, layers: list[Layer]) -> "list[sweep.Layer]":
        factors = [(option.weight, option.degree, k) for k, option in enumerate(self._options)]
        factors += [(weight, 0, PASS) for weight in (*self._spare, 1)]
        return [
            ([(needs, covers, *factors[k]) for needs, covers, k in moves], required, freed, terms)
            for moves, required, freed, terms in layers
        ]

    def _cutoffs(self, budget: Budget, width: int, layers: int) -> tuple[list[int], int]:
        """For each layer, the states that would use up the work from there on. And the states to
        see in all before heeding that."""
        seconds = 1e-9 * budget.work
        if budget.work == UNBOUNDED or seconds > self._search.cost or not layers:
            return [UNBOUNDED] * layers, 0
        key_words = ceil(width / 64) or 1
        rates = [(n, key_words * each) for n, each in self._rates_in(tuple(self._search.order))]
        patience = _PATIENCE * seconds * layers / sum(each for _, each in rates)
        return affordable_states(rates, seconds / _DECLINE), ceil(patience)

    @cached_property
    def _search(self) -> OrderSearch:
        linked: list[set[int]] = [set() for _ in self._spare]
        for option in self._options:
            for item in option.items:
                linked[item].update(option.items)
        neighbours = [sorted(near - {item}) for item, near in enumerate(linked)]
        entries = sum(len(option.items) for option in self._options)
        return OrderSearch(neighbours, self._price, price_steps=entries)

    def _layers(self, order: Sequence[int]) -> tuple[int, list[Layer]]:
        slots = _Slots()
        layers = []
        for item, options, closed, terms in self._visits(order):
            own = [slots[item]] if item in slots else []
            moves = [Move(own, [], PASS)] if own else []
            for place in options:
                others = [slots[other] for other in self._options[place].items if other != item]
                moves.append(Move([], own + others, place))
            if self._spare[item]:
                moves.append(Move([], own, len(self._options) + item))
            required = [slots[other] for other in closed if not self._spare[other]]
            layers.append(Layer(moves, required, slots.release([item, *closed]), terms))
        return slots.width, layers

    def _visits(self, order: Sequence[int]) -> Iterator[_Visit]:
        place = [0] * len(order)
        for index, item in enumerate(order):
            place[item] = index
        starting: list[list[int]] = [[] for _ in order]
        last = [-1] * len(order)
        for number, option in enumerate(self._options):
            start = min([place[item] for item in option.items])
            starting[start].append(number)
            for item in option.items:
                if last[item] < start:
                    last[item] = start
        # A spare weight other than 0 or 1 has to be multiplied in, which takes a layer.
        early = [0 <= last[v] < place[v] and self._spare[v] in (0, 1) for v in range(len(order))]
        closed: list[list[int]] = [[] for _ in order]
        for item in order:
            if early[item]:
                closed[last[item]].append(item)
        terms = 1
        for item, options, leaving in zip(order, starting, closed, strict=True):
            if not early[item]:
                terms += max([self._options[number].degree for number in options], default=0)
                yield _Visit(item, options, leaving, terms)

    def _rates(self, order: Sequence[int]) -> Iterator[tuple[int, float]]:
        """For each layer, the estimated states that enter it, and the seconds for each of them."""
        estimate = StateEstimate(self._spare, self._left)
        states, bits = 1, 0.0
        for item, places, closed, terms in self._visits(order):
            options = [self._options[place] for place in places]
            weights = sum([abs(option.weight) for option in options]) + abs(self._spare[item])
            # About half of the moves find their items free.
            bits += max(0, log2(weights or 1) - 1)
            words = terms * (1 + bits // 64)
            records = 2 + sum([0.5 ** len(option.items) for option in options])
            each = records * (prices.SWEEP_RECORD + words * prices.SWEEP_WORD)
            yield states, each + len(options) * prices.SWEEP_TEST
            after = estimate.advance(item, [option.items for option in options], closed)
            states = min(after, states * (len(options) + 1), _HOPELESS_STATES)

    def _price(self, order: list[int]) -> float:
        seconds = 0.0
        for states, each in self._rates(order):
            if states == _HOPELESS_STATES:
                return inf
            seconds += prices.SWEEP_LAYER + states * each
        return seconds


class _Slots(dict[int, int]):
    """The slot of each item on the frontier. Looking an item up gives it one."""

    def __init__(self) -> None:
        self.width = 0
        self._free: list[int] = []

    def __missing__(self, item: int) -> int:
        if not self._free:
            self._free.append(self.width)
            self.width += 1
        self[item] = self._free.pop()
        return self[item]

    def release(self, items: list[int]) -> list[int]:
        freed = [self.pop(item) for item in items if item in self]
        self._free += freed
        return freed
