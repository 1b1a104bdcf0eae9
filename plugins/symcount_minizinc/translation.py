"""FlatZinc as an IntegerModel that counts the user's variables. Registered as an entry point."""

import warnings
from collections.abc import Sequence
from typing import Any

from symcount import InputError, InputWarning
from symcount.limits import metered
from symcount.toolkit import IntegerModel, IntegerTerm
from symcount_minizinc.constraints import values
from symcount_minizinc.definitions import Scopes, bound, fixed_by, prune
from symcount_minizinc.predicates import constraint
from symcount_minizinc.syntax import Variable, parse

_COUNTED = "symcount_counted_"


def read(data: bytes) -> IntegerModel:
    """Counts the variables in calls of `symcount_counted_*`, which `compile_model` adds. In a file
    without those, it counts the output variables and all others that are not introduced.

    >>> import symcount
    >>> symcount.count(read(b"var 1..3: x; var bool: b; constraint int_ne(x, 2); solve satisfy;"))
    4
    """
    program = parse(data)
    variables = list(program.variables.values())
    marks = [call for call in program.calls if call.name.startswith(_COUNTED)]
    scopes = {
        constraint(call): call.variables()
        for call in metered(program.calls)
        if not call.name.startswith(_COUNTED)
    }
    bound(variables, scopes)
    if program.has_objective:
        _warn("the objective is ignored: all solutions count")
    if marks:
        counted = {v for call in metered(marks) for v in call.variables()}
        optional = set(variables)
    else:
        _warn_of_hidden(variables, scopes)
        counted = {v for v in variables if v.output or not v.introduced}
        # An integer of the user's stays where `over` could ask for it.
        optional = {v for v in variables if v not in counted or v.interval}

    gone = prune(scopes, counted, optional)
    if floats := [v for v in variables if v.interval and v not in gone]:
        first = min(floats, key=lambda v: (v not in counted, v.introduced))
        raise InputError(
            f"line {first.line}: {first.name}: floats are not supported, "
            "except those that are computed from integers and constrain nothing"
        )
    counted -= gone
    defined = fixed_by(counted, scopes)

    def find(name: Any) -> IntegerTerm:
        if not isinstance(name, str) or program.variables.get(name) not in counted:
            raise InputError(f"over: {name!r} is not the name of a counted variable")
        return terms[program.variables[name]]

    model = IntegerModel(find=find)
    terms: dict[Variable, IntegerTerm] = {
        v: model.new_variable(values(v), auxiliary=v not in counted, defined=v in defined)
        for v in metered(variables)
        if v not in gone
    }
    for each in metered(scopes):
        each.state(model, lambda x: terms[x] if isinstance(x, Variable) else x)
    return model


def _warn_of_hidden(variables: Sequence[Variable], scopes: Scopes) -> None:
    """A variable of the user's that the output leaves open shows that the output is partial."""
    if shown := {v for v in variables if v.output}:
        shown |= fixed_by(shown, scopes)
        if hidden := next((v for v in variables if not v.introduced and v not in shown), None):
            _warn(
                f"{hidden.name} is counted but is not an output variable. MiniZinc drops those "
                "if they are unconstrained: compile with --output-mode dzn to keep them"
            )


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
