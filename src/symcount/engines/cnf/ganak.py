"""Counting with Ganak.

Its Python interface takes weights only in floating point, so for an exact count they are encoded as
clauses. It has no setting for the size of its cache, which is keyed by hash.

Source: Sharma, Roy, Soos and Meel, "GANAK: A Scalable Probabilistic Exact Model Counter".
"""

import sys
from fractions import Fraction
from math import inf
from typing import Any

import pyganak

from symcount.engines.cnf.cnf import Cnf
from symcount.engines.cnf.unweight import unweighted_terms
from symcount.support.numbers import Number, product


def count(cnf: Cnf, memory: int) -> int:
    terms = unweighted_terms(cnf) if cnf.weights else [(1, cnf)]
    return sum(sign * int(_load(pyganak.Counter(), term).count()) for sign, term in terms)


def estimate(cnf: Cnf, memory: int) -> Number:
    """The count in floating point, for positive weights. Each pair is scaled to add up to 1."""
    if not cnf.weights:
        return count(cnf, memory)
    counter = _load(pyganak.WeightedCounter(), cnf)
    sums = {abs(literal): weight + cnf.weights[-literal] for literal, weight in cnf.weights.items()}
    for literal, weight in cnf.weights.items():
        counter.set_lit_weight(literal, _in_range(weight / sums[abs(literal)]))
    return Fraction(_in_range(counter.count())) * product(sums.values())


def _load(counter: Any, cnf: Cnf) -> Any:
    counter.new_vars(cnf.variables)
    counter.add_clauses(cnf.clauses)
    if cnf.projected:
        counter.set_sampling_set(cnf.counted)
    return counter


def _in_range(value: float) -> float:
    """Refuses 0 too, as it may stand for a number that is merely small."""
    if not sys.float_info.min <= value < inf:
        sys.exit("a number is beyond the range of floating point")
    return value
