"""Passes over a Model. Each returns a factor and parts, whose counts multiply to the model's."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from symcount._native import passes
from symcount.limits import Budget, metered
from symcount.model.model import Clauses, Model, pack
from symcount.numbers import Number, product


def clause_count(model: Model) -> int:
    """Far faster than counting the zeros in Python."""
    return passes.clause_count(model.clauses)


def split(model: Model, budget: Budget) -> tuple[Number, list[Model]]:
    """Leaves connected parts, in which every variable occurs and no clause repeats one."""
    components = passes.split(model.clauses, model.variables, budget)
    if any(not variables for _, variables in components):
        return 0, []
    parts = [_renamed(model, clauses, variables) for clauses, variables in metered(components)]
    weighted = {abs(literal) for literal in model.weights}
    if weighted:
        weighted.difference_update(*(variables for _, variables in components))
    free = model.counted.count(1) - sum(part.counted.count(1) for part in parts) - len(weighted)
    return product(
        [model.factor, 1 << free, *(model.weight(v) + model.weight(-v) for v in metered(weighted))]
    ), parts


class Propagated(NamedTuple):
    """The count is that of `model`, times the weights of the fixed literals."""

    model: Model
    """Over the same variables, of which those below are no longer counted nor in any clause."""
    fixed: dict[int, Number]
    """The literals that are true in every solution, with their weights."""
    aliases: dict[int, int]
    """Variables, each with the literal that it equals: a fixed one, or one of `model`."""


def propagate(model: Model, budget: Budget) -> Propagated | None:
    """Propagates units and merges equivalent literals. None if that refutes the model.

    No clause may repeat a variable.
    """
    result = passes.simplify(model.clauses, model.counted, budget)
    if result is None:
        return None
    clauses, units, equivalent = result
    pairs = list(zip(equivalent[::2], equivalent[1::2], strict=True))
    weights, counted = dict(model.weights), bytearray(model.counted)
    merged = bytearray(len(counted))
    for variable, literal in pairs:
        counted[variable], merged[abs(literal)] = 0, 1
        for old, new in ((variable, literal), (-variable, -literal)):
            if old in weights:
                weights[new] = weights.get(new, 1) * weights.pop(old)
    aliases: dict[int, int] = {}
    for variable, literal in reversed(pairs):
        aliases[variable] = aliases.get(abs(literal), abs(literal)) * (1 if literal > 0 else -1)
    fixed = {literal: weights.pop(literal, 1) for literal in units}
    for literal in units:
        counted[abs(literal)] = 0
        weights.pop(-literal, None)
    simpler = Model(clauses, bytes(counted), weights, model.determined, bytes(merged))
    return Propagated(simpler, fixed, aliases)


def simplify(model: Model, budget: Budget) -> tuple[Number, list[Model]]:
    """`propagate`, then `split`. Returns the very same model if there is nothing to do."""
    step = propagate(model, budget)
    if step is None:
        return 0, []
    if not step.fixed and not step.aliases:
        return 1, [model]
    free, parts = split(step.model, budget)
    return product([free, *(weight for weight in step.fixed.values() if weight != 1)]), parts


def join(parts: Sequence[Model]) -> Model:
    """The inverse of `split`: one model whose count is the product of the parts' counts."""
    if len(parts) == 1:
        return parts[0]
    clauses, counted, weights = pack([]), bytearray(1), {}
    for part in parts:
        shift = len(counted) - 1
        name = [0, *range(shift + 1, shift + part.variables + 1)]
        name += [-variable for variable in reversed(name[1:])]
        clauses.extend(map(name.__getitem__, part.clauses))
        weights.update({name[literal]: weight for literal, weight in part.weights.items()})
        counted += part.counted[1:]
    return Model(clauses, bytes(counted), weights, not any(part.projected for part in parts))


def _renamed(model: Model, clauses: Clauses, variables: Sequence[int]) -> Model:
    if len(variables) == model.variables:
        return replace(model, clauses=clauses, names=range(1, len(variables) + 1), factor=1)
    counted = bytes([0, *map(model.counted.__getitem__, variables)])
    weights = {
        sign * new: model.weights[sign * old]
        for new, old in enumerate(variables if model.weights else (), 1)
        for sign in (1, -1)
        if sign * old in model.weights
    }
    merged = model.merged and bytes([0, *map(model.merged.__getitem__, variables)])
    return Model(clauses, counted, weights, model.determined, merged, variables)
