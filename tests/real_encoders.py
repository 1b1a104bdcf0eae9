"""Cardinalities and weighted sums, as PySAT and pindakaas write them."""

import pindakaas
from pysat.card import CardEnc, EncType
from pysat.pb import EncType as PbType
from pysat.pb import PBEnc

CARDINALITIES = ["seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer"]
SUMS = ["pb-bdd", "pb-seqcounter", "pb-sortnetwrk", "pb-adder", "pb-binmerge", "pb-best"]
PINDAKAAS = [
    "ADDER",
    "DECISION_DIAGRAM",
    "MIXED_RADIX",
    "SEQUENTIAL_COUNTER",
    "TOTALIZER",
    "WATCHDOG",
]
_PYSAT = {"<=": "atmost", ">=": "atleast", "==": "equals"}


def encode(encoding, literals, weights, relation, bound, top):
    """The clauses, and the new top variable. A cardinality takes no weights."""
    if encoding in CARDINALITIES:
        write = getattr(CardEnc, _PYSAT[relation])
        found = write(literals, bound, top, encoding=getattr(EncType, encoding))
    elif encoding in SUMS:
        write = getattr(PBEnc, _PYSAT[relation])
        found = write(literals, weights, bound, top, encoding=getattr(PbType, encoding[3:]))
    else:
        return _by_pindakaas(encoding, literals, weights, relation, bound, top)
    return found.clauses, max(top, found.nv)


def _by_pindakaas(encoding, literals, weights, relation, bound, top):
    formula = pindakaas.CNF()
    own = list(formula.new_vars(top))
    total = sum(
        weight * (own[x - 1] if x > 0 else ~own[-x - 1])
        for x, weight in zip(literals, weights, strict=True)
    )
    constraint = {"<=": total <= bound, ">=": total >= bound, "==": total == bound}[relation]
    try:
        formula.add_encoding(constraint, getattr(pindakaas.Encoder, encoding))
    except pindakaas.Unsatisfiable:
        return [[]], top
    clauses = [list(map(int, clause)) for clause in formula.clauses()]
    return clauses, max([top, *(abs(x) for clause in clauses for x in clause)])
