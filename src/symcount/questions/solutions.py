"""`compile` and the Solutions that it returns."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from sys import getsizeof
from typing import Any

from symcount.model.problem import COUNTED, Problem
from symcount.model.query import Query
from symcount.plan import polynomials
from symcount.plan.spaces.structures import space_of
from symcount.questions.answers import Shares, shares_in
from symcount.questions.counts import counting
from symcount.questions.intake import Statement, take
from symcount.rules.planner import Planning
from symcount.scheduling.options import Options
from symcount.structures import Structure
from symcount.structures.weighted import Weighted, reweighted, weights_of
from symcount.support.errors import InputError
from symcount.support.limits import Budget, metered, reserve
from symcount.support.numbers import Number, lowest
from symcount.support.seeds import seeded


def compile(
    model: Any,
    *,
    over: Iterable[Any] | None = None,
    weights: Mapping[Any, Any] | None = None,
    assumptions: Iterable[Any] = (),
    nvars: int | None = None,
    **options: Any,
) -> "Solutions":
    """Prepares a model for many questions. The arguments are those of `count`, and the limits
    apply to each question anew.

    >>> solutions = compile([[1, 2], [-1, 3], [2, 3]])
    >>> solutions.count(), solutions.count(assumptions=[1]), solutions.marginals()[2]
    (4, 2, Fraction(3, 4))
    """
    query = Query(over, weights, assumptions, nvars, for_solutions=True)
    with counting(options) as (chosen, budget):
        if chosen.engine:
            raise InputError("compile chooses its own engines, so it takes no engine")
        return Solutions(take(model, query, budget), options, budget)


class Solutions:
    """The solutions of a compiled model. Iterating lists them lazily, each once."""

    def __init__(self, statement: Statement, options: Mapping[str, Any], budget: Budget) -> None:
        self._statement, self._options = statement, dict(options)
        chosen = Options.parse(options)
        # Marginals and samples rest on counts that add up, so none may be rounded.
        exact = replace(chosen, fallback="exact") if chosen.fallback == "auto" else chosen
        self._planning = Planning(exact, for_questions=True)
        self._root = self._planning.plan(statement.subject, budget)
        schedule = self._planning.schedule(self._root, budget, statement.factor)
        self._result = schedule.run(budget).result

    def count(self, assumptions: Iterable[Any] = ()) -> Number:
        """The weighted count of the solutions that have all these literals, values or choices."""
        subject, factor, vocabulary = self._statement
        given, total = dict(vocabulary.given(assumptions)), self._result.count
        if 0 not in given.pop(0, [0]):
            return 0
        if not given:
            return total
        with counting(self._options) as (_, budget):
            if not isinstance(subject, Problem):
                return lowest(space_of(subject).weight(given, budget))
            if total and all(subject.roles[variable] == COUNTED for variable in given):
                return lowest(total * self._root.share(given, budget))
            return lowest(factor * self._planning.count(subject.restricted(given), budget))

    def marginals(self) -> Shares:
        """For each counted variable, value or choice, its share of the weighted count.

        The result is a dict that can also `draw` itself.
        """
        self._require_solutions("marginals")
        vocabulary = self._statement.vocabulary
        with counting(self._options) as (_, budget):
            return shares_in(vocabulary, self._root.marginals(vocabulary.variables, budget))

    def sample(self, k: int, seed: int | None = None) -> list[list[Any]]:
        """k independent solutions, each with a chance in exact proportion to its weight."""
        if not hasattr(k, "__index__") or k < 0:
            raise InputError(f"the number of samples must be a whole number from 0, not {k!r}")
        if self._unsigned() is not None:
            raise InputError("there are no samples under negative weights")
        self._require_solutions("samples")
        rng, spell = seeded(seed), self._statement.vocabulary.solution
        with counting(self._options) as (_, budget):
            reserve(int(k) * getsizeof([]))
            return list(map(spell, metered(self._root.samples(int(k), rng, budget)))) if k else []

    def diagram(
        self, manager: Any, names: Mapping[Any, str] | Callable[[Any], str] | None = None
    ) -> Any:
        """The solutions of a `Paths` or an `ExactCover`, as a BDD or a ZDD in a manager of `dd`.

        names: the variable for each key of `marginals()`. By default, edge or option k is `xk`.
            Those that the manager lacks are declared.
        """
        from symcount.questions.diagrams import diagram

        with counting(self._options) as (_, budget):
            return diagram(self._statement, manager, names, budget)

    def __iter__(self) -> Iterator[list[Any]]:
        budget = replace(Options.parse(self._options), timeout=None).budget()
        # Weights of both signs could cancel, and hide the solutions that have them.
        if unsigned := self._unsigned():
            yield from Solutions(unsigned, self._options, budget)
        elif self._result.count:
            yield from map(self._statement.vocabulary.solution, self._root.listing(budget))

    def _unsigned(self) -> Statement | None:
        """The same without negative weights, if it has any."""
        subject, factor, vocabulary = self._statement
        unsigned = Statement(_absolute(subject), max(factor, -factor), vocabulary)
        return None if unsigned == self._statement else unsigned

    def _require_solutions(self, what: str) -> None:
        if not self._result.count:
            raise InputError(f"the count is 0, so there are no {what}")


def _absolute(subject: Problem | Structure) -> Problem | Structure:
    if isinstance(subject, Problem):
        return polynomials.unsigned(subject)
    if isinstance(subject, Weighted) and min(weights_of(subject), default=0) < 0:
        return reweighted(subject, (max(w, -w) for w in weights_of(subject)))
    return subject
