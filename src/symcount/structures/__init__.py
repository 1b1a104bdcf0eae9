"""The combinatorial objects that engines count: plain immutable values."""

from symcount.structures.cover import Cover
from symcount.structures.diagram import Diagram
from symcount.structures.matching import Matchings
from symcount.structures.order import Order
from symcount.structures.routes import Routes

__all__ = ["Cover", "Diagram", "Matchings", "Order", "Routes", "Structure"]

Structure = Matchings | Cover | Order | Routes | Diagram
