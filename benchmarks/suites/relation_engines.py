"""The relations (a % p) > (b % q) of Doering's table, counted by a over b.

`level-weights` is the paper's algorithm. Building the relation's BDD is off the clock.
"""

from collections.abc import Iterator
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

import symcount
from benchmarks.harness import Instance, Program, Timed

TITLE = "Counting functions of relations"
TIMEOUT = 15
PROBLEMS = [
    (16, 16, 1536, 1879),
    (16, 16, 1697, 1536),
    (16, 16, 1697, 1879),
    (16, 22, 10697, 1035641),
    (22, 16, 1035641, 10697),
]


def _remainder(bdd: Any, names: list[str], modulus: int) -> list[Any]:
    """The bits of a number's remainder, lowest first, by long division. Names go highest first."""
    bits = [bdd.false] * modulus.bit_length()
    for name in names:
        shifted, reduced, borrow = [bdd.var(name), *bits], [], bdd.false
        for place, bit in enumerate(shifted):
            difference, one = bdd.apply("xor", bit, borrow), modulus >> place & 1
            reduced.append(~difference if one else difference)
            borrow = ~bit | borrow if one else ~bit & borrow
        bits = [bdd.ite(borrow, *pair) for pair in zip(shifted, reduced, strict=True)][:-1]
    return bits


def _set_up(engine: dict[str, Any], threads: int, problem: tuple[int, int, int, int]) -> Timed:
    from dd import cudd

    n, m, p, q = problem
    by, over = [f"a{i}" for i in reversed(range(n))], [f"b{i}" for i in reversed(range(m))]
    bdd = cudd.BDD()
    bdd.configure(reordering=False)
    bdd.declare(*over, *by)
    left, right, greater = _remainder(bdd, by, p), _remainder(bdd, over, q), bdd.false
    for one, other in zip_longest(left, right, fillvalue=bdd.false):
        greater = bdd.ite(other, one & greater, one | greater)
    return lambda: symcount.count_by(greater, by, over, threads=threads, **engine).total()


def _program(name: str, threads: int, **engine: str) -> Program:
    return Program(name, partial(_set_up, engine, threads), package="dd")


PROGRAMS = [
    _program("default, 1 thread", 1),
    _program("default, 2 threads", 2),
    _program("level-weights, 1 thread", 1, engine="level-weights"),
    _program("level-weights, 2 threads", 2, engine="level-weights"),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for n, m, p, q in [(8, 8, 23, 29)] if quick else PROBLEMS:
        yield Instance(f"a % {p} > b % {q}", f"{n} and {m} bits", (n, m, p, q))
