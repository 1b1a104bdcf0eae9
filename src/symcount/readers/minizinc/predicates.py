"""States calls of predicates, and has the table of FlatZinc's builtins.

A signature has a letter an argument: `i` an integer and `b` a Boolean, fixed or not, `c` a fixed
integer or Boolean, `s` a fixed set, and `t` a string. A capital is an array of the same.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from symcount.constraints import operations
from symcount.constraints.among import Among
from symcount.constraints.conditional import Conditional
from symcount.constraints.constraint import Constraint, Negatable
from symcount.constraints.domain import INFINITY, ZERO, Domain
from symcount.constraints.element import Element
from symcount.constraints.function import Function
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.parity import Parity
from symcount.constraints.reified import Reified
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.expressions import Flattener, equal
from symcount.readers.minizinc.global_predicates import GLOBALS
from symcount.readers.minizinc.syntax import Call, Variable
from symcount.support.errors import InputError
from symcount.support.limits import metered

Terms = tuple[Term, ...]


def add_call(call: Call, terms: Mapping[Variable, Term], draft: IntegerDraft) -> None:
    try:
        if (base := re.sub("_(reif|imp)$", "", call.name)) in GLOBALS:
            _add_global(call, base, terms, Flattener(draft))
        else:
            draft.add(_builtin(call, base, terms))
    except InputError as error:
        raise InputError(f"line {call.line}: {call.name} {error}") from None


def _add_global(call: Call, base: str, terms: Mapping[Variable, Term], build: Flattener) -> None:
    signature, meaning = GLOBALS[base]
    letters = signature + "b" * (call.name != base)
    arguments = _arguments(letters, call.arguments, terms)
    for k, letter in enumerate(letters):
        if letter in "ib":
            arguments[k] = build.form(arguments[k])
        elif letter in "IB":
            arguments[k] = list(map(build.form, metered(arguments[k])))
    statements, flags = meaning(build, *arguments[: len(signature)]), arguments[len(signature) :]
    if call.name.endswith("_reif"):
        build.require(equal(build.all(statements), flags[0]))
    else:
        build.require_all(statements, only_if=flags)


def _builtin(call: Call, base: str, terms: Mapping[Variable, Term]) -> Constraint:
    name = call.name
    if name not in _OTHERS and base not in _NEGATABLE:
        raise InputError("is not supported")
    signature, build = _OTHERS.get(name) or _NEGATABLE[base]
    if name == base and not (base in _CONNECTIVES and len(call.arguments) > len(signature)):
        return build(*_arguments(signature, call.arguments, terms))
    *arguments, flag = _arguments(signature + "b", call.arguments, terms)
    true, inner = flag.equals(1), _NEGATABLE[base][1](*arguments)
    return Conditional((true,), inner) if name.endswith("_imp") else Reified(true, inner)


def _arguments(signature: str, arguments: list[Any], terms: Mapping[Variable, Term]) -> list[Any]:
    """Checked, with terms in place of integers and Booleans that need not be fixed."""
    if len(arguments) != len(signature):
        raise InputError(f"takes {len(signature)} arguments, not {len(arguments)}")
    converted = []
    for place, (letter, argument) in enumerate(zip(signature, arguments, strict=True), 1):
        noun, fits = _KINDS[letter.lower()]
        if letter.islower() and not fits(argument):
            raise InputError(f"needs one {noun} as argument {place}")
        is_array = isinstance(argument, list)
        if letter.isupper() and not (is_array and all(map(fits, metered(argument)))):
            raise InputError(f"needs an array of {noun}s as argument {place}")
        values = argument if is_array else [argument]
        if letter in "iIbB":
            values = [terms[x] if isinstance(x, Variable) else Term.constant(+x) for x in values]
        converted.append(tuple(values) if is_array else values[0])
    return converted


_KINDS: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "i": ("integer", lambda x: not x.interval if isinstance(x, Variable) else isinstance(x, int)),
    "b": ("Boolean", lambda x: x.boolean if isinstance(x, Variable) else isinstance(x, bool)),
    "c": ("constant", lambda x: isinstance(x, int)),
    "s": ("fixed set", lambda x: isinstance(x, Domain)),
    "t": ("string", lambda x: isinstance(x, str)),
}

_DIFFERENCES = {
    "eq": ZERO,
    "ne": ~ZERO,
    "le": Domain.between(-INFINITY, 0),
    "lt": Domain.between(-INFINITY, -1),
    "ge": Domain.between(0, INFINITY),
    "gt": Domain.between(1, INFINITY),
}


def _linear(relation: str, scales: Sequence[int], terms: Terms, bound: Term) -> Linear:
    if len(scales) != len(terms):
        raise InputError("needs a coefficient for each variable")
    return Linear((*map(Term.times, terms, scales), -bound), _DIFFERENCES[relation])


def _compare(relation: str, left: Term, right: Term) -> Linear:
    return Linear((left, -right), _DIFFERENCES[relation])


def _at_least(least: int, true: Terms, false: Terms = ()) -> Among:
    conditions = (*(x.equals(1) for x in true), *(x.equals(0) for x in false))
    return Among(conditions, Domain.between(least, len(conditions)))


def _odd(terms: Terms) -> Parity:
    return Parity(tuple([term.equals(1) for term in terms]))


def _function(operation: operations.Operation, *terms: Term) -> Function:
    return Function(terms[-1], terms[:-1], operation)


def _minimum(target: Term, terms: Terms) -> Maximum:
    return Maximum(-target, tuple([-term for term in terms]))


def _element(index: Term, terms: Terms, target: Term) -> Element:
    return Element(target, terms, index.plus(-1))


_CONNECTIVES: dict[str, tuple[str, Callable[..., Negatable]]] = {
    "bool_and": ("bb", lambda a, b: _at_least(2, (a, b))),
    "bool_or": ("bb", lambda a, b: _at_least(1, (a, b))),
    "bool_xor": ("bb", partial(_compare, "ne")),
    "array_bool_and": ("B", lambda terms: _at_least(len(terms), terms)),
    "array_bool_or": ("B", partial(_at_least, 1)),
    "array_bool_xor": ("B", _odd),
}
"""These take their result as a further argument, also without `_reif` in their name."""

_NEGATABLE: dict[str, tuple[str, Callable[..., Negatable]]] = {
    **{f"int_{name}": ("ii", partial(_compare, name)) for name in _DIFFERENCES},
    **{f"bool_{name}": ("bb", partial(_compare, name)) for name in _DIFFERENCES},
    **{f"int_lin_{name}": ("CIi", partial(_linear, name)) for name in _DIFFERENCES},
    **{f"bool_lin_{name}": ("CBi", partial(_linear, name)) for name in _DIFFERENCES},
    **_CONNECTIVES,
    "bool_clause": ("BB", partial(_at_least, 1)),
    "bool_not": ("bb", lambda a, b: _compare("eq", a, b.times(-1, 1))),
    "bool2int": ("bi", partial(_compare, "eq")),
    "int_plus": ("iii", lambda a, b, total: _linear("eq", [1, 1], (a, b), total)),
    "set_in": ("is", lambda term, values: Among.requiring(term.within(values))),
}
"""Each also has the forms `_reif` and `_imp`."""

_OTHERS: dict[str, tuple[str, Callable[..., Constraint]]] = {
    "int_abs": ("ii", partial(_function, operations.ABSOLUTE)),
    "int_times": ("iii", partial(_function, operations.PRODUCT)),
    "int_div": ("iii", partial(_function, operations.QUOTIENT)),
    "int_mod": ("iii", partial(_function, operations.REMAINDER)),
    "int_pow": ("iii", partial(_function, operations.POWER)),
    "int_pow_fixed": ("iii", partial(_function, operations.POWER)),
    "int_max": ("iii", lambda a, b, target: Maximum(target, (a, b))),
    "int_min": ("iii", lambda a, b, target: _minimum(target, (a, b))),
    "array_int_maximum": ("iI", Maximum),
    "array_int_minimum": ("iI", _minimum),
    "array_int_element": ("iIi", _element),
    "array_bool_element": ("iBb", _element),
    "array_var_int_element": ("iIi", _element),
    "array_var_bool_element": ("iBb", _element),
}
