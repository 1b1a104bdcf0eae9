"""xcover runs in whichever of its modes is the fastest for the family.

The time of symcount includes reading the file; that of xcover includes neither reading nor
compilation. As xcover's memo compares only hashes, it can miscount. Where it does, its cell gives
the relative error.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.covers import Options, written
from benchmarks.harness import Instance, Program, Timed
from benchmarks.programs import ours

TITLE = "Exact covers beside xcover"
TIMEOUT = 30
SIZES = {"pentominoes": (6,), "queens": (13,), "langford": (12,), "blocks": (1, 20)}
QUICK_SIZES = {"queens": (6,), "langford": (4,)}
FASTEST_WITH_MEMO = {"pentominoes": "MRV", "blocks": "MRV"}
"""The rule that picks an item. In the other families, plain listing is faster."""


def _xcover(path: Path) -> Timed:
    items, *options = map(str.split, path.read_text().splitlines())
    bar = items.index("|")
    rule = FASTEST_WITH_MEMO.get(path.stem.partition("-")[0])
    count = partial(_by_diagram, rule) if rule else _by_listing
    count([["a"], ["b"], ["a", "b"]], ["a", "b"], [])
    return lambda: float(count(options, items[:bar], items[bar + 1 :]))


def _by_listing(options: Options, primary: list[str], secondary: list[str]) -> int:
    from xcover import covers

    return sum(1 for _ in covers(options, primary, secondary))


def _by_diagram(rule: str, options: Options, primary: list[str], secondary: list[str]) -> int:
    from xcover import covers_zdd

    counts = [0, 1]
    nodes = covers_zdd(options, primary, secondary, use_memo_cache=True, choose_heuristic=rule)
    for _, _, low, high in nodes:
        counts.append(counts[low] + counts[high])
    return counts[-1] if len(counts) > 2 else 0


PROGRAMS = [
    ours("symcount"),
    ours("symcount, 1 thread", threads=1),
    Program("xcover", _xcover, package="xcover"),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    return written(folder, QUICK_SIZES if quick else SIZES)
