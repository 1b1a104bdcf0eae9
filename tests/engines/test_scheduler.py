from dataclasses import replace

import pytest

from symcount.scheduling import scheduler
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import by_trial, cheapest, run_candidates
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


def test_a_lone_rival_gets_its_whole_share_at_once():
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


def logged(job, log):
    def run(budget):
        log.append((job.engine, round(min(budget.work / 1e9, 1e9), 3)))
        return job.run(budget)

    return replace(job, run=run)


def test_a_job_with_its_own_share_has_one_attempt_and_leaves_the_leader_unbounded():
    log = []
    jobs = [replace(engine("search", 1e5), share=0.03), engine("sweep", 5000, cost=100)]
    assert winner(*jobs) == "sweep"
    run_candidates([logged(job, log) for job in jobs], Budget())
    assert log == [("search", 0.02), ("search", 3), ("sweep", 1e9)]


def test_a_job_with_its_own_share_steps_in_when_the_leader_fails():
    search = replace(engine("search", 0.5), share=0.002)
    assert winner(search, engine("sweep", 1e9, cost=0.01)) == "search"
    assert winner(search, engine("sweep", 1, cost=1, fits=False)) == "search"


def test_a_cheap_candidate_spares_preparing_the_rest():
    def candidates():
        yield engine("cheap", 0.1, cost=0.1)
        pytest.fail("prepared")

    assert run_candidates(candidates(), Budget()).engine == "cheap"


def endless(budget):
    while True:
        budget.tick()


def test_a_clocked_job_yields_to_the_next():
    assert winner(Job("stuck", endless, clocked=True), engine("tried", 0.05)) == "tried"


def test_the_end_of_an_outer_turn_passes_through_an_inner_one():
    inner = Job("inner", endless, clocked=True)
    outer = Job("outer", lambda budget: scheduler.attempt(inner, 1e9, budget) or pytest.fail())
    assert scheduler.attempt(replace(outer, clocked=True), 0.01, Budget()) is None


def test_the_time_limit_ends_all_turns():
    with pytest.raises(LimitError, match="time limit"):
        run_candidates([Job(name, endless, clocked=True) for name in "ab"], Budget(timeout=0.1))
