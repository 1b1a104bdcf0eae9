"""Linear forms over an IntegerModel, and the operations on them that need a new variable.

A truth value is a form that is 0 or 1, so comparisons, clauses and parities are all one thing:
a claim that a form lies in some ranges. A claim is either required as it stands or reified.
Each new variable is a total function of older ones, which keeps the count.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from symcount.toolkit import IntegerModel, IntegerTerm


class Atom(NamedTuple):
    """A variable or, if it has a `value`, the truth of the variable's taking that value."""

    variable: IntegerTerm
    low: int
    high: int
    value: int | None = None


@dataclass(frozen=True)
class Form:
    constant: int
    scales: dict[Atom, int] = field(default_factory=dict)

    def __add__(self, other: "Form") -> "Form":
        return total([self, other])

    def __sub__(self, other: "Form") -> "Form":
        return self + other * -1

    def __mul__(self, factor: int) -> "Form":
        scales = {atom: scale * factor for atom, scale in self.scales.items() if factor}
        return Form(self.constant * factor, scales)

    def __invert__(self) -> "Form":
        return Form(1) - self

    @property
    def low(self) -> int:
        return self.constant + sum(min(s * a.low, s * a.high) for a, s in self.scales.items())

    @property
    def high(self) -> int:
        return self.constant + sum(max(s * a.low, s * a.high) for a, s in self.scales.items())


def total(forms: Iterable[Form]) -> Form:
    constant = 0
    scales: dict[Atom, int] = {}
    for form in forms:
        constant += form.constant
        for atom, scale in form.scales.items():
            scales[atom] = scales.get(atom, 0) + scale
    return Form(constant, {atom: scale for atom, scale in scales.items() if scale})


class Claim(NamedTuple):
    """That the form lies in one of the ranges, which rise and are disjoint."""

    form: Form
    ranges: Sequence[range]

    def negated(self) -> "Claim":
        walls = [range(self.form.low), *self.clipped(), range(self.form.high + 1, 0)]
        return Claim(self.form, [range(a.stop, b.start) for a, b in pairwise(walls)])

    def clipped(self) -> list[range]:
        start, stop = self.form.low, self.form.high + 1
        return [
            part for r in self.ranges if (part := range(max(r.start, start), min(r.stop, stop)))
        ]


def between(form: Form, low: int, high: int) -> Claim:
    return Claim(form, [range(low, high + 1)])


def one_of(form: Form, values: Iterable[int]) -> Claim:
    return Claim(form, [range(value, value + 1) for value in sorted(set(values))])


def equal(a: Form, b: Form) -> Claim:
    return between(a - b, 0, 0)


def at_most(a: Form, b: Form) -> Claim:
    difference = b - a
    return between(difference, 0, difference.high)


def less(a: Form, b: Form) -> Claim:
    return at_most(a + Form(1), b)


def holds(truth: Form) -> Claim:
    return between(truth, 1, 1)


def some(truths: Sequence[Form]) -> Claim:
    return between(total(truths), 1, len(truths))


