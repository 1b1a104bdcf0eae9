"""Writes formulas and bit-vector constraints as CNF, and preprocesses CNF, with the real tools."""

from itertools import chain, combinations, product

import z3
from pysat.process import Processor
from pysat.solvers import Solver


def asserted(clauses, top):
    """Each clause as an or-gate, under one and-gate that must be true. Gives the top variable."""
    gates, root = range(top + 1, top + len(clauses) + 1), top + len(clauses) + 1
    written = [[root], [root, *(-gate for gate in gates)]]
    for gate, clause in zip(gates, clauses, strict=True):
        written += [[-root, gate], [-gate, *clause], *([gate, -literal] for literal in clause)]
    return written, root


def preprocessed(clauses, frozen):
    """By CaDiCaL, with the same solutions over the frozen variables."""
    with Processor(bootstrap_with=clauses) as processor:
        result = processor.process(freeze=list(frozen))
    if not result.status:
        return [[]]
    with Solver(bootstrap_with=clauses) as solver:
        left = {abs(literal) for clause in result.clauses for literal in clause}
        gone = [sign * v for v in frozen if v not in left for sign in (1, -1)]
        return result.clauses + [[x] for x in gone if not solver.solve([-x])]


def random_circuit(rng, inputs, gates, one_way):
    """Shared gates of all kinds under a few clauses. With `one_way`, some lack a direction."""
    clauses = []

    def literals(count, top):
        return [v * rng.choice((1, -1)) for v in rng.sample(range(1, top + 1), count)]

    for gate in range(inputs + 1, inputs + gates + 1):
        a, b, c = some = literals(3, gate - 1)
        out = gate * rng.choice((1, -1))
        cases = [[s * a, t * b, u * c] for s, t, u in product((1, -1), repeat=3)]
        definition = rng.choice(
            [
                [[out, -a, -b], [-out, a], [-out, b]],
                [[-out, *some], *([out, -x] for x in some)],
                [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]],
                [[-a, -b, out], [-a, b, -out], [a, -c, out], [a, c, -out]],
                [[s * x, s * y, -s * out] for x, y in combinations(some, 2) for s in (1, -1)],
                [[*case, out * rng.choice((1, -1))] for case in cases],
            ]
        )
        half = one_way and rng.random() < 0.5
        clauses += [clause for clause in definition if not half or -out in clause]
    return clauses + [literals(rng.randint(2, 4), inputs + gates) for _ in range(4)]


def bit_blasted(size, width, constraints):
    """By z3, of `constraints(words)`. Gives the clauses, the top variable and the words' bits."""
    bits = [[z3.Bool(f"b{k}_{place}") for place in range(width)] for k in range(size)]
    one, zero = z3.BitVecVal(1, 1), z3.BitVecVal(0, 1)
    goal = z3.Goal()
    goal.add(constraints([z3.Concat([z3.If(bit, one, zero) for bit in word]) for word in bits]))
    simplify = z3.With("simplify", blast_distinct=True)
    [written] = z3.Then(simplify, "bit-blast", "tseitin-cnf")(goal)
    numbers = {bit.get_id(): v for v, bit in enumerate(chain(*bits), 1)}

    def literal(term):
        if z3.is_not(term):
            return -literal(term.arg(0))
        return numbers.setdefault(term.get_id(), len(numbers) + 1)

    clauses = [
        list(map(literal, each.children() if z3.is_or(each) else [each])) for each in written
    ]
    return clauses, len(numbers), range(1, size * width + 1)


def binary_pigeonhole(pigeons, holes):
    """As CNFgen writes it. Gives the clauses and the top variable."""
    width = (holes - 1).bit_length()

    def is_not(pigeon, hole):
        return [(width * pigeon + k + 1) * (-1 if hole >> k & 1 else 1) for k in range(width)]

    clauses = [is_not(p, hole) for p in range(pigeons) for hole in range(holes, 1 << width)]
    for (p, q), hole in product(combinations(range(pigeons), 2), range(holes)):
        clauses.append(is_not(p, hole) + is_not(q, hole))
    return clauses, width * pigeons
