"""Nested expressions as flat constraints, for the toolchains that have them.

A truth value is a linear form that is 0 or 1, so comparisons, clauses and parities are all one
thing: a claim that a form lies in a domain. A claim is either required as it stands or reified.
Each new variable is a total function of older ones, which keeps the count.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint, Functional, Negatable
from symcount.constraints.domain import BOOLEAN, INFINITY, NOT_NEGATIVE, ONE, ZERO, Domain
from symcount.constraints.element import Element
from symcount.constraints.function import Function
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.operations import PRODUCT, Operation
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.constraints.reified import Reified
from symcount.constraints.terms import Condition, Term
from symcount.model.draft import IntegerDraft
from symcount.model.problem import DEFINED
from symcount.model.quantity import Quantity
from symcount.support.limits import metered

_MOST_SPREAD = 10_000
"""The multiples of a domain's values are listed up to this many."""


class Atom(NamedTuple):
    """A variable or, if it has `values`, the truth of the variable's taking one of those."""

    variable: int
    low: int
    high: int
    values: Domain | None = None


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


FALSE, TRUE = Form(0), Form(1)
Forms = Sequence[Form]


def total(forms: Iterable[Form]) -> Form:
    constant = 0
    scales: dict[Atom, int] = {}
    for form in forms:
        constant += form.constant
        for atom, scale in form.scales.items():
            scales[atom] = scales.get(atom, 0) + scale
    return Form(constant, {atom: scale for atom, scale in scales.items() if scale})


class Claim(NamedTuple):
    """That the form has one of the values."""

    form: Form
    values: Domain

    def negated(self) -> "Claim":
        return Claim(self.form, ~self.values)


class Shortcut(NamedTuple):
    """Two ways to say one thing. The first is better, but can only be required without conditions,
    as it may use constraints that have no negation, and functions that are partial."""

    outright: Callable[[], Iterable[Constraint | Claim]]
    otherwise: Callable[[], Iterable["Claim | Shortcut"]]


Statements = Iterable[Claim | Shortcut]
"""All of them hold."""


def between(form: Form, low: int, high: int) -> Claim:
    return Claim(form, Domain.between(low, high))


def one_of(form: Form, values: Iterable[int]) -> Claim:
    return Claim(form, Domain.of(values))


def equal(a: Form, b: Form) -> Claim:
    return Claim(a - b, ZERO)


def at_most(a: Form, b: Form) -> Claim:
    return Claim(b - a, NOT_NEGATIVE)


def less(a: Form, b: Form) -> Claim:
    return between(b - a, 1, INFINITY)


def holds(truth: Form) -> Claim:
    return Claim(truth, ONE)


def some(truths: Sequence[Form]) -> Claim:
    return between(total(truths), 1, len(truths))


