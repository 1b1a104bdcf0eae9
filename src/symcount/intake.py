"""Turns whatever a user passes as a model into a Model or a structure."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from symcount.errors import InputError
from symcount.integer.builder import IntegerModel
from symcount.integer.constraints import IntegerProblem
from symcount.limits import Budget
from symcount.model.builder import BooleanModel
from symcount.model.encode import encode
from symcount.model.formula import Formula
from symcount.model.model import Model
from symcount.model.query import Query
from symcount.plugins import Built, plugin
from symcount.readers.bdd import as_diagram, is_function
from symcount.readers.kinds import read_any
from symcount.readers.text import load
from symcount.structures import Structure
from symcount.structures.public import PublicStructure


def take(model: Any, query: Query, budget: Budget) -> Model | IntegerProblem | Structure:
    if is_function(model):
        return as_diagram(model, query)
    problem = stated(model, budget)
    if isinstance(problem, Formula):
        return encode(query.apply(problem), budget)
    if isinstance(problem, IntegerModel):
        replace(query, over=None).reject("a model over integers")
        return problem._problem(query.over)
    query.reject(f"{type(problem).__name__}(...), which has no variables")
    return problem._structure()


def stated(model: Any, budget: Budget) -> Formula | IntegerModel | PublicStructure:
    """The problem as its author stated it, read from its file or its toolchain."""
    if isinstance(model, str | os.PathLike):
        model = read_any(load(model), budget)
    if isinstance(model, Formula | PublicStructure):
        return model
    built = model if isinstance(model, Built) else _adapted(model)
    return built._formula if isinstance(built, BooleanModel) else built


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