class Builder:
    def __init__(self, model: IntegerModel) -> None:
        self.model = model
        self._flags: dict[object, Form] = {}

    def require(self, claim: Claim, only_if: Iterable[Form] = ()) -> None:
        """A claim on a plain sum of truth values becomes a constraint on how many hold."""
        form, ranges = claim.form, claim.clipped()
        conditions = [self._condition(truth) for truth in only_if]
        atoms = form.scales
        is_tally = all((a.low, a.high, abs(s)) == (0, 1, 1) for a, s in atoms.items())
        if is_tally and (len(atoms) > 2 or any(atom.value is not None for atom in atoms)):
            if all(scale < 0 for scale in atoms.values()):
                form, ranges = form * -1, [range(1 - r.stop, 1 - r.start) for r in ranges]
            truths = [Form(int(s < 0), {atom: s}) for atom, s in form.scales.items()]
            least = form.low
            counts = [range(r.start - least, r.stop - least) for r in ranges]
            self.model.add_among(map(self._condition, truths), counts, only_if=conditions)
        else:
            terms = [self._variable(atom) * scale for atom, scale in atoms.items()]
            sums = [range(r.start - form.constant, r.stop - form.constant) for r in ranges]
            self.model.add_linear(terms, sums, only_if=conditions)

    def truth(self, claim: Claim) -> Form:
        form, inside, outside = claim.form, claim.clipped(), claim.negated().clipped()
        if not inside or not outside:
            return Form(int(not outside))
        if len(form.scales) == 1:
            if (point := self._point(form, inside)) is not None:
                return point
            if (point := self._point(form, outside)) is not None:
                return ~point
        return self._flag(claim)

    def all(self, claims: Iterable[Claim]) -> Form:
        truths = [self.truth(claim) for claim in claims]
        return self.truth(between(total(truths), len(truths), len(truths)))

    def any(self, claims: Iterable[Claim]) -> Form:
        return self.truth(some([self.truth(claim) for claim in claims]))

    def term(self, form: Form) -> IntegerTerm | int:
        """A sum of several variables gets a variable of its own."""
        if not form.scales:
            return form.constant
        if len(form.scales) > 1:
            named = self._define(form.low, form.high)
            self.require(equal(named, form))
            form = named
        [(atom, scale)] = form.scales.items()
        return self._variable(atom) * scale + form.constant

    def terms(self, forms: Iterable[Form]) -> list[IntegerTerm | int]:
        return [self.term(form) for form in forms]

    def maximum(self, forms: Sequence[Form]) -> Form:
        result = self._define(max(f.low for f in forms), max(f.high for f in forms))
        self.model.add_maximum(self.term(result), self.terms(forms))
        return result

    def element(self, forms: Sequence[Form], index: Form) -> Form:
        """The form at the index, or the least bound of them all if there is none."""
        result = self._define(min(f.low for f in forms), max(f.high for f in forms))
        inside = self.truth(between(index, 0, len(forms) - 1))
        self.model.add_element(
            self.term(result),
            self.terms(forms),
            self.term(index),
            only_if=[self._condition(inside)],
        )
        self.require(one_of(result, [result.low]), only_if=[~inside])
        return result

    def product(self, a: Form, b: Form) -> Form:
        if not a.scales or not b.scales:
            return a * b.constant if a.scales else b * a.constant
        corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
        for switch, other in (a, b), (b, a):
            if (switch.low, switch.high) == (0, 1):
                result = self._define(min(corners), max(corners))
                self.require(equal(result, other), only_if=[switch])
                self.require(one_of(result, [0]), only_if=[~switch])
                return result
        return self.function("mul", int.__mul__, [a, b], min(corners), max(corners))

    def function(
        self, name: str, compute: Callable[..., int], forms: Sequence[Form], low: int, high: int
    ) -> Form:
        """`compute` has a value from `low` to `high` for all values of the forms."""
        result = self._define(low, high)
        self.model.add_function(self.term(result), self.terms(forms), compute, name=name)
        return result

    def _define(self, low: int, high: int) -> Form:
        variable = self.model.new_variable(range(low, high + 1), defined=True)
        return Form(0, {Atom(variable, low, high): 1})

    def _flag(self, claim: Claim) -> Form:
        """A Boolean variable that is the claim's truth."""
        key = (claim.form.constant, *claim.form.scales.items(), *claim.clipped())
        if key not in self._flags:
            flag = self._flags[key] = self._define(0, 1)
            self.require(claim, only_if=[flag])
            self.require(claim.negated(), only_if=[~flag])
        return self._flags[key]

    @staticmethod
    def _point(form: Form, ranges: Sequence[range]) -> Form | None:
        """The truth of a form of one atom lying in the ranges, if they hold just one number."""
        if len(ranges) > 1 or ranges[0].stop - ranges[0].start > 1:
            return None
        [(atom, scale)] = form.scales.items()
        value, rest = divmod(ranges[0].start - form.constant, scale)
        if rest:
            return Form(0)
        if (atom.low, atom.high) == (0, 1):
            return Form(0, {atom: 1}) if value else ~Form(0, {atom: 1})
        return Form(0, {Atom(atom.variable, 0, 1, value): 1})

    def _variable(self, atom: Atom) -> IntegerTerm:
        if atom.value is None:
            return atom.variable
        if (key := (atom.variable, atom.value)) not in self._flags:
            flag = self._flags[key] = self._define(0, 1)
            self.model.add_among([key, self._condition(~flag)], [1])
        [named] = self._flags[key].scales
        return named.variable

    def _condition(self, truth: Form) -> tuple[IntegerTerm | int, int]:
        if not truth.constant and list(truth.scales.values()) == [1]:
            [atom] = truth.scales
            if atom.value is not None:
                return atom.variable, atom.value
        return self.term(truth), 1
