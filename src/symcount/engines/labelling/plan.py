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
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

NAME = "labelling"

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
    elif order.allowed is None:
        job = _unrestricted(ranked, budget)
    elif not order.arcs:
        return permanent.prepare(domains.as_matchings(order), engine, budget)
    else:
        job = _restricted(ranked, budget)
    return job.about(NAME, str(order))


def _named_extensions(order: NumberedLabelling, engine: str, budget: Budget) -> Job:
    if order.allowed is not None:
        raise LimitError(
            f"the engine {engine} cannot limit an element to a set of allowed labels; "
            f"{domains.NAME} can"
        )
    tight = replace(order, labels=order.size)
    factor, pieces = reduce(tight, budget) if engine == trees.NAME else (1, [tight])
    jobs = [registry.named(NAME, engine, piece, budget).forced() for piece in pieces]
    return multiplied(factor * comb(order.labels, order.size), jobs)


def _unrestricted(order: NumberedLabelling, budget: Budget) -> Job:
    factor, pieces = reduce(order, budget)
    return multiplied(factor, [_piece(piece, budget) for piece in pieces])


def _piece(order: NumberedLabelling, budget: Budget) -> Job:
    if len(order.arcs) < order.size:
        return trees.prepare(order, budget)
    return cheapest(_candidates(order, budget))


def _candidates(order: NumberedLabelling, budget: Budget) -> Iterator[Job]:
    yield from registry.candidates(NAME, order, budget)
    if not memo_ideals.suits(order):
        yield ideals.prepare(order, budget)
        return
    search = memo_ideals.prepare(order, budget)
    yield search
    # The sweep keeps only its latest layers, so it takes over if the search runs out of memory.
    yield Job("ideals", lambda left: ideals.prepare(order, left).run(left), 2 * search.expense)


def _restricted(order: NumberedLabelling, budget: Budget) -> Job:
    jobs = []
    waiting = [replace(order, arcs=covering_arcs(order.size, order.arcs, budget))]
    while waiting:
        free, bound = domains.split_free(waiting.pop())
        if free.size:
            jobs.append(_unrestricted(free, budget))
        narrow = domains.tightened(bound, budget)
        if narrow is None:
            return multiplied(0, [])
        parts = domains.split(narrow)
        if len(parts) != 1:
            waiting += parts
        elif narrow.arcs:
            factor, chained = domains.chain_twins(narrow)
            jobs.append(multiplied(factor, [domains.prepare(chained, budget)]))
        else:
            jobs.append(permanent.prepare(domains.as_matchings(narrow), None, budget))
    return multiplied(1, jobs)
