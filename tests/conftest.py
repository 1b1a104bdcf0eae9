import os

import pytest
from slow_counts import count_models

from symcount.engines import cnf as fallback
from symcount.model.problem import unpack
from symcount.scheduling.job import Job, Tally


def pytest_generate_tests(metafunc):
    """A test that takes `any_seed` runs for 10 seeds, or for SYMCOUNT_SEEDS in a longer hunt."""
    if "any_seed" in metafunc.fixturenames:
        metafunc.parametrize("any_seed", range(int(os.environ.get("SYMCOUNT_SEEDS", 10))))


@pytest.fixture
def quick_fallback(monkeypatch):
    """Plain search in place of the general counter, which costs a process for each formula."""

    def prepare(model, name):
        counted = [v for v, flag in enumerate(model.counted) if flag]
        return Job(
            "d4",
            lambda _: Tally(count_models(unpack(model.clauses), counted, model.literal_weights)),
        )

    monkeypatch.setattr(fallback, "prepare", prepare)
