"""Integer weights as clauses, for counters that have no exact weights.

Idea: a weighted variable gets fresh counted bits that spell a number, and each of its literals
implies that the number is less than the literal's absolute weight. A solution is negative when it
holds an odd number of literals of negative weight. A chain of XORs tells which, and the odd
solutions are counted apart and subtracted.

Cost: k variables and at most 2k clauses for a pair of k-bit weights.
Source: Chakraborty, Fried, Meel and Vardi, "From Weighted to Unweighted Model Counting".
"""

from collections.abc import Iterator, Sequence

from symcount.fallback.cnf import Cnf


def unweighted_terms(cnf: Cnf) -> list[tuple[int, Cnf]]:
    """Signs and unweighted formulas, whose signed counts add up to the weighted count."""
    clauses = list(cnf.clauses)
    last = cnf.variables
    for variable in cnf.counted:
        if variable in cnf.weights:
            largest = {literal: abs(cnf.weights[literal]) - 1 for literal in (variable, -variable)}
            bits = range(last + 1, last + 1 + max(largest.values()).bit_length())
            last += len(bits)
            for literal, bound in largest.items():
                clauses += ([-literal, *clause] for clause in _at_most(bits, bound))

    negative = [literal for literal, weight in cnf.weights.items() if weight < 0]
    cases: list[tuple[int, list[list[int]]]] = [(1, [])]
    if negative:
        odd = negative[0]
        for literal in negative[1:]:
            last += 1
            clauses += _xor(last, odd, literal)
            odd = last
        cases = [(1, [[-odd]]), (-1, [[odd]])]

    counted = [*cnf.counted, *range(cnf.variables + 1, last + 1)]
    return [(sign, Cnf(clauses + units, last, counted)) for sign, units in cases]


def _at_most(bits: Sequence[int], bound: int) -> Iterator[list[int]]:
    """Clauses that keep a number within the bound. Its lowest bit comes first.

    >>> list(_at_most([1, 2, 3], 0b100))
    [[-3, -2], [-3, -1]]
    """
    higher_ones: list[int] = []
    for place in reversed(range(len(bits))):
        if bound >> place & 1:
            higher_ones.append(-bits[place])
        else:
            yield [*higher_ones, -bits[place]]


def _xor(result: int, a: int, b: int) -> list[list[int]]:
    return [[-result, a, b], [-result, -a, -b], [result, -a, b], [result, a, -b]]
