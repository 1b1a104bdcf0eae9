"""An order written with a variable for each pair of elements, and clauses for transitivity.

Idea: the variables are the edges of a complete graph, and each clause forbids one way round a
triangle. The triangles on one edge name all the elements, and those at one of its ends name all the
other edges. Then the clauses are compared with the full set. Unit clauses are the precedences.
A clause "some other element is below this one" keeps it from the first place; likewise the last.

Cost: linear in the clauses.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from math import comb, isqrt

from symcount._native import passes
from symcount.constraints.domain import BOOLEAN
from symcount.model.problem import Given, Problem, unpack
from symcount.rules.recognition import Recognised
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget

Triangle = frozenset[int]
"""Three literals that are not all true."""


def recognise_pair_order(problem: Problem, budget: Budget) -> Recognised | None:
    if problem.weights or not _could_be_triangles(problem):
        return None
    by_length: dict[int, set[frozenset[int]]] = defaultdict(set)
    for clause in unpack(problem.clauses):
        budget.tick()
        by_length[min(len(clause), 4)].add(frozenset(clause))
    name = _one_name_a_pair(problem, by_length[2])
    if name is None:
        return None
    triangles = {frozenset(-name[literal] for literal in clause) for clause in by_length[3]}
    before = _name_the_pairs(triangles)
    if before is None:
        return None
    size = 1 + max(a for a, _ in before)
    pair_of = {literal: pair for pair, literal in before.items()}
    if len(pair_of) != size * (size - 1) or pair_of.keys() != set(name.values()):
        return None
    if len(triangles) != 2 * comb(size, 3) or not all(
        frozenset((before[a, b], before[b, c], before[c, a])) in triangles
        and frozenset((before[b, a], before[c, b], before[a, c])) in triangles
        for a, b, c in combinations(range(size), 3)
    ):
        return None
    pairs = {literal: pair_of[known] for literal, known in name.items()}
    allowed = _allowed(size, ([pairs[literal] for literal in each] for each in by_length[4]))
    if allowed is None:
        return None
    arcs = [pairs[unit] for (unit,) in by_length[1]]
    order = NumberedLabelling(size, arcs, size, allowed if by_length[4] else None)
    counted = [(variable, *pairs[variable]) for variable in problem.counted_variables()]

    def decode(made: list[int]) -> list[dict[int, int]]:
        label = dict(divmod(choice, size) for choice in made)
        return [{variable: int(label[a] < label[b]) for variable, a, b in counted}]

    def restrict(given: Given) -> NumberedLabelling:
        arcs = [pairs[-v if value else v] for v in given for value in BOOLEAN - given[v]]
        return replace(order, arcs=[*order.arcs, *arcs])

    return Recognised(order, decode=decode, restrict=restrict)


def _allowed(size: int, clauses: Iterable[list[tuple[int, int]]]) -> list[int] | None:
    """The places of each element, if each clause only keeps one from an end."""
    allowed = [(1 << size) - 1] * size
    for arcs in clauses:
        lower, upper = map(set, zip(*arcs, strict=True))
        if len(lower) == size - 1 and len(upper) == 1:
            allowed[upper.pop()] &= ~1
        elif len(upper) == size - 1 and len(lower) == 1:
            allowed[lower.pop()] &= ~(1 << size - 1)
        else:
            return None
    return allowed


def _could_be_triangles(problem: Problem) -> bool:
    """A test on sizes alone: enough clauses, and in a large file nearly all of three literals."""
    clauses = passes.clause_count(problem.clauses)
    length = len(problem.clauses) / clauses - 1
    enough = clauses >= max(2, 2 * comb(isqrt(problem.variables), 3))
    return enough and length <= 3.5 and (length > 2.5 or clauses < 2000)


def _one_name_a_pair(problem: Problem, binary: set[frozenset[int]]) -> dict[int, int] | None:
    """Some files have variables for both ways round, and binary clauses that make them opposite."""
    name = {v: v for v in range(1, problem.variables + 1)}
    seen = {v for v in name if problem.counted[v]}
    for clause in binary:
        a, b = sorted(clause, key=abs)
        if frozenset((-a, -b)) not in binary:
            return None
        if b > 0:
            if name[b] != b:
                return None
            name[b] = -a
            if b in seen:
                seen.add(abs(a))
    if any(
        name[abs(literal)] != abs(literal) or abs(literal) not in seen for literal in name.values()
    ):
        return None
    return name | {-v: -literal for v, literal in name.items()}


def _name_the_pairs(triangles: set[Triangle]) -> dict[tuple[int, int], int] | None:
    """A guess at the literal for "a before b", for all elements a and b."""
    if not triangles or any(len(triangle) != 3 for triangle in triangles):
        return None
    third: dict[tuple[int, int], int] = {}
    for triangle in triangles:
        x, y, z = triangle
        third[x, y] = third[y, x] = z
        third[x, z] = third[z, x] = y
        third[y, z] = third[z, y] = x
    base = min(map(min, triangles))
    ways_back = sorted(sorted(triangle - {base}) for triangle in triangles if base in triangle)
    before = {(0, 1): base}
    for k, (x, y) in enumerate(ways_back, 2):
        # Of the edges 1-k and k-0, only the first is in a triangle with the edge 2-1.
        in_order = k == 2 or (-before[1, 2], x) in third
        before[1, k], before[k, 0] = (x, y) if in_order else (y, x)
    for j, k in combinations(range(2, len(ways_back) + 2), 2):
        if (-before[j, 0], before[k, 0]) not in third:
            return None
        before[j, k] = third[-before[j, 0], before[k, 0]]
    return before | {(b, a): -literal for (a, b), literal in before.items()}
