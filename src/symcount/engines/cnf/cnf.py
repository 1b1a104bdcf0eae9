"""The plain form in which a counter gets its problem.

Counters differ on the corner cases, and some crash on them, so none is left: there is no empty
clause, tautology, repeated literal or unused variable, and at least one variable is counted.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd
from typing import TextIO

from symcount.model.problem import Problem, unpack
from symcount.support.numbers import Number, common_denominator, product


@dataclass(frozen=True)
class Cnf:
    clauses: list[list[int]]
    variables: int
    counted: list[int]
    weights: dict[int, int] = field(default_factory=dict)
    """Non-zero integers, for both literals of a counted variable or for neither."""
    originals: list[int] = field(default_factory=list)
    """At v - 1, the number that variable v has in the model, if it is one of the model's."""

    @property
    def projected(self) -> bool:
        return len(self.counted) < self.variables


def write_dimacs(cnf: Cnf, file: TextIO) -> None:
    """In the format of the Model Counting Competition, without the weights."""
    print("p cnf", cnf.variables, len(cnf.clauses), file=file)
    print("c t", "pmc" if cnf.projected else "mc", file=file)
    if cnf.projected:
        print("c p show", *cnf.counted, 0, file=file)
    file.writelines(f"{' '.join(map(str, clause))} 0\n" for clause in cnf.clauses)


def normalise(problem: Problem) -> tuple[Number, Cnf]:
    """A factor and a Cnf whose count, times the factor, is the model's."""
    clauses = list(_proper_clauses(problem))
    if not all(clauses):
        return 0, Cnf([], 0, [])
    used = sorted({abs(literal) for clause in clauses for literal in clause})
    renamed = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
    clauses = [[renamed[literal] for literal in clause] for clause in clauses]

    factors = [_unused_factor(problem, used)]
    weights = {}
    for variable in used:
        if variable in problem.weights:
            factor, true, false = _coprime(problem.weight(variable, 1), problem.weight(variable, 0))
            factors.append(factor)
            if (true, false) != (1, 1):
                weights.update({renamed[variable]: true, -renamed[variable]: false})

    variables = len(used)
    projected = problem.projected
    counted = [renamed[variable] for variable in used if problem.counted[variable] or not projected]
    if clauses and not counted:  # Counters take an empty projection for none.
        variables += 1
        counted.append(variables)
        clauses.append([variables])
    return product(factors), Cnf(clauses, variables, counted, weights, used)


def _proper_clauses(problem: Problem) -> Iterator[list[int]]:
    for clause in unpack(problem.clauses):
        literals = dict.fromkeys(clause)
        if not any(-literal in literals for literal in literals):
            yield list(literals)
    yield from ([-literal] for literal, weight in problem.literal_weights.items() if weight == 0)


def _unused_factor(problem: Problem, used: list[int]) -> Number:
    """What the counted variables in no clause contribute."""
    unused = problem.counted.count(1) - sum(problem.counted[variable] for variable in used)
    weighted = set(problem.weights).difference(used)
    sums = product(
        problem.weight(variable, 1) + problem.weight(variable, 0) for variable in weighted
    )
    return sums * (1 << (unused - len(weighted)))


def _coprime(true: Number, false: Number) -> tuple[Number, int, int]:
    """Two weights as a factor and two coprime integers.

    A literal of weight 0 is already ruled out by a unit clause, so any weight will do for it.

    >>> _coprime(Fraction(2, 5), Fraction(-4, 5))
    (Fraction(2, 5), 1, -2)
    """
    if true == false or not true or not false:
        return true or false, 1, 1
    denominator = common_denominator([true, false])
    factor = Fraction(gcd(int(true * denominator), int(false * denominator)), denominator)
    return factor, int(true / factor), int(false / factor)
