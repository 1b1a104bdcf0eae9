"""Hands a structure to the family of engines that counts it."""

from dataclasses import dataclass

from symcount.engines.cover.bipartite import as_matchings
from symcount.engines.cover.reductions import take_forced
from symcount.engines.job import Job, multiplied
from symcount.engines.permanent import plan as permanent
from symcount.limits import Budget
from symcount.structures import Structure
from symcount.structures.matching import Matchings

ENGINES = {"permanent": tuple(permanent.ENGINES)}
"""The names of the engines, by the name of their structure."""


@dataclass(frozen=True)
class Offer:
    structure: str
    description: str
    job: Job


def offer(structure: Structure, engine: str | None, budget: Budget) -> Offer | None:
    """By the named engine if it is of the structure's family, and else by the fastest."""
    if isinstance(structure, Matchings):
        named = engine if engine in permanent.ENGINES else None
        return Offer("permanent", str(structure), permanent.prepare(structure, named, budget))
    if matchings := as_matchings(structure):
        return offer(matchings, engine, budget)
    factor, reduced = take_forced(structure, budget)
    if (matchings := as_matchings(reduced)) and (inner := offer(matchings, engine, budget)):
        return Offer(inner.structure, inner.description, multiplied(factor, [inner.job]))
    return None
