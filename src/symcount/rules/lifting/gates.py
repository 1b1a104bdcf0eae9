"""Replaces Tseitin gates by what they assert of their inputs. Keeps the count.

Idea: gates are functions of the inputs, so each clause that defines none is a function of the
inputs of its cone. Where those are few, simulation gives its truth table, however many other
constraints share the gates. A table that a few clauses can say becomes those.

Cost: about linear in the clauses, and bounded by work.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import compress, product

from symcount._native import gates as kernel
from symcount.constraints.table import Table
from symcount.constraints.terms import Term
from symcount.model.problem import DEFINED, Problem, pack
from symcount.rules.lifting.integers.words import WIDEST, find_words
from symcount.support.limits import Budget, OutOfWork, metered, step

_FREE_WORK = 50_000_000
_WORK_A_LITERAL = 100
_LITERALS_A_STEP = 8
_CASES_A_STEP = 16


def of_words(problem: Problem, budget: Budget) -> Problem | None:
    """Only if the inputs are the bits of words, which a reading gadget by gadget would hide."""
    found = _collapsed(problem, budget)
    if found and find_words([inputs for inputs, _ in found[0]], found[1].counted):
        return _with_cones(*found)
    return None


def of_cones(problem: Problem, budget: Budget) -> Problem | None:
    found = _collapsed(problem, budget)
    return found and _with_cones(*found)


_Cones = Sequence[tuple[list[int], bytes]]
"""Inputs and their truth table. In case number k, input i has the value of bit i of k."""


def _collapsed(problem: Problem, budget: Budget) -> tuple[_Cones, Problem] | None:
    """What the gates assert, and the rest of the problem."""
    step(len(problem.clauses) // _LITERALS_A_STEP)
    kept = bytearray(len(problem.roles))
    held = (variable for each in problem.constraints for variable in each.variables)
    for variable in metered((*problem.weights, *held)):
        kept[variable] = 1
    try:
        bounded = budget.bounded(_FREE_WORK + _WORK_A_LITERAL * len(problem.clauses))
        cones, gone, rest = kernel.collapse(
            problem.clauses, problem.counted, bytes(kept), WIDEST, bounded
        )
    except OutOfWork:
        return None
    roles = bytearray(problem.roles)
    for variable in gone:
        roles[variable] = DEFINED
    return (cones, replace(problem, clauses=rest, roles=bytes(roles))) if gone else None


def _with_cones(cones: _Cones, problem: Problem) -> Problem:
    clauses, constraints = [], list(problem.constraints)
    for inputs, table in cones:
        size = len(inputs)
        step(size + (1 << size) // _CASES_A_STEP)
        banned = ~int.from_bytes(table, "little") & (1 << (1 << size)) - 1
        if (few := _as_clauses(inputs, banned)) is None:
            constraints.append(_as_table(inputs, banned))
        else:
            clauses += few
    return replace(problem, clauses=problem.clauses + pack(clauses), constraints=constraints)


def _as_clauses(inputs: list[int], banned: int) -> list[list[int]] | None:
    """Prime clauses that rule out just these cases, unless it takes more than one an input.

    >>> _as_clauses([4, 5, 6], 0b1000_1111)
    [[6], [-4, -5]]
    """
    clauses: list[list[int]] = []
    uncovered = banned
    while uncovered:
        if len(clauses) > len(inputs):
            return None
        step(len(inputs))
        cube, clause = uncovered & -uncovered, []
        case = cube.bit_length() - 1
        for place, variable in enumerate(inputs):
            true = case >> place & 1
            mirrored = cube >> (1 << place) if true else cube << (1 << place)
            if mirrored & ~banned:
                clause.append(-variable if true else variable)
            else:
                cube |= mirrored
        clauses.append(clause)
        uncovered &= ~cube
    return clauses


def _as_table(inputs: list[int], banned: int) -> Table:
    cases = _cases(len(inputs))
    negated = 2 * banned.bit_count() <= len(cases)
    listed = map(str(int(negated)).__eq__, reversed(f"{banned:0{len(cases)}b}"))
    return Table(tuple(map(Term, reversed(inputs))), frozenset(compress(cases, listed)), negated)


@cache
def _cases(size: int) -> list[tuple[int, ...]]:
    return list(product((0, 1), repeat=size))
