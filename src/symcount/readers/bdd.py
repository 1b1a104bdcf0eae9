"""Takes in the functions of the `dd` package, without importing it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from symcount.constraints.bdd import Bdd
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.literals import variable_count
from symcount.model.query import Query
from symcount.structures.relation import Function
from symcount.support.errors import InputError

_CLASSES = {("dd.cudd", "Function"), ("dd.autoref", "Function")}


def is_function(model: object) -> bool:
    return any((kind.__module__, kind.__name__) in _CLASSES for kind in type(model).__mro__)


def declared_names(function: Function, names: Any, place: str) -> list[str]:
    """The names without repeats, once each is known to the function's manager."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError(f"{place}: expected a list of names, found {names!r}")
    listed = [_name_of(item, function, place) for item in names]
    declared = set(function.bdd.vars)
    for name in listed:
        if not isinstance(name, str) or name not in declared:
            raise InputError(f"{place}: the BDD's manager has no variable {name!r}")
    return list(dict.fromkeys(listed))


def _name_of(item: Any, function: Function, place: str = "over") -> Any:
    """For a literal of the manager, the name of its variable."""
    if not is_function(item):
        return item
    if item.bdd != function.bdd:
        raise InputError(f"{place}: the BDD on {item.var!r} belongs to another manager")
    if len(item.support) != 1:
        raise InputError(f"{place}: expected a literal, not a BDD on {sorted(item.support)}")
    return item.var


def read_function(function: Function, query: Query) -> tuple[IntegerDraft, Query]:
    """Over the support, as `dd` counts, unless the query has `over` or `nvars`."""
    support, declared = function.support, function.bdd.vars
    variables = len(support) if query.nvars is None else variable_count(query.nvars)
    if variables < len(support):
        raise InputError(f"nvars is {variables}, but the BDD depends on {len(support)} variables")
    over = None if query.over is None else declared_names(function, query.over, "over")
    counted = set(declared) if variables == len(declared) else support.union(over or ())

    def find(item: Any) -> Term | None:
        name = _name_of(item, function)
        if isinstance(name, str) and name in declared and name not in counted:
            raise InputError(f"the BDD does not depend on {name!r}; name it in `over` to count it")
        if not isinstance(name, str) or name not in counted:
            return None
        return terms[name] if item == function.bdd.var(name) else terms[name].times(-1, 1)

    # `find` must not refer to the draft: a manager that is collected in a cycle with its functions
    # complains that they still exist.
    draft = IntegerDraft(find=find)
    terms = draft.names
    names = sorted(counted, key=function.bdd.level_of_var)
    truths = [draft.new_variable(name=name).equals(1) for name in names]
    draft.add(Bdd(function, tuple(names), tuple(truths)))
    if over is None and query.for_solutions:
        for _ in range(variables - len(counted)):
            draft.new_variable()
    elif over is None:
        draft.factor = 1 << variables - len(counted)
    return draft, replace(query, over=over, nvars=None)
