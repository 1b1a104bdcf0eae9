"""Figures that are read off a row, and what a suite asks to have plotted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import floor, log10
from typing import Literal

from benchmarks.harness import Finished, Outcome, Row


@dataclass(frozen=True)
class Reading:
    """A figure, or a bound on it where a run was stopped."""

    value: float
    bound: Literal["", ">", "<"] = ""

    def __str__(self) -> str:
        return f"{self.bound} {rounded(self.value)}".strip()

    def scaled(self, factor: float) -> "Reading":
        return Reading(self.value * factor, self.bound)

    def over(self, other: "Reading") -> "Reading | None":
        """The ratio of two times. Two lower bounds say nothing of it.

        >>> print(Reading(3).over(Reading(2, ">")))
        < 1.5
        """
        if self.bound and other.bound:
            return None
        return Reading(self.value / other.value, "<" if other.bound else self.bound)


@dataclass(frozen=True)
class Column:
    name: str
    read: Callable[[Row], Reading | None]
    at_least: Callable[[Row], float | None] = lambda row: None
    """A target that differs from row to row. A plot with dots marks it."""


@dataclass(frozen=True)
class Plot:
    columns: Sequence[Column] = ()
    """By default, the time of each program."""
    axis: str = "seconds"
    sizes: str | Mapping[str, str] | None = None
    """What `Instance.n` measures, in all families or in each. It asks for lines, not dots."""
    at_least: float | None = None
    at_most: float | None = None
    """Targets for the columns, drawn as lines."""

    @property
    def targets(self) -> list[float]:
        return [target for target in (self.at_least, self.at_most) if target is not None]


def seconds(program: str) -> Column:
    return Column(program, lambda row: _time(row.outcomes.get(program)))


def best_rival(name: str) -> Column:
    """The time of the fastest of an instance's own rivals."""
    return Column(name, lambda row: _time(row.best_rival()[1]))


def fastest(name: str, programs: Sequence[str]) -> Column:
    """The least time of these programs."""

    def read(row: Row) -> Reading | None:
        times = filter(None, (_time(row.outcomes.get(program)) for program in programs))
        return min(times, key=lambda time: time.value, default=None)

    return Column(name, read)


def ratio(name: str, above: Column, below: Column) -> Column:
    def read(row: Row) -> Reading | None:
        top, bottom = above.read(row), below.read(row)
        return top.over(bottom) if top and bottom else None

    return Column(name, read)


def rounded(value: float) -> str:
    """Three significant digits, with no exponent.

    >>> rounded(0.012345), rounded(2), rounded(1234.5)
    ('0.0123', '2', '1,234')
    """
    places = max(0, 2 - floor(log10(abs(value)))) if value else 0
    text = f"{value:,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def _time(outcome: Outcome | None) -> Reading | None:
    if isinstance(outcome, Finished):
        return Reading(outcome.seconds, ">" if outcome.answer.gave_up else "")
    return Reading(outcome.seconds, ">") if outcome and outcome.seconds else None
