"""A second job has attempts while the first is held. The clock is ours: a tick takes a second."""

import pytest

from symcount import LimitError
from symcount.scheduling import interludes, scheduler
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget


@pytest.fixture
def race(monkeypatch):
    """Returns the winner, and the job that each tick went to."""
    ticks = []
    for module in interludes, scheduler:
        monkeypatch.setattr(module, "monotonic", lambda: len(ticks))

    def job(name, seconds, fails=False, shows_progress=False):
        def run(budget):
            for second in range(1, seconds + 1):
                ticks.append(name)
                budget.tick(second / seconds if shows_progress else -1)
            if fails:
                raise LimitError(name)
            return Tally(7)

        return Job(name, run)

    def run(first, second):
        both = interludes.with_interludes(job("first", *first), lambda _: job("second", *second), 4)
        return both.tally(Budget()).engine, ticks

    return run


@pytest.mark.parametrize("first", [(3,), (15, False, True)])
def test_a_job_that_is_quick_or_on_course_stays_alone(race, first):
    assert race(first, (1,)) == ("first", ["first"] * first[0])


def test_the_first_never_starts_afresh(race):
    winner, ticks = race((100,), (999,))
    assert (winner, ticks.count("first")) == ("first", 100)
    assert 0 < ticks.count("second") < 67


def test_the_attempts_grow(race):
    winner, ticks = race((999,), (20,))
    assert (winner, ticks.count("first")) == ("second", 64)


def test_a_second_that_gives_up_is_not_asked_again(race):
    winner, ticks = race((100,), (1, True))
    assert (winner, ticks.count("second")) == ("first", 1)


def test_the_second_takes_over_from_a_failure(race):
    assert race((2, True), (50,))[0] == "second"
    with pytest.raises(LimitError, match="first"):
        race((2, True), (50, True))
