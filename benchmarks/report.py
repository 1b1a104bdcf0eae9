"""The results as Markdown."""

import math
import os
import platform
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from importlib import metadata
from pathlib import Path

from benchmarks.harness import Outcome, Program, Row, Unfinished


def preamble() -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        "# Benchmarks\n\n"
        f"{_processor()}, {os.cpu_count()} logical cores, {memory:.0f} GiB, "
        f"{platform.system()} {platform.machine()}, Python {platform.python_version()}.\n\n"
        "A cell is one run in a fresh process: the wall time of the count, without start-up, and\n"
        "the peak memory of the whole process plus its largest child. A program that does not\n"
        "finish an instance skips the larger ones of that family."
    )


def heading(
    name: str, about: str, timeout: float, programs: Sequence[Program], missing: Sequence[Program]
) -> str:
    notes = [f"Each run has {timeout:g} s.", *_versions(programs)]
    notes += [
        f"Left out: {program.name}, as {program.package} is not installed." for program in missing
    ]
    columns = ["family", "size", "count", *(program.name for program in programs)]
    table = f"{_cells(columns)}\n{_cells(['---'] * 2 + ['--:'] * (len(columns) - 2))}"
    return f"\n## {name}\n\n{about.strip()}\n\n{' '.join(notes)}\n\n{table}"


def line(row: Row) -> str:
    counts = set(row.exact_counts().values())
    exact = next(iter(counts)) if len(counts) == 1 else None
    shown = "**differ**" if len(counts) > 1 else "" if exact is None else _short(exact)
    outcomes = [_outcome(outcome, exact) for outcome in row.outcomes.values()]
    return _cells([row.instance.family, row.instance.size, shown, *outcomes])


def _outcome(outcome: Outcome, exact: int | Fraction | None) -> str:
    if isinstance(outcome, Unfinished):
        return outcome.reason
    text = f"{outcome.seconds:.3f} s, {outcome.peak_bytes / 2**20:.0f} MiB"
    if isinstance(outcome.count, str):
        text += f", {outcome.count}"
    if isinstance(outcome.count, float) and exact:
        error = (
            abs(Fraction(outcome.count) / exact - 1) if math.isfinite(outcome.count) else math.inf
        )
        text += f", relative error {float(error):.1e}"
    return text


def _short(count: int | Fraction) -> str:
    if count < 10**12:
        return str(count)
    return f"10^{math.log10(count.numerator) - math.log10(count.denominator):.2f}"


def _cells(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _versions(programs: Sequence[Program]) -> list[str]:
    packages = sorted({program.package for program in programs if program.package})
    versions = ", ".join(f"{package} {metadata.version(package)}" for package in packages)
    return [f"Versions: {versions}."] if versions else []


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", listing.read_text()) if listing.exists() else None
    return model[1] if model else platform.processor() or "Unknown processor"
