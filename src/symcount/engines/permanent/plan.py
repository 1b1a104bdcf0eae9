"""Chooses how to compute a permanent: reductions, then the cheapest engine for each block."""

from collections.abc import Callable

from symcount.engines.permanent import base_sparse, frontier, glynn, ryser, rysers_add, tensor_tree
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

Engine = Callable[[Matrix, Budget], Job]

_TUNED: dict[str, Engine] = {
    "glynn": glynn.prepare,
    "base-sparse": base_sparse.prepare,
    "frontier": frontier.prepare,
    tensor_tree.NAME: tensor_tree.prepare,
}
ENGINES: dict[str, Engine] = {**_TUNED, "ryser": ryser.prepare, **rysers_add.ENGINES}


def prepare(matchings: Matchings, engine: str | None, budget: Budget) -> Job:
    scale, matrix = as_matrix(matchings)
    if engine in ENGINES:
        job = multiplied(scale, [ENGINES[engine](matrix, budget).forced()])
    else:
        factor, blocks = _reduce(matrix, budget)
        jobs = [cheapest(bid(block, budget) for bid in _TUNED.values()) for block in blocks]
        job = multiplied(scale * factor, jobs)
    return job.about(NAME, str(matchings))


def _reduce(matrix: Matrix, budget: Budget) -> tuple[Number, list[Matrix]]:
    """Contracts and splits in turn, until neither finds anything."""
    blocks: list[Matrix] = []
    factors, waiting = [], [matrix]
    while waiting:
        factor, matrix = contract(waiting.pop(), budget)
        pieces = split(matrix, budget)
        if not factor or pieces is None:
            return 0, []
        factors.append(factor)
        for piece in pieces:
            if not piece.rows:
                factors += piece.spare
            else:
                (blocks if len(pieces) == 1 else waiting).append(piece)
    return product(factors), blocks
