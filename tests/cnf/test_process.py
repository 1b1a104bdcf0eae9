"""The child process, with stand-in counters that misbehave."""

import os
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from waiting import eventually

from symcount import LimitError
from symcount.engines.cnf.candidate import Call, Candidate
from symcount.engines.cnf.process import Process
from symcount.engines.cnf.race import race
from symcount.model.problem import Problem, pack
from symcount.support.limits import Budget

MODEL = Problem(pack([[1, 2]]), b"\0\1\1")
# Holds the GIL for good, as a real counter would.
STALL = "Path(__file__).with_name('pid').write_text(f'{os.getpid()}\\n'); sum(range(10**15))"


@pytest.fixture
def counter(tmp_path, monkeypatch):
    """Writes the module `stand_in` around the body of its count function."""
    monkeypatch.syspath_prepend(tmp_path)
    head = "import os, sys\nfrom pathlib import Path\ndef count(cnf, memory):\n"
    return lambda body: (tmp_path / "stand_in.py").write_text(head + textwrap.indent(body, "    "))


def count(**limits):
    return race([Candidate("stand-in", Call("stand_in"))], MODEL, Budget(**limits))[1]


def stalled_pid(folder):
    text = (folder / "pid").read_text() if (folder / "pid").exists() else ""
    return int(text) if text.endswith("\n") else None


def running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_chatter_goes_nowhere(counter, capfd):
    counter("os.write(1, b'c noise' * 10**5); os.write(2, b'c noise' * 10**5); return 3")
    assert count() == 3
    assert capfd.readouterr() == ("", "")


def test_files_in_the_working_folder_hide_no_module(counter, tmp_path, monkeypatch):
    counter("return 3")
    work = tmp_path / "work"
    work.mkdir()
    for name in ("pickle", "fractions", "symcount", "stand_in"):
        (work / f"{name}.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(work)
    monkeypatch.setattr(sys, "path", ["", str(work), *sys.path])
    assert count() == 3


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("os.abort()", r"stand-in crashed \(Abort"),
        ("raise RuntimeError('no luck')", "failed .* no luck"),
        ("os._exit(0)", "failed"),
        ("os.kill(os.getpid(), 9)", "was killed"),
        ("raise MemoryError", "memory limit"),
    ],
)
def test_failure_is_reported(counter, body, message):
    counter(body)
    with pytest.raises(LimitError, match=message):
        count()


def test_time_limit(counter):
    counter(STALL)
    with pytest.raises(LimitError, match="time limit"):
        count(timeout=0.2)


def test_memory_limit(counter):
    counter(f"hoard = b'x' * 2 * memory; {STALL}")
    with pytest.raises(LimitError, match="memory limit of 64 MiB"):
        count(memory=2**26, timeout=30)


def test_interrupt_ends_the_child(counter, tmp_path):
    def interrupt(_):
        if stalled_pid(tmp_path):
            raise KeyboardInterrupt

    counter(STALL)
    with pytest.raises(KeyboardInterrupt):
        count(progress=interrupt, timeout=30)
    with pytest.raises(ProcessLookupError):
        os.kill(stalled_pid(tmp_path), 0)


def test_a_child_is_paused_only_once_it_would_die_with_us(counter, tmp_path):
    counter(STALL)
    process = Process(Candidate("stand-in", Call("stand_in")), MODEL, 2**30)
    try:
        process.pause(True)
        assert running(eventually(lambda: stalled_pid(tmp_path)))
    finally:
        process.end()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("caller", ["work()", "threading.Thread(target=work).start()"])
def test_nothing_outlives_a_killed_parent(counter, tmp_path, caller):
    counter(STALL)
    script = f"""
        import threading
        from symcount.engines.cnf.candidate import Call, Candidate
        from symcount.engines.cnf.race import race
        from symcount.support.limits import Budget
        from symcount.model.problem import Problem, pack
        def work():
            race([Candidate("", Call("stand_in"))], Problem(pack([[1]]), bytes([0, 1])), Budget())
        {caller}
    """
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    command = [sys.executable, "-c", textwrap.dedent(script)]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | {"TMPDIR": str(scratch)}) as user:
        try:
            child = eventually(lambda: stalled_pid(tmp_path))
            assert running(child)
        finally:
            user.send_signal(signal.SIGKILL)
    eventually(lambda: not running(child))
    assert not any(scratch.iterdir())
