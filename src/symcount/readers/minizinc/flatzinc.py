"""FlatZinc as a model that counts the user's variables."""

import warnings
from collections.abc import Iterable
from itertools import chain
from typing import Any

from symcount.constraints.domain import Domain
from symcount.constraints.element import Element
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.passes import functions_of
from symcount.model.problem import AUXILIARY, COUNTED
from symcount.model.quantity import Quantity
from symcount.readers.minizinc import floats
from symcount.readers.minizinc.predicates import add_call
from symcount.readers.minizinc.syntax import LARGEST, Call, Program, Variable, parse
from symcount.support.errors import InputError, InputWarning
from symcount.support.limits import metered

_MARK = "symcount_counted_"
_OCCURS = f"{_MARK}occurs"


def read_flatzinc(data: bytes) -> IntegerDraft:
    """Counts the values in calls of `symcount_counted_*`, which our run of the compiler adds. In a
    file without those, it counts the output variables and all others that are not introduced.

    >>> read_flatzinc(b"var 1..3: x; constraint int_ne(x, 2); solve satisfy;").names
    {'x': Term(variable=1, scale=1, offset=0)}
    """
    program = parse(data)
    marks = [call for call in program.calls if call.name.startswith(_MARK)]
    named = _marked(c for c in marks if c.name != _OCCURS) if marks else _of_the_user(program)
    occurs = _marked(call for call in marks if call.name == _OCCURS)
    counted = {x for x in chain(named.values(), occurs.values()) if isinstance(x, Variable)}
    terms: dict[Variable, Term] = {}

    def find(name: Any) -> Term | None:
        variable = program.variables.get(name) if isinstance(name, str) else None
        return terms.get(variable) if variable and variable in counted else None

    draft = IntegerDraft(find=find)
    for v in metered(program.variables.values()):
        if not v.interval:
            terms[v] = draft.new_variable(v.values, COUNTED if v in counted else AUXILIARY)
    for name, x in named.items():
        if x in terms if isinstance(x, Variable) else isinstance(x, int):
            draft.names[name] = _term(x, terms)
    for call in metered(program.calls):
        if not call.name.startswith(_MARK) and not floats.is_on_floats(call):
            add_call(call, terms, draft)
    _check_floats(program, named, terms, draft)
    for name, x in occurs.items():
        if name in draft.names:
            _make_optional(name, _term(x, terms), draft)
        elif isinstance(x, Variable):
            draft.names[f"occurs({name})"] = terms[x]
    if program.objective is not None:
        draft.objective = lambda: _objective(program.objective, terms)
    if not marks:
        _warn_of_hidden(terms, draft)
    return draft


def _marked(calls: Iterable[Call]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for call in calls:
        match call.arguments:
            case [list(values), list(names)] if len(values) == len(names):
                named.update(zip(map(str, names), values, strict=True))
            case _:
                named.update((variable.name, variable) for variable in call.variables())
    return named


def _term(x: Variable | int, terms: dict[Variable, Term]) -> Term:
    return terms[x] if isinstance(x, Variable) else Term.constant(+x)


def _objective(x: Any, terms: dict[Variable, Term]) -> Quantity:
    if x not in terms and not isinstance(x, int):
        raise InputError("floats are not supported; scale it to an integer")
    return Quantity.of(_term(x, terms))


def _make_optional(name: str, occurs: Term, draft: IntegerDraft) -> None:
    """The name goes to one variable that tells both whether there is a value, and which."""
    value = draft.names[name]
    low, high = draft.store.bounds(value)
    absent = max(low, -LARGEST) - 1
    whole = draft.names[name] = draft.new_variable(Domain.between(min(low, absent), high))
    draft.add(Element(whole, (Term.constant(absent), value), occurs))
    draft.absent[whole.variable] = absent
    draft.parts |= {part.variable: name for part in (value, occurs) if part.variable}


def _of_the_user(program: Program) -> dict[str, Any]:
    others = (v for v in program.variables.values() if not v.output and not v.introduced)
    return program.outputs | {variable.name: variable for variable in others}


def _check_floats(
    program: Program, named: dict[str, Any], terms: dict[Variable, Term], draft: IntegerDraft
) -> None:
    """Each must only report a value. One that counts must be a function of the integers that do."""
    calls = [c for c in program.calls if floats.is_on_floats(c) and not c.name.startswith(_MARK)]
    if not calls and len(terms) == len(program.variables):
        return
    constraining, inputs = floats.without_reports(calls)
    known = {variable for variable, role in enumerate(draft.roles) if role == COUNTED}
    known |= functions_of(known, draft.constraints, draft.store)
    settled = {variable for variable, term in terms.items() if term.variable in known}
    for target in reversed(inputs):
        settled |= {target} if settled.issuperset(inputs[target]) else set()
    names = {x: name for name, x in named.items() if isinstance(x, Variable)}
    left = [v for v in program.variables.values() if v.interval and v not in inputs]
    left += [v for v in names if v.interval and v not in settled]
    if left:
        first = min(left, key=lambda v: (v not in names, v.introduced))
        raise InputError(
            f"line {first.line}: {names.get(first, first.name)}: floats are not supported, "
            "except those that are computed from integers and constrain nothing"
        )
    for call in constraining:
        raise InputError(
            f"line {call.line}: {call.name} constrains floats, which are not supported"
        )


def _warn_of_hidden(terms: dict[Variable, Term], draft: IntegerDraft) -> None:
    """A variable of the user's that the output leaves open shows that the output is partial."""
    shown = {term.variable for variable, term in terms.items() if variable.output}
    others = [v for v in terms if not v.introduced and not v.output]
    if shown and others:
        shown |= functions_of(shown, draft.constraints, draft.store)
        if hidden := next((v for v in others if terms[v].variable not in shown), None):
            _warn(
                f"{hidden.name} is counted but is not an output variable. MiniZinc drops those "
                "if they are unconstrained: compile with --output-mode dzn to keep them"
            )


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
