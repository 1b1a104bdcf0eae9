"""A formula as a d-DNNF over its own variables, in D4's format. Weights play no part.

Clauses that state an exact cover in plain choices are compiled by DXD, and all others by D4.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from symcount.engines import cnf, dnnf
from symcount.engines.cnf.cnf import Cnf, normalise
from symcount.engines.cover.family import family
from symcount.model.problem import AUXILIARY, COUNTED, Problem, pack
from symcount.rules import general
from symcount.rules.lifting import recognise_cover
from symcount.rules.planner import Planning
from symcount.rules.recognition import Recognised, look
from symcount.rules.rule import Planner
from symcount.scheduling.options import Options
from symcount.structures import Cover
from symcount.support.errors import InputError, LimitError
from symcount.support.limits import Budget, OutOfMemory, OutOfWork

_WORK_OF_A_COVER = 1e10
"""Then D4 takes over, as clause learning settles some covers that no search does."""


def dnnf_lines(problem: Problem, options: Options, budget: Budget) -> Iterable[str]:
    if not problem.is_cnf:
        raise InputError("a d-DNNF is written only for a file that has nothing but clauses")
    problem = replace(problem, weights={})
    factor, formula = normalise(problem)
    if not formula.clauses:
        return [dnnf.TRUE if factor else dnnf.FALSE]
    counted = set(formula.counted)
    originals = {v: old for v, old in enumerate(formula.originals, 1) if v in counted}
    with suppress(OutOfWork, OutOfMemory):
        if lines := _of_cover(formula, originals, options, budget.bounded(_WORK_OF_A_COVER)):
            return lines
    if (text := cnf.compile_circuit(problem, budget)) is None:
        raise LimitError("a d-DNNF of this formula needs D4, which is not installed")
    return [dnnf.FALSE] if text.startswith("f 1 ") else dnnf.renamed_lines(text, originals)


def _of_cover(
    formula: Cnf, originals: dict[int, int], options: Options, budget: Budget
) -> Iterable[str] | None:
    roles = bytes(COUNTED if v in originals else AUXILIARY for v in range(formula.variables + 1))
    planner = Planner((), options, budget, Planning(options), general.leaf)
    found = look(recognise_cover, Problem(pack(formula.clauses), roles), planner)
    if not isinstance(found, Recognised) or found.weak or not found.choices:
        return None
    cover, choices = found.structure, found.choices()
    assert isinstance(cover, Cover)
    # Of two options for the values of one variable, either tells the other.
    telling = {variable: option for option, (variable, _) in enumerate(choices)}
    plain = not cover.side and {*cover.weights} <= {1} and {*cover.spare} <= {0, 1}
    # With this factor, the variables that are no option are free.
    if (
        not plain
        or telling.keys() - originals
        or found.factor != 2 ** len(originals.keys() - telling)
    ):
        return None
    covers = family(cover, budget)
    order = [option for option in covers.order if telling[choices[option][0]] == option]
    ranked = map(choices.__getitem__, reversed(order))
    literals = [originals[v] if value else -originals[v] for v, value in ranked]
    return dnnf.zdd_lines(covers.zdd(order, budget), literals)
