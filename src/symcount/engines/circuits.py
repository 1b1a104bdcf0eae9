r"""Smooth circuits of sums and products, from D4's decision-DNNFs and from BDDs.

Nodes 2k and 2k + 1 are the leaves "variable k is false" and "it is true". Each later node is a
sum of products of earlier nodes, and the last is the root. A product that lacks a variable of its
sum gets the node "false or true" for it. Nothing is divided, so two weights may add up to 0.

Source: Darwiche, "On the Tractable Counting of Theory Models and its Application to Truth
Maintenance and Belief Revision".

>>> evaluate(of_dnnf("o 1 0\nt 2 0\n1 2 1 0\n1 2 -1 2 0", [1, 2]), [5, 3, 1, 1])[-1]
11
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from math import prod
from typing import Any

from symcount.support.numbers import Number

Sum = list[list[int]]
_Product = tuple[list[int], int]
"""Its factors, and the bit set of the variables below them."""


def evaluate(sums: Iterable[Sum], leaves: Sequence[Number]) -> list[Number]:
    """The value of every node."""
    values = list(leaves)
    for products in sums:
        values.append(sum([prod(map(values.__getitem__, factors)) for factors in products]))
    return values


def of_dnnf(text: str, variables: Sequence[int]) -> Iterator[Sum]:
    """In D4's format, `o N 0`, `a N 0`, `t N 0` or `f N 0` declares node N as or, and, true or
    false. `N M literals 0` is an arc from N to M, and follows all the arcs that leave M. Node 1 is
    the root. Literals of other variables than these are left out."""
    leaf = {str(v * sign): 2 * k + (sign > 0) for k, v in enumerate(variables) for sign in (1, -1)}
    circuit = _Smoother(len(variables))
    unfinished: dict[str, tuple[bool, list[_Product]]] = {}
    nodes: dict[str, _Product] = {}

    def finished(name: str) -> _Product:
        if name not in nodes:
            conjunction, arcs = unfinished.pop(name)
            nodes[name] = circuit.add([_joined(arcs)] if conjunction else arcs)
        return nodes[name]

    for line in re.finditer(r".+", text):
        first, second, *literals, _ = line[0].split()
        if first.isalpha():
            unfinished[second] = first in "at", []
            continue
        leaves = [([leaf[x]], 1 << leaf[x] // 2) for x in literals if x in leaf]
        unfinished[first][1].append(_joined([finished(second), *leaves]))
        yield from circuit.take()
    yield from circuit.close(finished("1"))


def of_bdd(function: Any, names: Sequence[str]) -> Iterator[Sum]:
    """The names include the support."""
    from symcount.constraints.bdd import bottom_up

    place = {name: k for k, name in enumerate(names)}
    circuit = _Smoother(len(names))
    nodes = {function.bdd.true: circuit.add([([], 0)]), function.bdd.false: circuit.add([])}
    for node, *children in bottom_up(function):
        k = place[node.var]
        arcs = [_joined([nodes[child], ([2 * k + x], 1 << k)]) for x, child in enumerate(children)]
        nodes[node] = circuit.add(arcs)
    yield from circuit.close(nodes[function])


def _joined(parts: Iterable[_Product]) -> _Product:
    factors, below = [], 0
    for more, variables in parts:
        factors += more
        below |= variables
    return factors, below


class _Smoother:
    def __init__(self, variables: int) -> None:
        self._variables = variables
        self._new: list[Sum] = [[[2 * k], [2 * k + 1]] for k in range(variables)]
        self._nodes = 3 * variables

    def add(self, products: Sequence[_Product], scope: int = 0) -> _Product:
        for _, below in products:
            scope |= below
        self._new.append([factors + self._free(scope & ~below) for factors, below in products])
        self._nodes += 1
        return [self._nodes - 1], scope

    def take(self) -> list[Sum]:
        """The nodes that were added since the last call."""
        new, self._new = self._new, []
        return new

    def close(self, root: _Product) -> list[Sum]:
        self.add([root], (1 << self._variables) - 1)
        return self.take()

    def _free(self, variables: int) -> list[int]:
        nodes = []
        while variables:
            place = variables.bit_length() - 1
            nodes.append(2 * self._variables + place)
            variables ^= 1 << place
        return nodes
