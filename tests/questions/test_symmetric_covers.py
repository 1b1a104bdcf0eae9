"""The marginals of a cover that has symmetries come from the sweep that sorts them."""

from itertools import permutations, product
from random import Random

import pytest
from brute_force import Case, Query, check_query

from symcount.plan import changes
from symcount.plan.spaces.networks import NetworkSpace

cp = pytest.importorskip("cpmpy")


def latin_squares(order):
    found = [()]
    for _ in range(order):
        longer = ((*rows, row) for rows, row in product(found, permutations(range(order))))
        found = [r for r in longer if all(len({*c}) == len(r) for c in zip(*r, strict=True))]
    return found


@pytest.mark.parametrize("query", [Query(), Query(weights={("x[0,0]", 1): 3})])
def test_latin_squares(query, monkeypatch):
    answered, marginals = [], NetworkSpace.compiled_marginals

    def recorded(*arguments):
        answered.append(marginals(*arguments))
        return answered[-1]

    monkeypatch.setattr(NetworkSpace, "compiled_marginals", recorded)
    monkeypatch.setattr(changes.Encoding, "seconds", 1.0)
    x = cp.intvar(0, 3, shape=(4, 4), name="x")
    model = cp.Model([cp.AllDifferent(line) for line in [*x, *x.T]])
    domains = {cell.name: range(4) for cell in x.flat}
    solutions = [dict(zip(domains, sum(rows, ()), strict=True)) for rows in latin_squares(4)]
    check_query(Case(model, domains, solutions), query, Random(1))
    assert list(map(len, answered)) == [16]
