import pytest

from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import by_trial, cheapest
from symcount.support.errors import LimitError
from symcount.support.limits import Budget


def engine(name, seconds, cost=None, fits=True):
    def run(budget):
        if not fits:
            raise budget.out_of_memory()
        if budget.work < seconds * 1e9:
            raise budget.out_of_work()
        return Tally(1)

    return Job(name, run, cost)


def winner(*jobs):
    job = by_trial(["a", "b"], lambda _: iter(jobs))
    first, again = job.run(Budget()), job.run(Budget())
    assert first == again
    return first.engine


def test_an_attempt_wins_only_if_it_is_far_below_the_estimate():
    assert winner(engine("priced", 100, cost=100), engine("tried", 1)) == "tried"
    assert winner(engine("priced", 100, cost=100), engine("tried", 90)) == "priced"


def test_attempts_grow_until_one_ends():
    assert winner(engine("slow", 1e5), engine("fast", 1e3)) == "fast"


def test_a_lone_hopeful_gets_its_whole_share_at_once():
    bounds = []

    def run(budget):
        bounds.append(budget.work / 1e9)
        raise budget.out_of_work()

    job = by_trial(["a", "b"], lambda _: [engine("priced", 100, cost=100), Job("tried", run)])
    assert job.run(Budget()).engine == "priced"
    assert bounds == [0.02, 20]


def test_an_estimate_that_proves_far_too_low_loses_its_turn():
    assert winner(engine("lopsided", 1e9, cost=5), engine("tried", 100)) == "tried"
    assert winner(engine("lopsided", 100, cost=5), engine("tried", 1e9)) == "lopsided"


def test_a_lack_of_memory_passes_the_problem_on():
    greedy, thrifty = engine("greedy", 1, cost=1, fits=False), engine("thrifty", 9, cost=9)
    assert cheapest([greedy, thrifty]).run(Budget()).engine == "thrifty"
    with pytest.raises(LimitError, match="memory"):
        cheapest([greedy, engine("endless", 1e9, cost=1e9)]).run(Budget())
