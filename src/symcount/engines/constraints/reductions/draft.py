"""A constraint network that can be changed.

Values keep their own names until the network is numbered.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence

from symcount.constraints.store import Conflict
from symcount.support.limits import step
from symcount.support.numbers import Number

Values = frozenset[int]
Preimages = Mapping[int, Sequence[int]]
"""For a variable that is a function of another: by its value, the other's values that give it."""

_MOST_ROUNDS = 12
_FREE_WORK = 200_000


class TooLarge(Exception):
    """No network of a sensible size says this."""


class Form(ABC):
    """One constraint. It may still mention values that their variables have lost."""

    @property
    @abstractmethod
    def scope(self) -> Collection[int]: ...

    @abstractmethod
    def clean(self, draft: "Draft") -> bool:
        """Forgets lost values and settled variables. False if it now always holds."""

    @abstractmethod
    def prune(self, draft: "Draft") -> None:
        """Takes values that it rules out from their variables. It has just been cleaned."""

    @abstractmethod
    def substitute(self, gone: int, kept: int, preimages: Preimages) -> None: ...

    def can_substitute(self, gone: int, kept: int, preimages: Preimages) -> bool:
        """Whether it would stay about as small as it is."""
        return True


class Draft:
    def __init__(self) -> None:
        self.domains: dict[int, Values] = {}
        self.weights: dict[int, dict[int, Number]] = {}
        """A value that is absent weighs 1."""
        self.auxiliary: set[int] = set()
        self.derived: set[int] = set()
        self.places: dict[int, float] = {}
        """Where each variable stands in the order of declaration."""
        self.traces: dict[int, list[tuple[int, Mapping[int, int]]]] = {}
        """For a variable that must not be lost: variables of the model, each with what it gets from
        each value. That is all of its own value, or else a digit's share."""
        self.forms: dict[Form, None] = {}
        self.holders: dict[int, dict[Form, None]] = {}
        self.changed: dict[Form, None] = {}
        """Those that were added or cleaned since somebody last emptied this."""
        self._queue: deque[Form] = deque()
        self._waiting: set[Form] = set()
        self._work = _FREE_WORK

    def declare(self, values: Values, place: float, auxiliary: bool, derived: bool) -> int:
        if not values:
            raise Conflict
        variable = len(self.places)
        self.places[variable], self.domains[variable], self.holders[variable] = place, values, {}
        if auxiliary:
            self.auxiliary.add(variable)
        if derived:
            self.derived.add(variable)
        return variable

    def forget(self, variable: int) -> None:
        """For one that no constraint holds, and whose weight is accounted for."""
        del self.domains[variable], self.holders[variable]
        self.weights.pop(variable, None)

    def add(self, form: Form) -> None:
        self.forms[form] = None
        for variable in form.scope:
            self.holders[variable][form] = None
        self._work += _MOST_ROUNDS * len(form.scope)
        self._wake([form])

    def remove(self, form: Form) -> None:
        del self.forms[form]
        for variable in form.scope:
            del self.holders[variable][form]

    def restrict(self, variable: int, values: Iterable[int]) -> None:
        left = self.domains[variable].intersection(values)
        if not left:
            raise Conflict
        if len(left) < len(self.domains[variable]):
            self.domains[variable] = left
            self._wake(self.holders[variable])

    def settle(self) -> None:
        """Leaves every constraint clean. Prunes until the work is some multiple of their size."""
        while self._queue:
            self._waiting.discard(form := self._queue.popleft())
            if form not in self.forms:
                continue
            step(4 * len(form.scope))
            if not form.clean(self):
                self.remove(form)
                continue
            self.changed[form] = None
            self._work -= len(form.scope)
            if self._work > 0:
                form.prune(self)

    def is_needed(self, variable: int) -> bool:
        """Whether its values matter beyond the constraints that hold it."""
        return variable in self.weights or variable in self.traces

    def can_drop(self, variable: int, inputs: Iterable[int]) -> bool:
        """Whether the count is the same without a variable that is a function of these."""
        return variable in self.auxiliary or self.auxiliary.isdisjoint(inputs)

    def substitute(self, gone: int, kept: int, preimages: Preimages) -> None:
        """The values of `kept` that are in no preimage go."""
        self.restrict(kept, (value for each in preimages.values() for value in each))
        for form in (holders := self.holders[gone]):
            form.substitute(gone, kept, preimages)
        self.holders[kept].update(holders)
        self._wake(holders)
        for value, weight in self.weights.get(gone, {}).items():
            weights = self.weights.setdefault(kept, {})
            for each in preimages.get(value, ()):
                weights[each] = weights.get(each, 1) * weight
        for traced, amounts in self.traces.pop(gone, ()):
            moved = {x: n for value, n in amounts.items() for x in preimages.get(value, ())}
            self.traces.setdefault(kept, []).append((traced, moved))
        self.forget(gone)

    def _wake(self, forms: Iterable[Form]) -> None:
        for form in forms:
            if form not in self._waiting:
                self._waiting.add(form)
                self._queue.append(form)
