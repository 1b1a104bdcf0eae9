"""The calibration is only as good as its known counts and its tally."""

import pytest

import symcount
from benchmarks import known_counts, plots
from benchmarks.harness import Finished, Instance, Row
from benchmarks.suites import calibration


@pytest.mark.parametrize(
    ("family", "sizes"),
    [("tableaux", [4]), ("rank_two", [7, 40]), ("aztec_diamond", [4]), ("knapsack", [24])],
)
def test_formulas_agree_with_exact_counts(family, sizes):
    model, count = getattr(known_counts, family)(*sizes)
    assert symcount.count(model) == count > 0


def test_only_intervals_are_tallied():
    runs = [
        symcount.Estimate(10, 9, 11, 1, 99, "statistical"),
        symcount.Estimate(20, 15, 30, 1, 99, "guaranteed"),
        symcount.Estimate(10, 10, 10, 10, 10, "exact"),
        None,
    ]
    found = calibration.coverage(runs, 10)
    assert found.remark == "1 of 2 hold, 1 exact, 1 without an estimate"
    rows = [Row(Instance("family", "n = 1", None), {"symcount": Finished(found, 1, 1)})]
    assert "Of 2 intervals in 1 families, 50.0% hold" in calibration.conclusion(rows)
    assert "misses the target" in plots.draw(calibration.PLOT, rows)
