"""A Plan: the parts of a problem, each with the job that would count it."""

import time
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from symcount.engines.job import Job, Offer
from symcount.errors import LimitError
from symcount.limits import Budget
from symcount.numbers import Number, digits, product
from symcount.result import Part, Result

_LONGEST = 30 * 24 * 3600
"""A job that is estimated at more seconds than this on all threads is refused."""
_SPANS = {"years": 365 * 24 * 3600, "days": 24 * 3600, "hours": 3600, "minutes": 60, "seconds": 1}
_MOST_STEPS_SHOWN = 40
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
    reasons: Sequence[str] = ()
    """Why no recogniser took it."""
    copies: int = 1
    """How many times the problem has this very part."""

    def seconds(self, threads: int) -> float | None:
        return None if self.job is None or self.job.cost is None else self.job.cost / threads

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


class Plan:
    """What was recognised and what was not, and which engines would run. Print it."""

    def __init__(self, factor: Number, steps: Sequence[Step], threads: int) -> None:
        self._factor = factor
        self._threads = threads
        # Cheap steps go first, as a count of 0 spares the others.
        self._steps = sorted(steps if factor else (), key=self._rank)

    def _rank(self, step: Step) -> tuple[bool, float]:
        seconds = step.seconds(self._threads)
        return step.obstacle(self._threads) is not None, 1 if seconds is None else seconds

    def __str__(self) -> str:
        lines = []
        for step in self._steps[::-1][:_MOST_STEPS_SHOWN]:
            copies = f", {step.copies} times" * (step.copies > 1)
            lines.append(f"{step.structure}: {step.description}{copies}")
            lines += [f"  not recognised: {reason}" for reason in step.reasons]
            lines.append(f"  engine: {self._outlook(step)}")
        if len(self._steps) > _MOST_STEPS_SHOWN:
            lines.append(f"and {len(self._steps) - _MOST_STEPS_SHOWN} cheaper parts")
        if not lines:
            lines.append("simplification settles the count; no engine is needed")
        elif self._factor != 1 and len(factor := digits(self._factor)) < 40:
            lines.append(f"times {factor}, from free, fixed and auxiliary variables")
        return "\n".join(lines)

    __repr__ = __str__

    def _outlook(self, step: Step) -> str:
        if step.job is None:
            return "none, as the fallback is off"
        seconds = step.seconds(self._threads)
        if seconds is None:
            return step.job.engine
        return f"{step.job.engine}, {'out of reach' if seconds == inf else _span(seconds)}"

    def _as_json(self) -> dict[str, object]:
        parts = [
            {
                "structure": step.structure,
                "engine": step.job and step.job.engine,
                "description": step.description,
                "reasons": list(step.reasons),
            }
            for step in self._steps
        ]
        return {"parts": parts}

    def _run(self, budget: Budget) -> Result:
        counts, parts, exact = [self._factor], [], True
        for step in self._steps:
            if (obstacle := step.obstacle(self._threads)) or step.job is None:
                raise LimitError(obstacle)
            start = time.monotonic()
            tally = step.job.run(budget)
            engine, seconds = tally.engine or step.job.engine, time.monotonic() - start
            copies = {"copies": step.copies} if step.copies > 1 else {}
            details = {**tally.details, **copies}
            parts.append(Part(step.structure, engine, step.description, seconds, details))
            counts.append(tally.count**step.copies)
            exact = exact and tally.exact
            if not tally.count:
                break
        if not exact:
            warnings.warn(_ROUNDED, RuntimeWarning, stacklevel=3)
        return Result(product(counts), exact, tuple(parts), budget.elapsed())


def count_offer(offer: Offer, budget: Budget) -> Number:
    """Runs one job as a Plan would, refusing it if it is out of reach."""
    return Plan(1, [Step(*offer)], budget.threads)._run(budget).count


def _span(seconds: float) -> str:
    for unit, length in _SPANS.items():
        if seconds >= 2 * length:
            return f"about {float(f'{seconds / length:.2g}'):,g} {unit}"
    return "a second or less"
