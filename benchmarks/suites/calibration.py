"""How often the 95% interval of `estimate` holds a count that is published or has a formula.

Each family is estimated with 40 seeds. So that the suite ends in minutes, `epsilon` is a loose 0.2
and an estimate has only 0.7 s (1.2 s for Costas arrays and tableaux), after which it gives the
interval that it has. The figures therefore describe short runs. A run that is exact, or that has no
more than the certain bounds by then, has no interval to test, and is left out of the shares. The
width is the median of `high / low`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median_high

import symcount
from benchmarks.columns import Column, Plot, Reading
from benchmarks.harness import Answer, Finished, Instance, Program, Row, Timed
from benchmarks.known_counts import KNOWN

TITLE = "Calibration of estimates"
TIMEOUT = 90
SEEDS, EPSILON, SECONDS = 40, 0.2, 0.7
LONGER = {"Costas arrays": 1.2, "square tableaux": 1.2}
OVERALL_TARGET, FAMILY_TARGET = 93, 85
_WIDEST = 10**6


@dataclass(frozen=True)
class Coverage(Answer):
    intervals: int = 0
    held: int = 0
    width: float = 0


def _estimates(data: tuple[object, int, int, float]) -> Timed:
    model, count, seeds, seconds = data

    def estimate(seed: int) -> symcount.Estimate | None:
        try:
            found = symcount.estimate(model, EPSILON, seed=seed, timeout=seconds)
        except symcount.LimitError:
            return None
        if not found.at_least <= count <= found.at_most:
            raise AssertionError(f"the certain bounds of the seed {seed} miss the count: {found}")
        only_bounds = found.low == found.at_least < found.at_most == found.high
        return None if only_bounds else found

    estimate(seeds)  # The first one would lose its time to imports.
    return lambda: coverage([estimate(seed) for seed in range(seeds)], count)


def coverage(runs: Sequence[symcount.Estimate | None], count: int) -> Coverage:
    tested = [run for run in runs if run and run.kind != "exact"]
    held = sum(run.low <= count <= run.high for run in tested)
    widths = [float(r.high / r.low) if r.high < _WIDEST * r.low else _WIDEST for r in tested]
    refused = runs.count(None)
    others = {"exact": len(runs) - len(tested) - refused, "without an estimate": refused}
    remarks = [f"{held} of {len(tested)} hold", *(f"{n} {how}" for how, n in others.items() if n)]
    width = median_high(widths or [0])
    return Coverage(count, ", ".join(remarks), intervals=len(tested), held=held, width=width)


def _found(row: Row) -> Coverage:
    outcome = row.outcomes["symcount"]
    answer = outcome.answer if isinstance(outcome, Finished) else None
    return answer if isinstance(answer, Coverage) else Coverage()


def _share(row: Row) -> Reading | None:
    """A logarithmic plot has no place for 0."""
    if not (found := _found(row)).intervals:
        return None
    return Reading(100 * found.held / found.intervals) if found.held else Reading(1, "<")


def _width(row: Row) -> Reading | None:
    width = _found(row).width
    return Reading(width, ">" if width == _WIDEST else "") if width else None


PROGRAMS = [Program("symcount", _estimates)]
COLUMNS = [Column("% that hold", _share), Column("width", _width)]
PLOT = Plot(COLUMNS[:1], axis="% of the 95% intervals that hold the count", at_least=FAMILY_TARGET)


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for family, size in list(KNOWN)[:1] if quick else KNOWN:
        effort = 3 if quick else SEEDS, LONGER.get(family, SECONDS)
        yield Instance(family, size, (*KNOWN[family, size](), *effort))


def conclusion(rows: Sequence[Row]) -> str:
    families = [found for found in map(_found, rows) if found.intervals]
    if not families:
        return "No estimate gave an interval."
    held, intervals = sum(f.held for f in families), sum(f.intervals for f in families)
    lowest = min(found.held / found.intervals for found in families)
    return (
        f"Of {intervals} intervals in {len(families)} families, {held / intervals:.1%} hold the"
        f" count (target: {OVERALL_TARGET}%). The lowest share of a family is {lowest:.1%}"
        f" (target: {FAMILY_TARGET}%). The certain bounds held in every estimate; the suite fails"
        " if they do not."
    )
