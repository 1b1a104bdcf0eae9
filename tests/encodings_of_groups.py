"""Writes exact covers as CNF in many encodings, and disguises formulas."""

from itertools import combinations, cycle
from math import isqrt

from pysat.card import CardEnc, EncType

PYSAT = [
    *("pairwise", "seqcounter", "ladder", "bitwise", "totalizer", "mtotalizer", "kmtotalizer"),
    *("sortnetwrk", "cardnetwrk"),
]
ENCODINGS = [*PYSAT, "commander", "product"]


class Writer:
    def __init__(self, variables):
        self.top, self.clauses = variables, []

    def fresh(self, count):
        self.top += count
        return list(range(self.top - count + 1, self.top + 1))

    def at_most_one(self, lits, encoding):
        if len(lits) < 2 or encoding == "pairwise" or (encoding not in PYSAT and len(lits) < 4):
            self.clauses += [[-a, -b] for a, b in combinations(lits, 2)]
        elif encoding == "commander":
            commanders = self.fresh((len(lits) + 2) // 3)
            for k, commander in enumerate(commanders):
                squad = lits[3 * k : 3 * k + 3]
                self.clauses += [[-commander, *squad]] + [[commander, -lit] for lit in squad]
                self.at_most_one(squad, "pairwise")
            self.at_most_one(commanders, encoding)
        elif encoding == "product":
            across = self.fresh(isqrt(len(lits)))
            down = self.fresh(-(-len(lits) // len(across)))
            for k, lit in enumerate(lits):
                self.clauses += [[-lit, across[k % len(across)]], [-lit, down[k // len(across)]]]
            self.at_most_one(across, encoding)
            self.at_most_one(down, encoding)
        else:
            encoded = CardEnc.atmost(lits, 1, self.top, encoding=getattr(EncType, encoding))
            self.clauses += encoded.clauses
            self.top = max(self.top, encoded.nv)


def cover_cnf(options, encodings=("pairwise",), secondary=(), at_least_only=()):
    """Variable k says that option k - 1 is chosen. Returns the clauses and the top variable."""
    groups = {}
    for variable, option in enumerate(options, 1):
        for item in option:
            groups.setdefault(item, []).append(variable)
    writer = Writer(len(options))
    for (item, lits), encoding in zip(groups.items(), cycle(encodings)):
        if item not in secondary:
            writer.clauses.append(lits)
        if item not in at_least_only:
            writer.at_most_one(lits, encoding)
    return writer.clauses, writer.top


def cells(matrix):
    """The options of a 0/1 matrix's permanent."""
    return [
        [("row", i), ("column", j)] for i, row in enumerate(matrix) for j, x in enumerate(row) if x
    ]


def disguise(clauses, top, rng):
    """Renamed, negated and shuffled clauses, and the new literal of each variable."""
    name = {
        v: new * rng.choice((1, -1)) for v, new in enumerate(rng.sample(range(1, top + 1), top), 1)
    }
    name |= {-v: -new for v, new in name.items()}
    renamed = [[name[lit] for lit in rng.sample(clause, len(clause))] for clause in clauses]
    return rng.sample(renamed, len(renamed)), name


def mutate(clauses, top, rng):
    """The clauses with one of them dropped, added, shortened, lengthened or changed in a sign."""
    clauses = [list(clause) for clause in clauses]
    clause = rng.choice(clauses)
    stray = [v * rng.choice((1, -1)) for v in rng.choices(range(1, top + 1), k=rng.randint(1, 3))]
    match rng.randrange(5):
        case 0:
            clauses.remove(clause)
        case 1:
            clauses.append(stray)
        case 2:
            clause.remove(rng.choice(clause))
        case 3:
            clause.append(stray[0])
        case 4:
            clause[rng.randrange(len(clause))] *= -1
    return clauses
