"""A structure in the user's own terms: a solution lists its entries, options, labels or edges."""

from collections import Counter
from collections.abc import Hashable
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from symcount.constraints.domain import ONE
from symcount.constraints.terms import NEVER, Condition, Term, Values
from symcount.model.quantity import Quantity
from symcount.model.vocabulary import Marginals, Vocabulary
from symcount.structures.exact_cover import ExactCover
from symcount.structures.labelling import Labelling
from symcount.structures.paths import Paths
from symcount.structures.permanent import Permanent
from symcount.structures.public import PublicStructure
from symcount.support.errors import InputError


class Choices(Vocabulary):
    def __init__(self, structure: PublicStructure) -> None:
        self.structure = structure

    @property
    def variables(self) -> range:  # type: ignore[override]
        return range(1, len(self._numbers) + 1)

    def condition(self, choice: Any, place: str) -> Condition:
        with suppress(KeyError, TypeError):
            return Condition(self._numbers[choice], ONE)
        match self.structure:
            case Permanent(shape=shape) if _is_pair(choice):
                if all(k in range(side) for k, side in zip(choice, shape, strict=True)):
                    return NEVER  # No solution has an entry that is 0.
            case Paths() if _is_pair(choice) and not self.structure._structure().directed:
                if turned := self._numbers.get(choice[::-1]):
                    return Condition(turned, ONE)
        raise InputError(f"{place}: {choice!r} is not among the keys of marginals()")

    def solution(self, values: Values) -> list[Any]:
        return [self._choices[v - 1] for v in sorted(values) if values[v] and v in self.variables]

    def marginals(self, shares: Marginals) -> dict[Any, Fraction]:
        return {choice: shares[v].get(1, Fraction(0)) for choice, v in self._numbers.items()}

    def _entry(self, key: Any, value: Any) -> Condition:
        if isinstance(self.structure, Labelling):
            return self.condition((key, value), "assumptions")
        return super()._entry(key, value)

    def _is_summand(self, items: tuple[Any, ...]) -> bool:
        return not isinstance(self.structure, ExactCover)

    def _summand(self, item: Any) -> Quantity:
        if isinstance(self.structure, Labelling):
            return _label_of(item, self.structure)
        return super()._summand(item)

    @cached_property
    def _choices(self) -> list[Hashable]:
        return _choices(self.structure)

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {choice: number for number, choice in enumerate(self._choices, 1)}


def _is_pair(item: Any) -> bool:
    with suppress(TypeError):
        return isinstance(item, tuple) and len(item) == 2 and hash(item) is not None
    return False


def _label_of(item: Any, order: Labelling) -> Quantity:
    """An element's label, or whether it has a given one. For quantities, the variables are the
    elements, and their values are the ranks of the labels."""
    elements, labels = order._elements, order._labels
    if item in elements:
        element = Term(elements.index(item) + 1)
        if isinstance(labels, range):
            return Quantity.of(element.times(labels.step, labels.start))
        return Quantity(amounts={element.equals(k): label for k, label in enumerate(labels)})
    if _is_pair(item) and item[0] in elements and item[1] in labels:
        return Quantity.of(Term(elements.index(item[0]) + 1).equals(labels.index(item[1])))
    raise InputError(f"of: {item!r} is neither an element nor a pair (element, label)")


def _choices(structure: PublicStructure) -> list[Hashable]:
    """In the order in which the structure's space has them."""
    match structure:
        case Permanent():
            return [(i, j) for i, row in enumerate(structure._structure().rows) for j in row]
        case ExactCover():
            return list(structure._positions)
        case Labelling():
            from symcount.plan.spaces.labellings import check_size

            check_size(structure._structure())
            return [(e, label) for e in structure._elements for label in structure._labels]
    assert isinstance(structure, Paths)
    # An edge that repeats an earlier one also has its rank among them, from 1.
    earlier: Counter[Hashable] = Counter()
    names: list[Hashable] = []
    for tail, head in structure._structure().edges:
        edge = structure._vertices[tail], structure._vertices[head]
        names.append((*edge, earlier[edge]) if earlier[edge] else edge)
        earlier[edge] += 1
    return names
