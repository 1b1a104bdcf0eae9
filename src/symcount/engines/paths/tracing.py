"""Paths as a problem for questions, in which each edge knows the user's edge that it stands for."""

from symcount.engines.paths.problem import PathProblem
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.numbers import common_denominator


def traced(paths: NumberedPaths) -> PathProblem:
    """With origins and whole weights. A loop becomes a cycle of two edges, through a new vertex."""
    scale = common_denominator(paths.weights)
    vertices, limit = paths.vertices, paths.max_length
    only_loops = paths.cycles and limit == 1
    rows: list[tuple[tuple[int, int], int, tuple[int, ...]]] = []
    for edge, ((tail, head), weight) in enumerate(zip(paths.edges, paths.weights, strict=True)):
        if tail != head and not only_loops:
            rows.append(((tail, head), int(weight * scale), (edge,)))
        elif tail == head and paths.cycles:
            rows += [
                ((tail, vertices), int(weight * scale), (edge,)),
                ((vertices, tail), scale, ()),
            ]
            vertices += 1
    # Hamiltonian paths have one length, so the scale is a factor of them all.
    hamiltonian = len(paths.required) == vertices
    return PathProblem(
        vertices,
        edges=[edge for edge, _, _ in rows],
        weights=[weight for _, weight, _ in rows],
        lengths=[1] * len(rows),
        directed=paths.directed,
        cycles=paths.cycles,
        ends=paths.ends,
        required=paths.required,
        max_length=2 if only_loops else limit,
        origins=[origins for _, _, origins in rows],
        unit=1 if hamiltonian else scale,
    )
