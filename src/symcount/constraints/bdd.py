"""A function of the `dd` package is true."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from symcount.constraints.constraint import Constraint
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.encoding.gates import FALSE, TRUE
from symcount.constraints.terms import Condition, Values
from symcount.support.limits import step


@dataclass(frozen=True)
class Bdd(Constraint):
    function: Any
    names: tuple[str, ...]
    """At least its support."""
    truths: tuple[Condition, ...]
    """What each name stands for."""

    references = ("truths",)
    noun = "BDD"

    def holds(self, values: Values) -> bool:
        truths, node = dict(zip(self.names, self.truths, strict=True)), self.function
        while node.var is not None:
            node = _children(node)[truths[node.var].holds(values)]
        return bool(node == node.bdd.true)

    def encode(self, encoder: Encoder) -> None:
        gates, manager = encoder.gates, self.function.bdd
        tests = dict(zip(self.names, map(encoder.literal, self.truths), strict=True))
        literals = {manager.true: TRUE, manager.false: FALSE}
        for node, low, high in bottom_up(self.function):
            test = tests[node.var]
            cases = gates.all([-test, literals[low]]), gates.all([test, literals[high]])
            literals[node] = gates.any(cases)
        encoder.require([literals[self.function]])


def bottom_up(function: Any) -> Iterator[tuple[Any, Any, Any]]:
    """Each subfunction other than the constants, after its two cofactors and with them."""
    done, pending = {function.bdd.true, function.bdd.false}, [function]
    while pending:
        step()
        if (node := pending[-1]) in done:
            pending.pop()
        elif waiting := [child for child in _children(node) if child not in done]:
            pending += waiting
        else:
            done.add(node)
            yield node, *_children(node)


def _children(node: Any) -> tuple[Any, Any]:
    return (~node.low, ~node.high) if node.negated else (node.low, node.high)
