"""Counting with D4.

D4's own weights are floating point, so a weighted formula is compiled and we evaluate the circuit.

Source: Lagniez and Marquis, "An Improved Decision-DNNF Compiler".
"""

import os

import py_d4

from symcount._native.compiled import read_dnnf
from symcount.engines.cnf.cnf import Cnf, write_dimacs
from symcount.support.limits import Budget

BY_DECOMPOSITION = "hybrid-partial-classic"
DECOMPOSITION_SECONDS = 1
"""D4's default of 100 is spent in full on dense formulas that it then counts at once."""


def count(cnf: Cnf, memory: int, heuristic: str = BY_DECOMPOSITION) -> int:
    if cnf.weights:
        weights = [cnf.weights.get(x, 1) for variable in cnf.counted for x in (-variable, variable)]
        text = circuit(cnf, memory, heuristic)
        return read_dnnf(text, cnf.counted, weights, Budget(memory=memory)).count
    return int(_solver(cnf, _options(cnf, memory, heuristic)).count().getResult())


def circuit(cnf: Cnf, memory: int, heuristic: str = BY_DECOMPOSITION) -> str:
    return str(_solver(cnf, _options(cnf, memory, heuristic)).compile().getNNFString())


def _options(cnf: Cnf, memory: int, heuristic: str) -> py_d4.OptionDpllStyleMethod:
    """The cache grows in small pages, each with room for an entry that holds the whole formula."""
    largest_entry = 16 * sum(len(clause) + 1 for clause in cnf.clauses) + 1024
    page = str(max(min(memory // 32, 2**24), largest_entry))
    bucket = {"sizeFirstPage": page, "sizeAdditionalPage": page}
    branching = {
        "branchingHeuristicType": heuristic,
        "partialOrder": {"budget": DECOMPOSITION_SECONDS},
    }
    return py_d4.load_options_from_dict({"cache": {"bucket": bucket}, "branching": branching})


def _solver(cnf: Cnf, options: py_d4.OptionDpllStyleMethod) -> py_d4.Solver:
    if not cnf.projected:
        return py_d4.Solver(cnf.clauses, cnf.variables, options)
    # D4 takes a projection only from a file. This one lives in memory and ends with the process.
    descriptor = os.memfd_create("formula")
    with open(descriptor, "w", closefd=False) as file:
        write_dimacs(cnf, file)
    return py_d4.Solver(f"/proc/self/fd/{descriptor}", options)
