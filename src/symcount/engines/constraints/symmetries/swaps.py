"""Guesses a swap of two lanes from a few of its pairs, and checks it exactly.

Idea: if two variables or choices trade places, so do their constraints, and then the other
variables of those. Models are written in loops, so things that look alike are paired in the order
of their declaration. A wrong guess only fails the check.

Cost: linear in the constraints that the swap touches.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from itertools import accumulate, product
from math import prod
from typing import NamedTuple

from symcount.structures.network import Group, Network, Sum, Table
from symcount.support.limits import metered

Choice = tuple[int, int]
_Cell = tuple[int, frozenset[int]]
"""An amount, and the numbers of the choices that add it together."""


class Swap(NamedTuple):
    variables: dict[int, int]
    choices: dict[Choice, Choice]
    """Both lead from one lane to the other."""
    constraints: dict[int, int]
    """The image of each that moves, and each table that is touched."""
    partner: dict[int, int]
    """The image of each variable that is touched."""


class _Form(NamedTuple):
    """Constraints of the same form mean the same."""

    label: Hashable
    scope: frozenset[int]
    cells: frozenset[_Cell]


class Swapper:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._first = [0, *accumulate(network.sizes)]
        self._forms = [
            *map(self._of_sum, metered(network.sums)),
            *map(self._of_table, metered(network.tables)),
            *map(self._of_group, metered(network.groups)),
        ]
        self._copies: dict[_Form, list[int]] = {}
        self._cells: list[list[tuple[int, _Cell]]] = [[] for _ in range(self._first[-1])]
        self._choice_parts: list[dict[int, int]] = [{} for _ in self._cells]
        self.parts: list[dict[int, int]] = [{} for _ in network.sizes]
        """By variable and constraint, a hash of the part that it plays there."""
        self.shapes: list[int] = []
        """By constraint, a hash of all that a swap keeps."""
        self.steps = 0
        """The work that swaps have taken so far."""
        for number, form in enumerate(metered(self._forms)):
            self._enter(number, form)

    def scope(self, constraint: int) -> frozenset[int]:
        return self._forms[constraint].scope

    def profile(self, variable: int, value: int | None = None) -> int:
        """The same for variables, or for values, that can trade places."""
        parts = self.parts[variable] if value is None else self._parts_of((variable, value))
        return hash(tuple(sorted(parts.values())))

    def swap(self, variables: dict[int, int], choices: dict[Choice, Choice]) -> Swap | None:
        """One with these pairs. It adds those of any further variables."""
        pending = [(self._parts_of(a), self._parts_of(b)) for a, b in choices.items()]
        pending += [(self.parts[u], self.parts[v]) for u, v in variables.items()]
        partner = {v: v for v, _ in choices} | variables | {v: u for u, v in variables.items()}
        paired: set[int] = set()
        for ours, theirs in metered(pending):
            self.steps += len(ours)
            left, right = _unlike(ours, theirs), _unlike(theirs, ours)
            if [part for part, _ in left] != [part for part, _ in right]:
                return None
            for (_, a), (_, b) in zip(left, right, strict=True):
                if a in paired:
                    continue
                paired |= {a, b}
                for u, v in zip(self._own(a, b), self._own(b, a), strict=False):
                    if u not in partner and v not in partner:
                        variables[u] = partner[u] = v
                        partner[v] = u
                        pending.append((self.parts[u], self.parts[v]))
        return self._checked(variables, choices, partner)

    def _own(self, constraint: int, other: int) -> list[int]:
        self.steps += len(self.scope(constraint)) // 8
        own = self.scope(constraint) - self.scope(other)
        return sorted(own, key=lambda variable: (self.parts[variable][constraint], variable))

    def _checked(
        self, variables: dict[int, int], choices: dict[Choice, Choice], partner: dict[int, int]
    ) -> Swap | None:
        sizes, first = self._network.sizes, self._first
        if any(sizes[u] != sizes[v] for u, v in variables.items()):
            return None
        pairs = [((u, x), (v, x)) for u, v in variables.items() for x in range(sizes[u])]
        image = {}
        for a, b in [*pairs, *choices.items()]:
            if self._weight(a) != self._weight(b):
                return None
            one, other = first[a[0]] + a[1], first[b[0]] + b[1]
            image[one], image[other] = other, one
        constraints = self._touched_tables(partner)
        for number in self._moving(partner, image):
            label, scope, cells = form = self._forms[number]
            self.steps += len(cells)
            mapped = frozenset([(n, frozenset(map(image.get, c, c))) for n, c in cells])
            copies = self._copies.get(
                _Form(label, frozenset(map(partner.get, scope, scope)), mapped)
            )
            if copies is None or len(copies) != len(self._copies[form]):
                return None
            constraints[number] = copies[self._copies[form].index(number)]
        return Swap(variables, choices, constraints, partner)

    def _touched_tables(self, partner: dict[int, int]) -> dict[int, int]:
        network = self._network
        tables = range(len(network.sums), len(network.sums) + len(network.tables))
        return {k: k for variable in partner for k in self.parts[variable] if k in tables}

    def _moving(self, partner: dict[int, int], image: dict[int, int]) -> Iterator[int]:
        """The constraints that are not their own images, each once."""
        found: set[int] = set()
        for u, v in partner.items():
            for number in self.parts[u].keys() - self.parts[v].keys() - found:
                found.add(number)
                yield number
        for choice in metered(image):
            self.steps += len(self._cells[choice])
            for number, (amount, members) in self._cells[choice]:
                if number not in found:
                    cell = amount, frozenset(map(image.get, members, members))
                    if cell not in self._forms[number].cells:
                        found.add(number)
                        yield number

    def _weight(self, choice: Choice) -> object:
        weights = self._network.weights.get(choice[0])
        return weights[choice[1]] if weights else 1

    def _parts_of(self, choice: Choice) -> dict[int, int]:
        return self._choice_parts[self._first[choice[0]] + choice[1]]

    def _enter(self, number: int, form: _Form) -> None:
        self._copies.setdefault(form, []).append(number)
        amounts: dict[int, int] = {}
        for cell in form.cells:
            for choice in cell[1]:
                self._cells[choice].append((number, cell))
                amounts[choice] = amounts.get(choice, 0) + cell[0]
        self.shapes.append(shape := hash((form.label, len(form.scope), *sorted(amounts.values()))))
        for choice, amount in amounts.items():
            self._choice_parts[choice][number] = hash((shape, amount))
        for variable in form.scope:
            own = range(self._first[variable], self._first[variable + 1])
            self.parts[variable][number] = hash((shape, *map(amounts.get, own, [0] * len(own))))

    def _of_sum(self, total: Sum) -> _Form:
        """Amounts are taken from the commonest of each variable, so that most values add none."""
        cells, usual_total = [], 0
        for variable, term in zip(total.scope, total.terms, strict=True):
            usual_total += (usual := max(sorted(set(term)), key=Counter(term).__getitem__))
            amounts = enumerate(term, self._first[variable])
            cells += [(n - usual, frozenset([choice])) for choice, n in amounts if n != usual]
        allowed = tuple([(low - usual_total, high - usual_total) for low, high in total.allowed])
        return _Form((0, allowed), frozenset(total.scope), frozenset(cells))

    def _of_table(self, table: Table) -> _Form:
        """By its rows, or by those that it lacks if they are fewer."""
        sizes = [self._network.sizes[variable] for variable in table.scope]
        rows = set(table.rows)
        if lacking := prod(sizes) < 2 * len(rows):
            rows = set(product(*map(range, sizes))) - rows
        firsts = [self._first[variable] for variable in table.scope]
        cells = [(1, frozenset(map(int.__add__, firsts, row))) for row in rows]
        return _Form((1, lacking), frozenset(table.scope), frozenset(cells))

    def _of_group(self, group: Group) -> _Form:
        cells = [(1, frozenset([self._first[variable] + x])) for variable, x in group.choices]
        return _Form((2, group.exact), frozenset(v for v, _ in group.choices), frozenset(cells))


def _unlike(ours: Mapping[int, int], theirs: Mapping[int, int]) -> list[tuple[int, int]]:
    """Parts and constraints, where the other plays another part or none."""
    return sorted([(part, number) for number, part in ours.items() - theirs.items()])
