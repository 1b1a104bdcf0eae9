"""Estimated marginals in the user's own names, for a search to branch on."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any, NamedTuple, Self

from symcount.engines.beliefs.propagation import BeliefPropagation
from symcount.questions.beliefs.views import Subject, View, of_groups
from symcount.support.errors import InputError
from symcount.support.limits import UNBOUNDED, Budget

METHODS = ("belief", "maxsd")
_WORK_A_SECOND = 10**9
_LEAST_WORK = 100_000
"""For each independent part, however small its share."""


class Dive(NamedTuple):
    values: dict[Any, Any]
    """The decided variables first, in that order. If there is no solution, it may be empty."""
    solved: bool
    """Whether the values are known to be a solution. If not, they are a guess."""
    failures: int


class Beliefs:
    """Variables with finite `domains`, and `groups` of them that must be all different.

    >>> beliefs = Beliefs({"x": [1, 2], "y": [2, 3], "z": [1, 2, 3]}, [["x", "y", "z"]])
    >>> round(beliefs.marginals()["x"][1], 3)
    0.667
    >>> beliefs.marginals({"x": [2]})
    {'x': {2: 1.0}, 'y': {3: 1.0}, 'z': {1: 1.0}}
    """

    def __init__(
        self,
        domains: Mapping[Any, Collection[Any]],
        groups: Iterable[Iterable[Hashable]],
        *,
        method: str = "belief",
    ) -> None:
        if method not in METHODS:
            raise InputError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
        self._method = method
        self._take(of_groups(domains, groups))

    @classmethod
    def from_model(cls, model: Any, *, method: str = "belief") -> Self:
        """From all constraints of any model that `count` takes, by the names of its variables.

        >>> round(Beliefs.from_model([[1, 2]]).marginals()[1][0], 3)
        0.333
        """
        from symcount.questions.beliefs.models import of_model

        return cls({}, [], method=method)._take(of_model(model))

    @classmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]], *, method: str = "belief") -> Self:
        """From the exactly-one and at-most-one groups of a CNF, and the clauses over those.

        The variables are numbered from 0. Their values are literals, of which exactly one is true.

        >>> Beliefs.from_clauses([[1, 2], [-1, -2]]).marginals()
        {0: {1: 0.5, 2: 0.5}}
        """
        from symcount.questions.beliefs.lifting import of_clauses

        return cls({}, [], method=method)._take(of_clauses(clauses))

    def marginals(
        self, domains: Mapping[Any, Collection[Any]] | None = None
    ) -> dict[Any, dict[Any, float]] | None:
        """An estimate for each value of each variable, with some `domains` narrowed for this call.

        A value is left out only if it is proved to be in no solution, never through rounding.
        The answer is None if it is proved that there is no solution.
        """
        if (narrowings := self._narrowings(domains)) is None:
            return None
        figures, budget = [], Budget()
        for part, narrowed in zip(self._parts, narrowings, strict=True):
            if (own := part.marginals(budget, narrowed)) is None:
                return None
            figures.append(own)
        views = self._subject.views.items()
        return {name: view.shares(figures[view.part][view.variable]) for name, view in views}

    def dive(
        self, domains: Mapping[Any, Collection[Any]] | None = None, *, effort: float = 5
    ) -> Dive:
        """Searches for a solution, the likeliest values first. It gives up after an amount of work
        that takes about `effort` seconds. It never looks at the clock, so it is repeatable.

        >>> Beliefs({"x": [1, 2], "y": [1]}, ["xy"]).dive()
        Dive(values={'x': 2, 'y': 1}, solved=True, failures=0)
        """
        if not isinstance(effort, int | float) or not effort > 0:
            raise InputError(f"effort must be a positive number, not {effort!r}")
        if (narrowings := self._narrowings(domains)) is None:
            return Dive({}, False, 0)
        choices = sum(sum(part.sizes) for part in self._parts) or 1
        outcomes = []
        for part, narrowed in zip(self._parts, narrowings, strict=True):
            work = _LEAST_WORK + effort * _WORK_A_SECOND * sum(part.sizes) / choices
            outcomes.append(part.dive(Budget(work=int(min(work, UNBOUNDED))), narrowed))
        failures = sum(outcome.failures for outcome in outcomes)
        if any(not outcome.solved and not outcome.values for outcome in outcomes):
            return Dive({}, False, failures)
        ranks = [{v: rank for rank, v in enumerate(outcome.values)} for outcome in outcomes]
        views = sorted(
            self._subject.views.items(), key=lambda item: ranks[item[1].part][item[1].variable]
        )

        def read(view: View) -> Any:
            return view.values[outcomes[view.part].values[view.variable]]

        values = {name: read(view) for name, view in views}
        for name, (digits, spell) in self._subject.digits.items():
            values[name] = spell(sum(map(read, digits)))
        solved = not self._subject.relaxed and all(outcome.solved for outcome in outcomes)
        return Dive(values, solved, failures)

    def _take(self, subject: Subject) -> Self:
        self._subject, densities = subject, self._method == "maxsd"
        self._parts = [
            BeliefPropagation(network, subject.matchings, densities=densities)
            for network in subject.networks or ()
        ]
        return self

    def _narrowings(
        self, domains: Mapping[Any, Collection[Any]] | None
    ) -> list[dict[int, list[int]]] | None:
        """For each network, in its own numbers. None if there is no solution."""
        if self._subject.networks is None:
            return None
        narrowings: list[dict[int, list[int]]] = [{} for _ in self._parts]
        try:
            for name, values in (domains or {}).items():
                view = self._subject.views[name]
                preimages, narrowed = view.preimages, narrowings[view.part]
                possible = preimages.keys() & values if self._subject.pruned else values
                left = [x for value in possible for x in preimages[value]]
                if view.variable in narrowed:
                    left = list({*left}.intersection(narrowed[view.variable]))
                narrowed[view.variable] = left
        except KeyError as error:
            raise InputError(f"{error} is not among the initial variables and values") from None
        return narrowings
