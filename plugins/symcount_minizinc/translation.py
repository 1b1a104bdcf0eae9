"""FlatZinc as an IntegerModel that counts the user's variables. Registered as an entry point."""

import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from symcount import InputError, InputWarning, IntegerModel, IntegerTerm
from symcount_minizinc.constraints import Definition
from symcount_minizinc.predicates import constraint
from symcount_minizinc.syntax import LARGEST, Variable, parse


def read(data: bytes, *, output_only: bool = False) -> IntegerModel:
    """Counts the output variables and, unless `output_only`, all others that are not introduced.

    >>> import symcount
    >>> symcount.count(read(b"var 1..3: x; var bool: b; constraint int_ne(x, 2); solve satisfy;"))
    4
    """
    program = parse(data)
    variables = list(program.variables.values())
    constraints = [constraint(call) for call in program.calls]
    definitions = [found for each in constraints for found in each.definitions()]
    _bound(variables, definitions)
    if program.has_objective:
        _warn("the objective is ignored: all solutions count")
    _warn_of_hidden(variables, definitions, output_only)

    counted = {v for v in variables if v.output or not (output_only or v.introduced)}
    defined = {target for target, _ in _derive(counted, definitions)}

    def find(name: Any) -> IntegerTerm:
        if not isinstance(name, str) or name not in program.variables:
            raise InputError(f"over: {name!r} is not the name of a variable of the model")
        return terms[program.variables[name]]

    model = IntegerModel(find)
    terms: dict[Variable, IntegerTerm] = {
        v: model.new_variable(v.values or (), auxiliary=v not in counted, defined=v in defined)
        for v in variables
    }
    for each in constraints:
        each.state(
            model, lambda operand: terms[operand] if isinstance(operand, Variable) else operand
        )
    return model


def _derive(
    given: Iterable[Variable], definitions: Sequence[Definition]
) -> Iterator[tuple[Variable, Definition]]:
    """The further variables that the given ones fix, each after the inputs of its definition."""
    known = set(given)
    waiting: dict[Variable, list[int]] = defaultdict(list)
    missing = {}
    for number, (target, inputs, _) in enumerate(definitions):
        if target not in known:
            unknown = {x for x in inputs if isinstance(x, Variable)} - known
            missing[number] = len(unknown)
            for variable in unknown:
                waiting[variable].append(number)
    ready = [number for number, count in missing.items() if not count]
    for number in ready:
        target = definitions[number].target
        if isinstance(target, Variable) and target not in known:
            known.add(target)
            yield target, definitions[number]
            for other in waiting[target]:
                missing[other] -= 1
                if not missing[other]:
                    ready.append(other)


def _bound(variables: Sequence[Variable], definitions: Sequence[Definition]) -> None:
    """Gives each `var int` the values that its definition can have."""
    for variable, definition in _derive(
        (v for v in variables if v.values is not None), definitions
    ):
        reach = definition.reach()
        if max(-reach.start, reach.stop) > LARGEST:
            raise InputError(
                f"line {variable.line}: {variable.name} may pass the limit of 64 bits: "
                "give it a domain"
            )
        variable.values = (reach,)
    for variable in variables:
        if variable.values is None:
            raise InputError(
                f"line {variable.line}: {variable.name} is an unbounded integer that nothing "
                "defines: give it a domain"
            )


def _warn_of_hidden(
    variables: Sequence[Variable], definitions: Sequence[Definition], output_only: bool
) -> None:
    """A variable of the user's that the output leaves open shows that the output is partial."""
    shown = {v for v in variables if v.output}
    shown.update([target for target, _ in _derive(shown, definitions)])
    hidden = next((v for v in variables if not v.introduced and v not in shown), None)
    if hidden and output_only:
        _warn(f"variables outside MiniZinc's dzn output, such as {hidden.name}, are not counted")
    elif hidden and any(v.output for v in variables):
        _warn(
            f"{hidden.name} is counted but is not an output variable. MiniZinc drops such variables "
            "if they are unconstrained: compile with --output-mode dzn to keep them"
        )


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
