"""Which variables are functions of others, and what follows for their bounds and for the count."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from symcount import InputError
from symcount.limits import metered
from symcount_minizinc.constraints import Constraint, Definition
from symcount_minizinc.sets import union
from symcount_minizinc.syntax import LARGEST, Variable

Scopes = dict[Constraint, list[Variable]]
"""The constraints, each with its variables as often as they occur."""


def fixed_by(given: Iterable[Variable], constraints: Iterable[Constraint]) -> set[Variable]:
    """The further variables that are functions of the given ones."""
    return {variable for variable, _ in _order(given, constraints)}


def prune(scopes: Scopes, counted: set[Variable], optional: set[Variable]) -> set[Variable]:
    """Removes constraints that only compute a value that nothing uses, such as an objective, since
    they would hide the structure. Keeps the count, and returns the variables that went with them.
    Only `optional` variables go, and counted ones only if the rest of those fix them."""
    uses: dict[Variable, Counter[Constraint]] = defaultdict(Counter)
    for constraint, scope in metered(scopes.items()):
        for variable in metered(scope):
            uses[variable][constraint] += 1

    def is_unused(variable: Variable) -> bool:
        if len(uses[variable]) != 1:
            return False
        [(constraint, times)] = uses[variable].items()
        return times == 1 and constraint.only_defines(variable)

    pending = [v for v in metered(uses) if v in optional and is_unused(v)]
    basis = {v for v in counted.difference(pending) if not v.interval}
    removable = optional - (counted - fixed_by(basis, scopes)) if pending else set()
    gone = set()
    for variable in metered(pending):
        if variable in removable and is_unused(variable):
            gone.add(variable)
            [constraint] = uses[variable]
            for other in metered(dict.fromkeys(scopes.pop(constraint))):
                del uses[other][constraint]
                if len(uses[other]) == 1:
                    pending.append(other)
    return gone


def _order(
    given: Iterable[Variable], constraints: Iterable[Constraint]
) -> Iterator[tuple[Variable, Definition]]:
    """The further variables that the given ones fix, each after the inputs of its definition."""
    known = set(given)

    def unknown(operands: Iterable[object]) -> Iterator[Variable]:
        return (x for x in metered(operands) if isinstance(x, Variable) and x not in known)

    definitions = [found for each in metered(constraints) for found in each.definitions()]
    waiting: dict[Variable, list[int]] = defaultdict(list)
    missing = []
    for number, definition in enumerate(metered(definitions)):
        inputs = list(unknown(definition.inputs))
        missing.append(len(inputs) - definition.mutual)
        for variable in metered(inputs):
            waiting[variable].append(number)
    ready = [number for number, count in enumerate(missing) if not count]
    for number in metered(ready):
        for target in unknown(definitions[number].targets):
            known.add(target)
            yield target, definitions[number]
            for other in metered(waiting[target]):
                missing[other] -= 1
                if not missing[other]:
                    ready.append(other)


def bound(variables: Sequence[Variable], constraints: Iterable[Constraint]) -> None:
    """Gives each `var int` the values that its definition can have."""
    unbounded = [v for v in variables if v.values is None and not v.interval]
    if not unbounded:
        return
    for variable, definition in _order(set(variables).difference(unbounded), constraints):
        assert definition.reach
        reach = definition.reach(variable)
        if max(-reach.start, reach.stop) > LARGEST:
            raise InputError(
                f"line {variable.line}: {variable.name} may pass the limit of 64 bits: "
                "give it a domain"
            )
        variable.values = union([reach])
    for variable in unbounded:
        if variable.values is None:
            raise InputError(
                f"line {variable.line}: {variable.name} is an unbounded integer that nothing "
                "defines: give it a domain"
            )
