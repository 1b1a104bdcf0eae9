"""Lets `symcount.count` take PySAT's formulas. Registered as an entry point."""

from typing import Any

from pysat.formula import CNF

from symcount import InputError
from symcount.toolkit import BooleanModel


def adapt(formula: Any) -> BooleanModel:
    if not isinstance(formula, CNF):
        raise InputError(
            f"PySAT's {type(formula).__name__} is not supported: pass a CNF or CNFPlus"
        )
    model = BooleanModel(formula.nv)
    model.add_clauses(formula.clauses)
    for number, (literals, bound, *weights) in enumerate(getattr(formula, "atmosts", ()), 1):
        if weights:
            raise InputError(
                f"native constraint {number} has weights, which are not supported: "
                "encode it with pysat.pb"
            )
        model.add_among(literals, range(bound + 1))
    return model
