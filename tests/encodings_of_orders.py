"""Writes orders and Hamiltonian tours as CNF. Each gives the clauses and the top variable."""

from itertools import combinations, permutations

from encodings_of_groups import cells, cover_cnf


def by_pairs(n, arcs, both_ways=False):
    pairs = list((permutations if both_ways else combinations)(range(n), 2))
    variable = {pair: v for v, pair in enumerate(pairs, 1)}
    before = {(b, a): -v for (a, b), v in variable.items()} | variable
    clauses = [
        [-before[a, b], -before[b, c], before[a, c]] for a, b, c in permutations(range(n), 3)
    ]
    for a, b in combinations(range(n), 2) if both_ways else ():
        clauses += [[before[a, b], before[b, a]], [-before[a, b], -before[b, a]]]
    return clauses + [[before[arc]] for arc in arcs], len(pairs)


def by_positions(n, arcs, encoding="pairwise", supports=False):
    clauses, top = cover_cnf(cells([[1] * n] * n), [encoding])
    for a, b in arcs:
        for p in range(n):
            if supports:
                clauses.append([-(n * a + p + 1), *(n * b + q + 1 for q in range(p + 1, n))])
            else:
                clauses += [[-(n * a + p + 1), -(n * b + q + 1)] for q in range(p)]
    return clauses, top


def tour_by_positions(n, arcs, ring, encoding="pairwise", supports=False):
    clauses, top = cover_cnf(cells([[1] * n] * n), [encoding])
    for p in range(n if ring else n - 1):
        for u in range(n):
            here = n * u + p + 1
            ahead = {n * v + (p + 1) % n + 1: (u, v) in arcs for v in range(n) if v != u}
            if supports:
                clauses.append([-here, *(cell for cell in ahead if ahead[cell])])
            else:
                clauses += [[-here, -cell] for cell in ahead if not ahead[cell]]
    return clauses, top
