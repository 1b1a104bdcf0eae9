"""Finds the structures in a Model: splits it, simplifies it, and lets the recognisers look."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from symcount import fallback
from symcount.engines import families
from symcount.engines.job import Job
from symcount.engines.parts import multiplied
from symcount.engines.turns import in_turns
from symcount.integer import passes as integer_passes
from symcount.integer.constraints import IntegerProblem
from symcount.integer.encode import encode
from symcount.limits import Budget
from symcount.model import passes
from symcount.model.model import Model
from symcount.model.scraps import count_scrap
from symcount.numbers import Number
from symcount.options import Options
from symcount.recognisers.circuit import recognise_circuit
from symcount.recognisers.lifting import recognise_cover
from symcount.recognisers.pair_order import recognise_pair_order
from symcount.recognisers.positions import recognise_positions
from symcount.recognisers.precedences import recognise_precedences
from symcount.recognisers.verdict import Declined, Recognised
from symcount.schedule import Step
from symcount.structures.cover import Cover

_MANY_PARTS = 100
_CRUMB = 200
"""Among many parts, one of at most so many literals is counted faster than it is looked at."""
_DEAR = 600
"""Seconds. Beyond this, inclusion and exclusion leaves a part to the general counter."""


@dataclass
class Findings:
    """The count is the product of the factors, the steps and the unknown parts."""

    factors: list[Number] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    unknown: list[tuple[Model, Declined]] = field(default_factory=list)

    def include(self, other: "Findings", copies: int = 1) -> None:
        self.factors += [factor**copies for factor in other.factors]
        self.steps += [replace(step, copies=step.copies * copies) for step in other.steps]
        self.unknown += other.unknown * copies


@dataclass(frozen=True)
class Finder:
    options: Options
    budget: Budget

    def in_integer_problem(self, problem: IntegerProblem) -> Findings:
        factor, parts = integer_passes.simplify(problem, self.budget)
        found = Findings([factor])
        for part in parts:
            if verdict := recognise_precedences(part) or recognise_circuit(part):
                found.include(self._accept(verdict))
            else:
                found.include(self.in_model(encode(part, self.budget)))
        return found

    def in_model(self, model: Model) -> Findings:
        factor, parts = passes.split(model, self.budget)
        found = Findings([factor])
        distinct = list(_distinct(parts))
        for part, copies in distinct:
            crumb = len(distinct) > _MANY_PARTS and len(part.clauses) <= _CRUMB
            more = (crumb and self._as_scrap(part)) or self._in_part(part)
            if 0 in more.factors:
                return Findings([0])
            found.include(more, copies)
        return found

    def _in_part(self, part: Model) -> Findings:
        """Simplification exposes most structures and erases some, so look both ways."""
        if verdict := recognise_pair_order(part, self.budget):
            return self._accept(verdict)
        factor, pieces = passes.simplify(part, self.budget)
        found = self._in_pieces(pieces, len(part.clauses))
        found.factors.append(factor)
        if any(why.final for _, why in found.unknown):
            return found
        # As an exact cover, a permutation with conflicts would hide what the conflicts mean.
        covers = any(step.structure == "exact-cover" for step in found.steps)
        unsure = found.unknown or (
            covers and self.options.engine not in families.ENGINES["exact-cover"]
        )
        if unsure and (verdict := recognise_positions(part, self.budget)):
            return self._accept(verdict)
        if found.unknown and pieces[0] is not part and not (whole := self._lift(part)).unknown:
            return whole
        return found

    def _in_pieces(self, pieces: list[Model], whole_size: int) -> Findings:
        found = Findings()
        largest = max((len(piece.clauses) for piece in pieces), default=0)
        for piece, copies in _distinct(pieces):
            size = len(piece.clauses)
            scrap = self._as_scrap(piece) if size < largest else None
            more = scrap or self._lift(piece)
            if more.unknown and size == largest and 2 * size <= whole_size:
                more = self._as_scrap(piece) or more
            found.include(more, copies)
        return found

    def _as_scrap(self, piece: Model) -> Findings | None:
        count = count_scrap(piece, self.budget)
        return None if count is None else Findings([count])

    def _lift(self, model: Model) -> Findings:
        verdict = recognise_cover(model, self.budget)
        if isinstance(verdict, Declined):
            return Findings(unknown=[(model, verdict)])
        found = self._accept(verdict)
        if self.options.engine or self.options.fallback == "none":
            return found
        (step,) = found.steps
        match _route(verdict, step):
            case Declined() as why:
                return Findings(unknown=[(model, why)])
            case _Route.IN_TURNS:
                return self._hedged(step, verdict.factor, model) or found
            case _Route.ENGINE:
                return found

    def _hedged(self, step: Step, factor: Number, model: Model) -> Findings | None:
        """Clause learning settles some covers at once that no search does, so it gets turns."""
        if model.weights or not factor or step.job is None:
            return None
        name = self.options.fallback
        general = Job(name, lambda budget: fallback.prepare(model, name).run(budget))
        return Findings(
            steps=[replace(step, job=in_turns(multiplied(factor, [step.job]), general))]
        )

    def _accept(self, verdict: Recognised) -> Findings:
        offer = families.offer(verdict.structure, self.options.engine, self.budget)
        return Findings([verdict.factor], [Step(*offer, subject=verdict.structure)])


class _Route(Enum):
    ENGINE = auto()
    IN_TURNS = auto()


def _route(verdict: Recognised, step: Step) -> _Route | Declined:
    """Who counts a lifted cover, where the user has left that open.

    The engine keeps a cover unless its cost is in doubt: it is a search with no estimate, or side
    clauses make it dear. Then the general counter takes the cover if the groups fit the clauses
    badly, and takes turns with the engine if they fit well.
    """
    seconds = step.seconds(1)
    if seconds is None and step.structure == "exact-cover":
        strained = Declined("its groups are mostly single clauses")
        return strained if verdict.strained else _Route.IN_TURNS
    if isinstance(verdict.structure, Cover) and verdict.structure.side and (seconds or 0) > _DEAR:
        return Declined("it has too many clauses beside its groups")
    return _Route.ENGINE


def _distinct(models: Iterable[Model]) -> Iterator[tuple[Model, int]]:
    """Each distinct model once, with how often it occurs."""
    alike: dict[object, list[Model]] = {}
    for model in models:
        key = model.clauses.tobytes(), model.counted, frozenset(model.weights.items())
        alike.setdefault(key, []).append(model)
    return ((copies[0], len(copies)) for copies in alike.values())
