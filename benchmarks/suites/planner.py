"""The planner's choice beside the best of the tuned engines by name.

The instances are those of the other suites that take half a second or more, and harder ones of
their families. An engine by name is stopped once it has taken as long as the default, so "< 1"
means that none was faster.
"""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.columns import Plot, best_rival, ratio, seconds
from benchmarks.harness import Instance
from benchmarks.problems import FAMILIES
from benchmarks.programs import ours
from symcount import ExactCover, Labelling, Paths, Permanent

TITLE = "The planner's choice"
TIMEOUT = 20
REPEATS = 3
RIVALS = "best engine"
COLUMNS = [ratio("ratio", seconds("default"), best_rival(RIVALS))]
PLOT = Plot(COLUMNS, axis="time of the default over that of the best engine", at_most=2)
PROGRAMS = [ours("default")]

ENGINES: dict[type, tuple[str, ...]] = {
    Permanent: ("tensor-tree", "base-sparse", "glynn", "frontier"),
    ExactCover: ("cover-frontier", "bitset", "memo-search", "orbits"),
    Labelling: ("memo-ideals", "ideals", "spanning-trees"),
    Paths: ("path-grid", "path-halves", "path-frontier", "path-search"),
}
SIZES = {
    "unstructured matrix": (33,),
    "sparse matrix": (60, 64),
    "matrix of similar rows": (58,),
    "band matrix": (9,),
    "queens": (14, 15),
    "Langford pairs": (13,),
    "pentominoes": (5, 6),
    "dominoes": (22,),
    "trominoes": (12,),
    "blocks": (200,),
    "linked blocks": (40,),
    "packings of small sets": (44,),
    "packings of large sets": (70, 76),
    "order of degree 3": (68,),
    "order of degree 5": (70,),
    "order of two levels": (60,),
    "square tableaux": (12,),
    "paths in a grid": (15,),
    "paths in a random graph": (22,),
    "short paths": (19,),
}
QUICK_SIZES = {"paths in a grid": (4,)}


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, sizes in (QUICK_SIZES if quick else SIZES).items():
        for n in sizes:
            model = FAMILIES[family](n)
            rivals = [ours(engine, engine=engine) for engine in ENGINES[type(model)]]
            yield Instance(family, f"n = {n}", model, rivals=rivals)
