"""Counting with Ganak.

Its Python interface takes weights only in floating point, so they are encoded as clauses. It has
no setting for the size of its cache, which is keyed by hash.

Source: Sharma, Roy, Soos and Meel, "GANAK: A Scalable Probabilistic Exact Model Counter".
"""

import pyganak

from symcount.fallback.cnf import Cnf
from symcount.fallback.unweight import unweighted_terms


def count(cnf: Cnf, memory: int) -> int:
    return sum(sign * _count_unweighted(term) for sign, term in unweighted_terms(cnf))


def _count_unweighted(cnf: Cnf) -> int:
    counter = pyganak.Counter()
    counter.new_vars(cnf.variables)
    counter.add_clauses(cnf.clauses)
    if cnf.projected:
        counter.set_sampling_set(cnf.counted)
    return int(counter.count())
