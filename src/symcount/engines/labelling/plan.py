"""Chooses how to count labellings: reductions, then an engine for each piece."""

from collections.abc import Iterator
from dataclasses import replace
from math import comb

from symcount.engines import registry
from symcount.engines.labelling import domains, ideals, memo_ideals, trees
from symcount.engines.labelling.hasse import ascending, covering_arcs
from symcount.engines.labelling.reductions import reduce
from symcount.engines.permanent import plan as permanent
from symcount.scheduling.job import Job
from symcount.scheduling.parts import multiplied
from symcount.scheduling.scheduler import cheapest
from symcount.structures.matching import Matchings
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product

NAME = "labelling"

Piece = Number | NumberedLabelling | Matchings

_EXTENSIONS = (trees.NAME, "ideals", memo_ideals.NAME)
"""These count linear extensions: they take neither spare labels nor allowed sets."""


def prepare(order: NumberedLabelling, engine: str | None, budget: Budget) -> Job:
    """Allowed labels with no arcs are counted as a permanent, unless an engine here is named."""
    ranked = ascending(order)
    if ranked is None or order.labels < order.size:
        job = multiplied(0, [])
    elif engine in _EXTENSIONS:
        job = _named_extensions(ranked, engine, budget)
    elif engine in registry.ENGINES[NAME]:
        job = registry.named(NAME, engine, ranked, budget).forced()
    elif order.allowed is not None and not order.arcs:
        return permanent.prepare(domains.as_matchings(order), engine, budget)
    else:
        job = _by_pieces(ranked, budget)
    return job.about(NAME, str(order))


def _named_extensions(order: NumberedLabelling, engine: str, budget: Budget) -> Job:
    if order.allowed is not None:
        raise LimitError(
            f"the engine {engine} cannot limit an element to a set of allowed labels; "
            f"{domains.NAME} can"
        )
    tight = replace(order, labels=order.size)
    factor, parts = reduce(tight, budget) if engine == trees.NAME else (1, [tight])
    jobs = [registry.named(NAME, engine, piece, budget).forced() for piece in parts]
    return multiplied(factor * comb(order.labels, order.size), jobs)


def _by_pieces(order: NumberedLabelling, budget: Budget) -> Job:
    found = list(pieces(order, budget))
    factor = product(each for each in found if isinstance(each, Number))
    hard = [each for each in found if factor and not isinstance(each, Number)]
    return multiplied(factor, [of_piece(each, budget) for each in hard])


def of_piece(order: NumberedLabelling | Matchings, budget: Budget) -> Job:
    if isinstance(order, Matchings):
        return permanent.prepare(order, None, budget)
    if order.allowed is not None:
        return domains.prepare(order, budget)
    if len(order.arcs) < order.size:
        return trees.prepare(order, budget)
    return cheapest(_candidates(order, budget))


def _candidates(order: NumberedLabelling, budget: Budget) -> Iterator[Job]:
    yield from registry.candidates(NAME, order, budget)
    yield (sweep := ideals.prepare(order, budget))
    if memo_ideals.least_cost(order.size) < sweep.expense:
        yield memo_ideals.prepare(order, budget)


def pieces(order: NumberedLabelling, budget: Budget) -> Iterator[Piece]:
    """For ascending arcs. Their counts multiply to that of the order."""
    if order.allowed is None:
        factor, rest = reduce(order, budget)
        yield from (factor, *rest)
        return
    waiting = [replace(order, arcs=covering_arcs(order.size, order.arcs, budget))]
    while waiting:
        free, bound = domains.split_free(waiting.pop())
        if free.size:
            yield from pieces(free, budget)
        narrow = domains.tightened(bound, budget)
        if narrow is None:
            yield 0
            return
        parts = domains.split(narrow)
        if len(parts) != 1:
            waiting += parts
        elif narrow.arcs:
            yield from domains.chain_twins(narrow)
        else:
            yield domains.as_matchings(narrow)
