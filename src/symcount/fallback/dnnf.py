"""The exact weighted count of a decision-DNNF in D4's text format.

A line `o N 0`, `a N 0`, `t N 0` or `f N 0` declares node N as or, and, true or false. A line
`N M literals 0` is an arc from N to M, and follows all the arcs that leave M. Node 1 is the root.

Idea: an and-node multiplies and an or-node adds. The circuit is not smooth, so each node carries
the set of variables below it, and a branch that lacks one is multiplied by the sum of its two
weights. Nothing is divided, so that sum may be zero.

Cost: one pass, with a few big-integer steps an arc.
Source: Darwiche, "On the Tractable Counting of Theory Models and its Application to Truth
Maintenance and Belief Revision".

>>> either = Cnf([[1, 2]], 2, [1, 2], {1: 3, -1: 5})
>>> weighted_count("o 1 0\\nt 2 0\\n1 2 1 0\\n1 2 -1 2 0", either)
11
"""

import re
from collections.abc import Sequence

from symcount.fallback.cnf import Cnf


def weighted_count(circuit: str, cnf: Cnf) -> int:
    true = {variable: cnf.weights.get(variable, 1) for variable in cnf.counted}
    false = {-variable: cnf.weights.get(-variable, 1) for variable in cnf.counted}
    weights = true | false
    sums = [true[variable] + false[-variable] for variable in cnf.counted]
    places = {sign * v: place for place, v in enumerate(cnf.counted) for sign in (1, -1)}

    nodes: dict[str, tuple[int, int]] = {}  # A value, and the bit set of the variables below.
    conjunctions = set()
    for line in re.finditer(r".+", circuit):
        first, second, *literals, _ = line[0].split()
        if first.isalpha():
            nodes[second] = int(first in "at"), 0
            if first == "a":
                conjunctions.add(second)
            continue
        value, below = nodes[second]
        for literal in map(int, literals):
            if literal in weights:
                value *= weights[literal]
                below |= 1 << places[literal]
        so_far, seen = nodes[first]
        if first in conjunctions:
            value *= so_far
        else:
            value = _widen(value, seen & ~below, sums) + _widen(so_far, below & ~seen, sums)
        nodes[first] = value, seen | below

    value, below = nodes["1"]
    return _widen(value, ((1 << len(sums)) - 1) & ~below, sums)


def _widen(value: int, missing: int, sums: Sequence[int]) -> int:
    """The value once the variables in a bit set are added as free ones."""
    while value and missing:
        place = missing.bit_length() - 1
        value *= sums[place]
        missing ^= 1 << place
    return value
