"""An upper bound for a network, by relaxed sweeps.

Idea: cut the counted variables into blocks, and keep of each constraint what it says about each
block alone. Every solution is still one, and the blocks' counts multiply. The blocks grow along the
constraints for as long as their sweeps are cheap.

Cost: bounded by work, at about a tenth of a second.
Source: Dechter and Rish, "Mini-buckets: a general scheme for bounded inference".
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from math import inf

from symcount._native.constraint_sweep import Sweeper
from symcount.structures.network import Group, Network, Sum, Table
from symcount.support.limits import Budget, OutOfMemory, OutOfWork, metered
from symcount.support.numbers import Number, product

_WORK = 3e7
"""For the sweeps of one size of block."""
_MOST_ENTRIES = 150_000
"""Of constraints, that are read for all sizes together."""
_ENTRIES_A_BLOCK = 100


def bounds(network: Network, budget: Budget) -> Iterator[Number]:
    """One for each size of block."""
    entries = sum(len(group.choices) for group in network.groups)
    entries += sum(len(terms) for each in network.sums for terms in each.terms)
    entries += sum(len(scope) * len(rows) for scope, rows in network.tables)
    budget, left, size = replace(budget, threads=1), _MOST_ENTRIES, 2
    with suppress(OutOfWork, OutOfMemory):
        while size < 2 * len(network.sizes):
            price = entries + _ENTRIES_A_BLOCK * len(network.sizes) // size
            if price < _MOST_ENTRIES / 3:
                if (left := left - price) < 0:
                    return
                parts = _relaxed(network, _blocks(network, size))
                share = _WORK / max(1, sum(len(part.sizes) for part in parts))
                yield product(_count(p, budget.bounded(share * len(p.sizes))) for p in parts)
            size *= 2


def _count(network: Network, budget: Budget) -> int:
    sweeper, order = Sweeper(network), range(len(network.sizes))
    if sweeper.price(order, budget) == inf:
        raise OutOfWork
    return sweeper.run(order, budget)[0]


def _blocks(network: Network, size: int) -> list[list[int]]:
    """Each has at most so many variables, which rise."""
    block_of = {v: [v] for v in range(len(network.sizes)) if v not in network.auxiliary}
    scopes = [tuple(dict.fromkeys(v for v, _ in group.choices)) for group in network.groups]
    for scope in metered([*scopes, *(c[0] for c in (*network.tables, *network.sums))]):
        for u, v in pairwise(v for v in scope if v in block_of):
            first, second = block_of[u], block_of[v]
            if first is not second and len(first) + len(second) <= size:
                first += second
                block_of.update(dict.fromkeys(second, first))
    return [sorted(block) for v, block in block_of.items() if v == block[0]]


def _relaxed(network: Network, blocks: list[list[int]]) -> list[Network]:
    """Connectivity is dropped."""
    home = {v: k for k, block in enumerate(blocks) for v in block}
    name = {v: new for block in blocks for new, v in enumerate(block)}

    def cut(scope: Sequence[int]) -> Iterator[tuple[int, list[int], tuple[int, ...]]]:
        """Each block, with its places in the scope and its own names for their variables."""
        places = defaultdict(list)
        for place, v in enumerate(metered(scope)):
            if v in home:
                places[home[v]].append(place)
        return ((k, own, tuple(name[scope[p]] for p in own)) for k, own in places.items())

    sums, tables, groups = defaultdict(list), defaultdict(list), defaultdict(list)
    for scope, terms, allowed in network.sums:
        least, most = sum(map(min, terms)), sum(map(max, terms))
        for k, own, names in cut(scope):
            inside = tuple(terms[p] for p in own)
            low, high = sum(map(min, inside)), sum(map(max, inside))
            widened = [(a - (most - high), b - (least - low)) for a, b in allowed]
            if (spans := _merged(widened, low, high)) not in ((), ((low, high),)):
                sums[k].append(Sum(names, inside, spans))
    for scope, rows in network.tables:
        for k, own, names in cut(scope):
            tables[k].append(Table(names, list({tuple(row[p] for p in own) for row in rows})))
    for choices, exact in network.groups:
        for k, own, names in cut([v for v, _ in choices]):
            if (is_exact := exact and len(own) == len(choices)) or len(own) > 1:
                some = tuple((v, choices[p][1]) for v, p in zip(names, own, strict=True))
                groups[k].append(Group(some, is_exact))
    return [
        Network(
            [network.sizes[v] for v in block],
            sums[k],
            tables[k],
            groups[k],
            weights={name[v]: network.weights[v] for v in block if v in network.weights},
        )
        for k, block in enumerate(blocks)
    ]


def _merged(spans: list[tuple[int, int]], low: int, high: int) -> tuple[tuple[int, int], ...]:
    """The union of rising intervals, from low to high."""
    merged: list[tuple[int, int]] = []
    for a, b in ((max(a, low), min(b, high)) for a, b in spans if a <= high and b >= low):
        merged.append((merged.pop()[0] if merged and a <= merged[-1][1] + 1 else a, b))
    return tuple(merged)
