"""Finds the modules of `benchmarks.suites`, and reads what they define."""

import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

from benchmarks import suites
from benchmarks.columns import Column, Plot, best_rival, seconds
from benchmarks.harness import Instance, Program, Row


@dataclass(frozen=True)
class Suite:
    name: str
    title: str
    about: str
    programs: Sequence[Program]
    instances: Callable[[Path, bool], Iterable[Instance]]
    missing: Sequence[Program] = ()
    timeout: float = 5
    repeats: int = 1
    rivals: str | None = None
    columns: Sequence[Column] = ()
    plot: Plot | None = None
    conclusion: Callable[[Sequence[Row]], str] = lambda rows: ""


def names() -> list[str]:
    """In the order of the page."""
    found = [module.name for module in pkgutil.iter_modules(suites.__path__)]
    listed = [name for topic in suites.TOPICS.values() for name in topic if name in found]
    return listed + sorted(set(found) - set(listed))


def load(name: str) -> Suite:
    module = import_module(f"{suites.__name__}.{name}")
    settings = {
        key.lower(): getattr(module, key)
        for key in ("TIMEOUT", "REPEATS", "RIVALS", "COLUMNS", "conclusion")
        if hasattr(module, key)
    }
    suite = Suite(
        name,
        title=getattr(module, "TITLE", name.capitalize()),
        about=(module.__doc__ or "").strip(),
        programs=[program for program in module.PROGRAMS if program.installed()],
        missing=[program for program in module.PROGRAMS if not program.installed()],
        instances=module.instances,
        **settings,
    )
    plot = getattr(module, "PLOT", Plot())
    if plot and not plot.columns:
        times = [seconds(program.name) for program in suite.programs]
        plot = replace(plot, columns=times + ([best_rival(suite.rivals)] if suite.rivals else []))
    return replace(suite, plot=plot)
