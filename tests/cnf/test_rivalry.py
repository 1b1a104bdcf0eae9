"""Our own job beside the general counters, with a shell script for a counter."""

import os
import time

import pytest

from symcount import LimitError
from symcount.engines import cnf
from symcount.model.problem import Problem, pack
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget, step

MODEL = Problem(pack([[1, 2]]), b"\0\1\1")


@pytest.fixture
def counter(tmp_path):
    def write(body):
        path = tmp_path / "counter"
        path.write_text(f'#!/bin/sh\necho $PPID > "$0.new"; mv "$0.new" "$0.pid"\n{body}\n')
        path.chmod(0o700)
        return str(path)

    return write


def count(ours, fallback, clauses=lambda: MODEL, cost=None, threads=1):
    job = cnf.rivalled(Job("ours", ours, cost), clauses, fallback)
    tally = job.tally(Budget(threads, timeout=60))
    return "ours" if tally.engine == "ours" else "theirs", tally.count


def ticking(budget):
    while True:
        budget.tick()
        time.sleep(0.005)


def stepping(_):
    while True:
        step(1000)
        time.sleep(0.005)


def out_of_memory(budget):
    raise budget.out_of_memory()


def until(condition):
    def run(budget):
        while not condition():
            budget.tick()
            time.sleep(0.005)
        return Tally(3)

    return run


@pytest.mark.parametrize(("ours", "threads"), [(ticking, 1), (stepping, 2), (out_of_memory, 1)])
def test_a_counter_overtakes_our_job(counter, ours, threads):
    assert count(ours, counter("echo s 3"), threads=threads) == ("theirs", 3)


def test_our_job_ends_the_counters(counter, tmp_path):
    record = tmp_path / "counter.pid"
    assert count(until(record.exists), counter("sleep 600")) == ("ours", 3)
    with pytest.raises(ProcessLookupError):
        os.kill(int(record.read_text()), 0)


def test_a_quick_job_needs_no_clauses():
    assert count(lambda _: Tally(3), "auto", pytest.fail, cost=0.1) == ("ours", 3)


def test_a_job_out_of_reach_is_left_to_the_counters(counter):
    assert count(pytest.fail, counter("echo s 3"), cost=1e30) == ("theirs", 3)


def test_our_job_runs_alone_if_no_counter_is_installed(monkeypatch):
    asked = []
    monkeypatch.setattr(cnf._Counter, "call", lambda counter: asked.append(counter))
    assert count(until(lambda: asked), "auto") == ("ours", 3)


def test_endless_clauses_do_not_hold_up_our_job():
    asked = []

    def clauses():
        asked.append(True)
        while True:
            step(1000)

    assert count(until(lambda: asked), "auto", clauses) == ("ours", 3)


def test_if_both_sides_fail_our_failure_is_told(counter):
    with pytest.raises(LimitError, match="memory limit"):
        count(out_of_memory, counter("exit 1"))
