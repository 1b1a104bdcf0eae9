"""The combinatorial objects that engines count: plain immutable values."""

from symcount.structures.cover import Cover
from symcount.structures.diagram import Diagram
from symcount.structures.matching import Matchings
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.structures.numbered_paths import NumberedPaths

__all__ = ["Cover", "Diagram", "Matchings", "NumberedLabelling", "NumberedPaths", "Structure"]

Structure = Matchings | Cover | NumberedLabelling | NumberedPaths | Diagram
