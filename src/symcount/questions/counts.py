"""The functions that users call."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from symcount.model.query import Query
from symcount.plan.result import Result
from symcount.questions.intake import Statement, stated, take, take_to_count
from symcount.questions.plan import Plan
from symcount.readers.bdd import is_function
from symcount.scheduling.options import Options
from symcount.structures import NumberedPaths
from symcount.structures.permanent import Permanent
from symcount.structures.public import names_of
from symcount.support.errors import InputError
from symcount.support.limits import Budget, in_force
from symcount.support.numbers import Number
from symcount.support.progress import progress_bar


def count(
    model: Any,
    *,
    over: Iterable[Any] | None = None,
    weights: Mapping[Any, Any] | None = None,
    assumptions: Iterable[Any] = (),
    nvars: int | None = None,
    **options: Any,
) -> Number:
    """The exact number of solutions: an int, or a Fraction if weights make it one.

    model: a path, a list of clauses, a structure such as `Permanent`, or a toolchain's model.
        A MiniZinc model with data is a list of paths.
    over: count the assignments of these variables that extend to a solution.
    weights: by literal, or by pair (name, value). A solution weighs the product of those that it
        has, and the default weight is 1.
    assumptions: literals, or pairs (name, value), that must hold.
    nvars: the number of variables, if some are in no clause.
    options: `engine`, `fallback`, `threads`, `timeout` (seconds), `memory` (bytes, or "4G").
        With `exact=False`, a weighted count may be rounded at once, and a `Permanent` gives a
        float. One with complex entries always gives a complex.

    Raises InputError for a bad model, and LimitError where there is no count within the limits.

    >>> count([[1, 2], [-1, 3]])
    4
    """
    with counting(options) as (chosen, budget):
        query = Query(over, weights, assumptions, nvars)
        return take_to_count(model, query, chosen, budget).total(chosen, budget)


def run(
    model: Any,
    *,
    over: Iterable[Any] | None = None,
    weights: Mapping[Any, Any] | None = None,
    assumptions: Iterable[Any] = (),
    nvars: int | None = None,
    **options: Any,
) -> Result:
    """Like `count`, but the Result also tells how each part was counted."""
    with counting(options) as (chosen, budget):
        statement = take_to_count(model, Query(over, weights, assumptions, nvars), chosen, budget)
        return statement.run(statement.schedule(chosen, budget), chosen, budget).result


def explain(
    model: Any,
    *,
    over: Iterable[Any] | None = None,
    weights: Mapping[Any, Any] | None = None,
    assumptions: Iterable[Any] = (),
    nvars: int | None = None,
    **options: Any,
) -> Plan:
    """What `count` would do with the same arguments, to print or to draw. No engine runs."""
    source = os.path.abspath(model) if isinstance(model, str | os.PathLike) else None
    with counting(options) as (chosen, budget):
        model = model if is_function(model) else stated(model, budget)
        statement = take_to_count(model, Query(over, weights, assumptions, nvars), chosen, budget)
        return Plan(statement.schedule(chosen, budget), names_of(model), source)


def permanent(matrix: Any, **options: Any) -> Any:
    """The permanent of whatever `Permanent` takes, with the options of `count`.

    It is an int or a Fraction, but a float with `exact=False` and a complex for complex entries.

    >>> permanent([[1, 2], [3, 4]]), permanent([[1, 2], [3, 4]], exact=False)
    (10, 10.0)
    >>> permanent([[1, 2j], [3, 4]])
    (4+6j)
    """
    return count(Permanent(matrix), **options)


def count_by_length(paths: Any, **options: Any) -> dict[int, Number]:
    """For each number of edges, in ascending order, the count of that length unless it is 0.

    paths: a `Paths`, or the path of a .col or GML file. The options are those of `count`.

    >>> from symcount import Paths
    >>> count_by_length(Paths([(1, 2), (2, 3), (3, 4), (1, 4), (1, 4)], 1, 4))
    {1: 2, 3: 1}
    """
    with counting(options) as (chosen, budget):
        statement = with_lengths(take(paths, Query(), budget))
        return statement.schedule(chosen, budget).run(budget).by_length


def with_lengths(statement: Statement) -> Statement:
    if not isinstance(statement.subject, NumberedPaths):
        raise InputError("only paths and cycles have lengths: expected a Paths, or a graph's file")
    return statement._replace(subject=replace(statement.subject, by_length=True))


@contextmanager
def counting(options: Mapping[str, Any]) -> Iterator[tuple[Options, Budget]]:
    """Checks the options, starts the clock, and shows progress until the block ends."""
    chosen = Options.parse(options)
    with progress_bar() as progress:
        budget = chosen.budget(progress)
        try:
            with in_force(budget):
                yield chosen, budget
        except MemoryError:
            raise budget.out_of_memory() from None
