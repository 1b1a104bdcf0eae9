"""Turns whatever a user passes as a model into a problem or a structure, and plans its count."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, cast

from symcount.model.boolean_model import BooleanModel
from symcount.model.draft import BooleanDraft, IntegerDraft
from symcount.model.integer_model import IntegerModel
from symcount.model.literals import Literals
from symcount.model.multiplicities import as_sums
from symcount.model.names import Names
from symcount.model.problem import Problem
from symcount.model.query import Query
from symcount.model.vocabulary import Vocabulary
from symcount.plan.schedule import Outcome, Schedule
from symcount.questions.choices import Choices
from symcount.readers.bdd import is_function, read_function
from symcount.readers.kinds import read_any
from symcount.readers.minizinc.compiler import SUFFIXES, Arguments, read_arguments, read_minizinc
from symcount.readers.plugins import Built, plugin
from symcount.readers.text import load
from symcount.rules.general import count_at_once
from symcount.rules.planner import Planning
from symcount.scheduling.options import Options
from symcount.structures import Structure
from symcount.structures.exact_cover import ExactCover
from symcount.structures.permanent import Permanent
from symcount.structures.public import PublicStructure
from symcount.support.errors import InputError, InputWarning, LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest


class Statement(NamedTuple):
    """The count is the factor times the subject's."""

    subject: Problem | Structure
    factor: Number
    vocabulary: Vocabulary

    def schedule(self, options: Options, budget: Budget) -> Schedule:
        planning = Planning(options)
        return planning.schedule(planning.plan(self.subject, budget), budget, self.factor)

    def total(self, options: Options, budget: Budget) -> Number:
        """Nobody asks how, so a formula that is counted at once needs no plan."""
        if isinstance(self.subject, Problem):
            count = count_at_once(self.subject, options, budget)
            if count is not None:
                return lowest(self.factor * count)
        return self.run(self.schedule(options, budget), options, budget).result.count

    def run(self, schedule: Schedule, options: Options, budget: Budget) -> Outcome:
        """Runs its schedule. A LimitError also says what is known so far."""
        try:
            return schedule.run(budget)
        except LimitError as error:
            from symcount.questions.known import remarks

            known = remarks(self.subject, schedule, options, budget)
            error.args = ("; ".join([str(error), *known]),)
            raise


class _FloatStatement(Statement):
    """Of a `Permanent` whose count is a float or a complex."""

    @property
    def _matrix(self) -> Permanent:
        return cast(Permanent, cast(Choices, self.vocabulary).structure)

    def schedule(self, options: Options, budget: Budget) -> Schedule:
        from symcount.questions.floats import FloatSchedule

        return FloatSchedule(self._matrix, options, budget)

    def run(self, schedule: Schedule, options: Options, budget: Budget) -> Outcome:
        if self._matrix._is_complex():  # A failure has no bounds or estimate to offer.
            return schedule.run(budget)
        return super().run(schedule, options, budget)


def take_to_count(model: Any, query: Query, options: Options, budget: Budget) -> Statement:
    """Like `take`, where nothing but the count is asked for, so that a permanent may be rounded."""
    model = model if is_function(model) else stated(model, budget)
    if isinstance(model, Permanent) and (not options.exact or model._is_complex()):
        return _FloatStatement(model._matchings(), 1, vocabulary_of(model, query, budget))
    return take(model, query, budget)


def take(model: Any, query: Query, budget: Budget) -> Statement:
    words = vocabulary_of(model, query, budget)
    if not isinstance(words, Choices) and words.has_objective:
        warnings.warn("the objective is ignored: all solutions count", InputWarning, stacklevel=2)
    return statement_of(words)


def vocabulary_of(model: Any, query: Query, budget: Budget) -> Literals | Names | Choices:
    if is_function(model):
        model, query = read_function(model, query)
    model = stated(model, budget)
    if isinstance(model, BooleanDraft | IntegerDraft):
        return Literals(model, query) if isinstance(model, BooleanDraft) else Names(model, query)
    query.reject(f"{type(model).__name__}(...), which has no variables")
    return Choices(model)


def statement_of(words: Literals | Names | Choices) -> Statement:
    if isinstance(words, Choices):
        model = words.structure
        if isinstance(model, ExactCover) and model._multiplicities:
            return Statement(as_sums(model._structure(), model._multiplicities), 1, words)
        return Statement(model._structure(), 1, words)
    return Statement(words.problem, words.factor, words)


def stated(model: Any, budget: Budget) -> BooleanDraft | IntegerDraft | PublicStructure:
    """The model as its author stated it, read from its files or its toolchain."""
    if isinstance(model, Arguments):
        return read_arguments(model, budget)
    if isinstance(model, str | os.PathLike):
        model = read_any(load(model), budget)
    elif isinstance(model, list | tuple) and model and all(map(_is_path, model)):
        return read_minizinc([load(path) for path in model], [], budget)
    if isinstance(model, PublicStructure):
        return model
    built = model if isinstance(model, Built) else _adapted(model)
    return built._draft if isinstance(built, BooleanModel | IntegerModel) else built


def _is_path(item: object) -> bool:
    return isinstance(item, os.PathLike) or (isinstance(item, str) and item.endswith(SUFFIXES))


def _adapted(model: Any) -> Built:
    """By the adapter that is named after the package which the model's class comes from."""
    for kind in type(model).__mro__:
        package = kind.__module__.partition(".")[0]
        if package != "builtins" and (adapter := plugin("symcount.adapters", package)):
            return adapter(model)
    if isinstance(model, bytes | Mapping) or not isinstance(model, Iterable):
        raise InputError(
            f"cannot count a {type(model).__name__}: expected a path, a list of clauses, "
            "a structure, or a model of a library that has an adapter"
        )
    builder = BooleanModel()
    builder.add_clauses(model)
    return builder
