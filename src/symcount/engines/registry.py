"""Hands a structure to the family of engines that counts it."""

from functools import partial

from symcount.engines.cover import plan as cover
from symcount.engines.labelling import plan as labelling
from symcount.engines.paths import plan as paths
from symcount.engines.permanent import plan as permanent
from symcount.engines.relation import plan as relation
from symcount.scheduling.job import Job, showing_tasks
from symcount.scheduling.parts import portable
from symcount.structures import (
    Cover,
    Diagram,
    Matchings,
    NumberedLabelling,
    NumberedPaths,
    Structure,
)
from symcount.support.limits import Budget

_FAMILIES = {
    Matchings: permanent,
    Cover: cover,
    NumberedLabelling: labelling,
    NumberedPaths: paths,
    Diagram: relation,
}
ENGINES = {family.NAME: tuple(family.ENGINES) for family in _FAMILIES.values()}
"""The names of the engines, by the name of their structure."""


def prepare(structure: Structure, engine: str | None, budget: Budget) -> Job:
    """By the named engine if it is of the structure's family, and else by the fastest."""
    job = _prepare(structure, engine, budget)
    if not budget.cluster or isinstance(structure, Diagram):  # A diagram does not pickle.
        return job
    if isinstance(structure, NumberedPaths):
        from symcount.engines.paths.spread import spreading

        job = spreading(job, structure, engine)
    return portable(showing_tasks(job), partial(_prepare, structure, engine))


def _prepare(structure: Structure, engine: str | None, budget: Budget) -> Job:
    job: Job = _FAMILIES[type(structure)].prepare(structure, engine, budget)
    return job
