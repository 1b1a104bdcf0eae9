"""The combinatorial objects that engines count: plain immutable values."""

from symcount.structures.cover import Cover
from symcount.structures.matching import Matchings

Structure = Matchings | Cover
