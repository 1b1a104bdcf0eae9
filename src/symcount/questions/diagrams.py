"""The paths of a graph or the exact covers, as a function in the user's own `dd` manager."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce
from typing import Any

from symcount.engines import managers
from symcount.engines.cover import family as covers
from symcount.engines.paths import family as paths
from symcount.questions.intake import Statement
from symcount.structures import Cover, NumberedPaths
from symcount.support.errors import InputError
from symcount.support.limits import Budget


def diagram(statement: Statement, manager: Any, names: object, budget: Budget) -> Any:
    subject, _, vocabulary = statement
    if not isinstance(subject, Cover | NumberedPaths):
        raise InputError(
            "only the solutions of a Paths or an ExactCover become a diagram, "
            "and the cover must have no multiplicities"
        )
    managers.check(manager)
    choices = vocabulary.solution(dict.fromkeys(vocabulary.variables, 1))
    if names is None:
        places = choices if isinstance(subject, Cover) else range(len(choices))
        variables = [f"x{place}" for place in places]
    else:
        variables = _variables(choices, names)
    if isinstance(subject, Cover):
        return managers.function_of(covers.family(subject, budget), variables, manager, budget)
    within, outside = (
        [managers.function_of(paths.family(p, budget), variables, manager, budget) for p in each]
        for each in paths.conditions(subject)
    )
    function = reduce(partial(manager.apply, "and"), within)
    return reduce(partial(manager.apply, "diff"), outside, function)


def _variables(choices: Sequence[Any], names: object) -> list[str]:
    name_of: Callable[[Any], Any]
    if isinstance(names, Mapping):
        if missing := [choice for choice in choices if choice not in names]:
            raise InputError(f"names: {missing[0]!r}, a key of marginals(), has no name")
        name_of = names.__getitem__
    elif callable(names):
        name_of = names
    else:
        raise InputError(f"names must be a mapping or a function, not a {type(names).__name__}")
    variables = list(map(name_of, choices))
    for choice, name in zip(choices, variables, strict=True):
        if not isinstance(name, str):
            raise InputError(f"names: the name of {choice!r} must be a string, not {name!r}")
    if repeated := [name for name, times in Counter(variables).items() if times > 1]:
        raise InputError(f"names: {repeated[0]!r} is given more than once")
    return variables
