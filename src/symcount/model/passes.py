"""Passes over a Model. Each returns a factor and parts, whose counts multiply to the model's."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from symcount._native import passes
from symcount.limits import Budget
from symcount.model.model import Clauses, Model, pack
from symcount.numbers import Number, product


def split(model: Model, budget: Budget) -> tuple[Number, list[Model]]:
    """Leaves connected parts, in which every variable occurs and no clause repeats one."""
    components = passes.split(model.clauses, model.variables, budget)
    if any(not variables for _, variables in components):
        return 0, []
    parts = [_renamed(model, clauses, variables) for clauses, variables in components]
    weighted = {abs(literal) for literal in model.weights}
    if weighted:
        weighted.difference_update(*(variables for _, variables in components))
    free = model.counted.count(1) - sum(part.counted.count(1) for part in parts) - len(weighted)
    return product([1 << free, *(model.weight(v) + model.weight(-v) for v in weighted)]), parts


def simplify(model: Model, budget: Budget) -> tuple[Number, list[Model]]:
    """Like `split`, after propagating units and merging equivalent literals.

    Takes a part that `split` left, and returns that very object if there is nothing to do.
    """
    result = passes.simplify(model.clauses, model.counted, budget)
    if result is None:
        return 0, []
    clauses, fixed, equivalent = result
    if not fixed and not equivalent:
        return 1, [model]
    weights, counted = dict(model.weights), bytearray(model.counted)
    merged = bytearray(len(counted))
    for variable, literal in zip(equivalent[::2], equivalent[1::2], strict=True):
        counted[variable], merged[abs(literal)] = 0, 1
        for old, new in ((variable, literal), (-variable, -literal)):
            if old in weights:
                weights[new] = weights.get(new, 1) * weights.pop(old)
    factors = [weights.pop(literal) for literal in fixed if literal in weights]
    for literal in fixed:
        counted[abs(literal)] = 0
        weights.pop(-literal, None)
    simpler = Model(clauses, bytes(counted), weights, model.determined, bytes(merged))
    free, parts = split(simpler, budget)
    return product([free, *factors]), parts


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


def _renamed(model: Model, clauses: Clauses, variables: Collection[int]) -> Model:
    if len(variables) == model.variables:
        return replace(model, clauses=clauses)
    counted = bytes([0, *map(model.counted.__getitem__, variables)])
    weights = {
        sign * new: model.weights[sign * old]
        for new, old in enumerate(variables if model.weights else (), 1)
        for sign in (1, -1)
        if sign * old in model.weights
    }
    merged = model.merged and bytes([0, *map(model.merged.__getitem__, variables)])
    return Model(clauses, counted, weights, model.determined, merged)
