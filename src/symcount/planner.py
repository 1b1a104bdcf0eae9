"""Makes the Plan for a problem: splits it, lets the recognisers look, and asks for engines."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from symcount import fallback
from symcount.engines import families
from symcount.errors import InputError, LimitError
from symcount.limits import Budget
from symcount.model import passes
from symcount.model.model import Model
from symcount.model.scraps import count_scrap
from symcount.numbers import Number, product
from symcount.options import Options
from symcount.plan import Plan, Step
from symcount.recognisers.lifting import recognise_cover
from symcount.recognisers.verdict import Declined
from symcount.structures import Structure

_ENGINES: dict[str, tuple[str, ...]] = {**families.ENGINES, "cnf": fallback.NAMES}
_MOST_REASONS = 5


def make_plan(problem: Model | Structure, options: Options, budget: Budget) -> Plan:
    wanted = _check_names(options)
    if not isinstance(problem, Model):
        offer = families.offer(problem, options.engine, budget)
        if wanted not in (None, offer.structure):
            choices = ", ".join(_ENGINES[offer.structure])
            raise InputError(
                f"the engine {options.engine} is not for this input; it takes {choices}"
            )
        return Plan(1, [Step(offer.structure, offer.description, offer.job)], budget.threads)
    if options.engine in fallback.NAMES:
        step = Step("cnf", str(problem), fallback.prepare(problem, options.engine))
        return Plan(1, [step], budget.threads)

    found = _Finder(options, budget).in_model(problem)
    steps = found.steps + _fallback_steps(found.unknown, options.fallback)
    factor = product(found.factors)
    if wanted and factor and steps and all(step.structure != wanted for step in steps):
        raise LimitError(f"the engine {options.engine} does not apply: no {wanted} is recognised")
    return Plan(factor, steps, budget.threads)


def _check_names(options: Options) -> str | None:
    """Returns the structure that the named engine counts."""
    if options.fallback not in (choices := ("auto", "none", *fallback.NAMES)):
        raise InputError(f"there is no fallback {options.fallback!r}; choose {', '.join(choices)}")
    if options.engine is None:
        return None
    for structure, names in _ENGINES.items():
        if options.engine in names:
            return structure
    known = "; ".join(f"{structure}: {', '.join(names)}" for structure, names in _ENGINES.items())
    raise InputError(f"there is no engine {options.engine!r}; the engines are, for {known}")


def _fallback_steps(unknown: list[tuple[Model, Declined]], name: str) -> list[Step]:
    """All unrecognised parts go to the general counter together, at the price of one process."""
    if not unknown:
        return []
    model = passes.join([part for part, _ in unknown])
    reasons = list(dict.fromkeys(why.reason for _, why in unknown))[:_MOST_REASONS]
    job = None if name == "none" else fallback.prepare(model, name)
    return [Step("cnf", str(model), job, reasons)]


@dataclass
class _Findings:
    """The count is the product of the factors, the steps and the unknown parts."""

    factors: list[Number] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    unknown: list[tuple[Model, Declined]] = field(default_factory=list)

    def include(self, other: "_Findings", copies: int = 1) -> None:
        self.factors += [factor**copies for factor in other.factors]
        self.steps += [replace(step, copies=step.copies * copies) for step in other.steps]
        self.unknown += other.unknown * copies


@dataclass(frozen=True)
class _Finder:
    options: Options
    budget: Budget

    def in_model(self, model: Model) -> _Findings:
        factor, parts = passes.split(model, self.budget)
        found = _Findings([factor])
        for part, copies in _distinct(parts):
            more = self._in_part(part)
            if 0 in more.factors:
                return _Findings([0])
            found.include(more, copies)
        return found

    def _in_part(self, part: Model) -> _Findings:
        """Simplification exposes most structures and erases some, so look both ways."""
        factor, pieces = passes.simplify(part, self.budget)
        found = _Findings([factor])
        largest = max(pieces, key=lambda piece: len(piece.clauses), default=None)
        for piece, copies in _distinct(pieces):
            scrap = self._as_scrap(piece) if piece is not largest else None
            more = scrap or self._recognise(piece)
            if more.unknown and piece is largest and 2 * len(piece.clauses) <= len(part.clauses):
                more = self._as_scrap(piece) or more
            found.include(more, copies)
        retry = found.unknown and largest is not part and not any(w.final for _, w in found.unknown)
        if retry and not (whole := self._recognise(part)).unknown:
            return whole
        return found

    def _as_scrap(self, piece: Model) -> _Findings | None:
        count = count_scrap(piece, self.budget)
        return None if count is None else _Findings([count])

    def _recognise(self, model: Model) -> _Findings:
        verdict = recognise_cover(model, self.budget)
        if isinstance(verdict, Declined):
            return _Findings(unknown=[(model, verdict)])
        offer = families.offer(verdict.structure, self.options.engine, self.budget)
        free_choice = self.options.engine is None and self.options.fallback != "none"
        if verdict.strained and offer.structure != "permanent" and free_choice:
            return _Findings(unknown=[(model, Declined("its groups are mostly single clauses"))])
        return _Findings([verdict.factor], [Step(offer.structure, offer.description, offer.job)])


def _distinct(models: Iterable[Model]) -> Iterator[tuple[Model, int]]:
    """Each distinct model once, with how often it occurs."""
    alike: dict[object, list[Model]] = {}
    for model in models:
        key = model.clauses.tobytes(), model.counted, frozenset(model.weights.items())
        alike.setdefault(key, []).append(model)
    return ((copies[0], len(copies)) for copies in alike.values())
