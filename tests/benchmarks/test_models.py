import math
import os
import shutil
import subprocess
import sys
from functools import partial
from xml.etree import ElementTree

import pytest

from benchmarks import harness, plots
from benchmarks.harness import Answer, Finished, Program, Row, Unfinished
from benchmarks.model_peers import CP_SAT, GECODE, MODELS
from benchmarks.suites import chains, models

SIZES = models.SEARCH | models.MANY | models.LIKELY_LOSSES


def test_every_model_is_in_the_suite():
    assert {path.stem for path in MODELS.glob("*.mzn")} == set(SIZES)


@pytest.mark.skipif(not (shutil.which("minizinc") and GECODE.installed()), reason="needs Gecode")
@pytest.mark.parametrize("name", SIZES)
def test_all_programs_agree_on_a_small_model(name, tmp_path):
    instance = models.instance(name, SIZES[name][1], tmp_path)
    skipped = set(instance.needs) - {GECODE.name}
    programs = [p for p in models.PROGRAMS if p.installed() and p.name not in skipped]
    answers = {program.name: program.set_up(instance.data)() for program in programs}
    expected = answers.pop(GECODE.name).count
    assert expected > 0
    assert set(answers.values()) == {expected}


@pytest.mark.skipif(not CP_SAT.installed(), reason="needs OR-Tools")
def test_the_chains_have_their_known_counts(tmp_path):
    (program,) = chains.PROGRAMS
    counts = [program.set_up(each.data)() for each in chains.instances(tmp_path, quick=True)]
    assert counts == [3 * 2**9, math.factorial(10)]


@pytest.mark.parametrize(
    ("name", "peer", "alone", "misses"),
    [("costas", 6, 1.8, 0), ("costas", 4, 1.5, 2), ("roster", 6, 0.9, 1), ("grocery", 2, 0.9, 0)],
)
def test_each_ratio_is_held_to_the_target_of_its_row(name, peer, alone, misses, tmp_path):
    times = {"symcount": 1, "symcount, 1 thread": alone, "Gecode": peer, "CP-SAT": 9}
    outcomes = {program: Finished(Answer(1), time, 0) for program, time in times.items()}
    row = Row(models.instance(name, 1, tmp_path), outcomes | {"D4": Unfinished("timeout", 10)})
    assert [column.read(row).value for column in models.COLUMNS] == [peer, alone]
    marks = ElementTree.fromstring(plots.draw(models.PLOT, [row])).findall(".//{*}use")
    rings = sum(plots.LOSS in mark.get("style", "") for mark in marks)
    assert rings == misses + bool(misses)  # One is in the key.


def with_a_child(pipe):
    """The child holds the pipe open for as long as it lives."""
    sleeper = [sys.executable, "-c", "import time; time.sleep(30); print('still here')"]
    with open(pipe, "w") as end:
        return partial(subprocess.Popen.wait, subprocess.Popen(sleeper, stdout=end))


def test_a_stopped_run_takes_its_children_with_it(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as end:
        outcome = harness.measure(Program("parent", with_a_child), pipe, timeout=0.1)
        os.set_blocking(end.fileno(), True)
        assert (outcome, end.read()) == (Unfinished("timeout", 0.1), "")
