"""The combinatorial objects that engines count: plain immutable values."""

from symcount.structures.cover import Cover
from symcount.structures.matching import Matchings

__all__ = ["Cover", "Matchings", "Structure"]

Structure = Matchings | Cover
