"""A Schedule: the parts of a problem, each with the job that counts it, run cheapest first."""

import time
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from symcount.engines.job import Job, Offer
from symcount.errors import LimitError
from symcount.limits import Budget
from symcount.numbers import Number, digits, lowest, product, several
from symcount.result import Part, Result
from symcount.structures import Structure

_LONGEST = 30 * 24 * 3600
"""A job that is estimated at more seconds than this on all threads is refused."""
_SPANS = {"years": 365 * 24 * 3600, "days": 24 * 3600, "hours": 3600, "minutes": 60, "seconds": 1}
_LONGEST_FACTOR = 40
"""In digits. A longer one is not told."""
_ROUNDED = (
    "the weighted count is rounded, as no exact count came in time; "
    "the fallback 'exact' waits for one"
)
_TOO_WIDE = "it is too large, and has too little structure, for every engine"


@dataclass(frozen=True)
class Step:
    structure: str
    description: str
    job: Job | None
    """None where there is no method."""
    subject: Structure | None = None
    """What the engines were handed. None for clauses."""
    reasons: Sequence[str] = ()
    """Why no recogniser took it."""
    copies: int = 1
    """How many times the problem has this very part."""

    def seconds(self, threads: int) -> float | None:
        return None if self.job is None or self.job.cost is None else self.job.expense / threads

    def obstacle(self, threads: int) -> str | None:
        if self.job is None:
            causes = "; ".join(self.reasons)
            return f"the fallback is off, and {self.description} are not recognised: {causes}"
        if (seconds := self.seconds(threads) or 0) > _LONGEST:
            need = f"{self.job.engine} would need {_span(seconds)}" if seconds < inf else _TOO_WIDE
            return (
                f"the {self.structure} ({self.description}) is beyond the limit of what can be "
                f"counted exactly: {need}"
            )
        return None

    def heading(self) -> str:
        copies = f", {self.copies} times" * (self.copies > 1)
        return f"{self.structure}: {self.description}{copies}"

    def outlook(self, threads: int) -> str:
        """The engine, and its estimate if it has one."""
        if self.job is None:
            return "none, as the fallback is off"
        seconds = self.seconds(threads)
        if seconds is None:
            return self.job.engine
        return f"{self.job.engine}, {'out of reach' if seconds == inf else _span(seconds)}"


class Outcome(NamedTuple):
    result: Result
    by_length: dict[int, Number]
    """For paths and cycles that ask for it: the counts other than 0, by the number of edges."""


class Schedule:
    """The count is `factor` times the product of the steps' counts."""

    def __init__(self, factor: Number, steps: Sequence[Step], threads: int) -> None:
        self.factor = factor
        self.threads = threads
        # Cheap steps go first, as a count of 0 spares the others.
        self.steps = sorted(steps if factor else (), key=self._rank)

    def _rank(self, step: Step) -> tuple[bool, float]:
        seconds = step.seconds(self.threads)
        return step.obstacle(self.threads) is not None, 1 if seconds is None else seconds

    def run(self, budget: Budget) -> Outcome:
        counts, parts, exact = [self.factor], [], True
        by_length: dict[int, Number] = {}
        for step in self.steps:
            if (obstacle := step.obstacle(self.threads)) or step.job is None:
                raise LimitError(obstacle)
            start = time.monotonic()
            tally = step.job.run(budget)
            engine, seconds = tally.engine or step.job.engine, time.monotonic() - start
            copies = {"copies": step.copies} if step.copies > 1 else {}
            details = {**tally.details, **copies}
            parts.append(Part(step.structure, engine, step.description, seconds, details))
            counts.append(tally.count**step.copies)
            # Only a graph that is given directly asks for lengths, and it is the only step.
            by_length = {length: lowest(n) for length, n in enumerate(tally.by_length) if n}
            exact = exact and tally.exact
            if not tally.count:
                break
        if not exact:
            warnings.warn(_ROUNDED, RuntimeWarning, stacklevel=3)
        return Outcome(Result(product(counts), exact, tuple(parts), budget.elapsed()), by_length)

    def overview(self, most: int) -> tuple[list[Step], list[str]]:
        """For a person to read: so many of the dearest steps, and lines on all the rest."""
        rest = []
        if (hidden := len(self.steps) - most) > 0:
            rest.append(f"and {several(hidden, 'cheaper part')}")
        if not self.steps:
            rest.append("simplification settles the count; no engine is needed")
        elif self.factor != 1 and len(factor := digits(self.factor)) < _LONGEST_FACTOR:
            rest.append(f"times {factor}, from the encoding and from free or fixed variables")
        return self.steps[::-1][:most], rest


def count_offer(offer: Offer, budget: Budget) -> Number:
    """Runs one job as a Schedule would, refusing it if it is out of reach."""
    return Schedule(1, [Step(*offer)], budget.threads).run(budget).result.count


def _span(seconds: float) -> str:
    for unit, length in _SPANS.items():
        if seconds >= 2 * length:
            return f"about {float(f'{seconds / length:.2g}'):,g} {unit}"
    return "a second or less"
