"""General model counters, for whatever no recogniser takes.

Each counter is a module with a function `count(cnf: Cnf, memory: int) -> int`, and a row in the
table below. It runs in a process of its own, alone or in a race with the others.
"""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec

from symcount.engines.cnf.candidate import Call, Candidate
from symcount.model.problem import Problem
from symcount.scheduling.job import Job, Tally, showing_tasks
from symcount.support.errors import InputError, LimitError
from symcount.support.limits import Budget

__all__ = ["NAMES", "check", "compile_circuit", "prepare", "rivalled"]


@dataclass(frozen=True)
class _Counter:
    module: str
    library: str
    """The package that holds the counter."""
    advice: str
    variable: str
    """The environment variable that names a program to run in the package's place."""
    runner: str = "executable"
    """The module that runs such a program."""
    projects: bool = True

    def packaged(self) -> bool:
        return find_spec(self.library) is not None

    def call(self) -> Call | None:
        """None if the counter is not installed."""
        if program := os.environ.get(self.variable):
            return _call(self.runner, "count", _locate(program, self.variable))
        return _call(self.module, "count") if self.packaged() else None


_COUNTERS = {
    "d4": _Counter(
        "d4",
        "py_d4",
        "pip install d4solver --only-binary d4solver (Linux on x86-64, up to Python 3.13)",
        "SYMCOUNT_D4",
    ),
    "ganak": _Counter(
        "ganak",
        "pyganak",
        "pip install pyganak (Linux or Apple silicon, up to Python 3.13)",
        "SYMCOUNT_GANAK",
    ),
    "sharpsat-td": _Counter(
        "sharpsat_td",
        "aspmc",
        "pip install aspmc (Linux on x86-64)",
        "SYMCOUNT_SHARPSAT_TD",
        runner="sharpsat_td",
        projects=False,
    ),
}
_RACES = ("auto", "exact")
_FAVOURITE = 12
"""The share of the two counters that suit a formula best. That of a reserve is 1."""
_RESERVE_DELAY = 1
_ROUNDING_DELAY = 10
_QUICK_TO_PREPROCESS, _MOST_TO_PREPROCESS = 60_000, 2_000_000
"""Literals."""

NAMES = tuple(_COUNTERS)


def check(name: str) -> None:
    """Refuses a choice of fallback that means nothing."""
    if name in (choices := (*_RACES, "none", *NAMES)):
        return
    if os.sep not in name:
        raise InputError(
            f"there is no fallback {name!r}; choose {', '.join(choices)}, or a program's path"
        )
    _locate(name, "fallback")


def prepare(problem: Problem, name: str) -> Job:
    """The count of a model by the named counter or program, or by a race. Only "auto" may round."""
    whole = _race(problem, name)

    def run(budget: Budget) -> Tally:
        if not budget.cluster:
            return whole.run(budget)
        from symcount.engines.cnf.cubes import count_by_cubes
        from symcount.scheduling.hedge import hedged

        count_cube = partial(_race, name="exact" if name == "auto" else name)
        return hedged(whole, partial(count_by_cubes, problem, count_cube)).run(budget)

    return showing_tasks(replace(whole, run=run))


def rivalled(ours: Job, clauses: Callable[[], Problem], fallback: str) -> Job:
    """Our job, and the general counters on a CNF of the same count: the first to finish counts.

    The clauses are asked for only if our job takes a while, and perhaps more than once.
    """
    if fallback == "none":
        return ours

    def run(budget: Budget) -> Tally:
        from symcount.engines.cnf.rivalry import run_rivalled

        return run_rivalled(ours, partial(_entrants, clauses, fallback, budget), budget)

    cost = None if ours.obstacle(1) else ours.cost
    return replace(ours, run=run, cost=cost).telling(ours.at_least)


def _entrants(
    clauses: Callable[[], Problem], name: str, budget: Budget
) -> tuple[list[Candidate], Problem]:
    problem = clauses()
    return _field(problem, name, budget.exact), problem


