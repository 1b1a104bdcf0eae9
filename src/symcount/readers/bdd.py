"""Takes in the functions of the `dd` package, without importing it."""

from collections.abc import Iterable
from typing import Any

from symcount.errors import InputError
from symcount.model.builder import variable_count
from symcount.model.query import Query
from symcount.structures.diagram import Diagram
from symcount.structures.relation import Function

_CLASSES = {("dd.cudd", "Function"), ("dd.autoref", "Function")}


def is_function(model: object) -> bool:
    return any((kind.__module__, kind.__name__) in _CLASSES for kind in type(model).__mro__)


def declared_names(function: Function, names: Any, place: str) -> list[str]:
    """The names without repeats, once each is known to the function's manager."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError(f"{place}: expected a list of names, found {names!r}")
    listed, declared = list(names), set(function.bdd.vars)
    for name in listed:
        if not isinstance(name, str) or name not in declared:
            raise InputError(f"{place}: the BDD's manager has no variable {name!r}")
    return list(dict.fromkeys(listed))


def as_diagram(function: Function, query: Query) -> Diagram:
    """Over the support, as `dd` counts, unless the query has `over` or `nvars`."""
    if query.weights is not None or list(query.assumptions):
        given = "assumptions" if query.weights is None else "weights"
        raise InputError(f"{given} do not apply to a BDD")
    support = function.support
    variables = len(support) if query.nvars is None else variable_count(query.nvars)
    if variables < len(support):
        raise InputError(f"nvars is {variables}, but the BDD depends on {len(support)} variables")
    if query.over is None:
        return Diagram(function, variables)
    shown = declared_names(function, query.over, "over")
    return Diagram(function.bdd.exist(support.difference(shown), function), len(shown))
