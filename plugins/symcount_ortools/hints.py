"""Counting-based advice for CP-SAT, which takes no callback for its decisions.

Idea: dive once ahead of the solver. Give the likeliest value to its variable and ask again, until
all have a value or the dive meets a dead end. The choices become hints or a fixed strategy.

Cost: one round of beliefs for each variable.
"""

from collections.abc import Iterable
from typing import Any

from symcount import InputError
from symcount.toolkit import Beliefs

MAX_DOMAIN = 100_000


def add_hints(model: Any, *, method: str = "belief") -> None:
    """Hints the variables of a CpModel's AllDifferents, except those that have a hint."""
    hinted = set(model.proto.solution_hint.vars)
    for index, value in _dive(model.proto, method).items():
        if index not in hinted:
            model.add_hint(model.get_int_var_from_proto_index(index), value)


def add_decision_strategy(model: Any, *, method: str = "belief") -> None:
    """Has CP-SAT take the variables of the AllDifferents surest first, each toward its value."""
    from ortools.sat.python import cp_model

    for index, value in _dive(model.proto, method).items():
        # A strategy cannot name a value, so it decides a Boolean that stands for one.
        variable = model.get_int_var_from_proto_index(index)
        taken = model.new_bool_var(f"{variable.name} == {value}")
        model.add(variable == value).only_enforce_if(taken)
        model.add(variable != value).only_enforce_if(~taken)
        model.add_decision_strategy([taken], cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)


def _dive(proto: Any, method: str) -> dict[int, int]:
    """A value for each open variable, by its index, in the order of choosing."""
    groups = [
        _plain_variables(constraint.all_diff.exprs)
        for constraint in proto.constraints
        if constraint.has_all_diff() and not constraint.enforcement_literal
    ]
    domains = {index: _domain(proto.variables[index]) for group in groups for index in group}
    beliefs = Beliefs(domains, groups, method=method)
    choices: dict[int, int] = {}
    marginals = beliefs.marginals() or {}
    while undecided := [index for index, shares in marginals.items() if len(shares) > 1]:
        index = max(undecided, key=lambda index: max(marginals[index].values()))
        choices[index] = _likeliest(marginals[index])
        narrowed = beliefs.marginals({**marginals, index: [choices[index]]})
        if narrowed is None:
            del marginals[index][choices.pop(index)]
            narrowed = beliefs.marginals(marginals)
        if narrowed is None:
            break
        marginals = narrowed
    rest = (index for index, shares in marginals.items() if len(domains[index]) > 1)
    return choices | {index: _likeliest(marginals[index]) for index in rest}


def _likeliest(shares: dict[int, float]) -> int:
    return max(shares, key=shares.__getitem__)


def _plain_variables(expressions: Iterable[Any]) -> list[int]:
    """Terms with an offset or a factor take no part in the advice."""
    return [e.vars[0] for e in expressions if list(e.coeffs) == [1] and not e.offset]


def _domain(variable: Any) -> list[int]:
    bounds = list(variable.domain)
    intervals = list(zip(bounds[::2], bounds[1::2], strict=True))
    if sum(high - low + 1 for low, high in intervals) > MAX_DOMAIN:
        raise InputError(f"variable {variable.name!r} is over the limit of {MAX_DOMAIN:,} values")
    return [value for low, high in intervals for value in range(low, high + 1)]
