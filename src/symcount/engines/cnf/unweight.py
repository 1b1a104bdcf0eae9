"""Integer weights as clauses, for counters that have no exact weights.

Idea: a weighted variable gets fresh counted bits that spell a number, and each of its literals
implies that the number is less than the literal's absolute weight. A solution is negative when it
holds an odd number of literals of negative weight. A chain of XORs tells which, and the odd
solutions are counted apart and subtracted.

Cost: about 3k variables and 6k short clauses for a pair of k-bit weights.
Source: Chakraborty, Fried, Meel and Vardi, "From Weighted to Unweighted Model Counting".
"""

from collections.abc import Sequence
from functools import reduce

from symcount.engines.cnf.cnf import Cnf


def unweighted_terms(cnf: Cnf) -> list[tuple[int, Cnf]]:
    """Signs and unweighted formulas, whose signed counts add up to the weighted count."""
    circuit = _Circuit(cnf)
    for variable in cnf.counted:
        if variable in cnf.weights:
            bounds = {literal: abs(cnf.weights[literal]) - 1 for literal in (variable, -variable)}
            bits = [circuit.fresh() for _ in range(max(bounds.values()).bit_length())]
            for literal, bound in bounds.items():
                circuit.clauses.append([-literal, circuit.at_most(bits, bound)])

    negative = [literal for literal, weight in cnf.weights.items() if weight < 0]
    cases: list[tuple[int, list[list[int]]]] = [(1, [])]
    if negative:
        odd = reduce(circuit.xor, negative)
        cases = [(1, [[-odd]]), (-1, [[odd]])]

    counted = [*cnf.counted, *range(cnf.variables + 1, circuit.variables + 1)]
    return [
        (sign, Cnf(circuit.clauses + units, circuit.variables, counted)) for sign, units in cases
    ]


class _Circuit:
    """Adds gates to a formula. A gate's inputs fix its output, so it keeps the count."""

    def __init__(self, cnf: Cnf) -> None:
        self.variables = cnf.variables
        self.true = self.fresh()
        self.clauses = [*cnf.clauses, [self.true]]

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def both(self, a: int, b: int) -> int:
        gate = self.fresh()
        self.clauses += [[-gate, a], [-gate, b], [gate, -a, -b]]
        return gate

    def xor(self, a: int, b: int) -> int:
        gate = self.fresh()
        self.clauses += [[-gate, a, b], [-gate, -a, -b], [gate, -a, b], [gate, a, -b]]
        return gate

    def at_most(self, bits: Sequence[int], bound: int) -> int:
        """Whether a number, given from its lowest bit, is within the bound."""
        within = self.true
        for place, bit in enumerate(bits):
            within = -self.both(bit, -within) if bound >> place & 1 else self.both(-bit, within)
        return within
