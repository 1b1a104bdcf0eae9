"""The planner's choice beside the best engine by name, on families that no price was fitted on.

The target is to take at most twice as long. Every engine of the structure runs, but for those that
follow a paper as it was published. An engine by name is stopped once it has taken as long as the
default or a faster engine, so "< 1" means that none was faster.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot, best_rival, ratio, seconds
from benchmarks.harness import Instance
from benchmarks.held_out import FAMILIES
from benchmarks.programs import ours
from symcount.engines.registry import ENGINES

TITLE = "The planner's choice"
TIMEOUT = 10
RIVALS = "best engine"
COLUMNS = [ratio("ratio", seconds("default"), best_rival(RIVALS))]
PLOT = Plot(COLUMNS, axis="time of the default over that of the best engine", at_most=2)
PROGRAMS = [ours("default")]

AS_PUBLISHED = (
    *("ryser", "dlx", "dxz", "dxd", "dyndxd"),
    *("mac-", "frequency", "simpath", "mate-zdd", "backtrack"),
)
"""How the names of those engines begin."""
QUICK_SIZES = {"divisibility order": 12}


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    sizes = QUICK_SIZES if quick else {name: family.size for name, family in FAMILIES.items()}
    for name, n in sizes.items():
        family = FAMILIES[name]
        engines = [each for each in ENGINES[family.structure] if not each.startswith(AS_PUBLISHED)]
        rivals = [ours(engine, engine=engine) for engine in engines]
        yield Instance(name, f"n = {n}", family.make(n), rivals=rivals)
