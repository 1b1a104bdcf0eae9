"""Counting with a program that speaks the formats of the Model Counting Competition.

Programs round weighted counts, so weights are encoded as clauses. Some ignore a projection without
a word, so a program gets one only after it has passed a small trial.

Source: Fichte, Hecher and Hamiti, "The Model Counting Competition 2020".
"""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence

from symcount.engines.cnf.cnf import Cnf, write_dimacs
from symcount.engines.cnf.scratch import enter_scratch_folder
from symcount.engines.cnf.unweight import unweighted_terms

_FORMULA = "formula.cnf"
_TRIAL, _TRIAL_COUNT = Cnf([[1, 2], [2, 3], [-1, -2, 4]], 4, [1, 3]), 4
_SUCCESS = (0, 10, 20)
_COUNT = re.compile(r"^(?:c s exact arb int|s mc|s pmc|s) +([0-9]+)\s*$", re.MULTILINE)
_NO_SOLUTION = re.compile(r"^s UNSATISFIABLE\s*$", re.MULTILINE)


def count(cnf: Cnf, memory: int, program: str) -> int:
    enter_scratch_folder()
    if cnf.projected and _run([program], _TRIAL) != _TRIAL_COUNT:
        sys.exit("it ignores the projection")
    return count_by_command([program], cnf)


def count_by_command(command: Sequence[str], cnf: Cnf) -> int:
    """The formula is written to the working folder, and its name is added to the command."""
    terms = unweighted_terms(cnf) if cnf.weights else [(1, cnf)]
    return sum(sign * _run(command, term) for sign, term in terms)


def _run(command: Sequence[str], cnf: Cnf) -> int:
    with open(_FORMULA, "w") as file:
        write_dimacs(cnf, file)
    run = subprocess.run(
        [*command, _FORMULA],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        env=os.environ | {"TMPDIR": os.getcwd()},
    )
    if run.returncode < 0:
        sys.exit(f"its program crashed ({signal.strsignal(-run.returncode)})")
    if run.returncode not in _SUCCESS:
        sys.exit(f"its program ended with status {run.returncode}")
    output = run.stdout.decode(errors="replace")
    counts = set(map(int, _COUNT.findall(output)))
    if _NO_SOLUTION.search(output):
        counts.add(0)
    if len(counts) != 1:
        sys.exit("it printed counts that differ" if counts else "it printed no exact count")
    return counts.pop()
