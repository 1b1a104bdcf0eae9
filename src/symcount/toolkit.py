"""For authors of adapters and searches: models to state piece by piece, and beliefs to branch on.

>>> import symcount
>>> model = BooleanModel()
>>> model.add_among([1, 2, 3, 4], range(2, 3))
>>> symcount.count(model)
6
"""

from symcount.guidance.beliefs import Beliefs
from symcount.integer.builder import IntegerModel, IntegerTerm
from symcount.model.builder import BooleanModel

__all__ = ["Beliefs", "BooleanModel", "IntegerModel", "IntegerTerm"]
