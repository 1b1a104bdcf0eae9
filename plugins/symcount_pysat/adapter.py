"""Lets `symcount.count` take PySAT's formulas. Registered as an entry point."""

from typing import Any

from pysat.formula import CNF

from symcount import InputError, ModelBuilder


def adapt(formula: Any) -> ModelBuilder:
    if not isinstance(formula, CNF):
        raise InputError(
            f"PySAT's {type(formula).__name__} is not supported: pass a CNF or CNFPlus"
        )
    model = ModelBuilder(formula.nv)
    model.add_clauses(formula.clauses)
    for number, (literals, bound, *weights) in enumerate(getattr(formula, "atmosts", ()), 1):
        if weights:
            raise InputError(
                f"native constraint {number} has weights, which are not supported: "
                "encode it with pysat.pb"
            )
        model.add_at_most(literals, bound)
    return model
