"""The table of engines, and the way from a structure to the family that counts it.

A family is a package whose `plan.prepare` reduces a structure, and hands what is left to engines.
An engine is a module of it with a function `prepare(problem, budget) -> Job`, and a row below.
A module is imported only when it is needed.
"""

from collections.abc import Iterator
from functools import cache, partial
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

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


class _Engine(NamedTuple):
    module: str
    automatic: bool = False
    """Whether it is a candidate for every component, in the order of the table. The job then comes
    from the module's `candidate`, if it has that function, which may decline with None."""


_TABLE = {
    "permanent": {
        "planar": _Engine("permanent.planar", automatic=True),
        "glynn": _Engine("permanent.glynn", automatic=True),
        "glynn-repeated": _Engine("permanent.repeated", automatic=True),
        "base-sparse": _Engine("permanent.base_sparse", automatic=True),
        "frontier": _Engine("permanent.frontier", automatic=True),
        "tensor-tree": _Engine("permanent.tensor_tree", automatic=True),
        "ryser": _Engine("permanent.ryser"),
        "rysers-add": _Engine("permanent.rysers_add"),
        "rysers-add-monolithic": _Engine("permanent.rysers_add"),
        "rysers-add-bucket-mcs": _Engine("permanent.rysers_add"),
        "rysers-add-bucket-lexp": _Engine("permanent.rysers_add"),
        "rysers-add-bucket-lexm": _Engine("permanent.rysers_add"),
        "rysers-add-bouquet-mcs": _Engine("permanent.rysers_add"),
        "rysers-add-bouquet-lexp": _Engine("permanent.rysers_add"),
        "rysers-add-bouquet-lexm": _Engine("permanent.rysers_add"),
        "rysers-add-monolithic-columns": _Engine("permanent.rysers_add"),
        "rysers-add-bouquet-mcs-columns": _Engine("permanent.rysers_add"),
    },
    "densities": {
        "glynn": _Engine("permanent.minors_glynn", automatic=True),
        "base-sparse": _Engine("permanent.minors_base_sparse", automatic=True),
        "frontier": _Engine("permanent.minors_frontier", automatic=True),
        "planar": _Engine("permanent.minors_planar", automatic=True),
    },
    "exact-cover": {
        "bitset": _Engine("cover.bitset", automatic=True),
        "memo-search": _Engine("cover.memo_search", automatic=True),
        "cover-frontier": _Engine("cover.frontier", automatic=True),
        "cover-planar": _Engine("cover.planar"),
        "cover-complement": _Engine("cover.complement"),
        "orbits": _Engine("cover.orbits"),
        "subsets": _Engine("cover.subsets"),
        "dlx": _Engine("cover.dancing"),
        "dxz": _Engine("cover.dancing"),
        "dxd": _Engine("cover.dancing"),
        "dyndxd": _Engine("cover.dancing"),
    },
    "labelling": {
        "spanning-trees": _Engine("labelling.trees", automatic=True),
        "ideals": _Engine("labelling.ideals"),
        "memo-ideals": _Engine("labelling.memo_ideals"),
        "label-sweep": _Engine("labelling.domains"),
        "mac-binary": _Engine("labelling.mac"),
        "mac-alldifferent": _Engine("labelling.mac"),
        "frequency": _Engine("labelling.frequency"),
        "frequency-sets": _Engine("labelling.frequency"),
    },
    "paths": {
        "path-frontier": _Engine("paths.frontier"),
        "path-grid": _Engine("paths.grid"),
        "path-halves": _Engine("paths.halves"),
        "path-tree": _Engine("paths.tree"),
        "path-search": _Engine("paths.search", automatic=True),
        "simpath": _Engine("paths.simpath"),
        "mate-zdd": _Engine("paths.mate_zdd"),
        "backtrack": _Engine("paths.backtrack"),
    },
    "relation": {
        "leaves": _Engine("relation.leaves"),
        "recursive": _Engine("relation.recursive"),
        "level-weights": _Engine("relation.level_weights"),
    },
    "constraints": {
        "constraint-sweep": _Engine("constraints.sweep", automatic=True),
        "constraint-search": _Engine("constraints.search", automatic=True),
    },
}
_FAMILIES = {
    Matchings: "permanent",
    Cover: "cover",
    NumberedLabelling: "labelling",
    NumberedPaths: "paths",
    Diagram: "relation",
}
ENGINES = {kind: tuple(rows) for kind, rows in _TABLE.items() if kind != "densities"}
"""The names of the engines that count, by the name of their structure."""


def prepare(structure: Structure, engine: str | None, budget: Budget) -> Job:
    """By the named engine if it is of the structure's family, and else by the fastest."""
    job = _prepare(structure, engine, budget)
    if not budget.cluster or isinstance(structure, Diagram):  # A diagram does not pickle.
        return job
    if isinstance(structure, NumberedPaths):
        job = _load("paths.spread").spreading(job, structure, engine)
    return portable(showing_tasks(job), partial(_prepare, structure, engine))


def _prepare(structure: Structure, engine: str | None, budget: Budget) -> Job:
    job: Job = _load(f"{_FAMILIES[type(structure)]}.plan").prepare(structure, engine, budget)
    return job


def module(kind: str, name: str) -> ModuleType:
    return _load(_TABLE[kind][name].module)


def named(kind: str, name: str, problem: object, budget: Budget) -> Job:
    """The job of one engine. A module that holds several is told which, as a third argument."""
    shared = sum(row.module == _TABLE[kind][name].module for row in _TABLE[kind].values()) > 1
    job: Job = module(kind, name).prepare(problem, budget, *[name] * shared)
    return job


def automatic(kind: str) -> list[str]:
    return [name for name, row in _TABLE[kind].items() if row.automatic]


def candidates(kind: str, problem: object, budget: Budget) -> Iterator[Job]:
    """The jobs of the automatic engines, each prepared as it is drawn."""
    for name in automatic(kind):
        engine = module(kind, name)
        if job := getattr(engine, "candidate", engine.prepare)(problem, budget):
            yield job


@cache
def _load(path: str) -> ModuleType:
    return import_module(f"{__package__}.{path}")
