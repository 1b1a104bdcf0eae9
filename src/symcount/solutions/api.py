"""`compile` and the Solutions that it returns."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any

from symcount.api import counting
from symcount.errors import InputError
from symcount.intake import stated
from symcount.limits import Budget
from symcount.model.builder import literals
from symcount.model.encode import encode
from symcount.model.formula import Formula
from symcount.model.query import Query
from symcount.numbers import Number, lowest
from symcount.options import Options
from symcount.readers.bdd import is_function
from symcount.solutions.models import Recounted, space_of
from symcount.solutions.space import Space
from symcount.solutions.terms import terms_of

Change = Callable[[Number], Number]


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
    query = Query(over, weights, assumptions, nvars)
    with counting(options) as (chosen, budget):
        if chosen.engine:
            raise InputError("compile chooses its own engines, so it takes no engine")
        problem = model if is_function(model) else stated(model, budget)
        if isinstance(problem, Formula):
            return Solutions(_Literals(query.apply(problem), chosen, budget), options, budget)
        language = _Choices(problem)
        query.reject(f"{type(problem).__name__}(...), which has no variables")
        return Solutions(language, options, budget)


class _Literals:
    """A solution is the list of its literals, by variable."""

    def __init__(self, formula: Formula, options: Options, budget: Budget) -> None:
        self._model, self._variables = encode(formula, budget), formula.variables
        self._options = options
        self.weights: Iterable[Number] = self._model.weights.values()

    def space(self, change: Change, budget: Budget) -> Space:
        weights = {literal: change(weight) for literal, weight in self._model.weights.items()}
        return space_of(replace(self._model, weights=weights), self._options, budget)

    def weight(self, space: Space, assumptions: Iterable[Any], budget: Budget) -> Number:
        assumed = set(literals(assumptions, "assumptions"))
        if (highest := max(map(abs, assumed), default=0)) > self._variables:
            raise InputError(f"assumptions: there is no variable {highest}")
        if not all(self._model.counted[abs(literal)] for literal in assumed):
            space = Recounted(self._model, self._options)
        return (
            0 if any(-literal in assumed for literal in assumed) else space.weight(assumed, budget)
        )

    def name(self, variable: int) -> Hashable:
        return variable

    def solution(self, literals: list[int]) -> list[Any]:
        return sorted(literals, key=abs)


class _Choices:
    """A solution is the list of its choices."""

    def __init__(self, structure: Any) -> None:
        self._terms = terms_of(structure)
        self._variables = {choice: v for v, choice in enumerate(self._terms.choices, 1)}
        self.weights = self._terms.weights

    def space(self, change: Change, budget: Budget) -> Space:
        return self._terms.space(change)

    def weight(self, space: Space, assumptions: Iterable[Any], budget: Budget) -> Number:
        assumed = list(assumptions)
        for choice in assumed:
            if not isinstance(choice, Hashable) or choice not in self._variables:
                raise InputError(f"assumptions: {choice!r} is not among the keys of marginals()")
        return space.weight({self._variables[choice] for choice in assumed}, budget)

    def name(self, variable: int) -> Hashable:
        return self._terms.choices[variable - 1]

    def solution(self, literals: list[int]) -> list[Any]:
        return [self.name(literal) for literal in sorted(literals) if literal > 0]


class Solutions:
    """The solutions of a compiled model. Iterating lists them lazily, each once."""

    def __init__(
        self, language: _Literals | _Choices, options: Mapping[str, Any], budget: Budget
    ) -> None:
        self._language, self._options = language, dict(options)
        self._signed = any(weight < 0 for weight in language.weights)
        self._space = language.space(lambda weight: weight, budget)
        self._total = lowest(self._space.weight((), budget))

    def count(self, assumptions: Iterable[Any] = ()) -> Number:
        """The weighted count of the solutions that have all these literals or choices."""
        if not (assumptions := list(assumptions)):
            return self._total
        with counting(self._options) as (_, budget):
            return lowest(self._language.weight(self._space, assumptions, budget))

    def marginals(self) -> dict[Any, Fraction]:
        """For each counted variable or choice, its share of the weighted count."""
        self._require_solutions("marginals")
        with counting(self._options) as (_, budget):
            shares = self._space.shares(budget)
        return {self._language.name(v): Fraction(shares[v], self._total) for v in sorted(shares)}

    def sample(self, k: int, seed: int | None = None) -> list[list[Any]]:
        """k independent solutions, each with a chance in exact proportion to its weight."""
        if not hasattr(k, "__index__") or k < 0:
            raise InputError(f"the number of samples must be a whole number from 0, not {k!r}")
        if self._signed:
            raise InputError("there are no samples under negative weights")
        self._require_solutions("samples")
        rng = Random(seed)
        with counting(self._options) as (_, budget):
            return [self._language.solution(self._space.sample(rng, budget)) for _ in range(k)]

    def __iter__(self) -> Iterator[list[Any]]:
        budget = replace(Options.parse(self._options), timeout=None).budget()
        # Weights of both signs could cancel, and hide the solutions that have them.
        space = self._language.space(lambda w: max(w, -w), budget) if self._signed else self._space
        if space.weight((), budget) if self._signed else self._total:
            yield from map(self._language.solution, space.listing(budget))

    def _require_solutions(self, what: str) -> None:
        if not self._total:
            raise InputError(f"the count is 0, so there are no {what}")
