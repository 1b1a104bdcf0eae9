"""Turns whatever a user passes as a model into a Model or a structure."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

from symcount.errors import InputError
from symcount.limits import Budget
from symcount.model.builder import ModelBuilder
from symcount.model.encode import encode
from symcount.model.formula import Formula
from symcount.model.model import Model
from symcount.model.query import Query
from symcount.readers.kinds import read_any
from symcount.readers.text import load
from symcount.relations.functions import as_diagram, is_function
from symcount.structures import Structure
from symcount.structures.public import PublicStructure


def take(model: Any, query: Query, budget: Budget) -> Model | Structure:
    if is_function(model):
        return as_diagram(model, query)
    model = stated(model, budget)
    if isinstance(model, PublicStructure):
        query.reject(type(model).__name__)
        return model._structure()
    return encode(query.apply(model), budget)


def stated(model: Any, budget: Budget) -> Formula | PublicStructure:
    """The problem as its author stated it, read from its file or its toolchain."""
    if isinstance(model, str | os.PathLike):
        model = read_any(load(model), budget)
    return model if isinstance(model, Formula | PublicStructure) else _built(model)._formula


def _built(model: Any) -> ModelBuilder:
    if isinstance(model, ModelBuilder):
        return model
    for kind in type(model).__mro__:
        if adapter := _adapter(kind.__module__.partition(".")[0]):
            return adapter(model)
    if isinstance(model, bytes | Mapping) or not isinstance(model, Iterable):
        raise InputError(
            f"cannot count a {type(model).__name__}: expected a path, a list of clauses, "
            "a structure, or a model of a library that has an adapter"
        )
    builder = ModelBuilder()
    builder.add_clauses(model)
    return builder


@cache
def _adapter(package: str) -> Callable[[Any], ModelBuilder] | None:
    """The entry point that bears the name of the package which a model's class comes from."""
    if package == "builtins":
        return None
    from importlib.metadata import entry_points

    return next((e.load() for e in entry_points(group="symcount.adapters", name=package)), None)
