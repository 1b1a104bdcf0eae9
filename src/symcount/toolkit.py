"""For authors of adapters and searches: models to state piece by piece, and beliefs to branch on.

>>> import symcount
>>> model = BooleanModel()
>>> model.add_among([1, 2, 3, 4], range(2, 3))
>>> symcount.count(model)
6
"""

from symcount.model.boolean_model import BooleanModel
from symcount.model.integer_model import IntegerModel, IntegerTerm
from symcount.questions.beliefs.beliefs import Beliefs

__all__ = ["Beliefs", "BooleanModel", "IntegerModel", "IntegerTerm"]
