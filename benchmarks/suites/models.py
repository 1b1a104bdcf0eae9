"""MiniZinc models, from `benchmarks/models`, beside two programs that list and two that count.

The first three need search, and the target is to be 5 times as fast as the best peer. The next
eight have over 10^9 solutions, and the target is 100 times. The last three were chosen as likely
losses: a tiny puzzle, and two with products over wide domains. Two threads should be 1.7 times as
fast as one on the first three, and wherever else one takes a second or more.

The lead is the best peer's time over that of symcount, and the speed-up is the time on one thread
over that on all. Where no peer finished, the lead is only a lower bound.

Compiling to FlatZinc is off the clock for all. The time of symcount includes reading that file and
importing its engines.

- Gecode runs on all cores, with its own global constraints and the model's search annotation. It
  prints no values, and its time is by its own clock.
- CP-SAT lists on one worker, which is all that it can use for that, with no linear relaxation.
- D4 is given the clauses that symcount writes, and its time includes writing them.
- toulbar2 counts on one core over a tree decomposition (`-a -B=1 -O=-3 -hbfs:`). It is given
  tables of at most three variables, with each long sum as a chain of partial sums, and is skipped
  where those would be too large. It rounds large counts, and its cell then gives the error.

Gecode and CP-SAT are skipped where there are over 10^9 solutions, as they would have to list 10^8 a
second.
"""

import math
import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.columns import Plot, fastest, ratio, seconds
from benchmarks.harness import Instance, Row
from benchmarks.model_peers import CP_SAT, D4, GECODE, TOULBAR2, Model, ours

TITLE = "Constraint models beside Gecode, CP-SAT, D4 and toulbar2"
TIMEOUT = 10

SEARCH = {"costas": (11, 5), "all_interval": (13, 5), "magic_square": (4, 3)}
"""Each model's n, in full and for a quick run."""
MANY = {
    "rucksack": (40, 8),
    "roster": (28, 3),
    "margins": (8, 4),
    "colouring": (8, 2),
    "permutation": (16, 5),
    "schedule": (11, 4),
    "bins": (24, 8),
    "change": (2000, 20),
}
LIKELY_LOSSES = {"send_more": (10, 10), "grocery": (100, 1), "triples": (1000, 20)}
QUICK = "all_interval"
TOO_WIDE_FOR_TABLES = {"change", "send_more", "grocery", "triples"}

PEERS = [GECODE, CP_SAT, D4, TOULBAR2]
PROGRAMS = [ours("symcount"), ours("symcount, 1 thread", threads=1), *PEERS]
if not shutil.which("minizinc"):
    PROGRAMS = [replace(each, package="MiniZinc", executable="minizinc") for each in PROGRAMS]


def _lead_wanted(row: Row) -> float:
    name = row.instance.family
    return 5 if name in SEARCH else 100 if name in MANY else 1


def _speed_up_wanted(row: Row) -> float | None:
    alone = _ALONE.read(row)
    return 1.7 if row.instance.family in SEARCH or (alone and alone.value >= 1) else None


_OURS, _ALONE = seconds("symcount"), seconds("symcount, 1 thread")
_BEST_PEER = fastest("best peer", [peer.name for peer in PEERS])
COLUMNS = [
    replace(ratio("lead", _BEST_PEER, _OURS), at_least=_lead_wanted),
    replace(ratio("speed-up", _ALONE, _OURS), at_least=_speed_up_wanted),
]
PLOT = Plot(COLUMNS, axis="ratio of times")


def instance(name: str, n: int, folder: Path) -> Instance:
    skipped = [GECODE, CP_SAT] * (name in MANY) + [TOULBAR2] * (name in TOO_WIDE_FOR_TABLES)
    needs = {program.name: math.inf for program in skipped}
    return Instance(name, f"n = {n}", Model(name, n, folder), needs=needs)


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for name, (full, small) in (SEARCH | MANY | LIKELY_LOSSES).items():
        if not quick or name == QUICK:
            yield instance(name, small if quick else full, folder)
