"""Replaces pieces of a formula by the constraints that they mean. Keeps the count.

Idea: whatever its encoding, a gadget has one decision diagram over its inputs. That is read as a
cardinality or a parity, as a few clauses, or as a weighted sum. Otherwise the diagram itself is the
constraint, if it is no larger than the gadget.
"""

from array import array
from collections.abc import Callable, Sequence, Set
from dataclasses import replace
from functools import cache, partial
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
from symcount.support.limits import Budget, metered, within_steps

_PATIENCE = 8_000_000
_CHILDREN_A_CLAUSE = 8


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
    with within_steps(budget) as bounded:
        shapes, families, gadgets = kernel.gadgets(
            problem.clauses, is_input, problem.projected, _PATIENCE, bounded
        )
    read = cache(lambda k: _symmetric(shapes[k]) or _linear(shapes[k]))
    plain = cache(lambda size, k: _plain(shapes[k], size))
    rewriting = _Rewriting(problem)
    for use in metered(families):
        rewriting.replace(use, read)
    for use in metered(gadgets):
        rewriting.replace(use, read)
        rewriting.replace(use, partial(plain, len(use[1])))
    return rewriting.result()


def of_clusters(problem: Problem, budget: Budget) -> Problem | None:
    """Cardinalities and parities that are written out as truth tables."""
    shapes, uses = kernel.clusters(problem.clauses, problem.variables, budget)
    read, rewriting = cache(lambda k: _symmetric(shapes[k])), _Rewriting(problem)
    for use in metered(sorted(uses, key=lambda use: -len(use[1]))):
        rewriting.replace(use, read)
    return rewriting.result()


def _linear(shape: "kernel.Shape") -> _Meaning | None:
    """What a few short clauses say is better left to those."""
    inputs, levels, _, flat = shape
    if flat is not None and len(flat) <= max(3 * flat.count(0), 8 * len(inputs)):
        return None
    from symcount.rules.lifting.linear import as_linear  # NumPy takes a while to load.

    if not (found := as_linear(levels)):
        return None
    conditions = tuple(map(Condition.of_literal, inputs))
    return _Meaning(constraint=PseudoBoolean(conditions, tuple(found[0]), found[1]))


def _plain(shape: "kernel.Shape", size: int) -> _Meaning | None:
    """For a gadget of so many clauses."""
    inputs, levels, _, flat = shape
    if flat is not None and (flat.count(0) <= size or len(flat) <= 3 * flat.count(0)):
        return _Meaning(list(unpack(array("i", flat))))
    if sum(map(len, levels)) > _CHILDREN_A_CLAUSE * size:
        return None
    conditions = tuple(map(Condition.of_literal, inputs))
    return _Meaning(constraint=DecisionDiagram(conditions, tuple(map(tuple, levels))))


def _symmetric(shape: "kernel.Shape") -> _Meaning | None:
    inputs, levels, none, _ = shape
    if none:
        return _Meaning([[]])
    if len(inputs) < 3 or not (found := as_cardinality(levels)):
        return None
    signs, counts = found
    literals = [sign * variable for sign, variable in zip(signs, inputs, strict=True)]
    if counts == list(range(len(literals))):
        return _Meaning([[-literal for literal in literals]])
    if counts == list(range(counts[0] % 2, len(literals) + 1, 2)):
        literals[0] *= 1 if counts[0] else -1
        return _Meaning(constraint=Parity(tuple(map(Condition.of_literal, literals))))
    return _Meaning(constraint=Among.of_literals(literals, Domain.of(counts)))


class _Rewriting:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._roles = problem, bytearray(problem.roles)
        self._gone: set[int] = set()
        self._clauses: list[list[int]] = []
        self._constraints = list(problem.constraints)

    def replace(self, use: "kernel.Use", read: Callable[[int], _Meaning | None]) -> None:
        """A piece may overlap earlier ones, as its meaning is implied all the same."""
        shape, places, variables, size = use
        if self._gone.issuperset(places) or not (meaning := read(shape)):
            return
        self._gone.update(places)
        inputs = variables[:size]
        for variable in variables[size:]:
            self._roles[variable] = DEFINED
        literal = [0, *inputs, *(-v for v in reversed(inputs))].__getitem__
        self._clauses += [list(map(literal, clause)) for clause in metered(meaning.clauses)]
        if meaning.constraint:
            views = {k: Term(variable) for k, variable in enumerate(metered(inputs), 1)}
            self._constraints.append(meaning.constraint.through(views.get))

    def result(self) -> Problem | None:
        if not self._gone:
            return None
        given = enumerate(metered(unpack(self._problem.clauses)))
        clauses = pack([*(each for k, each in given if k not in self._gone), *self._clauses])
        return replace(
            self._problem, clauses=clauses, roles=bytes(self._roles), constraints=self._constraints
        )
