import random
import signal
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import factorial

import pytest
from encodings_of_groups import cells, cover_cnf
from pysat.formula import CNF, WCNF, CNFPlus
from slow_counts import count_models

import symcount
from symcount_pysat import Counter


def coins(n):
    rng = random.Random(n)
    return [[rng.random() < 0.5 for _ in range(n)] for _ in range(n)]


def unstructured(first=1):
    rng = random.Random(0)
    return [
        [v * rng.choice((1, -1)) for v in rng.sample(range(first, first + 12), 3)]
        for _ in range(30)
    ]


@pytest.mark.parametrize(
    ("clauses", "query", "count"),
    [
        ([], {}, 1),
        ([[]], {}, 0),
        ([[1, -1]], {}, 2),
        ([[3]], {}, 4),
        ([[1, 2]], {"nvars": 4}, 12),
        ([[1, 2]], {"over": []}, 1),
        ([[1, 2]], {"over": [1, 9]}, 4),
        ([[1, 2]], {"assumptions": [-1]}, 1),
        ([[1, 2]], {"assumptions": [1, -1]}, 0),
        ([[1, 2]], {"weights": {1: Fraction(1, 3), -1: Fraction(2, 3), 2: 5}}, Fraction(16, 3)),
        ([[1]], {"weights": {2: 0.5, -2: 1.5}, "nvars": 2}, 2),
    ],
)
def test_small_counts(clauses, query, count):
    result = symcount.count(clauses, **query)
    assert (result, type(result)) == (count, type(count))


@pytest.mark.parametrize(
    ("model", "query", "cause"),
    [
        ([[1], [2, 0]], {}, "clause 2: 0 is not a literal"),
        ([[1.5]], {}, "clause 1: .* not an integer"),
        ([1, 2], {}, "clause 1: expected a list"),
        ([[2**40]], {}, "limit"),
        (7, {}, "cannot count"),
        ([[3]], {"nvars": 2}, "nvars"),
        ([[1]], {"over": [-1]}, "over"),
        ([[1]], {"assumptions": [4]}, "no variable 4"),
        ([[1]], {"weights": {1: "heavy"}}, "literal 1"),
        ([[1]], {"engine": "magic"}, "no engine 'magic': docs/usage.md lists"),
        ([[1]], {"engine": "Glyn"}, "did you mean glynn\\? "),
        ([[1]], {"engine": "paths"}, "did you mean .* or simpath or "),
        ([[1]], {"fallback": "magic"}, "no fallback"),
        ([[1]], {"threads": 0}, "threads"),
        ([[1]], {"timeout": float("nan")}, "timeout"),
        ([[1]], {"memory": "lots"}, "memory"),
        (symcount.Permanent([[1]]), {"over": [1]}, "over does not apply"),
        (symcount.Permanent([[1]]), {"engine": "d4"}, "not for this input"),
        (WCNF(), {}, "WCNF is not supported"),
    ],
)
def test_bad_input(model, query, cause):
    with pytest.raises(symcount.InputError, match=cause):
        symcount.count(model, **query)


def test_only_the_unrecognised_part_goes_to_the_fallback():
    clauses, top = cover_cnf(cells([[1] * 14] * 14), ["ladder"])
    result = symcount.run(clauses + unstructured(top + 1))
    assert result.count == factorial(14) * count_models(unstructured(), range(1, 13))
    assert [part.structure for part in result.parts] == ["permanent", "cnf"]


def test_without_a_fallback_the_reason_is_given():
    assert "not recognised: no literals exclude" in str(symcount.explain(unstructured()))
    with pytest.raises(symcount.LimitError, match="no literals exclude"):
        symcount.count(unstructured(), fallback="none")
    with pytest.raises(symcount.LimitError, match="no permanent is recognised"):
        symcount.count(unstructured(), engine="ryser")


def test_a_general_counter_by_name_gets_the_whole_model():
    result = symcount.run(cover_cnf(cells([[1] * 4] * 4))[0], engine="ganak")
    assert (result.count, [part.engine for part in result.parts]) == (24, ["ganak"])


def test_limits_leave_the_process_fit_to_count():
    with pytest.raises(symcount.LimitError, match="time limit"):
        symcount.permanent(coins(44), timeout=0.2)
    with pytest.raises(symcount.LimitError, match="memory limit"):
        symcount.permanent(coins(30), engine="frontier", memory="8M")
    with pytest.raises(symcount.LimitError, match="beyond the limit"):
        symcount.permanent(coins(62))
    assert symcount.permanent(coins(14)) == symcount.permanent(coins(14), engine="ryser")


def test_counts_from_several_threads():
    formulas = [cover_cnf(cells([[1] * n] * n), ["seqcounter"])[0] for n in range(10, 26)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(symcount.count, formulas)) == [factorial(n) for n in range(10, 26)]


def test_pysat_formulas():
    assert symcount.count(CNF(from_clauses=[[1, 2], [-1, 3]])) == 4
    formula = CNFPlus()
    for k in range(20):
        for group in (range(20 * k + 1, 20 * k + 21), range(k + 1, 401, 20)):
            formula.append(list(group))
            formula.append([list(group), 1], is_atmost=True)
    with Counter(formula, fallback="none") as counter:
        counter.add_clause([1])
        assert counter.count() == factorial(19)
        assert counter.count(projection=[1]) == 1
    assert symcount.count(formula, fallback="none") == factorial(20)


def test_ctrl_c_leaves_the_process_fit_to_count():
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        with pytest.raises(KeyboardInterrupt):
            symcount.permanent(coins(44), timeout=60)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert symcount.permanent(coins(16)) == symcount.permanent(coins(16), engine="ryser")
