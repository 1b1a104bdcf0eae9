"""Replaces pieces of a formula by the constraints that they mean. Keeps the count.

Idea: whatever its encoding, a gadget has one decision diagram over its inputs. That is read as a
cardinality or a parity, as a few clauses, or as a weighted sum. Otherwise the diagram itself is the
constraint, if it is no larger than the gadget.
"""

from array import array
from collections.abc import Iterable, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from symcount._native import meanings as kernel
from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.decision_diagram import DecisionDiagram
from symcount.constraints.domain import Domain
from symcount.constraints.parity import Parity
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.constraints.terms import Condition, Term
from symcount.model.problem import DEFINED, Problem, pack, unpack
from symcount.rules.lifting.symmetric import as_cardinality
from symcount.support.limits import Budget, metered, steps_left

_PATIENCE = 20_000_000
_KERNEL_STEPS = 10
"""In one of Python's."""


class _Meaning(NamedTuple):
    clauses: Sequence[list[int]] = ()
    constraint: Constraint | None = None


def of_gadgets(problem: Problem, budget: Budget, inputs: Set[int] | None = None) -> Problem | None:
    """The variables that are no `inputs` go. By default, those are the uncounted ones."""
    stay = problem.counted if inputs is None or problem.projected else bytes(len(problem.roles))
    is_input = array("i", iter(stay))
    held = (variable for each in problem.constraints for variable in each.variables)
    for variable in (*(inputs or ()), *problem.weights, *held):
        is_input[variable] = 1
    if all(is_input[1:]):
        return None
    patience = min(_PATIENCE, _KERNEL_STEPS * steps_left())
    shapes, uses = kernel.gadgets(problem.clauses, is_input, problem.projected, patience, budget)
    sizes = {shape: len(places) for shape, places, _, _ in uses}
    return _replaced(problem, [_read(shape, sizes[k]) for k, shape in enumerate(shapes)], uses)


def of_clusters(problem: Problem, budget: Budget) -> Problem | None:
    """Cardinalities and parities that are written out as truth tables."""
    shapes, uses = kernel.clusters(problem.clauses, problem.variables, budget)
    return _replaced(problem, list(map(_symmetric, metered(shapes))), uses)


def _read(shape: "kernel.Shape", clauses: int) -> _Meaning | None:
    """Of a gadget of so many clauses."""
    inputs, children, _, flat = shape
    if found := _symmetric(shape):
        return found
    plain = None if flat is None else list(unpack(array("i", flat)))
    if plain is not None and (len(plain) <= 2 * len(inputs) or max(map(len, plain)) <= 2):
        return _Meaning(plain)
    from symcount.rules.lifting.linear import as_linear  # NumPy takes a while to load.

    conditions, levels = tuple(map(Condition.of_literal, inputs)), tuple(map(tuple, children))
    if linear := as_linear(levels):
        return _Meaning(constraint=PseudoBoolean(conditions, tuple(linear[0]), linear[1]))
    if plain is not None and len(plain) <= clauses:
        return _Meaning(plain)
    small = sum(map(len, levels)) <= 4 * clauses
    return _Meaning(constraint=DecisionDiagram(conditions, levels)) if small else None


def _symmetric(shape: "kernel.Shape") -> _Meaning | None:
    inputs, levels, none, _ = shape
    if none:
        return _Meaning([[]])
    if len(inputs) < 3 or not (found := as_cardinality(tuple(map(tuple, levels)))):
        return None
    signs, counts = found
    literals = [sign * variable for sign, variable in zip(signs, inputs, strict=True)]
    if counts == list(range(len(literals))):
        return _Meaning([[-literal for literal in literals]])
    if counts == list(range(counts[0] % 2, len(literals) + 1, 2)):
        literals[0] *= 1 if counts[0] else -1
        return _Meaning(constraint=Parity(tuple(map(Condition.of_literal, literals))))
    return _Meaning(constraint=Among.of_literals(literals, Domain.of(counts)))


def _replaced(
    problem: Problem, meanings: Sequence[_Meaning | None], uses: Iterable["kernel.Use"]
) -> Problem | None:
    gone: set[int] = set()
    roles, clauses, constraints = bytearray(problem.roles), [], list(problem.constraints)
    for shape, places, variables, inputs in metered(uses):
        if not (meaning := meanings[shape]):
            continue
        gone.update(places)
        for variable in variables[inputs:]:
            roles[variable] = DEFINED
        literal = [0, *variables[:inputs], *(-v for v in reversed(variables[:inputs]))]
        clauses += [list(map(literal.__getitem__, clause)) for clause in metered(meaning.clauses)]
        if meaning.constraint:
            views = {k: Term(variable) for k, variable in enumerate(variables[:inputs], 1)}
            constraints.append(meaning.constraint.through(views.get))
    if not gone:
        return None
    clauses += [each for k, each in enumerate(metered(unpack(problem.clauses))) if k not in gone]
    clauses, constraints = _with_bounds_joined(clauses, constraints)
    return replace(problem, clauses=pack(clauses), roles=bytes(roles), constraints=constraints)


def _with_bounds_joined(
    clauses: list[list[int]], constraints: Iterable[Constraint]
) -> tuple[list[list[int]], list[Constraint]]:
    """Encoders write "exactly" as "at most" and "at least", the latter perhaps as a clause."""
    counts: dict[frozenset[Condition], Among] = {}
    others = []

    def absorb(among: Among) -> bool:
        size, flipped = len(among.conditions), [~each for each in among.conditions]
        for conditions, allowed in (
            (among.conditions, among.counts),
            (flipped, among.counts.preimage(-1, size)),
        ):
            if (known := counts.get(key := frozenset(conditions))) and len(key) == size:
                counts[key] = replace(known, counts=known.counts & allowed)
                return True
        return False

    for each in metered(constraints):
        if not isinstance(each, Among) or len(set(each.conditions)) < len(each.conditions):
            others.append(each)
        elif not absorb(each):
            counts[frozenset(each.conditions)] = each
    sizes = set(map(len, counts))
    clauses = [
        clause
        for clause in clauses
        if len(clause) not in sizes
        or not absorb(Among.of_literals(clause, Domain.between(1, len(clause))))
    ]
    return clauses, [*counts.values(), *others]
