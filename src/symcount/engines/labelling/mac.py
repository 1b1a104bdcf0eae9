"""Labellings of a partial order, one by one, by a search that maintains arc consistency (MAC).

Idea: each element is a variable whose domain is a bit set of labels, and each arc is a constraint
x < y. After every choice we remove the labels that some constraint does not support, until none is
left to remove. The two engines differ in how they keep the labels apart. `mac-binary` has x != y
for each pair. `mac-alldifferent` has one global constraint, which supports a label only if some
matching of all elements to labels uses it.

Cost: at least one node for each labelling. With n elements, a arcs and k labels, a round of
filtering takes O(n + a) operations on k-bit sets, plus a matching and O(nk) for the global form.
Source: van Dongen, "Computing the Frequency of Partial Orders", section 4; Régin, "A Filtering
Algorithm for Constraints of Difference in CSPs".

>>> order = NumberedLabelling(7, [(0, 3), (1, 3), (3, 5), (2, 4), (4, 6)], labels=7)
>>> prepare(order, Budget(), "mac-alldifferent").run(Budget()).count
70
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from symcount.scheduling.job import Job, Tally
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.graphs import strong_components
from symcount.support.limits import Budget

_BYTES_PER_DOMAIN = 40
"""What a domain takes in a list, apart from its bits."""

_Filter = Callable[[list[int], Budget], bool]
"""Narrows domains in place, none of them empty. False means that there is no solution."""


def _search(order: NumberedLabelling, keep_apart: _Filter, budget: Budget) -> Tally:
    """Gives an element with the fewest labels left its lowest one, or else denies it that one."""
    if order.labels < order.size:
        return Tally(0)
    node_bytes = order.size * (_BYTES_PER_DOMAIN + order.labels // 7)
    if node_bytes > budget.memory:
        raise budget.out_of_memory()
    arcs = _arcs_upwards(order)
    stack = [_domains(order)]
    count = nodes = 0
    while stack:
        if (len(stack) + 1) * node_bytes > budget.memory:
            raise budget.out_of_memory()
        domains = stack.pop()
        nodes += 1
        if not _propagate(domains, arcs, keep_apart, budget):
            continue
        undecided = [element for element, domain in enumerate(domains) if domain & (domain - 1)]
        if not undecided:
            count += 1
            continue
        element = min(undecided, key=[domain.bit_count() for domain in domains].__getitem__)
        given = domains.copy()
        given[element] &= -domains[element]
        domains[element] ^= given[element]
        stack += domains, given
    return Tally(count, {"nodes": nodes})


def _domains(order: NumberedLabelling) -> list[int]:
    if order.allowed is None:
        return [(1 << order.labels) - 1 for _ in range(order.size)]
    return [allowed & ((1 << order.labels) - 1) for allowed in order.allowed]


def _arcs_upwards(order: NumberedLabelling) -> list[tuple[int, int]]:
    """The arcs into each element come before those out of it."""
    predecessors: list[set[int]] = [set() for _ in range(order.size)]
    for lower, upper in order.arcs:
        predecessors[upper].add(lower)
    ranking = strong_components(predecessors)
    return [(lower, upper) for (upper,) in ranking for lower in predecessors[upper]]


def _propagate(
    domains: list[int], arcs: Sequence[tuple[int, int]], keep_apart: _Filter, budget: Budget
) -> bool:
    while True:
        budget.tick()
        if not _filter_precedences(domains, arcs):
            return False
        before = domains.copy()
        if not keep_apart(domains, budget):
            return False
        if domains == before:
            return True


def _filter_precedences(domains: list[int], arcs: Sequence[tuple[int, int]]) -> bool:
    """One pass upwards settles the lowest labels, and one pass downwards the highest."""
    for lower, upper in arcs:
        lowest = domains[lower] & -domains[lower]
        domains[upper] &= -(lowest << 1)
    if not all(domains):
        return False
    for lower, upper in reversed(arcs):
        highest = 1 << (domains[upper].bit_length() - 1)
        domains[lower] &= highest - 1
    return True


def _filter_pairs(domains: list[int], _: Budget) -> bool:
    """The constraint x != y removes a label from y just when x has no other."""
    taken = 0
    for domain in domains:
        if not domain & (domain - 1):
            if domain & taken:
                return False
            taken |= domain
    domains[:] = [domain & ~taken if domain & (domain - 1) else domain for domain in domains]
    return all(domains)


def _filter_alldifferent(domains: list[int], budget: Budget) -> bool:
    """Régin's filter. Fix a matching, and let each element point to the owners of its labels.

    An element can take another's label just if both lie on a cycle, along which all move on.
    One more vertex owns the unmatched labels and points to everyone, which closes the
    alternating paths that end in such a label.
    """
    owner: dict[int, int] = {}
    matched = 0
    for element in range(len(domains)):
        gained = _augment(domains, element, owner, matched, budget)
        if not gained:
            return False
        matched |= gained
    nobody = len(domains)

    def rivals(domain: int) -> Iterator[int]:
        if domain & ~matched:
            yield nobody
        for label in _labels(domain & matched):
            budget.tick()
            yield owner[label]

    owned = {element: 1 << label for label, element in owner.items()} | {nobody: ~matched}
    for component in strong_components([*map(rivals, domains), range(nobody)]):
        supported = sum(owned[element] for element in component)
        for element in component:
            if element != nobody:
                domains[element] &= supported
    return True


def _augment(
    domains: list[int], first: int, owner: dict[int, int], matched: int, budget: Budget
) -> int:
    """Matches one more element. Returns the bit of the label that comes into use, or 0."""
    came_from: dict[int, tuple[int, int | None]] = {}
    reached: list[tuple[int, int | None]] = [(first, None)]
    seen = 0
    for element, held in reached:
        budget.tick()
        if free := domains[element] & ~matched:
            label = next(_labels(free))
            owner[label] = element
            while held is not None:
                owner[held], held = came_from[held]
            return 1 << label
        for label in _labels(domains[element] & ~seen):
            came_from[label] = element, held
            reached.append((owner[label], label))
        seen |= domains[element]
    return 0


def _labels(domain: int) -> Iterator[int]:
    while domain:
        yield (domain & -domain).bit_length() - 1
        domain &= domain - 1


def prepare(order: NumberedLabelling, budget: Budget, engine: str) -> Job:
    keep_apart = _filter_pairs if engine == "mac-binary" else _filter_alldifferent
    return Job(engine, partial(_search, order, keep_apart))
