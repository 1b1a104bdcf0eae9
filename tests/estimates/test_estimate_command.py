"""`symcount estimate`: its grammar, its output, its progress bar, and its runs on a cluster."""

import json
import os
import pty
import signal
import subprocess
import sys
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest
from pretend_cluster import PretendCluster, split_everything

import symcount
from symcount.cli import main
from symcount.cli.estimate import _fields

FILES = Path(__file__).parents[2] / "examples/files"
ASCENDING = ("at_least", "low", "value", "high", "at_most")
QUEENS_16 = 14772512


def queens(folder, n):
    cells = [f"r{i} c{j} a{i + j} b{i - j}" for i in range(n) for j in range(n)]
    primary, secondary = (
        " ".join(dict.fromkeys(item for cell in cells for item in cell.split()[part]))
        for part in (slice(2), slice(2, 4))
    )
    (path := folder / "queens.dlx").write_text("\n".join([f"{primary} | {secondary}", *cells]))
    return str(path)


@pytest.fixture
def no_exact_counts(monkeypatch):
    monkeypatch.setattr("symcount.questions.estimation.attempt", lambda *_: None)


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("gifts.cnf", "44"),
        ("--seed 3 --delta 0.01 gifts.cnf --threads 1", "44"),
        ("count gifts.cnf", "44"),
        ("permanent shifts.csv --pattern", "8"),
        ("covers meetings.dlx", "3"),
        ("labellings house.edges", "56"),
        ("paths roads.edges --from Rome --to Oslo", "12"),
    ],
)
def test_every_command_that_counts(line, count, capsys, monkeypatch):
    monkeypatch.chdir(FILES)
    assert main(["estimate", *line.split()]) == 0
    fields = dict(map(str.split, capsys.readouterr().out.splitlines()))
    assert fields == {**dict.fromkeys(ASCENDING, count), "kind": "exact"}


def test_json_and_text_agree_for_a_seed(no_exact_counts, tmp_path, capsys):
    line = ["estimate", "covers", queens(tmp_path, 16), "--seed", "1", "--epsilon", "0.3"]
    assert main(line) == 0
    text = dict(map(str.split, capsys.readouterr().out.splitlines()))
    assert main([*line, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer.pop("seconds") > 0 and answer == text and text["kind"] == "statistical"
    figures = [Fraction(text[name]) for name in ASCENDING]
    assert figures == sorted(figures) and figures[1] <= QUEENS_16 <= figures[3]


@pytest.mark.parametrize("scale", [1, -1, 10**900, Fraction(1, 7**900)], ids=range(4))
@pytest.mark.parametrize("step", [Fraction(1, 2), Fraction(1, 10**7), 10**4])
def test_rounding_keeps_the_bounds_and_the_order(scale, step):
    numbers = sorted(scale * (123456 + k * step) for k in range(5))
    fields = _fields(
        symcount.Estimate(**dict(zip(ASCENDING, numbers, strict=True)), kind="guaranteed")
    )
    least, low, _, high, most = figures = [Fraction(fields[name]) for name in ASCENDING]
    assert figures == sorted(figures) and max(map(len, fields.values())) < 30
    assert least <= numbers[0] and low <= numbers[1] and numbers[3] <= high and numbers[4] <= most
    assert high - low <= Fraction(6, 5) * (numbers[3] - numbers[1])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("estimate sample a.cnf", "estimate does not go with sample"),
        ("explain estimate a.cnf", "explain does not go with estimate"),
        ("estimate paths a.col --by-length", "estimate paths does not take --by-length"),
        ("estimate a.cnf --competition", "does not take --competition"),
        ("estimate a.cnf --epsilon wide", "--epsilon"),
        ("count a.cnf --epsilon 0.1", "count does not take --epsilon"),
        ("--json estimate a.cnf", "the command estimate must come before the flags"),
    ],
)
def test_bad_grammar(line, cause, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(line.split())
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("flag", ["--epsilon=0", "--epsilon=nan", "--delta=1", "--engine=dlx"])
def test_bad_values_are_refused_before_the_file_is_read(flag, capsys):
    assert main(["estimate", "missing.cnf", flag]) == 2
    assert flag[2:].partition("=")[0] in capsys.readouterr().err


def test_progress_on_a_terminal_and_ctrl_c(tmp_path):
    screen, terminal = pty.openpty()
    flags = ["estimate", "covers", queens(tmp_path, 20), "--epsilon", "1e-6", "--timeout", "60"]
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    line = [sys.executable, "-m", "symcount", *flags]
    process = subprocess.Popen(line, stdout=subprocess.PIPE, stderr=terminal, preexec_fn=listen)
    try:
        os.close(terminal)
        seen = b""
        while b"+/-" not in seen:
            seen += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=30)[0], process.returncode) == (b"", 130)
    finally:
        process.kill()
        os.close(screen)


@pytest.mark.parametrize("cores", [2, 3, 4])
def test_a_cluster_gives_the_same_estimate(cores, no_exact_counts, tmp_path, monkeypatch):
    estimate = partial(symcount.estimate, queens(tmp_path, 16), epsilon=0.3, seed=1)
    here, cluster = estimate(), PretendCluster(cores)
    split_everything(monkeypatch)
    monkeypatch.setattr("symcount.scheduling.cluster.connect", lambda *_: cluster)
    assert estimate(scheduler="pretend") == here
    assert cluster.finished and here.kind == "statistical"
