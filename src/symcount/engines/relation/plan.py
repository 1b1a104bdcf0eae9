"""Chooses how to count a relation: in integer leaves, unless another engine is named."""

from symcount.engines import registry
from symcount.engines.dnnf import Dnnf
from symcount.engines.relation.tables import exact_count
from symcount.scheduling.job import Job, Tally
from symcount.structures.diagram import Diagram
from symcount.structures.relation import Function, Relation
from symcount.support.errors import InputError
from symcount.support.limits import Budget

NAME = "relation"

ENGINES = registry.ENGINES[NAME]
_DEFAULT = "leaves"


def choose(engine: str | None) -> str:
    if engine is not None and engine not in ENGINES:
        choices = ", ".join(ENGINES)
        raise InputError(f"the engine {engine} is not for a relation; it takes {choices}")
    return engine or _DEFAULT


def counting_bits(relation: Relation, engine: str, budget: Budget) -> list[Function]:
    """The bits of the count for each argument, lowest first."""
    return list(registry.module(NAME, engine).counting_bits(relation, budget))


def prepare(diagram: Diagram, engine: str | None, budget: Budget) -> Job:
    """A plain count is that of a relation without arguments, whose bits are constants."""
    chosen, function = engine if engine in ENGINES else _DEFAULT, diagram.function

    def run(budget: Budget) -> Tally:
        names = diagram.names
        if diagram.weights:
            return Tally(Dnnf.of_bdd(diagram, budget).weight({}, budget), {}, "circuit")
        if chosen == _DEFAULT:
            return Tally(exact_count(function, len(names), budget))
        bits = counting_bits(Relation(function, (), names), chosen, budget)
        return Tally(sum(1 << place for place, bit in enumerate(bits) if bit == function.bdd.true))

    return Job(chosen, run).about(NAME, str(diagram))
