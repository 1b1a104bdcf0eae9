"""The planner's choice beside engines by name.

The orders are those in Table 1 of van Dongen, "Computing the Frequency of Partial Orders":
complete bipartite orders, and complete binary trees with the root first or last.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot
from benchmarks.harness import Instance
from benchmarks.orders import binary_tree, complete_bipartite
from benchmarks.programs import ours

TREES = {"tree, root first": True, "tree, root last": False}
TITLE = "Linear extensions by each engine"
PLOT = Plot(sizes={"complete bipartite": "elements a side", **dict.fromkeys(TREES, "depth")})
TIMEOUT = 1
ENGINES = ("mac-binary", "mac-alldifferent", "frequency", "frequency-sets")
PROGRAMS = [ours("default"), *(ours(engine, engine=engine) for engine in ENGINES)]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for side in (3,) if quick else (4, 8, 16):
        labelling = complete_bipartite(side).labelling()
        yield Instance("complete bipartite", f"K{side},{side}", labelling, side)
    for family, root_first in TREES.items():
        for depth in (2,) if quick else (2, 3, 4, 8):
            yield Instance(
                family, f"depth {depth}", binary_tree(depth, root_first).labelling(), depth
            )
