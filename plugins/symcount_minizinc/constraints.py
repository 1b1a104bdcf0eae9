"""The few forms that FlatZinc's predicates come down to.

Each form can state itself in an IntegerModel, and lists the operands that it fixes as functions of
others. That is read off its meaning: `defines_var` annotations promise less, and are not trusted.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import NamedTuple

from symcount.toolkit import IntegerModel, IntegerTerm
from symcount_minizinc.syntax import Set, Variable

Operand = Variable | int
Term = Callable[[Operand], IntegerTerm | int]

INFINITY = 2**200
"""Beyond any sum of products of two 64-bit numbers."""


class Definition(NamedTuple):
    """In each solution, the inputs fix the target."""

    target: Operand
    inputs: Sequence[Operand]
    reach: Callable[[], range]
    """Holds the target's values. To be called once all inputs have bounds."""


def values(operand: Operand) -> Set:
    if not isinstance(operand, Variable):
        return (range(operand, operand + 1),)
    assert operand.values is not None
    return operand.values


def ends(operand: Operand) -> tuple[int, int]:
    """The lowest and highest value. Any will do for an empty domain, as it leaves no solution."""
    spans = [span for span in values(operand) if span] or [range(1)]
    return min(span.start for span in spans), max(span.stop for span in spans) - 1


def complement(spans: Set) -> Set:
    """
    >>> complement((range(4, 9), range(1, 3)))[1]
    range(3, 4)
    """
    gaps, start = [], -INFINITY
    for span in sorted(filter(None, spans), key=lambda span: span.start):
        gaps.append(range(start, span.start))
        start = max(start, span.stop)
    return (*gaps, range(start, INFINITY))


def _hull(operands: Sequence[Operand]) -> range:
    bounds = [bound for operand in operands for bound in ends(operand)] or [0]
    return range(min(bounds), max(bounds) + 1)


def _covers(variable: Variable, needed: Iterable[range]) -> bool:
    gaps = complement(values(variable))
    return not any(max(a.start, b.start) < min(a.stop, b.stop) for a in needed for b in gaps)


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
        terms = [term(x) * a for a, x in zip(self.scales, self.operands, strict=True)]
        always = self.control is True
        model.add_linear(terms, self.allowed, only_if=[] if always else [(term(self.control), 1)])
        if self.reified and not always:
            model.add_linear(terms, complement(self.allowed), only_if=[(term(self.control), 0)])

    def definitions(self) -> Iterator[Definition]:
        if self.reified:
            yield Definition(self.control, self.operands, lambda: range(2))
        if self._is_equation():
            for k, operand in enumerate(self.operands):
                if self.scales[k] and isinstance(operand, Variable):
                    others = [*self.operands[:k], *self.operands[k + 1 :]]
                    yield Definition(operand, others, partial(self._solve, k))

    def only_defines(self, variable: Variable) -> bool:
        if variable is self.control:
            return True
        k = self.operands.index(variable)
        solvable = self._is_equation() and abs(self.scales[k]) == 1
        return solvable and _covers(variable, [self._solve(k)])

    def _is_equation(self) -> bool:
        return self.control is True and sum(s.stop - s.start for s in self.allowed if s) == 1

    def _solve(self, unknown: int) -> range:
        low = high = next(span.start for span in self.allowed if span)
        for k, (scale, operand) in enumerate(zip(self.scales, self.operands, strict=True)):
            if k != unknown:
                least, most = sorted(scale * bound for bound in ends(operand))
                low, high = low - most, high - least
        low, high = sorted(bound // self.scales[unknown] for bound in (low, high))
        return range(low, high + 1)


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
        yield Definition(self.target, self.operands, self._reach)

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
            term(self.target) * self.sign, [term(x) * self.sign for x in self.operands]
        )

    def definitions(self) -> Iterator[Definition]:
        yield Definition(self.target, self.operands, lambda: _hull(self.operands))

    def only_defines(self, variable: Variable) -> bool:
        if variable is not self.target or not self.operands:
            return False
        pick = max if self.sign > 0 else min
        low, high = map(pick, zip(*map(ends, self.operands), strict=True))
        return _covers(variable, [range(low, high + 1)])


@dataclass(eq=False)
class Element(Constraint):
    index: Operand
    operands: Sequence[Operand]
    target: Operand

    def state(self, model: IntegerModel, term: Term) -> None:
        model.add_element(term(self.target), map(term, self.operands), term(self.index) - 1)

    def definitions(self) -> Iterator[Definition]:
        yield Definition(self.target, [self.index, *self.operands], lambda: _hull(self.operands))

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
        rows = [self.cells[k : k + width] for k in range(0, len(self.cells), width)]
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
            [term(x) - self.backward_start for x in self.forward],
            [term(x) - self.forward_start for x in self.backward],
        )

    def definitions(self) -> Iterator[Definition]:
        for targets, inputs, start in (
            (self.forward, self.backward, self.backward_start),
            (self.backward, self.forward, self.forward_start),
        ):
            for target in targets:
                yield Definition(target, inputs, partial(range, start, start + len(inputs)))


@dataclass(eq=False)
class Circuit(Constraint):
    successors: Sequence[Operand]
    start: int

    def state(self, model: IntegerModel, term: Term) -> None:
        nodes = range(self.start, self.start + len(self.successors))
        arcs = []
        for tail, successor in zip(nodes, self.successors, strict=True):
            heads = [
                head
                for span in values(successor)
                for head in range(max(span.start, nodes.start), min(span.stop, nodes.stop))
                if head != tail
            ]
            model.add_linear([term(successor)], heads)
            arcs += [(tail, head, (term(successor), head)) for head in sorted(set(heads))]
        model.add_circuit(arcs)
