"""Hands a structure to the family of engines that counts it."""

from functools import partial

from symcount.engines.cover import plan as cover
from symcount.engines.job import Job, Offer, showing_tasks
from symcount.engines.labelling import plan as labelling
from symcount.engines.parts import portable
from symcount.engines.paths import plan as paths
from symcount.engines.permanent import plan as permanent
from symcount.engines.relation import plan as relation
from symcount.limits import Budget
from symcount.structures import Cover, Diagram, Matchings, Order, Routes, Structure

ENGINES = {
    family.NAME: tuple(family.ENGINES) for family in (permanent, cover, labelling, paths, relation)
}
"""The names of the engines, by the name of their structure."""


def offer(structure: Structure, engine: str | None, budget: Budget) -> Offer:
    """By the named engine if it is of the structure's family, and else by the fastest."""
    offered = _offer(structure, engine, budget)
    if not budget.cluster or isinstance(structure, Diagram):  # A diagram does not pickle.
        return offered
    job = offered.job
    if isinstance(structure, Routes):
        from symcount.engines.paths.spread import spreading

        job = spreading(job, structure, engine)
    return offered._replace(job=portable(showing_tasks(job), partial(_job, structure, engine)))


def _job(structure: Structure, engine: str | None, budget: Budget) -> Job:
    return _offer(structure, engine, budget).job


def _offer(structure: Structure, engine: str | None, budget: Budget) -> Offer:
    match structure:
        case Matchings():
            return permanent.offer(structure, engine, budget)
        case Cover():
            return cover.offer(structure, engine, budget)
        case Order():
            return labelling.offer(structure, engine, budget)
        case Routes():
            return paths.offer(structure, engine, budget)
        case Diagram():
            return relation.offer(structure, engine, budget)
