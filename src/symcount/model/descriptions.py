"""Problems and constraints in the user's own words, for plans and errors."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import nlargest

from symcount.constraints.constraint import Constraint
from symcount.model.problem import Problem
from symcount.support.numbers import several

_MOST_NAMES = 4
_MOST_MISFITS = 3


def describe(problem: Problem) -> str:
    if problem.is_cnf:
        return f"{problem.variables} variables in {problem.clauses.count(0)} clauses"
    names = [problem.names[variable] for variable in sorted(problem.names)]
    variables = _listed(names) if names else several(problem.variables, "variable")
    return f"{several(len(problem.constraints), 'constraint')} on {variables}"


def describe_constraint(constraint: Constraint, problem: Problem) -> str:
    names = names_behind(constraint.variables, problem)
    return f"the {constraint.noun} on {names}" if names else f"a {constraint.noun}"


def misfits(problem: Problem) -> list[str]:
    """On the longest of the constraints that keep it from being a cover."""
    store = problem.store()
    odd = (each for each in problem.constraints if not each.is_groups(store))
    longest = nlargest(_MOST_MISFITS, odd, key=lambda each: len(each.variables))
    return [f"{describe_constraint(each, problem)} fits no structure" for each in longest]


def names_behind(variables: Iterable[int], problem: Problem) -> str:
    """A variable that a compiler introduced stands for the user's that are next to it."""
    reached, holders = list(variables), defaultdict(list)
    introduced = problem.names and not all(variable in problem.names for variable in reached)
    for constraint in problem.constraints if introduced else ():
        for variable in constraint.variables:
            holders[variable].append(constraint)
    seen, visited = set(reached), set()
    for variable in reached:
        for constraint in holders[variable] if variable not in problem.names else ():
            if id(constraint) not in visited:
                visited.add(id(constraint))
                reached += [other for other in constraint.variables if other not in seen]
                seen.update(constraint.variables)
    return _listed([problem.names[v] for v in sorted(reached) if v in problem.names])


def _listed(names: Sequence[str]) -> str:
    """
    >>> _listed("ab"), _listed("abcdefg")
    ('a and b', 'a, b, c and 4 more')
    """
    names = list(dict.fromkeys(names))
    if len(names) > _MOST_NAMES:
        names = [*names[: _MOST_NAMES - 1], f"{len(names) - _MOST_NAMES + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
