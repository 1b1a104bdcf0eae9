"""General model counters, for whatever no recogniser takes.

Each counter is a module with one function, `count(cnf: Cnf, memory: int) -> int`, and a row in
the table below. It runs in a process of its own.
"""

from dataclasses import dataclass
from importlib.util import find_spec

from symcount.engines.job import Job, Tally
from symcount.errors import InputError, LimitError
from symcount.limits import Budget
from symcount.model.model import Model

__all__ = ["NAMES", "compile_circuit", "prepare"]


@dataclass(frozen=True)
class _Counter:
    module: str
    library: str
    """What the module imports."""
    advice: str

    def installed(self) -> bool:
        return find_spec(self.library) is not None


# In order of preference.
_COUNTERS = {
    "d4": _Counter(f"{__name__}.d4", "py_d4", "pip install d4solver (Linux on x86-64 only)"),
    "ganak": _Counter(f"{__name__}.ganak", "pyganak", "pip install pyganak"),
}

NAMES = tuple(_COUNTERS)


def prepare(model: Model, name: str) -> Job:
    """The exact count of a model by the named counter, or for "auto" by the first one installed."""
    chosen = _choose(name)

    def run(budget: Budget) -> Tally:
        from symcount.fallback.process import count_in_child

        return Tally(count_in_child(chosen, _COUNTERS[chosen].module, model, budget))

    return Job(chosen, run)


def compile_circuit(model: Model, budget: Budget) -> str | None:
    """The decision-DNNF of a part that `split` left, in D4's text format; None without D4."""
    from symcount.fallback.process import compile_in_child

    return compile_in_child(model, budget) if _COUNTERS["d4"].installed() else None


def _choose(name: str) -> str:
    if name == "auto":
        for candidate, counter in _COUNTERS.items():
            if counter.installed():
                return candidate
        advice = " or ".join(counter.advice for counter in _COUNTERS.values())
        raise LimitError(f"this model needs a general counter, and none is installed: {advice}")
    if name not in _COUNTERS:
        raise InputError(f"there is no counter {name!r}; choose from auto, {', '.join(NAMES)}")
    if not _COUNTERS[name].installed():
        raise InputError(f"the counter {name} is not installed: {_COUNTERS[name].advice}")
    return name
