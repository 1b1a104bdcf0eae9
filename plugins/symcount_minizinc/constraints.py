"""The few forms that FlatZinc's predicates come down to.

Each form can state itself in an IntegerModel, and lists the operands that it fixes as functions of
others. That is read off its meaning: `defines_var` annotations promise less, and are not trusted.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from symcount.limits import metered
from symcount.toolkit import IntegerModel, IntegerTerm
from symcount_minizinc.sets import Set, complement, includes
from symcount_minizinc.syntax import Variable

Operand = Variable | int
Term = Callable[[Operand], IntegerTerm | int]


class Definition(NamedTuple):
    """In each solution, the inputs fix the targets."""

    targets: Sequence[object]
    inputs: Sequence[object]
    reach: Callable[[Variable], range] | None = None
    """Holds an integer target's values. To be called once its inputs have bounds."""
    mutual: bool = False
    """Whether the targets are the inputs, and each is fixed by all the others."""


def values(operand: Operand) -> Set:
    if not isinstance(operand, Variable):
        return (range(operand, operand + 1),)
    assert operand.values is not None
    return operand.values


def ends(operand: Operand) -> tuple[int, int]:
    """The lowest and highest value. Any will do for an empty domain, as it leaves no solution."""
    spans = values(operand) or (range(1),)
    return spans[0].start, spans[-1].stop - 1


def _hull(operands: Sequence[Operand]) -> range:
    bounds = [bound for operand in metered(operands) for bound in ends(operand)] or [0]
    return range(min(bounds), max(bounds) + 1)


def _covers(variable: Variable, needed: Iterable[range]) -> bool:
    return all(includes(values(variable), span) for span in metered(needed))


def _extent(terms: Iterable[tuple[int, Operand]]) -> tuple[int, int]:
    """The lowest and highest value of a weighted sum."""
    low = high = 0
    for scale, operand in metered(terms):
        if scale:
            least, most = sorted(scale * bound for bound in ends(operand))
            low, high = low + least, high + most
    return low, high


class Constraint(ABC):
    @abstractmethod
    def state(self, model: IntegerModel, term: Term) -> None:
        """Adds it to the model, in which `term` finds each operand."""

    def definitions(self) -> Iterator[Definition]:
        return iter(())

    def only_defines(self, variable: Variable) -> bool:
        """Whether some value of a variable, which occurs once, fits any values of the others."""
        return False


