"""Counts the ways to deal out 30 secret Santas, with PySAT's interface for counters."""

from pysat.card import CardEnc
from pysat.formula import CNF, IDPool

from symcount_pysat import Counter  # In place of: from pysat.allies.approxmc import Counter

PEOPLE = range(30)

pool, cnf = IDPool(), CNF()
gives = {(a, b): pool.id((a, b)) for a in PEOPLE for b in PEOPLE if a != b}
for a in PEOPLE:
    cnf.extend(CardEnc.equals([gives[a, b] for b in PEOPLE if b != a], vpool=pool).clauses)
    cnf.extend(CardEnc.equals([gives[b, a] for b in PEOPLE if b != a], vpool=pool).clauses)

with Counter(formula=cnf) as counter:
    print("in all:", counter.count(projection=gives.values()))
    counter.add_clause([gives[0, 1]])
    print("where 0 gives to 1:", counter.count(projection=gives.values()))
