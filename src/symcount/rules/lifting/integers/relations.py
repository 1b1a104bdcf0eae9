"""Collects what the clauses say of one integer, and of each two."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from dataclasses import replace
from itertools import filterfalse, product

from symcount.constraints.constraint import Constraint
from symcount.constraints.table import Table
from symcount.model.problem import DEFINED, Problem, pack
from symcount.rules.lifting import meanings
from symcount.rules.lifting.integers.encodings import Integer
from symcount.rules.lifting.integers.formula import Formula
from symcount.rules.lifting.integers.lanes import Propagator, bits
from symcount.support.graphs import components
from symcount.support.limits import Budget, metered, step

Cell = tuple[int, int]
"""An integer, by its place in the list, and one of its values."""
Conflicts = dict[int, int]
"""For values of one integer, the mask of another's values that they rule out."""


class Relations:
    """The formula in three parts: each integer's `values`, `conflicts`, and the `rest`."""

    def __init__(self, integers: Sequence[Integer]) -> None:
        self.integers = integers
        self.owner = {x: place for place, each in enumerate(integers) for x in each.masks}
        self.values = [each.values for each in integers]
        self.conflicts: dict[tuple[int, int], Conflicts] = defaultdict(lambda: defaultdict(int))
        """By two integers, the earlier one first."""
        self.rest = Formula()

    def read(self, formula: Formula, problem: Problem, budget: Budget) -> bytes:
        """Returns the roles, in which the variables of the gadgets that were read are DEFINED."""
        inputs = {literal for literal in self.owner if literal > 0}
        inputs.update(problem.counted_variables() if problem.projected else ())
        held = {abs(literal) for group in formula.groups for literal in group}
        held.update(v for constraint in formula.others for v in constraint.variables)
        whole = Formula([], list(formula.groups), list(formula.others))
        roles, wide = bytearray(problem.roles), []
        for clauses, own in _gadgets(formula.clauses, inputs):
            if not own or not held.isdisjoint(own) or min(map(len, clauses)) < 2:
                whole.clauses += clauses
            elif any(problem.counted[v] for v in own) or not self._read_gadget(clauses, own):
                wide += clauses
            else:
                for variable in own:
                    roles[variable] = DEFINED
        rest = replace(problem, clauses=pack(wide), constraints=())
        if wide:
            rest = meanings.of_gadgets(rest, budget, inputs) or rest
        whole.add(rest)
        self.rest = Formula(
            list(filterfalse(self._read_clause, metered(whole.clauses))),
            list(filterfalse(self._is_implied, whole.groups)),
            list(filterfalse(self._read_constraint, whole.others)),
        )
        pairs = zip(roles, rest.roles, strict=True)
        return bytes(DEFINED if DEFINED in pair else pair[0] for pair in pairs)

    def masks(self, literals: Iterable[int]) -> dict[int, int]:
        """For each integer, the values for which one of these literals is true."""
        found: dict[int, int] = {}
        for literal in literals:
            if (place := self.owner.get(literal)) is not None:
                found[place] = found.get(place, 0) | self.integers[place].masks[literal]
        return found

    def cells(self, literals: Sequence[int]) -> list[Cell] | None:
        """If each literal that can be true is one value, of an integer of its own."""
        if len(masks := self.masks(literals)) < len(literals):
            return None
        cells = [(k, value) for k, mask in masks.items() for value in bits(mask & self.values[k])]
        return cells if len(dict(cells)) == len(cells) else None

    def rows(self, table: Table, places: list[int]) -> Iterator[tuple[int, ...]]:
        """The table's rows as values of these integers, which own all its variables."""
        readers = []
        for place in places:
            masks = self.integers[place].masks
            columns = [k for k, term in enumerate(table.terms) if term.variable in masks]
            terms, values = [table.terms[k] for k in columns], defaultdict(list)
            for x in metered(bits(self.values[place])):
                values[tuple([term.at(masks[term.variable] >> x & 1) for term in terms])].append(x)
            readers.append((columns, values))
        for row in metered(table.rows):
            yield from product(*[own[tuple([row[k] for k in columns])] for columns, own in readers])

    def _read_clause(self, clause: list[int]) -> bool:
        false = {k: self.values[k] & ~mask for k, mask in self.masks(clause).items()}
        if not all(false.values()):
            return True
        if len(false) > 2 or not all(literal in self.owner for literal in clause):
            return False
        if len(false) == 1:
            self.values[min(false)] &= ~false[min(false)]
        elif false:
            first, second = sorted(false)
            for value in metered(bits(false[first])):
                self.conflicts[first, second][value] |= false[second]
        return bool(false)

    def _is_implied(self, group: list[int]) -> bool:
        """Whether it only says that an integer has one value at a time."""
        masks = self.masks(group)
        if len(masks) != 1 or not all(literal in self.owner for literal in group):
            return False
        [(place, union)] = masks.items()
        return union == sum(self.integers[place].masks[literal] for literal in group)

    def _read_constraint(self, constraint: Constraint) -> bool:
        """Tries all values, if it is on one or two integers."""
        if not (places := self._few_owners(constraint.variables)):
            return False
        first, last = places[0], places[-1]
        if isinstance(constraint, Table) and first != last and all(constraint.occurrences):
            listed: Conflicts = defaultdict(int)
            for x, y in self.rows(constraint, places):
                listed[x] |= 1 << y
            for x in bits(self.values[first]):
                banned = listed[x] if constraint.negated else self.values[last] & ~listed[x]
                self.conflicts[first, last][x] |= banned
            return True

        def assignments(place: int) -> dict[int, dict[int, int]]:
            masks = self.integers[place].masks
            own = [variable for variable in constraint.variables if variable in masks]
            return {x: {v: masks[v] >> x & 1 for v in own} for x in bits(self.values[place])}

        others = assignments(last) if first != last else {}
        for x, ours in assignments(first).items():
            step(len(constraint.variables) * (1 + len(others)) // 4)
            if first == last and not constraint.holds({0: 0} | ours):
                self.values[first] &= ~(1 << x)
            for y, theirs in others.items():
                if not constraint.holds({0: 0} | ours | theirs):
                    self.conflicts[first, last][x] |= 1 << y
        return True

    def _few_owners(self, variables: Collection[int]) -> list[int]:
        """The one or two integers that these all belong to, or none."""
        if not all(variable in self.owner for variable in variables):
            return []
        places = sorted({self.owner[variable] for variable in variables})
        return places if len(places) <= 2 else []

    def _read_gadget(self, clauses: list[list[int]], own: list[int]) -> bool:
        """Solves a gadget on one or two integers for all their values, a lane for each pair."""
        outer = {abs(literal) for clause in clauses for literal in clause}.difference(own)
        if not (places := self._few_owners(outer)):
            return False
        first, last = places[0], places[-1]
        width = self.values[last].bit_length() if first != last else 1
        row = self.values[last] if first != last else 1

        def rows(mask: int) -> int:
            return sum(1 << width * value for value in metered(bits(mask)))

        truth, every_row = {}, rows(self.values[first])
        for literal in (sign * variable for variable in outer for sign in (1, -1)):
            mask = self.integers[place := self.owner[literal]].masks[literal]
            truth[literal] = rows(mask) * row if place == first else every_row * (mask & row)
        allowed = Propagator(clauses).satisfiable(truth, every_row * row, own)
        if first == last:
            self.values[first] &= allowed
        else:
            for value in bits(self.values[first]):
                self.conflicts[first, last][value] |= row & ~(allowed >> width * value)
        return True


def _gadgets(
    clauses: list[list[int]], inputs: Set[int]
) -> Iterator[tuple[list[list[int]], list[int]]]:
    """The clauses that hang together through other variables than the inputs, and those."""
    inner = [[abs(x) for x in clause if abs(x) not in inputs] for clause in metered(clauses)]
    yield [clause for clause, own in zip(clauses, inner, strict=True) if not own], []
    tied = [place for place, own in enumerate(inner) if own]
    for found in components([inner[place] for place in tied]):
        places = [tied[k] for k in found]
        yield [clauses[k] for k in places], sorted({v for k in places for v in inner[k]})