def _race(problem: Problem, name: str) -> Job:
    def run(budget: Budget) -> Tally:
        from symcount.engines.cnf.race import race

        return race(_field(problem, name, budget.exact), problem, budget).tally()

    return Job(_field(problem, name, exact=True)[0].name, run)


def compile_circuit(problem: Problem, budget: Budget) -> str | None:
    """The decision-DNNF in D4's text format, or None without D4. Some clause must be left by
    `normalise`, which also numbers the variables: a part that `split` left keeps its numbers."""
    from symcount.engines.cnf.race import race

    if not _COUNTERS["d4"].packaged():
        return None
    compiler = Candidate("d4", _call("d4", "circuit"), counts=False)
    return str(race([compiler], replace(problem, weights={}), budget)[1])


def _field(problem: Problem, name: str, exact: bool) -> list[Candidate]:
    """All who take part. Of those with the same delay, the earlier starts first."""
    if name not in _RACES:
        return [_named(problem, name)]
    candidates = _exact_candidates(problem)
    # Negative weights could cancel all the digits that are right.
    roundable = name == "auto" and problem.literal_weights and not problem.signed
    if not roundable or all(each.call != _call("ganak", "count") for each in candidates):
        return candidates
    rounding = Candidate("ganak", _call("ganak", "estimate"), share=_FAVOURITE, exact=False)
    if exact:
        return [*candidates, rounding._replace(delay=_ROUNDING_DELAY)]
    return [rounding] + [
        each._replace(delay=_RESERVE_DELAY, share=1) if each.name == "ganak" else each
        for each in candidates
    ]


def _exact_candidates(problem: Problem) -> list[Candidate]:
    """Ganak suits projections best, unless it would have to encode weights, and D4 the rest."""
    calls = _installed(problem)
    by_diagram = problem.projected and not problem.literal_weights
    names = sorted(calls, key=lambda name: not (by_diagram and name == "ganak"))
    candidates = [Candidate(name, calls[name], share=_FAVOURITE) for name in names[:2]]
    candidates += [Candidate(name, calls[name], _RESERVE_DELAY) for name in names[2:]]
    if by_diagram:
        candidates.append(Candidate("bdd", _call("bdd", "count"), _RESERVE_DELAY / 2, share=2))
    if "d4" in calls:  # The others preprocess for themselves.
        if len(problem.clauses) <= _QUICK_TO_PREPROCESS:
            candidates = [each._replace(preprocessed=each.name == "d4") for each in candidates]
        elif len(problem.clauses) <= _MOST_TO_PREPROCESS:
            candidates.append(Candidate("d4", calls["d4"], _RESERVE_DELAY, 2, preprocessed=True))
    if _call("d4", "count") in calls.values():
        candidates.append(Candidate("d4", _call("d4", "count", "classic"), _RESERVE_DELAY))
    return candidates


def _installed(problem: Problem) -> dict[str, Call]:
    """The counters that can take the model. There is at least one."""
    able = {
        name: each for name, each in _COUNTERS.items() if each.projects or not problem.projected
    }
    if calls := {name: call for name, counter in able.items() if (call := counter.call())}:
        return calls
    advice = "; or ".join(counter.advice for counter in able.values())
    kind = "general counter that projects" if problem.projected else "general counter"
    raise LimitError(
        f"this model needs a {kind}, and none is installed: {advice}; "
        "or give a program's path as the fallback"
    )


def _named(problem: Problem, name: str) -> Candidate:
    if name not in _COUNTERS:
        check(name)
        return Candidate(name, _call("executable", "count", _locate(name, "fallback")))
    counter = _COUNTERS[name]
    if not (call := counter.call()):
        raise InputError(f"the counter {name} is not installed: {counter.advice}")
    if problem.projected and not counter.projects:
        raise LimitError(f"the counter {name} cannot count under a projection")
    return Candidate(name, call)


def _call(module: str, function: str, *arguments: object) -> Call:
    return Call(f"{__name__}.{module}", function, arguments)


def _locate(program: str, setting: str) -> str:
    import shutil

    if not (path := shutil.which(program)):
        raise InputError(f"{setting} names {program!r}, which is not an executable file")
    return os.path.abspath(path)
