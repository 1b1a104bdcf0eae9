"""`count_by`, and the checks that make its arguments a Relation."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from symcount.engines.relation import plan
from symcount.model.draft import BooleanDraft, IntegerDraft
from symcount.model.literals import Literals, literals
from symcount.model.query import Query
from symcount.questions.counts import counting
from symcount.questions.intake import stated
from symcount.questions.relations.conjoin import conjoin, name_of
from symcount.questions.relations.counting_function import CountingFunction
from symcount.readers.bdd import declared_names, is_function
from symcount.rules.encoding import as_clauses
from symcount.structures.relation import Function, Relation
from symcount.support.errors import InputError
from symcount.support.limits import Budget

Names = Mapping[Any, str]
"""The name in the BDD's manager, for each variable as the user knows it."""


def count_by(
    relation: Any, by: Iterable[Any], over: Iterable[Any] | None = None, **options: Any
) -> CountingFunction:
    """For each assignment to `by`, the number of assignments to `over` that satisfy the relation.

    relation: a function of `dd.cudd` or `dd.autoref`, or a Boolean model that `count` takes.
    by, over: names for a `dd` function, and numbers for a model. By default `over` holds the other
        variables that `count` would count over.
    options: those of `count`. The engines are "leaves", "recursive" and "level-weights".

    >>> count_by([[1, 2], [-1, 3]], by=[1, 2]).histogram()
    {0: 1, 1: 2, 2: 1}
    """
    with counting(options) as (chosen, budget):
        engine = plan.choose(chosen.engine)
        checked, names = as_relation(relation, by, over, budget)
        bits = plan.counting_bits(checked, engine, budget)
    return CountingFunction(checked.function.bdd, bits, names, Budget(memory=budget.memory))


def as_relation(model: Any, by: Any, over: Any, budget: Budget) -> tuple[Relation, Names]:
    """Also returns the names of the variables of `by`."""
    if is_function(model):
        return _of_function(model, by, over)
    draft = stated(model, budget)
    if not isinstance(draft, BooleanDraft):
        kind = "IntegerModel" if isinstance(draft, IntegerDraft) else type(draft).__name__
        raise InputError(f"a relation needs a BDD or clauses, not {kind}(...)")
    return _of_clauses(draft, by, over, budget)


def _of_function(function: Function, by: Any, over: Any) -> tuple[Relation, Names]:
    by = declared_names(function, by, "by")
    names = {name: name for name in by}
    if over is None:
        return Relation(function, by, sorted(function.support - set(by))), names
    over = declared_names(function, over, "over")
    _check_disjoint(by, over)
    if len(by) + len(over) < len(function.bdd.vars):  # Finding the support walks the whole BDD.
        _check_covered(function.support, by, over)
    return Relation(function, by, over), names


def _of_clauses(draft: BooleanDraft, by: Any, over: Any, budget: Budget) -> tuple[Relation, Names]:
    if weighted := [literal for literal, weight in draft.weights.items() if weight != 1]:
        raise InputError(f"a relation takes no weights, but the literal {weighted[0]} has one")
    if draft.factor != 1:
        raise InputError("a relation takes no `c MUST MULTIPLY BY` line; pass the original formula")
    counted = set(range(1, draft.variables + 1)) if draft.shown is None else draft.shown
    by = _numbers(by, "by")
    over = sorted(counted - set(by)) if over is None else _numbers(over, "over")
    _check_disjoint(by, over)
    shown = {*counted, *by, *over}
    draft = replace(draft, variables=max([draft.variables, *shown]), shown=shown)
    function = conjoin(as_clauses(Literals(draft, Query(for_solutions=True)).problem)[0], budget)
    support = function.support
    _check_covered({variable for variable in shown if name_of(variable) in support}, by, over)
    names = {variable: name_of(variable) for variable in by}
    return Relation(function, list(names.values()), list(map(name_of, over))), names


def _numbers(variables: Any, place: str) -> list[int]:
    numbers = list(dict.fromkeys(literals(variables, place)))
    if min(numbers, default=1) < 0:
        raise InputError(f"{place}: {min(numbers)} is a negative literal, not a variable")
    return numbers


def _check_disjoint(by: list[Any], over: list[Any]) -> None:
    if both := set(by) & set(over):
        raise InputError(f"the variable {min(both)!r} is in both `by` and `over`")


def _check_covered(support: set[Any], by: list[Any], over: list[Any]) -> None:
    if stray := support.difference(by, over):
        raise InputError(
            f"the variable {min(stray)!r} is in the relation, but in neither `by` nor `over`"
        )
