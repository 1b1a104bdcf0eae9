"""The results as Markdown."""

import math
import os
import platform
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path

from benchmarks.columns import rounded
from benchmarks.harness import Outcome, Program, Row, Unfinished
from benchmarks.suite import Suite


def machine() -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{_processor()}, {os.cpu_count()} logical cores, {memory:.0f} GiB, "
        f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    )


def opening(suite: Suite, picture: str | None = None) -> str:
    """A section up to the first row of its table. `picture` is the address of its plot."""
    best_of = f", and a time is the best of {suite.repeats} runs" if suite.repeats > 1 else ""
    notes = [
        f"`python -m benchmarks {suite.name}`. Each run has {suite.timeout:g} s{best_of}.",
        *_versions(suite.programs),
        *(f"Left out: {p.name}, as {p.package} is not installed." for p in suite.missing),
    ]
    columns = [
        *("family", "size", "count"),
        *(program.name for program in suite.programs),
        *([suite.rivals] if suite.rivals else []),
        *(column.name for column in suite.columns),
    ]
    plot = [f"![{suite.title}]({picture})"] if picture else []
    parts = [f"## {suite.title}", suite.about, *plot, "\n".join(notes), table(columns, [], 2)]
    return "\n\n".join(parts)


def line(suite: Suite, row: Row) -> str:
    counts = set(row.exact_counts().values())
    exact = next(iter(counts)) if len(counts) == 1 else None
    shown = "**differ**" if len(counts) > 1 else "" if exact is None else _short(exact)
    cells = [_outcome(outcome, exact) for outcome in row.outcomes.values()]
    if suite.rivals:
        name, outcome = row.best_rival()
        cells.append(f"{name}: {_outcome(outcome, exact)}" if name else _outcome(outcome, exact))
    cells += [str(column.read(row) or "") for column in suite.columns]
    return _cells([row.instance.family, row.instance.size, shown, *cells])


def section(suite: Suite, rows: Sequence[Row], picture: str | None) -> str:
    lines = [opening(suite, picture), *(line(suite, row) for row in rows), ""]
    return "\n".join([*lines, suite.conclusion(rows)]).strip()


def table(columns: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """The first `labels` columns are set to the left, and the figures to the right."""
    rule = ["---"] * labels + ["--:"] * (len(columns) - labels)
    return "\n".join(map(_cells, [columns, rule, *rows]))


def _outcome(outcome: Outcome, exact: int | Fraction | None) -> str:
    if isinstance(outcome, Unfinished):
        return f"> {rounded(outcome.seconds)} s" if outcome.reason == "timeout" else outcome.reason
    parts = [f"{outcome.seconds:.3f} s", f"{outcome.peak_bytes / 2**20:.0f} MiB"]
    count = outcome.answer.count
    if isinstance(count, float) and exact:
        error = abs(Fraction(count) / exact - 1) if math.isfinite(count) else math.inf
        parts += [f"relative error {float(error):.1e}"] if error else []
    return ", ".join(filter(None, [*parts, outcome.answer.remark]))


def _short(count: int | Fraction) -> str:
    if count < 10**12:
        return str(count)
    return f"10^{math.log10(count.numerator) - math.log10(count.denominator):.2f}"


def _cells(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _versions(programs: Sequence[Program]) -> list[str]:
    peers = {program.package: program for program in programs if program.package}
    versions = ", ".join(f"{package} {peers[package].version()}" for package in sorted(peers))
    return [f"Versions: {versions}."] if versions else []


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", listing.read_text()) if listing.exists() else None
    return model[1] if model else platform.processor() or "Unknown processor"
