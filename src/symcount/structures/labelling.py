"""The labellings of a partial order over the user's own elements: schedules, rankings, sorts."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any

from symcount.structures.arguments import listed
from symcount.structures.names import Names
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.errors import InputError
from symcount.support.limits import metered

MAX_LISTED_LABELS = 1_000_000
"""Only labels that are given as a number or a range, and open to all elements, may be more."""

_LONGEST_PRINTED_CYCLE = 40


@dataclass(frozen=True, init=False)
class Labelling:
    """The ways to give the elements different labels, such that each arc leads to a higher one.

    With as many labels as elements, these are the linear extensions, or topological sorts.

    arcs: pairs (a, b) of hashable elements, for a before b; or a directed NetworkX graph, whose
        isolated nodes count too. Arcs may repeat or follow from others. A cycle is an InputError.
    elements: further elements, which need not be in any arc.
    labels: a number n for 1 to n, or a collection of integers. By default they are those in
        `allowed` if that names every element, and otherwise 1 to the number of elements.
        With fewer labels than elements, the count is 0.
    allowed: for some or all elements, which of the labels they may take.

    >>> Labelling([("wash", "dry"), ("wash", "rinse")], elements=["rest"], labels=6)
    Labelling(4 elements with 2 precedences, 6 labels)
    """

    _elements: tuple[Hashable, ...]
    """By their numbers in the order."""
    _labels: Sequence[int]
    """Ascending, by their numbers in the order."""
    _order: NumberedLabelling = field(hash=False)

    def __init__(
        self,
        arcs: Iterable[Iterable[Hashable]] | Iterable[Hashable],
        *,
        elements: Iterable[Hashable] = (),
        labels: int | Iterable[int] | None = None,
        allowed: Mapping[Any, Iterable[int]] | None = None,
    ) -> None:
        nodes, pairs = _nodes_and_arcs(arcs)
        numbers: dict[Hashable, int] = {}
        for element in metered((*nodes, *listed(elements, "elements", "hashable values"))):
            _number(element, numbers, "elements")
        numbered = [
            _arc(pair, numbers, f"arc {place}") for place, pair in enumerate(metered(pairs))
        ]
        distinct = tuple(dict.fromkeys(numbered))
        _check_acyclic(distinct, tuple(numbers))
        domains = {} if allowed is None else _domains(allowed, numbers)
        values = _default_labels(domains, len(numbers)) if labels is None else _labels(labels)
        masks = _masks(domains, numbers, values) if domains else None
        object.__setattr__(self, "_elements", tuple(numbers))
        object.__setattr__(self, "_labels", values)
        object.__setattr__(
            self, "_order", NumberedLabelling(len(numbers), distinct, _length(values), masks)
        )

    def __repr__(self) -> str:
        return f"Labelling({self._order})"

    def _structure(self) -> NumberedLabelling:
        return self._order

    def _names(self) -> Names:
        return Names(nodes=self._elements, columns=self._labels)


def _nodes_and_arcs(arcs: Any) -> tuple[Iterable[object], Iterable[object]]:
    if hasattr(arcs, "is_directed") and hasattr(arcs, "nodes"):
        if not arcs.is_directed():
            raise InputError("the graph is undirected, but an order needs a directed one")
        return arcs.nodes, arcs.edges()
    return (), listed(arcs, "arcs", "pairs")


def _arc(pair: object, numbers: dict[Hashable, int], place: str) -> tuple[int, int]:
    if isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Set | Mapping):
        match tuple(pair):
            case before, after:
                return _number(before, numbers, place), _number(after, numbers, place)
    raise InputError(f"{place}: expected a pair (before, after), found {pair!r}")


def _number(element: object, numbers: dict[Hashable, int], place: str) -> int:
    """The number of an element. A new one gets the next."""
    try:
        number = numbers.setdefault(element, len(numbers))
    except TypeError:
        cause = f"{element!r} cannot be an element, as it is not hashable"
        raise InputError(f"{place}: {cause}") from None
    if element != element:
        raise InputError(f"{place}: {element!r} cannot be an element, as it differs from itself")
    return number


def _check_acyclic(arcs: Iterable[tuple[int, int]], elements: Sequence[Hashable]) -> None:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for before, after in metered(arcs):
        sorter.add(after, before)
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = error.args[1][:-1]
        start = cycle.index(min(cycle))
        names = [str(elements[number]) for number in (*cycle[start:], *cycle[: start + 1])]
        if len(cycle) > _LONGEST_PRINTED_CYCLE:
            names[_LONGEST_PRINTED_CYCLE - 2 : -2] = [
                f"({len(names) - _LONGEST_PRINTED_CYCLE:,} more)"
            ]
        raise InputError(f"the order has a cycle: {' -> '.join(names)}") from None


def _domains(allowed: object, numbers: Mapping[Hashable, int]) -> dict[Hashable, set[int]]:
    if not isinstance(allowed, Mapping):
        raise InputError(f"allowed must map elements to labels, not be a {type(allowed).__name__}")
    if unknown := [element for element in allowed if element not in numbers]:
        raise InputError(f"allowed: {unknown[0]!r} is in no arc, and not among the elements")
    return {element: _integers(allowed[element], f"allowed[{element!r}]") for element in allowed}


def _default_labels(domains: Mapping[Hashable, set[int]], size: int) -> Sequence[int]:
    if len(domains) == size:
        return tuple(sorted(set().union(*domains.values())))
    labels = range(1, size + 1)
    for element, domain in domains.items():
        if outside := [label for label in domain if label not in labels]:
            cause = f"{min(outside)} is not among the default labels 1 to {size}; pass `labels`"
            raise InputError(f"allowed[{element!r}]: {cause}")
    return labels


def _labels(labels: object) -> Sequence[int]:
    if isinstance(labels, range):
        return labels if labels.step > 0 else labels[::-1]
    if isinstance(labels, Iterable):
        return tuple(sorted(_integers(labels, "labels")))
    if (number := _integer(labels, "labels")) < 0:
        raise InputError(f"labels: their number cannot be {number}")
    return range(1, number + 1)


def _length(labels: Sequence[int]) -> int:
    """Unlike `len`, this is not bound to a machine word."""
    return labels.index(labels[-1]) + 1 if labels else 0


def _masks(
    domains: Mapping[Hashable, set[int]], elements: Iterable[Hashable], labels: Sequence[int]
) -> tuple[int, ...] | None:
    """For each element, a bit for each label that it may take; None if all may take all."""
    _check_listable(labels, "labels")
    places = {label: place for place, label in enumerate(labels)}
    every = (1 << len(labels)) - 1
    masks = tuple(
        sum(1 << places[label] for label in domains[element] if label in places)
        if element in domains
        else every
        for element in metered(elements)
    )
    return None if all(mask == every for mask in masks) else masks


def _integers(values: object, place: str) -> set[int]:
    if isinstance(values, range):
        _check_listable(values, place)
    return {_integer(value, place) for value in listed(values, place, "integers")}


def _check_listable(labels: Sequence[int], place: str) -> None:
    if _length(labels) > MAX_LISTED_LABELS:
        raise InputError(f"{place}: with `allowed`, the limit is {MAX_LISTED_LABELS:,} labels")


def _integer(value: Any, place: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"{place}: {value!r} is not an integer") from None
