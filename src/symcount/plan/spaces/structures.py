"""The space of each structure. Its variables are the structure's choices, from 1."""

from functools import partial

from symcount.engines.dnnf import Dnnf
from symcount.plan.spaces.circuit import CircuitSpace
from symcount.plan.spaces.space import WeighedSpace
from symcount.structures import Cover, Diagram, Matchings, NumberedLabelling, Structure


def space_of(structure: Structure, seconds: float = 0) -> WeighedSpace:
    """A count of it takes so many seconds."""
    # These load their families of engines, which a plain count does not need.
    from symcount.engines.labelling.domains import as_matchings
    from symcount.plan.spaces.covers import CoverSpace
    from symcount.plan.spaces.labellings import check_size
    from symcount.plan.spaces.modular import ModularSpace
    from symcount.plan.spaces.paths import PathSpace
    from symcount.plan.spaces.permanents import PermanentSpace

    match structure:
        case Matchings():
            return PermanentSpace.of_matchings(structure, seconds)
        case Cover():
            return PermanentSpace.of_cover(structure, seconds) or CoverSpace(structure, seconds)
        case NumberedLabelling(_, arcs, labels, allowed) if allowed and not arcs:
            check_size(structure)
            matchings = as_matchings(structure)
            rows = enumerate(matchings.rows)
            places = [(i, j) if j in row else None for i, row in rows for j in range(labels)]
            return PermanentSpace(matchings, places, seconds)
        case NumberedLabelling():
            return ModularSpace(structure, seconds)
        case Diagram():
            return CircuitSpace(partial(Dnnf.of_bdd, structure))
        case _:
            return PathSpace(structure, seconds)
