"""The space of each structure. Its variables are the structure's choices, from 1."""

from functools import partial

from symcount.engines.dnnf import Dnnf
from symcount.plan.spaces.circuit import CircuitSpace
from symcount.plan.spaces.space import WeighedSpace
from symcount.structures import Cover, Diagram, Matchings, NumberedLabelling, Structure


def space_of(structure: Structure, seconds: float = 0) -> WeighedSpace:
    """A count of it takes so many seconds."""
    # These load their families of engines, which a plain count does not need.
    from symcount.plan.spaces.covers import CoverSpace
    from symcount.plan.spaces.labellings import LabellingSpace
    from symcount.plan.spaces.paths import PathSpace
    from symcount.plan.spaces.permanents import PermanentSpace

    match structure:
        case Matchings():
            return PermanentSpace.of_matchings(structure, seconds)
        case Cover():
            return PermanentSpace.of_cover(structure, seconds) or CoverSpace(structure, seconds)
        case NumberedLabelling():
            return LabellingSpace(structure, seconds)
        case Diagram():
            return CircuitSpace(partial(Dnnf.of_bdd, structure))
        case _:
            return PathSpace(structure, seconds)
