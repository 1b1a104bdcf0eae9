"""XCSP3's expressions and conditions, as parsing.py writes them.

Division rounds towards zero. A division by zero makes the nearest Boolean expression false.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

from symcount.constraints.domain import ZERO, Domain
from symcount.constraints.operations import POWER, QUOTIENT, REMAINDER
from symcount.model.expressions import (
    Claim,
    Flattener,
    Form,
    Statements,
    at_most,
    equal,
    holds,
    less,
    one_of,
    some,
    total,
)
from symcount.model.globals.counting import all_different
from symcount.support.errors import InputError

_RELATIONS: dict[str, Callable[[Form, Any], Claim]] = {
    "eq": equal,
    "ne": lambda a, b: equal(a, b).negated(),
    "le": at_most,
    "lt": less,
    "ge": lambda a, b: at_most(b, a),
    "gt": lambda a, b: less(b, a),
    "in": lambda a, values: Claim(a, fixed(values)),
    "notin": lambda a, values: Claim(a, ~fixed(values)),
}
_ORDERS = {"increasing": "le", "strictly_increasing": "lt"}
_ORDERS |= {"decreasing": "ge", "strictly_decreasing": "gt"}

_CONNECTIVES: dict[str, Callable[..., Statements]] = {
    "not": lambda a: [holds(~a)],
    "and": lambda *truths: map(holds, truths),
    "or": lambda *truths: [some(truths)],
    "xor": lambda *truths: [one_of(total(truths), range(1, len(truths) + 1, 2))],
    "iff": lambda *truths: [equal(*pair) for pair in pairwise(truths)],
    "imp": lambda a, b: [some([~a, b])],
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "neg": lambda _, a: a * -1,
    "abs": lambda build, a: build.maximum([a, a * -1]),
    "add": lambda _, *forms: total(forms),
    "sub": lambda _, a, b: a - b,
    "mul": lambda build, *forms: reduce(build.product, forms),
    "sqr": lambda build, a: build.product(a, a),
    "min": lambda build, *forms: build.minimum(forms),
    "max": lambda build, *forms: build.maximum(forms),
    "dist": lambda build, a, b: build.maximum([a - b, b - a]),
    "set": lambda _, *forms: list(forms),
}


class Condition(NamedTuple):
    """Such as `(le,10)`. An order, such as `lt`, is one with no operand."""

    relation: str
    operand: Any

    def on(self, form: Form) -> Claim:
        return _RELATIONS[self.relation](form, self.operand)


def constants(forms: Iterable[Form]) -> list[int]:
    if any(form.scales for form in forms):
        raise InputError("needs constants where it has variables")
    return [form.constant for form in forms]


def fixed(values: Iterable[Form | range]) -> Domain:
    return Domain.of(x if isinstance(x, range) else constants([x])[0] for x in values)


class Expressions:
    """Its methods add to `needs` what must hold for an expression to have a value."""

    def __init__(self, build: Flattener, variables: dict[str, Form]) -> None:
        self.build, self._variables = build, variables

    def value(self, item: Any, needs: list[Claim]) -> Any:
        """With forms in place of numbers, variables and expressions."""
        match item:
            case int():
                return Form(item)
            case str():
                return self._variables[item]
            case list():
                return [self.value(part, needs) for part in item]
            case dict():
                [(relation, operand)] = item.items()
                return Condition(_ORDERS.get(relation) or relation, self.value(operand, needs))
            case (name, *_) if name in _RELATIONS or name in _CONNECTIVES:
                return self.build.all(self.statements(item))
            case tuple():
                return self._function(item[0], item[1:], needs)
        return item

    def statements(self, item: Any) -> Statements:
        """That the expression is true."""
        needs: list[Claim] = []
        name, *operands = item if isinstance(item, tuple) else [None]
        if name == "and":
            return [statement for part in operands for statement in self.statements(part)]
        if name in _CONNECTIVES:
            return _CONNECTIVES[name](*(self.build.all(self.statements(x)) for x in operands))
        if name not in _RELATIONS:
            if (form := self.value(item, needs)).low < 0 or form.high > 1:
                raise InputError("has an integer where a Boolean is needed")
            return [*needs, holds(form)]
        forms = self.value(operands, needs)
        if name == "ne" and len(forms) > 2:
            return [*needs, *all_different(self.build, forms)]
        return [*needs, *(_RELATIONS[name](*pair) for pair in pairwise(forms))]

    def _function(self, name: str, operands: tuple[Any, ...], needs: list[Claim]) -> Any:
        build = self.build
        if name == "if":
            test, then, otherwise = operands
            truth, branches = build.all(self.statements(test)), []
            for unused, branch in (truth, otherwise), (~truth, then):
                own: list[Claim] = []
                branches.append(self.value(branch, own))
                needs.append(some([unused, build.all(own)]))
            return build.element(branches, truth)
        forms = self.value(list(operands), needs)
        if name in ("div", "mod"):
            dividend, divisor = forms
            needs.append(Claim(divisor, ~ZERO))
            operation = QUOTIENT if name == "div" else REMAINDER
            return build.apply(operation, [dividend, divisor], build.truth(needs[-1]))
        if name == "pow":
            base, exponent = forms
            if exponent.low < 0:
                raise InputError("has a power whose exponent may be negative")
            return build.apply(POWER, [base, exponent])
        if name not in _FUNCTIONS:
            raise InputError(f"has the operator {name}, which is not supported")
        return _FUNCTIONS[name](build, *forms)
