"""Chooses how to compute a permanent: reductions, then the cheapest engine for each block."""

from symcount.engines import registry
from symcount.engines.permanent.blocks import split
from symcount.engines.permanent.contraction import contract
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.normal_form import as_matrix
from symcount.scheduling.job import Job
from symcount.scheduling.parts import multiplied
from symcount.scheduling.scheduler import cheapest
from symcount.structures.matching import Matchings
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product

NAME = "permanent"
_PRICING_A_ROW = 1.5e-4
"""Seconds that it takes to price all engines for a large sparse block."""


def prepare(matchings: Matchings, engine: str | None, budget: Budget) -> Job:
    scale, matrix = as_matrix(matchings)
    if engine in registry.ENGINES[NAME]:
        job = multiplied(scale, [registry.named(NAME, engine, matrix, budget).forced()])
    else:
        factor, blocks = reduce(matrix, budget)
        jobs = [of_block(block, budget) for block in blocks]
        job = multiplied(scale * factor, jobs)
    return job.about(NAME, str(matchings))


def of_block(block: Matrix, budget: Budget) -> Job:
    return cheapest(registry.candidates(NAME, block, budget), _PRICING_A_ROW * block.height)


def reduce(matrix: Matrix, budget: Budget) -> tuple[Number, list[Matrix]]:
    """Contracts and splits in turn, until neither finds anything."""
    blocks: list[Matrix] = []
    factors, waiting = [], [matrix]
    while waiting:
        factor, matrix = contract(waiting.pop(), budget)
        pieces = split(matrix, budget)
        if not factor or pieces is None:
            return 0, []
        factors.append(factor)
        for piece, _, _ in pieces:
            if not piece.rows:
                factors += piece.spare
            else:
                (blocks if len(pieces) == 1 else waiting).append(piece)
    return product(factors), blocks
