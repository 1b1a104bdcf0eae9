from pathlib import Path

import pytest

from benchmarks import fit_prices
from benchmarks.fit_prices import Measurement
from symcount.scheduling import prices


def test_the_fit_finds_the_prices_behind_the_times():
    steps = [(a, b) for a in (0.01, 0.1, 1, 10) for b in (0.01, 0.1, 1, 10)]
    runs = [Measurement(3 * a + b / 2, a + b, {"A": a, "B": b}) for a, b in steps]
    assert fit_prices.fit(runs) == pytest.approx({"A": 3, "B": 0.5}, rel=0.05)


def test_an_estimate_is_traced_to_its_prices():
    case = next(case for case in fit_prices.cases() if case.engine == "path-grid")
    before = fit_prices.table()
    run = fit_prices.measure(case, case.problems[0])
    assert run.due.keys() == {"PATH_GRID_WORD", "PATH_GRID_CUT"}
    assert sum(run.due.values()) == pytest.approx(run.estimate)
    assert fit_prices.table() == before


def test_writing_changes_only_the_fitted_prices():
    written = {}
    exec(fit_prices.rewritten(Path(prices.__file__).read_text(), {"SWEEP_WORD": 7.04e-9}), written)
    table = fit_prices.table()
    assert {name: written[name] for name in table} == table | {"SWEEP_WORD": 7e-9}
