"""The result of `count_by`: a function into the natural numbers, with a BDD for each bit."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from symcount.engines.relation.adders import add, weighted
from symcount.engines.relation.tables import exact_count, read_table, rows
from symcount.questions.relations.histogram import histogram
from symcount.structures.relation import Function
from symcount.support.errors import InputError
from symcount.support.limits import Budget


class CountingFunction:
    """A count for each assignment to the variables of `by`. Nothing here lists the assignments.

    `bits` holds its binary digits as BDDs in the manager `bdd`, lowest first. `names` maps each
    variable of `by` to its name there. Sums and comparisons take an int or a function of the same
    variables, and their results are in the manager of the left operand.

    >>> from symcount import count_by
    >>> ways = count_by([[1, 2, 3]], by=[1])
    >>> ways({1: False}), ways.max(), ways.total(), (ways + 1).histogram()
    (3, 4, 7, {4: 1, 5: 1})
    >>> (ways > 3) == ways.argmax() == ways.bdd.var("x1")
    True
    """

    def __init__(
        self, bdd: Any, bits: Sequence[Function], names: Mapping[Any, str], budget: Budget
    ) -> None:
        self.bdd = bdd
        self.bits = list(bits)
        self.names = dict(names)
        self._budget = budget

    def __repr__(self) -> str:
        return f"<CountingFunction of {len(self.names)} variables, in {len(self.bits)} bits>"

    def __call__(self, assignment: Mapping[Any, Any]) -> int:
        """The count where each variable of `by` has the given truth value."""
        if not isinstance(assignment, Mapping):
            raise InputError("expected a mapping from the variables of `by` to truth values")
        for variable in assignment:
            if variable not in self.names:
                raise InputError(f"the variable {variable!r} is not in `by`")
        for variable in self.names:
            if assignment.get(variable) not in (False, True):
                raise InputError(f"the variable {variable!r} needs a value, True or False")
        point = {name: bool(assignment[variable]) for variable, name in self.names.items()}
        bits = (self.bdd.let(point, bit) if point else bit for bit in self.bits)
        return sum(1 << place for place, bit in enumerate(bits) if bit == self.bdd.true)

    def min(self) -> int:
        """The least count."""
        return self._extreme(greatest=False)[0]

    def max(self) -> int:
        """The greatest count."""
        return self._extreme(greatest=True)[0]

    def argmin(self) -> Function:
        """The BDD of the arguments with the least count."""
        return self._extreme(greatest=False)[1]

    def argmax(self) -> Function:
        """The BDD of the arguments with the greatest count."""
        return self._extreme(greatest=True)[1]

    def total(self) -> int:
        """The sum of the counts of all arguments."""
        counts = (exact_count(bit, len(self.names), self._budget) for bit in self.bits)
        return sum(count << place for place, count in enumerate(counts))

    def histogram(self) -> dict[int, int]:
        """For each count that occurs, in ascending order, the number of arguments that have it."""
        return histogram(self.bits, len(self.names), self._budget)

    def equals(self, other: "CountingFunction | int") -> Function:
        """The BDD of the arguments where the two agree."""
        return self._compare(other)[1]

    def __lt__(self, other: "CountingFunction | int") -> Function:
        return self._compare(other)[0]

    def __le__(self, other: "CountingFunction | int") -> Function:
        less, equal = self._compare(other)
        return less | equal

    def __gt__(self, other: "CountingFunction | int") -> Function:
        return ~(self <= other)

    def __ge__(self, other: "CountingFunction | int") -> Function:
        return ~(self < other)

    def __add__(self, other: "CountingFunction | int") -> "CountingFunction":
        bits = add(self.bdd, self.bits, self._bits_of(other))
        return CountingFunction(self.bdd, bits, self.names, self._budget)

    __radd__ = __add__

    def _extreme(self, greatest: bool) -> tuple[int, Function]:
        """From the highest bit down, keeps the arguments with the wanted digit if there are any."""
        value, arguments = 0, self.bdd.true
        for bit in reversed(self.bits):
            wanted = arguments & (bit if greatest else ~bit)
            found = wanted != self.bdd.false
            value = 2 * value + (found == greatest)
            arguments = wanted if found else arguments
        return value, arguments

    def _compare(self, other: "CountingFunction | int") -> tuple[Function, Function]:
        """Where this function is less than the other, and where they are equal."""
        less, equal = self.bdd.false, self.bdd.true
        if isinstance(other, int) and other < 0:
            return less, less
        for mine, theirs in zip_longest(self.bits, self._bits_of(other), fillvalue=self.bdd.false):
            differ = self.bdd.apply("xor", mine, theirs)
            less, equal = self.bdd.ite(differ, theirs, less), equal & ~differ
        return less, equal

    def _bits_of(self, other: object) -> list[Function]:
        if isinstance(other, int) and other >= 0:
            return weighted(self.bdd, self.bdd.true, other)
        if not isinstance(other, CountingFunction):
            raise InputError(f"expected a CountingFunction or a natural number, found {other!r}")
        if lone := sorted(map(repr, self.names.keys() ^ other.names.keys())):
            raise InputError(f"the variable {lone[0]} is in `by` for only one of the two functions")
        return other.bits if other.bdd is self.bdd else [self._copy(bit) for bit in other.bits]

    def _copy(self, function: Function) -> Function:
        """From another manager, of any kind and order."""
        table = read_table(function, self._budget)
        copies = [self.bdd.false, self.bdd.true]
        for level, low, high in rows(table.cells):
            variable = self.bdd.var(function.bdd.var_at_level(level))
            copies.append(self.bdd.ite(variable, copies[high], copies[low]))
        return copies[table.root]
