"""Exact solution counting that finds the structure behind a model.

The names in `__all__` and in `symcount.toolkit` are public. All other modules are internal.
"""

from symcount.api import count, count_by_length, explain, permanent, run
from symcount.densities import densities
from symcount.errors import InputError, InputWarning, LimitError
from symcount.plan import Plan
from symcount.relations.api import count_by
from symcount.relations.counting_function import CountingFunction
from symcount.result import Part, Result
from symcount.solutions.api import Solutions, compile
from symcount.structures.exact_cover import ExactCover
from symcount.structures.labelling import Labelling
from symcount.structures.paths import Paths
from symcount.structures.permanent import Permanent

__all__ = [
    "CountingFunction",
    "ExactCover",
    "InputError",
    "InputWarning",
    "Labelling",
    "LimitError",
    "Part",
    "Paths",
    "Permanent",
    "Plan",
    "Result",
    "Solutions",
    "compile",
    "count",
    "count_by",
    "count_by_length",
    "densities",
    "explain",
    "permanent",
    "run",
]
