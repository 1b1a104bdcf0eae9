import pytest

from symcount.scheduling import turns
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget


def endless(budget):
    while True:
        budget.tick()


def greedy(budget):
    raise budget.out_of_memory()


@pytest.fixture(autouse=True)
def short_turns(monkeypatch):
    monkeypatch.setattr(turns, "_FIRST_SECONDS", 0.01)


@pytest.mark.parametrize("stuck", [endless, greedy])
def test_the_rival_steps_in(stuck):
    job = turns.in_turns(Job("ours", stuck), Job("theirs", lambda _: Tally(7)))
    assert job.run(Budget()) == Tally(7, engine="theirs")


def test_the_time_limit_ends_both():
    with pytest.raises(LimitError, match="time limit"):
        turns.in_turns(Job("a", endless), Job("b", endless)).run(Budget(timeout=0.1))
