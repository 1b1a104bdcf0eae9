"""Exact solution counting that finds the structure behind a model.

The names in `__all__` and in `symcount.toolkit` are public. All other modules are internal.
"""

from symcount.plan.result import Part, Result
from symcount.questions.counts import count, count_by_length, explain, permanent, run
from symcount.questions.densities import densities
from symcount.questions.distributions import distribution
from symcount.questions.estimates import Estimate, estimate
from symcount.questions.plan import Plan
from symcount.questions.relations.api import count_by
from symcount.questions.relations.counting_function import CountingFunction
from symcount.questions.solutions import Solutions, compile
from symcount.structures.exact_cover import ExactCover
from symcount.structures.labelling import Labelling
from symcount.structures.paths import Paths
from symcount.structures.permanent import Permanent
from symcount.support.errors import InputError, InputWarning, LimitError

__all__ = [
    "CountingFunction",
    "Estimate",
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
    "distribution",
    "estimate",
    "explain",
    "permanent",
    "run",
]
