"""The rules that take an AllDifferent apart: by Hall's theorem, and by rook numbers."""

from math import comb, factorial
from random import Random

import cpmpy
import pytest
from brute_force import Case, Query, check_questions

import symcount
from symcount.rules import rooks, witnesses


def _case(domains, side=lambda xs: []):
    xs = {f"x{k}": cpmpy.intvar(min(d), max(d), name=f"x{k}") for k, d in enumerate(domains)}
    model = cpmpy.Model(cpmpy.AllDifferent(list(xs.values())))
    for x, domain in zip(xs.values(), domains, strict=True):
        model += [x != value for value in range(x.lb, x.ub) if value not in domain]
    model += [cpmpy.any(clause) for clause in side(list(xs.values()))]

    def holds(solution):
        row = list(solution.values())
        return len(set(row)) == len(row) and all(map(any, side(row)))

    return Case.of(model, dict(zip(xs, domains, strict=True)), holds, xs)


def _results(monkeypatch, module, name):
    function, results = getattr(module, name), []
    monkeypatch.setattr(module, name, lambda *args: results.append(function(*args)) or results[-1])
    return results


def test_hidden_terms_go_only_if_they_always_fit(monkeypatch):
    verdicts = _results(monkeypatch, witnesses, "_augment")
    for seed in range(60):
        rng = Random(seed)
        case = _case([sorted(rng.sample(range(5), rng.randint(3, 4))) for _ in range(5)])
        query = Query(over=rng.sample(list(case.domains), rng.randint(1, 2)))
        assert symcount.count(case.model, **case.arguments(query)) == case.count(query)
    assert True in verdicts and False in verdicts


def test_rook_numbers_keep_every_answer(monkeypatch):
    monkeypatch.setattr(rooks, "_FEWEST_TERMS", 2)
    uses = _results(monkeypatch, rooks, "_over_states")
    for seed in range(12):
        rng = Random(seed)
        domains = [sorted(rng.sample(range(5), rng.randint(4, 5))) for _ in range(4)]
        picks = [(*rng.sample(range(4), 2), rng.randrange(5), rng.randrange(5)) for _ in range(3)]

        def side(xs, picks=picks):
            return [[xs[i] != a, xs[j] > b if a % 2 else xs[j] != b] for i, j, a, b in picks]

        check_questions(_case(domains, side), rng, queries=1)
    assert len(uses) >= 12


@pytest.mark.parametrize("size", [20, 40])
def test_permutations_without_two_fixed_points_in_a_row(size):
    xs = cpmpy.intvar(0, size - 1, shape=size)
    apart = [(xs[k - 1] != k - 1) | (xs[k] != k) for k in range(1, size)]
    deranged = [
        sum((-1) ** j * factorial(n) // factorial(j) for j in range(n + 1)) for n in range(size + 1)
    ]
    expected = sum(comb(size - k + 1, k) * deranged[size - k] for k in range(size + 1))
    assert symcount.count(cpmpy.Model(cpmpy.AllDifferent(xs), apart), fallback="none") == expected
