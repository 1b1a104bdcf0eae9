"""The encodings with a variable for each position: one lifting serves all their recognisers."""

from symcount.limits import Budget
from symcount.model.model import Model
from symcount.recognisers.hamiltonian import recognise_hamiltonian
from symcount.recognisers.permutation import readings
from symcount.recognisers.position_order import recognise_position_order
from symcount.recognisers.verdict import Recognised

_RECOGNISERS = (recognise_position_order, recognise_hamiltonian)


def recognise_positions(model: Model, budget: Budget) -> Recognised | None:
    for permutation in readings(model, budget):
        for recognise in _RECOGNISERS:
            if verdict := recognise(permutation):
                return verdict
    return None
