"""Counting-based advice for CP-SAT, which takes no callback for its decisions.

Idea: search ahead of the solver by the beliefs of all constraints, with a bounded amount of work.
The solution, or else the best guess at one, becomes hints or a fixed strategy.
"""

import warnings
from collections import Counter
from typing import Any

from symcount import InputWarning
from symcount.toolkit import Beliefs


def add_hints(model: Any, *, method: str = "belief") -> None:
    """Hints the variables of a CpModel, except those that have a hint."""
    hinted = _hints(model.proto)
    for index, value in _dive(model, method).items():
        if index not in hinted:
            model.add_hint(model.get_int_var_from_proto_index(index), value)


def add_decision_strategy(model: Any, *, method: str = "belief") -> None:
    """Has CP-SAT take the variables surest first, each toward its value."""
    from ortools.sat.python import cp_model

    for index, value in _dive(model, method).items():
        # A strategy cannot name a value, so it decides a Boolean that stands for one.
        variable = model.get_int_var_from_proto_index(index)
        taken = model.new_bool_var(f"{variable.name} == {value}")
        model.add(variable == value).only_enforce_if(taken)
        model.add(variable != value).only_enforce_if(~taken)
        model.add_decision_strategy([taken], cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)


def _dive(model: Any, method: str) -> dict[int, int]:
    """A value for each open variable, by its index, in the order of choosing. They agree with the
    model's own hints, unless those prove to be in no solution."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the objective is ignored", InputWarning)
        beliefs = Beliefs.from_model(model, method=method)
    variables, names = model.proto.variables, _names(model.proto)
    given = {}
    if hints := _hints(model.proto):
        known = beliefs.marginals() or {}
        given = {names[index]: [value] for index, value in hints.items() if names[index] in known}
    values = (given and beliefs.dive(given).values) or beliefs.dive().values
    indices = {name: k for k, name in enumerate(names) if len(set(variables[k].domain)) > 1}
    return {indices[name]: value for name, value in values.items() if name in indices}


def _hints(proto: Any) -> dict[int, int]:
    """A hint on the negation of a Boolean has a negative index."""
    if not proto.has_solution_hint():  # To look at it would add an empty one, which CP-SAT heeds.
        return {}
    pairs = zip(proto.solution_hint.vars, proto.solution_hint.values, strict=True)
    return dict((k, value) if k >= 0 else (~k, 1 - value) for k, value in pairs)


def _names(proto: Any) -> list[str | int]:
    """A variable that has no name of its own goes by its index."""
    uses = Counter(names := [variable.name for variable in proto.variables])
    return [name if name and uses[name] == 1 else index for index, name in enumerate(names)]