class Flattener:
    def __init__(self, draft: IntegerDraft) -> None:
        self.draft = draft
        self._flags: dict[Constraint, Form] = {}

    def form(self, term: Term) -> Form:
        if not term.variable:
            return Form(term.offset)
        low, high = self.draft.store.bounds(Term(term.variable))
        return Form(term.offset, {Atom(term.variable, low, high): term.scale})

    def values(self, form: Form) -> Domain:
        """At least those that the form can have."""
        if len(form.scales) == 1:
            [(atom, scale)] = form.scales.items()
            domain = self.draft.store.domains[atom.variable] if atom.values is None else BOOLEAN
            if abs(scale) == 1:
                return domain.preimage(scale, -scale * form.constant)
            if domain.size <= _MOST_SPREAD:
                return Domain.of(scale * value + form.constant for value in domain)
        return Domain.between(form.low, form.high)

    def union(self, forms: Forms) -> Domain:
        """At least the values that any of them can have."""
        return Domain.spanning(span for form in forms for span in self.values(form).intervals)

    def require(self, claim: Claim, only_if: Iterable[Form] = ()) -> None:
        if not self.values(claim.form) <= claim.values:
            self.draft.add(self._constraint(claim), map(self.condition, only_if))

    def require_all(self, statements: Statements, only_if: Forms = ()) -> None:
        conditions = [truth for truth in only_if if truth != TRUE]
        for statement in metered(_claims(statements) if conditions else statements):
            for part in statement.outright() if isinstance(statement, Shortcut) else [statement]:
                if isinstance(part, Claim):
                    self.require(part, conditions)
                else:
                    self.draft.add(part)

    def truth(self, claim: Claim) -> Form:
        form, possible = claim.form, self.values(claim.form)
        inside = claim.values & possible
        if not inside or inside == possible:
            return Form(int(bool(inside)))
        if len(form.scales) > 1:
            return self.reified(self._constraint(claim))
        [(atom, scale)] = form.scales.items()
        values = claim.values.within(form.low, form.high).preimage(scale, form.constant)
        if (atom.low, atom.high) != (0, 1):
            return Form(0, {Atom(atom.variable, 0, 1, values): 1})
        return Form(0, {atom: 1}) * ((1 in values) - (0 in values)) + Form(int(0 in values))

    def reified(self, constraint: Negatable) -> Form:
        """A Boolean variable that is the constraint's truth."""
        if constraint not in self._flags:
            flag = self.draft.new_variable(BOOLEAN, DEFINED)
            self.draft.add(Reified(flag.equals(1), constraint))
            self._flags[constraint] = self.form(flag)
        return self._flags[constraint]

    def all(self, statements: Statements) -> Form:
        truths = [self.truth(claim) for claim in metered(_claims(statements))]
        return self.truth(between(total(truths), len(truths), len(truths)))

    def any(self, claims: Iterable[Claim]) -> Form:
        return self.truth(some([self.truth(claim) for claim in claims]))

    def named(self, form: Form) -> Form:
        """A sum of several variables gets a variable of its own."""
        if len(form.scales) <= 1:
            return form
        name = self.define(form.low, form.high)
        self.require(equal(name, form))
        return name

    def define(self, low: int, high: int) -> Form:
        """A new variable, which the caller makes a function of older ones."""
        if low == high:
            return Form(low)
        return self.form(self.draft.new_variable(Domain.between(low, high), DEFINED))

    def term(self, form: Form) -> Term:
        if not (form := self.named(form)).scales:
            return Term.constant(form.constant)
        [(atom, scale)] = form.scales.items()
        return Term(self._variable(atom), scale, form.constant)

    def terms(self, forms: Iterable[Form]) -> tuple[Term, ...]:
        return tuple([self.term(form) for form in forms])

    def condition(self, truth: Form) -> Condition:
        if len(truth.scales) == 1:
            [(atom, scale)] = truth.scales.items()
            if atom.values is not None and (truth.constant, scale) in ((0, 1), (1, -1)):
                return Condition(atom.variable, atom.values if scale > 0 else ~atom.values)
        return self.term(truth).equals(1)

    def quantity(self, form: Form, needs: Statements = ()) -> Quantity:
        """The form has a meaning only where the `needs` hold."""
        atoms, defined = form.scales.items(), self.all(needs)
        return Quantity(
            form.constant,
            {atom.variable: scale for atom, scale in atoms if atom.values is None},
            {Condition(a.variable, a.values): scale for a, scale in atoms if a.values is not None},
            () if defined == TRUE else (self.condition(defined),),
        )

    def maximum(self, forms: Sequence[Form]) -> Form:
        return self.result(Maximum(Term(0), self.terms(forms)))

    def minimum(self, forms: Sequence[Form]) -> Form:
        return self.maximum([form * -1 for form in forms]) * -1

    def element(self, forms: Sequence[Form], index: Form) -> Form:
        """The form at the index. Any will do if there is none."""
        choice = Element(Term(0), self.terms(forms), self.term(index))
        return self.result(choice, self.truth(between(index, 0, len(forms) - 1)))

    def product(self, a: Form, b: Form) -> Form:
        if not a.scales or not b.scales:
            return a * b.constant if a.scales else b * a.constant
        for switch, other in (a, b), (b, a):
            if (switch.low, switch.high) == (0, 1):
                return self.element([Form(0), other], switch)
        return self.apply(PRODUCT, [a, b])

    def apply(self, operation: Operation, forms: Sequence[Form], where: Form | None = None) -> Form:
        return self.result(Function(Term(0), self.terms(forms), operation), where)

    def result(self, function: Functional, where: Form | None = None) -> Form:
        """A new target for the function. It must have a value just `where` that is true."""
        reach = function.reach(self.draft.store) or ZERO
        target = self.define(reach.low, reach.high)
        conditions = [] if where is None or not (~where).high else [where]
        self.draft.add(function.with_target(self.term(target)), map(self.condition, conditions))
        for truth in conditions:
            self.require(one_of(target, [reach.low]), only_if=[~truth])
        return target

    def _constraint(self, claim: Claim) -> Negatable:
        """A claim on a sum of truth values becomes a constraint on their conditions."""
        form, values = claim
        atoms = form.scales
        is_tally = all((a.low, a.high, abs(s)) == (0, 1, 1) for a, s in atoms.items())
        if is_tally and (len(atoms) > 2 or any(atom.values is not None for atom in atoms)):
            if all(scale < 0 for scale in atoms.values()):
                form, values = form * -1, values.preimage(-1, 0)
            truths = [Form(int(s < 0), {atom: s}) for atom, s in form.scales.items()]
            return Among(tuple(map(self.condition, truths)), values.preimage(1, form.low))
        if all((a.low, a.high) == (0, 1) for a in atoms) and any(a.values for a in atoms):
            conditions = tuple([self.condition(Form(0, {atom: 1})) for atom in atoms])
            sums = values.preimage(1, form.constant)
            return PseudoBoolean(conditions, tuple(atoms.values()), sums)
        terms = tuple([Term(self._variable(atom), scale) for atom, scale in atoms.items()])
        return Linear(terms, values.preimage(1, form.constant))

    def _variable(self, atom: Atom) -> int:
        if atom.values is not None:
            [atom] = self.reified(Among.requiring(Condition(atom.variable, atom.values))).scales
        return atom.variable


def _claims(statements: Statements) -> Iterator[Claim]:
    for statement in statements:
        if isinstance(statement, Shortcut):
            yield from _claims(statement.otherwise())
        else:
            yield statement
