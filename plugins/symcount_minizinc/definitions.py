"""Which variables are functions of others, and what follows for their bounds and for the count."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from symcount import InputError
from symcount_minizinc.constraints import Constraint, Definition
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
    uses: dict[Variable, list[Constraint]] = defaultdict(list)
    for constraint, scope in scopes.items():
        for variable in scope:
            uses[variable].append(constraint)

    def is_unused(variable: Variable) -> bool:
        return len(uses[variable]) == 1 and uses[variable][0].only_defines(variable)

    pending = [v for v in uses if v in optional and is_unused(v)]
    basis = counted.difference(pending)
    removable = optional - (counted - fixed_by(basis, scopes))
    gone = set()
    for variable in pending:
        if variable in removable and is_unused(variable):
            gone.add(variable)
            constraint = uses[variable][0]
            for other in scopes.pop(constraint):
                uses[other].remove(constraint)
                pending.append(other)
    return gone


def _order(
    given: Iterable[Variable], constraints: Iterable[Constraint]
) -> Iterator[tuple[Variable, Definition]]:
    """The further variables that the given ones fix, each after the inputs of its definition."""
    known = set(given)
    definitions = [found for each in constraints for found in each.definitions()]
    waiting: dict[Variable, list[int]] = defaultdict(list)
    missing = {}
    for number, (target, inputs, _) in enumerate(definitions):
        if target not in known:
            unknown = {x for x in inputs if isinstance(x, Variable)} - known
            missing[number] = len(unknown)
            for variable in unknown:
                waiting[variable].append(number)
    ready = [number for number, count in missing.items() if not count]
    for number in ready:
        target = definitions[number].target
        if isinstance(target, Variable) and target not in known:
            known.add(target)
            yield target, definitions[number]
            for other in waiting[target]:
                missing[other] -= 1
                if not missing[other]:
                    ready.append(other)


def bound(variables: Sequence[Variable], constraints: Iterable[Constraint]) -> None:
    """Gives each `var int` the values that its definition can have."""
    for variable, definition in _order((v for v in variables if v.values is not None), constraints):
        reach = definition.reach()
        if max(-reach.start, reach.stop) > LARGEST:
            raise InputError(
                f"line {variable.line}: {variable.name} may pass the limit of 64 bits: "
                "give it a domain"
            )
        variable.values = (reach,)
    for variable in variables:
        if variable.values is None:
            raise InputError(
                f"line {variable.line}: {variable.name} is an unbounded integer that nothing "
                "defines: give it a domain"
            )
