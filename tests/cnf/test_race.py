"""The race, and programs that the user names, with shell scripts for counters."""

import os
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from waiting import eventually

import symcount
from symcount import InputError, LimitError
from symcount.engines import cnf as fallback
from symcount.engines.cnf.candidate import Call, Candidate
from symcount.engines.cnf.process import Process
from symcount.engines.cnf.race import Race, race
from symcount.model.problem import Problem, pack
from symcount.support.limits import Budget

MODEL = Problem(pack([[1, 2]]), b"\0\1\1")
STALL = 'sleep 600 & echo $! > "$0.pid"; wait'
HOARD = f"'{sys.executable}' -c 'import time; hoard = b\"x\" * 2**%d; time.sleep(600)'"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


@pytest.fixture
def program(tmp_path, scratch):
    def write(name, body):
        path = tmp_path / name
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o700)
        return str(path)

    return write


@pytest.fixture
def winner(program):
    def run(bodies, delay=0, **limits):
        candidates = [
            Candidate(
                name, Call("symcount.engines.cnf.executable", "count", (program(name, body),)), at
            )
            for (name, body), at in zip(bodies.items(), [0, delay, delay], strict=False)
        ]
        candidate, count = race(candidates, MODEL, Budget(timeout=60, **limits))
        return candidate.name, count

    return run


def state(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except (FileNotFoundError, ProcessLookupError):
        return "Z"


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_stalled_counters_lose_and_leave_nothing(winner, tmp_path, scratch, threads):
    last = f"until [ -s '{tmp_path}/a.pid' ]; do sleep 0.02; done; echo s 3"
    assert winner({"a": STALL, "b": STALL, "c": last}, threads=threads) == ("c", 3)
    assert not any(scratch.iterdir())
    eventually(lambda: state(int((tmp_path / "a.pid").read_text())) == "Z")


def test_counters_take_turns(winner, tmp_path):
    paused = f"grep -q '^State:.T' /proc/$(cat '{tmp_path}/a.pid')/status"
    assert winner({"a": STALL, "b": f"until {paused}; do :; done; echo s 3"}, threads=1) == ("b", 3)


def test_turns_follow_the_shares(program, monkeypatch):
    turns = Counter()
    monkeypatch.setattr(
        Process, "pause", lambda each, idle: turns.update([each._name] * (not idle))
    )
    call = Call("symcount.engines.cnf.executable", "count", (program("a", STALL),))
    shares = {"a": 12, "b": 12, "c": 1}
    with Race([Candidate(k, call, share=n) for k, n in shares.items()], MODEL, Budget()) as contest:
        for _ in range(250):
            contest.turn(2, 0, 2**31)
    assert all(abs(turns[name] - 20 * share) <= 4 for name, share in shares.items())


def test_a_quick_answer_costs_one_process(winner, tmp_path):
    assert winner({"a": "echo s 3", "b": STALL}, delay=600, threads=2) == ("a", 3)
    assert not (tmp_path / "b.pid").exists()


@pytest.mark.parametrize("loser", ["kill -9 $$", "echo s 7; exit 1", "echo s UNKNOWN", HOARD % 28])
def test_a_failure_does_not_end_the_race(winner, loser):
    assert winner({"a": loser, "b": "echo s 3"}, delay=600, memory=2**27) == ("b", 3)


@pytest.mark.parametrize(
    ("output", "count"),
    [("c s exact arb int 12", 12), ("s mc 5", 5), ("s 4", 4), ("s UNSATISFIABLE", 0)],
)
def test_dialects(program, output, count):
    path = program("my counter; $(x)", f"grep -q 'p cnf 2 1' \"$1\" && echo {output}; exit 10")
    tally = fallback.prepare(MODEL, path).run(Budget())
    assert (tally.count, tally.engine, tally.exact) == (count, path, True)


@pytest.mark.parametrize("output", ["c s approx arb int 3", "s 1.5e+30", "s 3; echo s 4"])
def test_doubtful_output_is_no_count(program, output):
    with pytest.raises(LimitError, match="it printed"):
        fallback.prepare(MODEL, program("a", f"echo {output}")).run(Budget())


def test_a_program_that_ignores_projections_gets_none(program):
    projected = Problem(pack([[1, 2]]), b"\0\1\0")
    with pytest.raises(LimitError, match="ignores the projection"):
        fallback.prepare(projected, program("a", "echo s 8")).run(Budget())


def test_environment_names_a_program(program, monkeypatch):
    monkeypatch.setenv("SYMCOUNT_GANAK", program("a", "echo s mc 41"))
    assert symcount.count([[1, 2]], engine="ganak") == 41


def test_missing_program(tmp_path):
    with pytest.raises(InputError, match="not an executable file"):
        symcount.count([[1, 2]], fallback=tmp_path / "absent")


def test_nothing_outlives_a_killed_parent(program, tmp_path, scratch):
    environment = os.environ | {"SYMCOUNT_D4": program("a", STALL)}
    script = "import symcount; symcount.count([[1, 2]], engine='d4')"
    record = tmp_path / "a.pid"
    with subprocess.Popen([sys.executable, "-c", script], env=environment) as user:
        try:
            pid = int(eventually(lambda: record.exists() and record.read_text()))
            os.killpg(os.getpgid(pid), signal.SIGSTOP)  # As when it waits for its turn.
        finally:
            user.kill()
    eventually(lambda: state(pid) == "Z" and not any(scratch.iterdir()))