@dataclass(eq=False)
class Sum(Constraint):
    """A weighted sum is in a set. Comparisons and all of Boolean logic are of this form."""

    scales: Sequence[int]
    operands: Sequence[Operand]
    allowed: Set
    control: Operand = True
    """The sum has to be in the set only if this is true."""
    reified: bool = False
    """Whether it has to be outside the set otherwise."""

    def state(self, model: IntegerModel, term: Term) -> None:
        terms = [term(x) * a for a, x in self._terms()]
        always = self.control is True
        model.add_linear(terms, self.allowed, only_if=[] if always else [(term(self.control), 1)])
        if self.reified and not always:
            model.add_linear(terms, complement(self.allowed), only_if=[(term(self.control), 0)])

    def definitions(self) -> Iterator[Definition]:
        if self.reified:
            yield Definition([self.control], self.operands, lambda _: range(2))
        if self._is_equation():
            operands = [operand for scale, operand in self._terms() if scale]
            yield Definition(operands, operands, self._reach, mutual=True)

    def only_defines(self, variable: Variable) -> bool:
        if variable is self.control:
            return True
        if not self._is_equation() or abs(scale := self._scale_of[variable]) != 1:
            return False
        (low, high), (least, most) = self._whole_extent, _extent([(scale, variable)])
        return _covers(variable, [self._solve(scale, low - least, high - most)])

    def _terms(self) -> Iterator[tuple[int, Operand]]:
        return metered(zip(self.scales, self.operands, strict=True))

    @cached_property
    def _scale_of(self) -> dict[Operand, int]:
        return {operand: scale for scale, operand in self._terms()}

    @cached_property
    def _whole_extent(self) -> tuple[int, int]:
        return _extent(self._terms())

    def _is_equation(self) -> bool:
        spans = self.allowed
        return self.control is True and len(spans) == 1 and spans[0].stop - spans[0].start == 1

    def _reach(self, variable: Variable) -> range:
        scale = sum(a for a, x in self._terms() if x is variable)
        return self._solve(scale, *_extent((a, x) for a, x in self._terms() if x is not variable))

    def _solve(self, scale: int, low: int, high: int) -> range:
        """Holds the values of one variable, given its scale and the extent of the other terms."""
        least, most = sorted((self.allowed[0].start - rest) // scale for rest in (low, high))
        return range(least, most + 1)


@dataclass(eq=False)
class Function(Constraint):
    """The target is `compute` of the operands, which must not give None."""

    name: str
    operands: Sequence[Operand]
    target: Operand
    compute: Callable[..., int | None]

    def state(self, model: IntegerModel, term: Term) -> None:
        model.add_function(
            term(self.target), map(term, self.operands), self.compute, name=self.name
        )

    def definitions(self) -> Iterator[Definition]:
        yield Definition([self.target], self.operands, lambda _: self._reach())

    def _reach(self) -> range:
        """No product, quotient, remainder or power outgrows its first operand and the corners."""
        corners = [self.compute(*corner) or 0 for corner in product(*map(ends, self.operands))]
        most = max(1, *map(abs, [*corners, *ends(self.operands[0])]))
        return range(-most, most + 1)


@dataclass(eq=False)
class Extremum(Constraint):
    """The target is the greatest of the operands or, with the sign -1, the least."""

    sign: int
    target: Operand
    operands: Sequence[Operand]

    def state(self, model: IntegerModel, term: Term) -> None:
        model.add_maximum(
            term(self.target) * self.sign, [term(x) * self.sign for x in metered(self.operands)]
        )

    def definitions(self) -> Iterator[Definition]:
        yield Definition([self.target], self.operands, lambda _: _hull(self.operands))

    def only_defines(self, variable: Variable) -> bool:
        if variable is not self.target or not self.operands:
            return False
        pick = max if self.sign > 0 else min
        low, high = map(pick, zip(*map(ends, metered(self.operands)), strict=True))
        return _covers(variable, [range(low, high + 1)])


@dataclass(eq=False)
class Element(Constraint):
    index: Operand
    operands: Sequence[Operand]
    target: Operand

    def state(self, model: IntegerModel, term: Term) -> None:
        model.add_element(term(self.target), map(term, self.operands), term(self.index) - 1)

    def definitions(self) -> Iterator[Definition]:
        inputs = [self.index, *self.operands]
        yield Definition([self.target], inputs, lambda _: _hull(self.operands))

    def only_defines(self, variable: Variable) -> bool:
        low, high = ends(self.index)
        if variable is not self.target or low < 1 or high > len(self.operands):
            return False
        return _covers(
            variable, (span for x in self.operands[low - 1 : high] for span in values(x))
        )


@dataclass(eq=False)
class AllDifferent(Constraint):
    operands: Sequence[Operand]

    def state(self, model: IntegerModel, term: Term) -> None:
        model.add_all_different(map(term, self.operands))


@dataclass(eq=False)
class Table(Constraint):
    operands: Sequence[Operand]
    cells: Sequence[int]
    """Row by row."""

    def state(self, model: IntegerModel, term: Term) -> None:
        width = len(self.operands)
        rows = [self.cells[k : k + width] for k in metered(range(0, len(self.cells), width))]
        model.add_table(map(term, self.operands), rows)


@dataclass(eq=False)
class Inverse(Constraint):
    """Each array comes with its first index, which FlatZinc would lose."""

    forward: Sequence[Operand]
    forward_start: int
    backward: Sequence[Operand]
    backward_start: int

    def state(self, model: IntegerModel, term: Term) -> None:
        model.add_inverse(
            [term(x) - self.backward_start for x in metered(self.forward)],
            [term(x) - self.forward_start for x in metered(self.backward)],
        )

    def definitions(self) -> Iterator[Definition]:
        yield _positions(self.forward, self.backward, self.backward_start)
        yield _positions(self.backward, self.forward, self.forward_start)


def _positions(targets: Sequence[Operand], inputs: Sequence[Operand], start: int) -> Definition:
    return Definition(targets, inputs, lambda _: range(start, start + len(inputs)))


@dataclass(eq=False)
class Circuit(Constraint):
    successors: Sequence[Operand]
    start: int

    def state(self, model: IntegerModel, term: Term) -> None:
        nodes = range(self.start, self.start + len(self.successors))
        arcs = []
        for tail, successor in metered(zip(nodes, self.successors, strict=True)):
            heads = [
                head
                for span in metered(values(successor))
                for head in metered(range(max(span.start, nodes.start), min(span.stop, nodes.stop)))
                if head != tail
            ]
            model.add_linear([term(successor)], heads)
            arcs += [(tail, head, (term(successor), head)) for head in metered(heads)]
        model.add_circuit(arcs)
