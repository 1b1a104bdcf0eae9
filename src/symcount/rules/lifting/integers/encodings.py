"""Finds the integers behind direct, order, coupled and log encodings.

Idea: list cases of which every solution meets exactly one. They are the literals of a clause that
all conflict, or the places where a chain of implications turns true. The cases are the values of
an integer, and each variable that unit propagation fixes in all of them is a function of it.
Any such list is sound. The order of the guesses only decides how well the model reads afterwards.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import combinations, filterfalse

from symcount.model.problem import Problem
from symcount.rules.lifting.integers.formula import Formula
from symcount.rules.lifting.integers.lanes import Propagator, Truth, bits
from symcount.rules.lifting.integers.words import bit_masks, find_words
from symcount.support.limits import metered

_FEWEST_VALUES = 3
_LONGEST_WITNESS = 6
"""Longer clauses are not searched for the two literals that name a value of an order encoding."""


@dataclass(eq=False)
class Integer:
    """Its values are places in masks, in the order that the encoding suggests."""

    values: int
    masks: Truth
    """For both literals of each variable, the values for which it is true."""
    ordered: bool = True
    """False for a word, as clauses do not tell which of its bits is the highest."""

    @property
    def variables(self) -> list[int]:
        return [literal for literal in self.masks if literal > 0]

    @property
    def is_coupled(self) -> bool:
        """Of a chain: whether each value has a literal too. A short one has that by chance."""
        singles = {1 << value for value in bits(self.values)}
        return len(singles) > _FEWEST_VALUES and singles.issubset(self.masks.values())

    def is_shown(self, counted: bytes) -> bool:
        """Whether the counted variables tell all its values apart."""
        parts = [self.values]
        for mask in (self.masks[v] for v in self.variables if counted[v]):
            parts = [half for part in parts for half in (part & mask, part & ~mask) if half]
            parts = [part for part in parts if part & (part - 1)]
        return not any(part & (part - 1) for part in parts)


def find_integers(formula: Formula, problem: Problem) -> list[Integer]:
    """They share no variable. A literal that holds for all values of one becomes a unit clause.

    Counters and sums have chains and groups of their own. So a kind of encoding is taken only if
    the projection shows some integer in it. Without one, only the first kind that occurs is.
    """
    scopes = (*formula.clauses, *formula.groups, *(each.variables for each in formula.others))
    if words := find_words(scopes, problem.counted):
        return [Integer((1 << (1 << len(word))) - 1, bit_masks(word), False) for word in words]
    finder = _Finder(formula, problem.counted)
    for kind in finder.kinds(formula.clauses):
        if any(integer.is_shown(problem.counted) for _, integer in kind):
            finder.take(kind)
            known = finder.taken.union(map(abs, finder.implied))
            if not problem.projected or known.issuperset(problem.counted_variables()):
                break
    formula.clauses += ([literal] for literal in finder.implied)
    return finder.integers


_Candidate = tuple[list[int], Integer]
"""With the group or the chain that gave its values."""


class _Finder:
    def __init__(self, formula: Formula, counted: bytes) -> None:
        self._propagator, self._counted = Propagator(formula.clauses, formula.groups), counted
        self.taken = {x for c in formula.clauses if len(c) == 1 for x in (c[0], -c[0])}
        self.integers: list[Integer] = []
        self.implied: set[int] = set()

    def kinds(self, clauses: list[list[int]]) -> Iterator[list[_Candidate]]:
        """Direct, coupled and order encodings. Those of three values come last: a coupled encoding
        has such a group for each value, and any conflict is such a chain."""

        def free(literals: list[int]) -> bool:
            return self.taken.isdisjoint(literals)

        def shown(literals: list[int]) -> int:
            return sum(self._counted[abs(literal)] for literal in literals)

        def groups(among: list[list[int]]) -> list[_Candidate]:
            found = self._candidates(filter(shown, among), self._direct)
            return found and found + self._candidates(filterfalse(shown, among), self._direct)

        yield groups([clause for clause in clauses if len(clause) > _FEWEST_VALUES])
        chains = list(_chains(list(filter(free, metered(clauses))), self._counted))
        plain = self._candidates((c for c in chains if shown(c) == len(c)), self._ordered)
        yield [(chain, integer) for chain, integer in plain if integer.is_coupled]
        yield [(chain, integer) for chain, integer in plain if len(chain) >= _FEWEST_VALUES]
        hidden = self._candidates((c for c in chains if shown(c) < len(c)), self._ordered)
        yield [(chain, integer) for chain, integer in hidden if integer.is_coupled]
        yield groups([c for c in metered(clauses) if len(c) == _FEWEST_VALUES and free(c)])
        yield plain

    def _candidates(
        self, lists: Iterable[list[int]], read: Callable[[list[int]], Integer | None]
    ) -> list[_Candidate]:
        free = filter(self.taken.isdisjoint, lists)
        return [(literals, integer) for literals in free if (integer := read(literals))]

    def take(self, found: list[_Candidate]) -> None:
        """Of rows and columns, takes one kind: next is the group that crosses most of those that
        were ruled out. A group that the projection cuts through comes last."""
        holders = defaultdict(list)
        for place, (clause, _) in enumerate(found):
            for literal in clause:
                holders[abs(literal)].append(place)

        def crossing(place: int) -> set[int]:
            return {other for x in metered(found[place][0]) for other in holders[abs(x)]}

        cut = [len({self._counted[abs(x)] for x in clause}) > 1 for clause, _ in found]
        heap = sorted((cut[k], 0, -len(clause), k) for k, (clause, _) in enumerate(found))
        crossed = [0] * len(found)
        closed: set[int] = set()
        while heap:
            clause, integer = found[place := heappop(heap)[-1]]
            if place in closed or not self.taken.isdisjoint(clause):
                continue
            own = {x: mask for x, mask in integer.masks.items() if x not in self.taken}
            masks = {x: mask for x, mask in own.items() if 0 < mask < integer.values}
            self.implied.update(x for x, mask in own.items() if mask == integer.values)
            self.taken.update(masks)
            self.integers.append(Integer(integer.values, masks))
            closed |= (ruled_out := crossing(place) - closed)
            for other in ruled_out:
                for k in crossing(other) - closed:
                    crossed[k] += 1
                    heappush(heap, (cut[k], -crossed[k], -len(found[k][0]), k))

    def _ordered(self, chain: list[int]) -> Integer | None:
        lanes = (2 << len(chain)) - 1
        truth = {-literal: (2 << place) - 1 for place, literal in enumerate(chain)}
        truth |= {literal: lanes & ~truth[-literal] for literal in chain}
        return self._integer(truth, lanes)

    def _direct(self, clause: list[int]) -> Integer | None:
        clause = sorted(clause, key=abs)
        truth = {literal: 1 << place for place, literal in enumerate(clause)}
        integer = self._integer(truth, (1 << len(clause)) - 1, clause)
        exclusive = integer and all(
            integer.masks.get(literal) == integer.values & 1 << place
            for place, literal in enumerate(clause)
        )
        return integer if exclusive else None

    def _integer(self, truth: Truth, lanes: int, needed: Sequence[int] = ()) -> Integer | None:
        """One lane goes first, as only what it fixes can be fixed in all."""
        for lane in bits(lanes):
            first = {literal: 1 for literal, mask in truth.items() if mask >> lane & 1}
            if self._propagator.propagate(first, 1):
                break
        else:
            return None
        scope = dict.fromkeys(map(abs, first))
        if not all(abs(literal) in scope for literal in needed):
            return None
        values, masks = self._propagator.propagate(truth, lanes, scope=scope), {}
        for variable in scope:
            true, false = truth.get(variable, 0) & values, truth.get(-variable, 0) & values
            if true | false == values:
                masks[variable], masks[-variable] = true, false
        return Integer(values, masks) if values.bit_count() > 1 else None


def _chains(clauses: list[list[int]], counted: bytes) -> Iterator[list[int]]:
    """Disjoint lists of literals in which each implies the one before it.

    Implications also run between integers. Those within one are told by longer clauses, which
    name a value by two neighbours in the chain, and failing that by the variables' numbers.
    """
    pairs = {(min(c), max(c)) for c in clauses if len(c) == 2}
    short = (sorted(-x for x in c) for c in clauses if 2 < len(c) <= _LONGEST_WITNESS)
    named = Counter(pair for c in metered(short) for pair in combinations(c, 2) if pair in pairs)
    links = [(a, b) for a, b in pairs if (a, b) in named or counted[abs(a)] == counted[abs(b)]]
    continued = {-literal for pair in named for literal in pair}

    def rank(link: tuple[int, int]) -> tuple[int, ...]:
        a, b = link
        return -named[link], -(a in continued) - (b in continued), abs(a + b), a, b

    partner: dict[int, int] = {}
    far_end: dict[int, int] = {}
    for a, b in metered(sorted(links, key=rank)):
        if a not in partner and b not in partner and far_end.get(a, -a) != b:
            partner[a], partner[b] = b, a
            left, right = far_end.pop(a, -a), far_end.pop(b, -b)
            far_end[left], far_end[right] = right, left
    for start, end in far_end.items():
        if abs(start) < abs(end):
            chain = [-start]
            while chain[-1] in partner:
                chain.append(-partner[chain[-1]])
            yield chain
