"""A count that fails says what is known so far."""

import re
from fractions import Fraction
from itertools import combinations, product
from math import factorial, inf

import pytest

import symcount
from symcount.engines.cover import bitset, memo_search
from symcount.engines.cover.problem import as_problem
from symcount.plan.leaf import Leaf
from symcount.plan.schedule import Schedule
from symcount.questions.intake import Statement
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.options import Options
from symcount.scheduling.parts import multiplied
from symcount.support.limits import Budget, OutOfWork


def queens(n, **arguments):
    squares = product(range(n), repeat=2)
    options = [[("row", i), ("column", j), ("/", i + j), ("\\", i - j)] for i, j in squares]
    return symcount.ExactCover(options, {x for option in options for x in option[2:]}, **arguments)


def found_within(work, cover, threads, engine=bitset):
    job = engine.prepare(as_problem(cover._structure())[1], Budget())
    with pytest.raises(OutOfWork):
        job.run(Budget(threads, work=work))
    return job.at_least()


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("engine", [bitset, memo_search])
def test_the_finished_branches_grow_towards_the_count(engine, threads):
    found = [found_within(work, queens(12), threads, engine) for work in (10**6, 10**7)]
    assert 0 < found[0] < found[1] < 14200


@pytest.mark.parametrize("engine", [bitset, memo_search])
def test_a_part_with_no_cover_leaves_no_bound(engine):
    rooks = [[("row", i), ("column", j)] for i, j in product(range(12), repeat=2)]
    pairs = [[a, b] for a, b in combinations(range(41), 2)]
    for options in (rooks + pairs, pairs + rooks):
        assert found_within(10**7, symcount.ExactCover(options), 1, engine) == 0


@pytest.mark.parametrize("weight", [0, -1])
def test_light_weights_leave_no_bound(weight):
    assert found_within(10**7, queens(12, weights=[weight] + [1] * 143), 1) == 0


def test_a_product_has_a_bound_only_if_all_its_factors_do():
    def stopped(budget):
        raise OutOfWork

    for first, later, expected in [(5, 7, 210), (-5, 7, 0), (5, 0, 0)]:
        jobs = [Job("", lambda _, n=first: Tally(n), 1), Job("", stopped, 2).telling(lambda: 3)]
        job = multiplied(2, [*jobs, Job("", stopped, 3).telling(lambda n=later: n)])
        with pytest.raises(OutOfWork):
            job.run(Budget())
        assert job.at_least() == expected


def test_at_the_time_limit():
    told = r"^the time limit of 0.5 s was reached; the count is at least (\d+); `estimate` gives"
    with pytest.raises(symcount.LimitError, match=told):
        symcount.count(queens(20), timeout=0.5)


def refusal(budget):
    """Of a part that is out of reach, beside one whose count is 5."""
    cover = queens(14)._structure()
    hard = Leaf(None, 1, Job("bitset", None, inf), subject=cover)
    easy = Leaf(None, 1, Job("bitset", lambda _: Tally(5), 0))
    with pytest.raises(symcount.LimitError, match="beyond the limit") as failure:
        Statement(cover, 1, None).run(Schedule(2, {easy: 2, hard: 1}, 1), Options(), budget)
    return str(failure.value)


def test_a_refusal_has_certain_bounds():
    low, high = re.search(
        r"at least (\S+) and at most (\S+); `estimate`", refusal(Budget())
    ).groups()
    assert 50 < Fraction(low) <= 50 * 365596 <= Fraction(high) < 51 * factorial(14)


def test_a_refusal_keeps_to_the_time_limit():
    assert "the count is at least 50 times that of 1 other part;" in refusal(Budget(timeout=1))
