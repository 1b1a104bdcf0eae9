"""The combinatorial objects that engines count: plain immutable values."""

from symcount.structures.cover import Cover
from symcount.structures.matching import Matchings
from symcount.structures.order import Order

__all__ = ["Cover", "Matchings", "Order", "Structure"]

Structure = Matchings | Cover | Order
