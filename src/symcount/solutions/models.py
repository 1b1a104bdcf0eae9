"""The solutions of a Model, over its counted variables. Each part gets the space that suits it."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from random import Random

from symcount import fallback
from symcount.limits import Budget, metered
from symcount.model import passes
from symcount.model.model import Model, pack
from symcount.model.scraps import count_scrap
from symcount.numbers import Number, product
from symcount.options import Options
from symcount.planner import make_schedule
from symcount.recognisers.lifting import recognise_cover
from symcount.recognisers.pair_order import recognise_pair_order
from symcount.recognisers.positions import recognise_positions
from symcount.recognisers.verdict import Recognised
from symcount.solutions.circuit import CircuitSpace
from symcount.solutions.covers import CoverSpace
from symcount.solutions.products import Constant, Part, Product, Single
from symcount.solutions.space import Branch, Decided, Space, SplittingSpace
from symcount.structures.cover import Cover

_SMALL = 200
"""Literals. Such a part is searched anew for each question."""


def space_of(model: Model, options: Options, budget: Budget) -> Space:
    factor, parts = passes.split(model, budget)
    if not factor and not parts:
        return Recounted(model, options)
    spaces = [(_of_part(part, options, budget), part.names) for part in parts]
    return Product([*spaces, *_free(model, parts), (Constant(model.factor), [])], {}, budget)


def _of_part(part: Model, options: Options, budget: Budget) -> Space:
    small = len(part.clauses) <= _SMALL
    if small or recognise_pair_order(part, budget) or recognise_positions(part, budget):
        return Recounted(part, options)
    return _simplified(part, options, budget)


def _simplified(part: Model, options: Options, budget: Budget) -> Space:
    step = passes.propagate(part, budget)
    if step is None:
        return Recounted(part, options)
    _, pieces = passes.split(step.model, budget)
    spaces = [(_of_piece(piece, options, budget), piece.names) for piece in pieces]
    for literal, weight in step.fixed.items():
        if part.counted[abs(literal)]:
            spaces.append((Single(weight * (literal > 0), weight * (literal < 0)), [abs(literal)]))
    aliases = {v: literal for v, literal in step.aliases.items() if part.counted[v]}
    return Product(spaces + _free(step.model, pieces), aliases, budget)


def _free(model: Model, parts: list[Model]) -> list[Part]:
    free = {v for v, counted in enumerate(model.counted) if counted}
    free.difference_update(*(part.names for part in parts))
    return [(Single(model.weight(v), model.weight(-v)), [v]) for v in metered(sorted(free))]


def _of_piece(piece: Model, options: Options, budget: Budget) -> Space:
    if len(piece.clauses) <= _SMALL or not piece.counted.count(1):
        return Recounted(piece, options)
    verdict = recognise_cover(piece, budget)
    if isinstance(verdict, Recognised) and (not verdict.strained or options.fallback == "none"):
        return Lifted(piece, verdict, options)
    if options.fallback in ("auto", "exact", "d4") and (
        text := fallback.compile_circuit(piece, budget)
    ):
        return CircuitSpace(piece, text, budget)
    return Recounted(piece, options)


def assuming(model: Model, literals: Collection[int]) -> Model:
    return replace(model, clauses=model.clauses + pack([literal] for literal in literals))


class Recounted(SplittingSpace):
    """Answers each question by a count of the model with some more unit clauses."""

    def __init__(self, model: Model, options: Options) -> None:
        super().__init__([v for v, counted in enumerate(model.counted) if counted])
        self._model = model
        # Marginals and samples rest on counts that add up, so none may be rounded.
        self._options = (
            replace(options, fallback="exact") if options.fallback == "auto" else options
        )

    def weight(self, literals: Collection[int], budget: Budget) -> Number:
        model = assuming(self._model, literals)
        if len(self._model.clauses) <= _SMALL:
            factor, parts = passes.split(model, budget)
            counts = [count_scrap(part, budget) for part in parts]
            if None not in counts:
                return product([factor, *(count or 0 for count in counts)])
        return make_schedule(model, self._options, budget).run(budget).result.count

    def split(self, decided: Decided, weight: Number, budget: Budget) -> list[Branch]:
        """What propagation settles needs no count."""
        step = passes.propagate(assuming(self._model, decided), budget)
        settled = {x for x in step.fixed if self._model.counted[abs(x)]} if step else set()
        if settled - decided:
            return [(decided | settled, weight)]
        return super().split(decided, weight, budget)


class Lifted(Space):
    """The cover settles the members of groups. The rest then falls into small parts."""

    def __init__(self, model: Model, verdict: Recognised, options: Options) -> None:
        assert isinstance(verdict.structure, Cover)
        self._cover = CoverSpace(verdict.structure)
        self._factor, self._choices = verdict.factor, verdict.choices
        self._option = {-x: -k for k, x in enumerate(verdict.choices, 1)}
        self._option |= {x: k for k, x in enumerate(verdict.choices, 1)}
        self._model, self._options = model, options
        self._recounted = Recounted(model, options)
        self.variables = self._recounted.variables
        self._others = [variable for variable in self.variables if variable not in self._option]

    def weight(self, literals: Collection[int], budget: Budget) -> Number:
        if all(literal in self._option for literal in literals):
            return self._factor * self._cover.weight({self._option[x] for x in literals}, budget)
        return self._recounted.weight(literals, budget)

    def shares(self, budget: Budget) -> dict[int, Number]:
        total, shares = self.weight((), budget), {}
        for option, share in self._cover.shares(budget).items():
            literal = self._choices[option - 1]
            shares[abs(literal)] = (
                self._factor * share if literal > 0 else total - self._factor * share
            )
        return shares | {variable: self.weight([variable], budget) for variable in self._others}

    def sample(self, rng: Random, budget: Budget) -> list[int]:
        members = self._members(self._cover.sample(rng, budget))
        return self._given(members, budget).sample(rng, budget) if self._others else members

    def listing(self, budget: Budget) -> Iterator[list[int]]:
        for members in map(self._members, self._cover.listing(budget)):
            yield from self._given(members, budget).listing(budget) if self._others else [members]

    def _members(self, options: list[int]) -> list[int]:
        return list({self._choices[k - 1] if k > 0 else -self._choices[-k - 1] for k in options})

    def _given(self, members: list[int], budget: Budget) -> Space:
        return _simplified(assuming(self._model, members), self._options, budget)
