import json
import os
import pty
import random
import signal
import subprocess
import sys
from functools import partial

import gmpy2
import pytest

from symcount.cli import main


@pytest.fixture
def command(tmp_path, capsys):
    """Runs a command line in which FILE is a file with this text."""

    def run(line, text, name="input.cnf"):
        (tmp_path / name).write_text(text)
        status = main([str(tmp_path / name) if word == "FILE" else word for word in line.split()])
        return status, *capsys.readouterr()

    return run


def coins(n):
    rng = random.Random(n)
    return "\n".join(" ".join(rng.choices("01", k=n)) for _ in range(n))


@pytest.mark.parametrize("line", ["FILE", "count FILE", "--threads 1 FILE", "FILE --memory 1G"])
def test_the_count_stands_alone(command, line):
    assert command(line, "p cnf 3 1\n1 2 0\n") == (0, "6\n", "")


def test_long_counts_are_printed_in_full(command):
    assert command("FILE", "p cnf 50000 0\n")[1] == f"{gmpy2.mpz(2) ** 50000}\n"


def test_xor_lines(command):
    assert command("FILE", "p cnf 9 1\nx 1 2 -3 4 5 6 7 8 9 0\n")[1] == "256\n"


def test_json(command):
    result = json.loads(command("permanent FILE --json", "0.5,1\n1,0.25\n", "m.csv")[1])
    assert (result["count"], result["exact"]) == ("9/8", True)
    assert [part["structure"] for part in result["parts"]] == ["permanent"]


@pytest.mark.parametrize("line", ["explain FILE", "explain permanent FILE --pattern"])
def test_explain(command, line):
    status, out, _ = command(line, coins(60), "m.txt")
    assert status == 0 and "permanent: 60 x 60" in out and "glynn" in out


def test_a_warning_goes_to_standard_error(command):
    status, out, err = command("FILE", "1 2 0\n")
    assert (status, out) == (0, "3\n") and err.startswith("symcount: warning:")


def test_a_malformed_file(command):
    status, out, err = command("FILE", "p cnf 2 1\n1 \x1b[2J 0\n")
    assert (status, out) == (2, "") and "input.cnf, line 2" in err and "\x1b" not in err


def test_an_unreachable_count(command):
    status, out, err = command("permanent FILE", coins(80), "m.txt")
    assert (status, out) == (3, "") and "limit" in err


def test_progress_on_a_terminal_and_ctrl_c(tmp_path):
    (tmp_path / "m.txt").write_text(coins(44))
    screen, terminal = pty.openpty()
    line = [sys.executable, "-m", "symcount", "permanent", tmp_path / "m.txt", "--timeout", "60"]
    # A shell's background jobs start with Ctrl-C ignored, and their children would inherit that.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen(line, stdout=subprocess.PIPE, stderr=terminal, preexec_fn=listen)
    try:
        os.close(terminal)
        seen = b""
        while b"%" not in seen:
            seen += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=30)[0], process.returncode) == (b"", 130)
    finally:
        process.kill()
        os.close(screen)


def test_content_tells_a_matrix_from_clauses(command):
    assert command("FILE", "1 1 0\n0 1 1\n1 0 1\n", "a.txt")[:2] == (0, "2\n")
    assert command("FILE", "1 2 0\n-1 3 0\n", "a.txt")[:2] == (0, "4\n")


@pytest.mark.parametrize("text", ["1,0\n0,1\n1\n", "011\n101\n110\n"])
def test_a_doubtful_table_is_refused(command, text):
    assert command("permanent FILE", text, "a.csv")[:2] == (2, "")


def test_a_command_after_a_flag(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["explain", "--draw", "a.svg", "permanent", "a.csv"])
    assert "the command permanent must come before the flags" in capsys.readouterr().err
