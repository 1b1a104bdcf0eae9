"""Counting with D4.

D4's own weights are floating point, so a weighted formula is compiled and we evaluate the circuit.

Source: Lagniez and Marquis, "An Improved Decision-DNNF Compiler".
"""

import os

import py_d4

from symcount.fallback.cnf import Cnf
from symcount.fallback.dnnf import weighted_count

DECOMPOSITION_SECONDS = 1
"""D4's default of 100 is spent in full on dense formulas that it then counts at once."""


def count(cnf: Cnf, memory: int) -> int:
    if cnf.weights:
        return weighted_count(circuit(cnf, memory), cnf)
    return int(_solver(cnf, _options(cnf, memory)).count().getResult())


def circuit(cnf: Cnf, memory: int) -> str:
    return str(_solver(cnf, _options(cnf, memory)).compile().getNNFString())


def _options(cnf: Cnf, memory: int) -> py_d4.OptionDpllStyleMethod:
    """The cache grows in small pages, each with room for an entry that holds the whole formula."""
    largest_entry = 16 * sum(len(clause) + 1 for clause in cnf.clauses) + 1024
    page = str(max(min(memory // 32, 2**24), largest_entry))
    bucket = {"sizeFirstPage": page, "sizeAdditionalPage": page}
    branching = {"partialOrder": {"budget": DECOMPOSITION_SECONDS}}
    return py_d4.load_options_from_dict({"cache": {"bucket": bucket}, "branching": branching})


def _solver(cnf: Cnf, options: py_d4.OptionDpllStyleMethod) -> py_d4.Solver:
    if not cnf.projected:
        return py_d4.Solver(cnf.clauses, cnf.variables, options)
    # D4 takes a projection only from a file. This one lives in memory and ends with the process.
    descriptor = os.memfd_create("formula")
    with open(descriptor, "w", closefd=False) as file:
        print("p cnf", cnf.variables, len(cnf.clauses), file=file)
        print("c p show", *cnf.counted, 0, file=file)
        file.writelines(f"{' '.join(map(str, clause))} 0\n" for clause in cnf.clauses)
    return py_d4.Solver(f"/proc/self/fd/{descriptor}", options)
