"""States the relations between integers as the constraints that a person would have written."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, groupby, product

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.decision_diagram import DecisionDiagram
from symcount.constraints.domain import BOOLEAN, INFINITY, ZERO, Domain
from symcount.constraints.linear import Linear
from symcount.constraints.parity import Parity
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.constraints.table import Table
from symcount.constraints.terms import Condition, Term
from symcount.rules.lifting.integers.lanes import bits
from symcount.rules.lifting.integers.numbering import number_values
from symcount.rules.lifting.integers.relations import Relations
from symcount.support.limits import metered

_MOST_SPANS = 3
"""Two queens rule out three differences. Many more are a table in disguise."""
_ROWS_A_BLOCK = 4
"""With fewer blocks of conflicts than that, two integers only share some clauses."""
_SMALLEST_CLIQUE = 4
"""The edges and triangles of a sparse graph are better left as they are."""

Pairs = set[tuple[int, int]]


class Writer:
    def __init__(self, relations: Relations, first: int) -> None:
        """The integers become the variables from `first` on."""
        self._relations, self._first = relations, first
        self.numberings = number_values(relations)
        self._numbers = [set(each.values()) for each in self.numberings]
        self._differing: dict[int, set[int]] = defaultdict(set)

    def condition(self, literal: int) -> Condition:
        if literal not in self._relations.owner:
            return Condition.of_literal(literal)
        return self._within(*self._relations.masks([literal]).popitem())

    def constraints(self) -> Iterator[Constraint]:
        rest = self._relations.rest
        groups = [(group, self._same_value(group)) for group in rest.groups]
        apart: dict[tuple[int, int], set[int]] = defaultdict(set)
        columns = [same for _, same in groups if same]
        for number, places in columns:
            for pair in metered(combinations(sorted(places), 2)):
                apart[pair].add(number)
        unequal: Pairs = set()
        for a, b in sorted(apart.keys() | self._relations.conflicts.keys()):
            yield from self._between(a, b, apart[a, b], unequal)
        seeds = dict.fromkeys(places for _, places in columns)
        cliques = list(self._cliques(filter(self._all_differ, seeds), unequal))
        edges: Pairs = set()
        for clique in map(sorted, cliques):
            if len(clique) >= _SMALLEST_CLIQUE:
                yield AllDifferent(tuple(map(self._term, clique)))
            else:
                edges.update(combinations(clique, 2))
        yield from (Linear((self._term(a), -self._term(b)), ~ZERO) for a, b in sorted(edges))

        taken = {cells for clique in cliques for cells in self._values_taken(clique)}
        demands = {frozenset(c): c for c in rest.clauses if self._same_value(c) not in taken}
        for group, same in groups:
            if not (same and self._all_differ(same[1])):
                counts = Domain.only(1) if demands.pop(frozenset(group), None) else BOOLEAN
                yield self._restated(Among.of_literals(group, counts))
        yield from map(self._clause, metered(demands.values()))
        yield from map(self._restated, metered(rest.others))

    def _term(self, place: int, scale: int = 1) -> Term:
        return Term(self._first + place, scale)

    def _within(self, place: int, mask: int) -> Condition:
        numbers = self.numberings[place]
        values = metered(bits(mask & self._relations.values[place]))
        return Condition(self._first + place, Domain.of(map(numbers.__getitem__, values)))

    def _clause(self, literals: list[int]) -> Among:
        conditions = [self._within(*each) for each in self._relations.masks(literals).items()]
        conditions += [Condition.of_literal(x) for x in literals if x not in self._relations.owner]
        return Among(tuple(conditions), Domain.between(1, len(conditions)))

    def _same_value(self, literals: list[int]) -> tuple[int, frozenset[int]] | None:
        """A number and some integers, if each literal says that one of them has that value."""
        cells = self._relations.cells(literals) or []
        numbers = {self.numberings[place][value] for place, value in cells}
        return (numbers.pop(), frozenset(dict(cells))) if len(numbers) == 1 else None

    def _between(self, a: int, b: int, apart: set[int], unequal: Pairs) -> Iterator[Constraint]:
        """Groups keep the two from sharing the values `apart`. A plain `!=` goes to `unequal`."""
        left, right, mask = self.numberings[a], self.numberings[b], self._relations.values[b]
        rows = self._relations.conflicts.get((a, b), {}).items()
        banned = {
            (left[x], right[y]) for x, row in rows if x in left for y in metered(bits(row & mask))
        }
        shared = self._numbers[a] & self._numbers[b]
        equal = {(x, x) for x in shared - apart}
        if differ := equal <= banned:
            self._differing[a].add(b)
            self._differing[b].add(a)
        blocks = _blocks(banned - equal if differ else banned)
        if len(blocks) > max(1, len(left) // _ROWS_A_BLOCK):
            banned.update((x, x) for x in shared if differ)
            yield from self._comparison(a, b, banned, unequal)
            return
        if differ and shared:
            unequal.add((a, b))
        for ours, theirs in blocks:
            yield Among((self._term(a).within(ours), self._term(b).within(theirs)), BOOLEAN)

    def _comparison(self, a: int, b: int, banned: Pairs, unequal: Pairs) -> Iterator[Constraint]:
        """By the difference or the sum, or else as a table."""
        allowed = set(metered(product(self._numbers[a], self._numbers[b]))) - banned
        for sign in (-1, 1):
            if spans := _spans(*({x + sign * y for x, y in each} for each in (banned, allowed))):
                terms = self._term(a), self._term(b, sign)
                if any(low < high for low, high in spans):
                    yield Linear(terms, ~Domain.spanning(spans))
                    return
                for low, _ in spans:
                    if (sign, low) == (-1, 0):
                        unequal.add((a, b))
                    else:
                        yield Linear(terms, ~Domain.only(low))
                return
        fewer = min(banned, allowed, key=len)
        yield Table((self._term(a), self._term(b)), frozenset(fewer), negated=fewer is banned)

    def _all_differ(self, places: frozenset[int]) -> bool:
        return all(len(places - self._differing[place]) == 1 for place in metered(places))

    def _cliques(self, seeds: Iterable[frozenset[int]], unequal: Pairs) -> Iterator[set[int]]:
        """Of integers that differ. They cover the unequal pairs, and grow from the seeds first."""
        uncovered = set(unequal)
        for seed in [*sorted(seeds, key=len, reverse=True), *sorted(unequal)]:
            if uncovered.isdisjoint(metered(combinations(sorted(seed), 2))):
                continue
            clique = set(seed)
            candidates = set.intersection(*(self._differing[place] for place in clique))
            while candidates:
                ranked = ((len(candidates & self._differing[k]), k) for k in metered(candidates))
                clique.add(best := max(ranked)[1])
                candidates &= self._differing[best]
            uncovered.difference_update(metered(combinations(sorted(clique), 2)))
            yield clique

    def _values_taken(self, clique: set[int]) -> Iterator[tuple[int, frozenset[int]]]:
        """With as many integers as values, each value goes to one of those that can have it."""
        numbers = set().union(*(self._numbers[place] for place in clique))
        for number in numbers if len(numbers) == len(clique) else ():
            yield number, frozenset(k for k in metered(clique) if number in self._numbers[k])

    def _restated(self, constraint: Constraint) -> Constraint:
        """Other kinds keep their Boolean variables."""
        if isinstance(constraint, Parity | DecisionDiagram):
            conditions = tuple(map(self._translated, constraint.conditions))
            return replace(constraint, conditions=conditions)
        if isinstance(constraint, Among):
            return self._sum(((each, 1) for each in constraint.conditions), constraint.counts)
        if isinstance(constraint, PseudoBoolean):
            summands = zip(constraint.conditions, constraint.weights, strict=True)
            return self._sum(summands, constraint.sums)
        return self._table(constraint) if isinstance(constraint, Table) else constraint

    def _table(self, table: Table) -> Table:
        owner = self._relations.owner
        if not all(variable in owner for variable in table.occurrences):
            return table
        places = sorted({owner[variable] for variable in table.variables})
        rows = frozenset(
            tuple([self.numberings[place][x] for place, x in zip(places, row, strict=True)])
            for row in metered(self._relations.rows(table, places))
        )
        return Table(tuple(map(self._term, places)), rows, table.negated)

    def _translated(self, condition: Condition) -> Condition:
        variable, values = condition
        if (place := self._relations.owner.get(variable)) is None:
            return condition
        literals = [variable if truth else -variable for truth in BOOLEAN & values]
        return self._within(place, self._relations.masks(literals).get(place, 0))

    def _sum(self, summands: Iterable[tuple[Condition, int]], sums: Domain) -> Constraint:
        """Linear if each variable adds a multiple of its value, and some have more than two."""
        added: dict[int, dict[int, int]] = {}
        for condition, weight in summands:
            variable, values = self._translated(condition)
            if variable not in added:
                place = variable - self._first
                domain = sorted(self._numbers[place]) if place >= 0 else range(1 + bool(variable))
                added[variable] = dict.fromkeys(domain, 0)
            for number in metered(added[variable]):
                added[variable][number] += weight * (number in values)
        terms = [term for each in added.items() if (term := _as_term(*each))]
        if len(terms) == len(added) and any(len(each) > 2 for each in added.values()):
            return Linear(tuple(terms), sums)
        conditions, weights = [], []
        for variable, amounts in added.items():
            for amount in sorted(set(amounts.values()) - {0}):
                numbers = (number for number in metered(amounts) if amounts[number] == amount)
                conditions.append(Condition(variable, Domain.of(numbers)))
                weights.append(amount)
        return PseudoBoolean(tuple(conditions), tuple(weights), sums)


def _blocks(pairs: Pairs) -> list[tuple[Domain, Domain]]:
    """Products that make up the pairs."""
    rows, alike = defaultdict(set), defaultdict(list)
    for x, y in pairs:
        rows[x].add(y)
    for x, row in sorted(rows.items()):
        alike[frozenset(row)].append(x)
    return [(Domain.of(ours), Domain.of(theirs)) for theirs, ours in alike.items()]


def _as_term(variable: int, amounts: dict[int, int]) -> Term | None:
    low, high = min(amounts), max(amounts)
    scale = (amounts[high] - amounts[low]) // max(high - low, 1)
    term = Term(variable if scale else 0, scale, amounts[low] - scale * low)
    return term if all(term.at(number) == amounts[number] for number in amounts) else None


def _spans(inside: set[int], outside: set[int]) -> list[tuple[int, int]] | None:
    """A few intervals that hold the one set and miss the other."""
    if not inside.isdisjoint(outside):
        return None
    numbers = sorted(inside | outside)
    runs = [list(run) for within, run in groupby(numbers, inside.__contains__) if within]
    if len(runs) > _MOST_SPANS:
        return None
    if all(len(run) == 1 for run in runs) and len(runs) > 1:
        return [(number, number) for [number] in runs]
    return [
        (
            -INFINITY if run[0] == numbers[0] else run[0],
            INFINITY if run[-1] == numbers[-1] else run[-1],
        )
        for run in runs
    ]
