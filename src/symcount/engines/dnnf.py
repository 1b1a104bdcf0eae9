r"""Deterministic, decomposable circuits in D4's text format, which the native circuit reads.

`o N 0`, `a N 0`, `t N 0` or `f N 0` declares node N as or, and, true or false. `N M literals 0` is
an arc from N to M. Node 1 is the root. A variable that an arc does not lead to is free there.

Source: Lagniez and Marquis, "An Improved Decision-DNNF Compiler".

>>> text = "o 1 0\nt 2 0\n1 2 1 0\n1 2 -1 2 0"
>>> Dnnf(text, [1, 2], {1: {0: 5, 1: Fraction(1, 2)}}, Budget()).weight({}, Budget())
6
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from symcount._native.compiled import read_dnnf
from symcount.engines.zdd import EMPTY, UNIT, Zdd
from symcount.model.problem import Given, Weights
from symcount.structures.diagram import Diagram
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, common_denominator, lowest, product

TRUE, FALSE = "o 1 0\nt 2 0\n1 2 0\n", "o 1 0\nf 2 0\n1 2 0\n"
"""The root is an or, as some readers take no constant there."""


class Dnnf:
    """Over these variables; literals of others are left out. Nothing is divided by a weight, so
    two may add up to 0."""

    def __init__(
        self, text: str, variables: Sequence[int], weights: Weights, budget: Budget
    ) -> None:
        self.choices = [(variable, value) for variable in variables for value in (0, 1)]
        """What each of the circuit's choices stands for."""
        scales = {v: common_denominator(weights[v].values()) for v in variables if v in weights}
        whole = [
            int(weights[v].get(value, 1) * scales[v]) if v in scales else 1
            for v, value in self.choices
        ]
        self._scale = product(scales.values())
        self.circuit = read_dnnf(text, list(variables), whole, budget)

    @classmethod
    def of_bdd(cls, diagram: Diagram, budget: Budget) -> "Dnnf":
        """Variable k is the diagram's name k, from 1."""
        variables = range(1, len(diagram.names) + 1)
        return cls("".join(_bdd_lines(diagram)), variables, diagram.weights, budget)

    def weight(self, given: Given, budget: Budget) -> Number:
        barred = [k for k, (v, x) in enumerate(self.choices) if v in given and x not in given[v]]
        count = self.circuit.count_without(barred, budget) if barred else self.circuit.count
        return lowest(Fraction(count, self._scale))

    def values(self, made: list[int]) -> dict[int, int]:
        """Of the variables, in a solution of the circuit."""
        return dict(map(self.choices.__getitem__, made))


def _bdd_lines(diagram: Diagram) -> Iterator[str]:
    from symcount.constraints.bdd import bottom_up

    function = diagram.function
    variables = {name: k for k, name in enumerate(diagram.names, 1)}
    numbers = {function.bdd.true: 2, function.bdd.false: 3}
    yield "o 1 0\nt 2 0\nf 3 0\n"
    for node, low, high in bottom_up(function):
        numbers[node] = own = len(numbers) + 2
        test = variables[node.var]
        yield f"o {own} 0\n{own} {numbers[low]} {-test} 0\n{own} {numbers[high]} {test} 0\n"
    yield f"1 {numbers[function]} 0\n"


def zdd_lines(zdd: Zdd, literals: Sequence[int]) -> Iterator[str]:
    """The literal of each rank is true in just the sets that hold it."""
    if zdd.root == EMPTY:
        yield FALSE
        return
    # Node k of the diagram is our node k + 1.
    ranks = [-1, -1, *(rank for rank, _, _ in zdd.nodes())]
    absent = [f"{-literal} " for literal in literals]

    def arc(parent: int, rank: int, test: str, child: int) -> str:
        return f"{parent} {child + 1} {test}{''.join(absent[ranks[child] + 1 : rank])}0\n"

    yield "o 1 0\nt 2 0\n"
    for own, (rank, low, high) in enumerate(metered(zdd.nodes()), UNIT + 2):
        yield f"o {own} 0\n"
        yield arc(own, rank, f"{literals[rank]} ", high)
        if low != EMPTY:
            yield arc(own, rank, absent[rank], low)
    yield arc(1, len(literals), "", zdd.root)


def renamed_lines(text: str, variables: Mapping[int, int]) -> Iterator[str]:
    """With new numbers for these variables, and without the literals of others."""
    names = {str(s * old): str(s * new) for old, new in variables.items() for s in (1, -1)}
    for line in metered(text.splitlines()):
        first, second, *literals, _ = line.split()
        yield " ".join([first, second, *filter(None, map(names.get, literals)), "0\n"])
