"""Weights as kernels take them: whole numbers, each distinct value stored once."""

from array import array
from fractions import Fraction

from symcount.model.problem import Problem
from symcount.support.numbers import Number, common_denominator, lowest, product


class WholeWeights:
    """The weights of a CNF, times `1 / scale` over all variables."""

    def __init__(self, problem: Problem) -> None:
        self.by_literal: dict[int, int] = {}
        denominators = []
        for variable in problem.weights:
            both = {x: problem.weight(variable, x > 0) for x in (variable, -variable)}
            denominators.append(common_denominator(both.values()))
            self.by_literal.update({lit: int(w * denominators[-1]) for lit, w in both.items()})
        self.scale: Number = lowest(Fraction(1, product(denominators))) if denominators else 1
        position = {1: 0}
        self.pairs = array("i")
        """A literal, then the position of its weight in `values`."""
        for literal, weight in self.by_literal.items():
            self.pairs.extend((literal, position.setdefault(weight, len(position))))
        self.values = list(position)
