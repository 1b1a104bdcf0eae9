"""The fields of a CpModelProto that the translation knows.

A later OR-Tools may say in a new field what it now says in an old one. To pass over that field
would drop a constraint, so a model that fills in any other is refused.
"""

from functools import cache
from typing import Any

from symcount import InputError

_AUTOMATON = "starting_state final_states transition_tail transition_head transition_label"
_READ = {
    "CpModelProto": ["variables constraints objective assumptions"],
    "IntegerVariableProto": ["domain"],
    "CpObjectiveProto": ["vars coeffs domain"],
    "BoolArgumentProto": ["literals"],
    "LinearExpressionProto": ["vars coeffs offset"],
    "LinearArgumentProto": ["target exprs"],
    "LinearConstraintProto": ["vars coeffs domain"],
    "AllDifferentConstraintProto": ["exprs"],
    "ElementConstraintProto": ["linear_index linear_target exprs", "index target vars"],
    "TableConstraintProto": ["exprs values negated", "vars values negated"],
    "InverseConstraintProto": ["f_direct f_inverse"],
    "CircuitConstraintProto": ["tails heads literals"],
    "RoutesConstraintProto": ["tails heads literals"],
    "AutomatonConstraintProto": [f"exprs {_AUTOMATON}", f"vars {_AUTOMATON}"],
    "IntervalConstraintProto": ["start end size"],
    "NoOverlapConstraintProto": ["intervals"],
    "NoOverlap2DConstraintProto": ["x_intervals y_intervals"],
    "CumulativeConstraintProto": ["capacity intervals demands"],
    "ReservoirConstraintProto": ["min_level max_level time_exprs level_changes active_literals"],
    "ConstraintProto": ["enforcement_literal"],
}
"""For each message, its forms: the fields that may be filled in together."""
_NO_BEARING = {
    "CpModelProto": "name floating_point_objective search_strategy solution_hint symmetry",
    "IntegerVariableProto": "name",
    "ConstraintProto": "name",
    "RoutesConstraintProto": "dimensions",
    "CpObjectiveProto": "offset scaling_factor scaling_was_exact integer_before_offset "
    "integer_after_offset integer_scaling_factor",
}
"""Fields that leave the solutions as they are."""


def check_fields(message: Any, place: str) -> None:
    """Checks a message and its parts, other than the model's variables and constraints."""
    kind, filled = message.DESCRIPTOR.name, dict(message.ListFields())
    unread, nested = _sorted_out(kind, tuple(filled))
    if unread:
        raise InputError(f"the field {place}.{unread} is not supported")
    for field in nested:
        if hasattr(value := filled[field], "ListFields"):
            check_fields(value, f"{place}.{field.name}")
        elif kind != "CpModelProto":
            for number, part in enumerate(value):
                check_fields(part, f"{place}.{field.name}[{number}]")


@cache
def _sorted_out(kind: str, fields: tuple[Any, ...]) -> tuple[str, list[Any]]:
    """The name of a field that is not read, if any, and the fields that hold messages."""
    if kind not in _READ:  # A constraint that the translation refuses by its name.
        return "", []
    bearing = [field for field in fields if field.name not in _NO_BEARING.get(kind, "").split()]
    names = {field.name for field in bearing if not field.containing_oneof}
    unread = min((names.difference(form.split()) for form in _READ[kind]), key=len)
    return min(unread, default=""), [field for field in bearing if field.message_type]
