"""Builds a family of sets in a manager of the `dd` package, as a Boolean function.

Idea: take the family's ZDD in the manager's own order, and copy it from the bottom up. An arc of a
ZDD that skips a variable makes it false, and one of a BDD leaves it free. So a BDD needs a node for
each of the family's variables that is skipped, and a ZDD for each of the manager's other variables.

Cost: a call of `dd` for each node of the result.
"""

from collections.abc import Callable, Sequence
from typing import Any

from symcount.engines.zdd import EMPTY, Family, Zdd
from symcount.support.errors import InputError
from symcount.support.limits import Budget, metered

_BDDS = {("dd.autoref", "BDD"), ("dd.cudd", "BDD")}
_ZDDS = {("dd.cudd_zdd", "ZDD")}


def check(manager: object) -> None:
    if not _is_one_of(manager, _BDDS | _ZDDS):
        kind = type(manager)
        raise InputError(
            "the manager must be a dd.autoref.BDD, a dd.cudd.BDD or a dd.cudd_zdd.ZDD, "
            f"not a {kind.__module__}.{kind.__name__}"
        )


def function_of(family: Family, names: Sequence[str], manager: Any, budget: Budget) -> Any:
    """There is a name for each member. The function depends on no other variable."""
    reordering = manager.configure(reordering=False)["reordering"]
    try:
        manager.declare(*(names[member] for member in family.order), *names)
        order = sorted(range(len(names)), key=lambda member: manager.level_of_var(names[member]))
        ranked = [names[member] for member in reversed(order)]
        copy = _as_zdd if _is_one_of(manager, _ZDDS) else _as_bdd
        return copy(family.zdd(order, budget), ranked, manager)
    finally:
        manager.configure(reordering=reordering)


def _is_one_of(manager: object, classes: set[tuple[str, str]]) -> bool:
    return any((kind.__module__, kind.__name__) in classes for kind in type(manager).__mro__)


def _as_bdd(zdd: Zdd, ranked: Sequence[str], manager: Any) -> Any:
    tests, false = [manager.var(name) for name in ranked], manager.false

    def decide(rank: int, low: Any, high: Any) -> Any:
        return manager.ite(tests[rank], high, low)

    return _copy(zdd, len(ranked), false, manager.true, decide, lambda k, f: decide(k, f, false))


def _as_zdd(zdd: Zdd, ranked: Sequence[str], manager: Any) -> Any:
    # The manager's other variables: those below all ranks, and then those just above each.
    others: list[list[str]] = [[]]
    own = set(ranked)
    for name in sorted(manager.vars, key=manager.level_of_var, reverse=True):
        if name in own:
            others.append([])
        else:
            others[-1].append(name)

    def free_above(rank: int, function: Any) -> Any:
        for name in others[rank + 1]:
            function = manager.find_or_add(name, function, function)
        return function

    def decide(rank: int, low: Any, high: Any) -> Any:
        return free_above(rank, manager.find_or_add(ranked[rank], low, high))

    unit = free_above(-1, manager.true_node)
    skip = free_above if any(others[1:]) else None
    return _copy(zdd, len(ranked), manager.false, unit, decide, skip)


def _copy(
    zdd: Zdd,
    height: int,
    false: Any,
    unit: Any,
    decide: Callable[[int, Any, Any], Any],
    skip: Callable[[int, Any], Any] | None,
) -> Any:
    """`skip` extends a function over one more rank that is in none of its sets, if that changes
    it."""
    ranks = [-1, -1]
    towers = [[false], [unit]]
    """For each node: its function, and that function extended over each further rank."""

    def below(rank: int, node: int) -> Any:
        tower = towers[node]
        if node == EMPTY or not skip:
            return tower[0]
        for skipped in range(ranks[node] + len(tower), rank):
            tower.append(skip(skipped, tower[-1]))
        return tower[rank - ranks[node] - 1]

    for rank, low, high in metered(zdd.nodes()):
        towers.append([decide(rank, below(rank, low), below(rank, high))])
        ranks.append(rank)
    return below(height, zdd.root)
