"""Chooses how to count labellings: reductions, then an engine for each piece."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import comb

from symcount.engines.labelling import domains, frequency, ideals, mac, memo_ideals, trees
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

Engine = Callable[[NumberedLabelling, Budget], Job]


def _by_trees(order: NumberedLabelling, budget: Budget) -> Job:
    factor, pieces = reduce(order, budget)
    return multiplied(factor, [trees.prepare(piece, budget).forced() for piece in pieces])


_EXTENSIONS: dict[str, Engine] = {
    trees.NAME: _by_trees,
    **ideals.ENGINES,
    memo_ideals.NAME: memo_ideals.prepare,
}
"""These count linear extensions: they take neither spare labels nor allowed sets."""
ENGINES: dict[str, Engine] = {
    **_EXTENSIONS,
    domains.NAME: domains.prepare,
    **mac.ENGINES,
    **frequency.ENGINES,
}


def prepare(order: NumberedLabelling, engine: str | None, budget: Budget) -> Job:
    """Allowed labels with no arcs are counted as a permanent, unless one of ENGINES is named."""
    ranked = ascending(order)
    if ranked is None or order.labels < order.size:
        job = multiplied(0, [])
    elif engine in _EXTENSIONS:
        job = _named_extensions(ranked, engine, budget)
    elif engine in ENGINES:
        job = ENGINES[engine](ranked, budget).forced()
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
    job = _EXTENSIONS[engine](replace(order, labels=order.size), budget).forced()
    return multiplied(comb(order.labels, order.size), [job])


def _unrestricted(order: NumberedLabelling, budget: Budget) -> Job:
    factor, pieces = reduce(order, budget)
    return multiplied(factor, [_piece(piece, budget) for piece in pieces])


def _piece(order: NumberedLabelling, budget: Budget) -> Job:
    if len(order.arcs) < order.size:
        return trees.prepare(order, budget)
    return cheapest(_bids(order, budget))


def _bids(order: NumberedLabelling, budget: Budget) -> Iterator[Job]:
    yield trees.prepare(order, budget)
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
