"""Solutions in the user's own terms: literals, entries, options, labels or edges."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from symcount.errors import InputError
from symcount.numbers import Number
from symcount.solutions.covers import CoverSpace
from symcount.solutions.orders import OrderSpace
from symcount.solutions.routes import RouteSpace
from symcount.solutions.space import Space
from symcount.structures.cover import Cover
from symcount.structures.exact_cover import ExactCover
from symcount.structures.labelling import Labelling
from symcount.structures.paths import Paths
from symcount.structures.permanent import Permanent


@dataclass(frozen=True)
class Terms:
    """A structure's solution is the list of its choices, one for each true variable of a space."""

    choices: list[Hashable]
    weights: Iterable[Number]
    space: Callable[[Callable[[Number], Number]], Space]
    """Takes a function to apply to each weight."""


def terms_of(structure: Any) -> Terms:
    match structure:
        case Permanent():
            height, width = structure.shape
            entries = {
                (i, j): x
                for i, row in sorted(structure._rows.items())
                for j, x in sorted(row.items())
            }
            spare = [int(height > width)] * height + [int(width > height)] * width
            cover = Cover([(i, height + j) for i, j in entries], list(entries.values()), spare)
            return _of_cover(list(entries), cover)
        case ExactCover():
            return _of_cover(list(structure._positions), structure._structure())
        case Labelling():
            space = OrderSpace(structure._structure())
            pairs: list[Hashable] = [
                (e, label) for e in structure._elements for label in structure._labels
            ]
            return Terms(pairs, (), lambda _: space)
        case Paths():
            routes = structure._structure()
            return Terms(
                _edge_names(structure),
                routes.weights,
                lambda change: RouteSpace(
                    replace(routes, weights=list(map(change, routes.weights)))
                ),
            )
    raise InputError("compile takes Boolean models and structures, but not integer models or BDDs")


def _of_cover(choices: list[Hashable], cover: Cover) -> Terms:
    def space(change: Callable[[Number], Number]) -> Space:
        return CoverSpace(replace(cover, weights=list(map(change, cover.weights))))

    return Terms(choices, cover.weights, space)


def _edge_names(paths: Paths) -> list[Hashable]:
    """An edge that repeats an earlier one also has its rank among them, from 1."""
    seen: dict[Hashable, int] = {}
    names: list[Hashable] = []
    for tail, head in paths._structure().edges:
        edge = paths._vertices[tail], paths._vertices[head]
        seen[edge] = seen.get(edge, -1) + 1
        names.append((*edge, seen[edge]) if seen[edge] else edge)
    return names
