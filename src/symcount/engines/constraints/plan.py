"""The candidates for counting a constraint network, from the most special to the most general."""

from collections.abc import Iterator
from dataclasses import replace

from symcount.engines import registry
from symcount.engines.constraints import (
    covers,
    hamiltonian,
    nogoods,
    parities,
    polynomial,
    remainder,
    search,
    sweep,
)
from symcount.scheduling.job import Job
from symcount.structures.network import Network
from symcount.support.limits import Budget

NAME = "constraints"


def candidates(network: Network, engine: str | None, budget: Budget) -> Iterator[Job]:
    """Each is prepared as it is drawn."""
    if engine:
        yield registry.named(NAME, engine, network, budget).forced()
        return
    if job := parities.prepare(network, budget):
        yield job
    sweeps = sweep.candidates(network, budget)
    if job := next(sweeps, None):
        yield job
        if not job.open_ended:
            return
    for structure in (covers, hamiltonian, nogoods, polynomial, remainder):
        if job := structure.prepare(network, budget):
            yield replace(job, clocked=True)  # It chooses among engines itself.
    yield search.prepare(network, budget)
    yield from sweeps


def compilers(network: Network, budget: Budget) -> Iterator[Job]:
    """The same for questions. The choices are numbered by variable, and then by value."""
    sweeps = sweep.compilers(network, budget)
    if job := next(sweeps, None):
        yield job
        if not job.open_ended:
            return
    yield search.compiler(network, budget)
    yield from sweeps
