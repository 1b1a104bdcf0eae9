"""The encodings with a variable for each position: one lifting serves all their recognisers."""

from symcount.model.problem import Problem
from symcount.rules.hamiltonian import recognise_hamiltonian
from symcount.rules.permutation import readings
from symcount.rules.position_order import recognise_position_order
from symcount.rules.recognition import Recognised
from symcount.support.limits import Budget

_RECOGNISERS = (recognise_position_order, recognise_hamiltonian)


def recognise_positions(problem: Problem, budget: Budget) -> Recognised | None:
    for permutation in readings(problem, budget):
        for recognise in _RECOGNISERS:
            if verdict := recognise(permutation):
                return verdict
    return None
