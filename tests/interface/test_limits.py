"""Limits hold before any engine runs, and streams that fail cause no traceback."""

import gzip
import os
import subprocess
import sys

import pytest

import symcount
from symcount.toolkit import IntegerModel


def test_a_small_file_that_expands_past_the_limit(tmp_path):
    (tmp_path / "bomb.cnf.gz").write_bytes(gzip.compress(b"c" * 2**24) * 100)
    with pytest.raises(symcount.LimitError, match="memory limit"):
        symcount.count(tmp_path / "bomb.cnf.gz", memory="10M")


def test_clauses_without_end():
    with pytest.raises(symcount.LimitError, match="time limit"):
        symcount.count(iter(lambda: [1, 2], None), timeout=0.05)
    with pytest.raises(symcount.LimitError, match="memory limit"):
        symcount.count(iter(lambda: [1] * 1000, None), memory="1M")


def test_encoding_keeps_to_the_memory():
    model = IntegerModel()
    for _ in range(3000):
        model.add_all_different([model.new_variable(range(2000)) for _ in range(2)])
    with pytest.raises(symcount.LimitError, match="memory limit"):
        symcount.count(model, engine="d4", memory="1M")


def command(stdout=subprocess.PIPE, stderr=subprocess.PIPE, closed=None, arguments=("-",)):
    """On a file that gets a warning."""
    done = subprocess.run(
        [sys.executable, "-m", "symcount", *arguments],
        input=b"1 2 0\n",
        stdout=stdout,
        stderr=stderr,
        preexec_fn=closed and (lambda: os.close(closed)),
    )
    return done.returncode, done.stdout, done.stderr


def test_closed_streams():
    assert command(closed=2)[:2] == (0, b"3\n")
    assert command(closed=2, arguments=["-", "--wrong"])[:2] == (2, b"")
    status, _, complaint = command(closed=1)
    assert status == 3 and complaint.endswith(b"standard output is closed\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk():
    with open("/dev/full", "w") as full:
        assert command(stderr=full)[:2] == (0, b"3\n")
        for arguments in (["-"], ["--version"], ["--help"]):
            status, _, complaint = command(stdout=full, arguments=arguments)
            assert status == 3 and complaint.endswith(b"No space left on device\n")
