"""Lets `symcount.count` take PySAT's formulas. Registered as an entry point."""

from typing import Any

from pysat.formula import CNF, Formula

from symcount import InputError
from symcount.constraints.domain import INFINITY
from symcount.model.draft import IntegerDraft
from symcount.toolkit import BooleanModel
from symcount_pysat.connectives import translate


def adapt(formula: Any) -> BooleanModel | IntegerDraft:
    if not isinstance(formula, Formula):
        raise InputError(
            f"PySAT's {type(formula).__name__} is not supported: pass a CNF, CNFPlus or Formula"
        )
    return from_cnf(formula) if isinstance(formula, CNF) else translate(formula)


def from_cnf(formula: Any) -> BooleanModel:
    model = BooleanModel(formula.nv)
    model.add_clauses(formula.clauses)
    for literals, bound, *weighted in getattr(formula, "atmosts", ()):
        if weighted and weighted[0]:  # PySAT's solvers take an empty list as no weights.
            model.add_sum(literals, weighted[0], range(-INFINITY, bound + 1))
        else:
            model.add_among(literals, range(bound + 1))
    return model
