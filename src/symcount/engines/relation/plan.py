"""Chooses how to count a relation: in integer leaves, unless another engine is named."""

from importlib import import_module

from symcount.engines.job import Job, Offer, Tally
from symcount.engines.relation.tables import exact_count
from symcount.errors import InputError
from symcount.limits import Budget
from symcount.structures.diagram import Diagram
from symcount.structures.relation import Function, Relation

NAME = "relation"

ENGINES = {"leaves": "leaves", "recursive": "recursive", "level-weights": "level_weights"}
"""The module of each engine, which is imported when it runs."""
_DEFAULT = "leaves"


def choose(engine: str | None) -> str:
    if engine is not None and engine not in ENGINES:
        choices = ", ".join(ENGINES)
        raise InputError(f"the engine {engine} is not for a relation; it takes {choices}")
    return engine or _DEFAULT


def counting_bits(relation: Relation, engine: str, budget: Budget) -> list[Function]:
    """The bits of the count for each argument, lowest first."""
    module = import_module(f"{__package__}.{ENGINES[engine]}")
    return list(module.counting_bits(relation, budget))


def offer(diagram: Diagram, engine: str | None, budget: Budget) -> Offer:
    """A plain count is that of a relation without arguments, whose bits are constants."""
    chosen, function = engine if engine in ENGINES else _DEFAULT, diagram.function

    def run(budget: Budget) -> Tally:
        if chosen == _DEFAULT:
            return Tally(exact_count(function, diagram.variables, budget))
        support = sorted(function.support)
        bits = counting_bits(Relation(function, (), support), chosen, budget)
        count = sum(1 << place for place, bit in enumerate(bits) if bit == function.bdd.true)
        return Tally(count << diagram.variables - len(support))

    return Offer(NAME, str(diagram), Job(chosen, run))
