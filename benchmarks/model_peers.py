"""Programs that count a MiniZinc model. Each is given it in a form of its own, off the clock."""

import re
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import symcount
from benchmarks.harness import Answer, Program, Timed
from benchmarks.tabulation import as_wcsp
from symcount.constraints.all_different import AllDifferent
from symcount.constraints.function import Function
from symcount.constraints.linear import Linear
from symcount.constraints.operations import ABSOLUTE, PRODUCT
from symcount.constraints.terms import Term
from symcount.model.problem import Problem
from symcount.model.query import Query
from symcount.questions.intake import take
from symcount.readers.minizinc.compiler import to_flatzinc
from symcount.support.limits import Budget

MODELS = Path(__file__).with_name("models")
_LAST_BYTES = 4096


@dataclass(frozen=True)
class Model:
    """A file of `MODELS` with a value for its parameter."""

    name: str
    n: int
    folder: Path
    """For the forms that are made of it."""

    @property
    def arguments(self) -> list[str]:
        return [str(MODELS / f"{self.name}.mzn"), f"-Dn={self.n}"]

    def file(self, suffix: str) -> Path:
        return self.folder / f"{self.name}-{self.n}{suffix}"

    def flatzinc(self) -> Path:
        """As symcount's reader has it compiled."""
        if not (path := self.file(".fzn")).exists():
            path.write_bytes(to_flatzinc(self.arguments, Budget()))
        return path

    def problem(self) -> Problem:
        """As it is read. The variables that the compiler adds are functions of the others."""
        problem = take(self.flatzinc(), Query(), Budget()).subject
        assert isinstance(problem, Problem)
        return problem


def ours(name: str, **options: Any) -> Program:
    return Program(name, partial(_ours, options))


def _ours(options: dict[str, Any], model: Model) -> Timed:
    return partial(symcount.count, model.flatzinc(), **options)


def _gecode(model: Model) -> Timed:
    """With an empty output item, it prints only a rule for each solution."""
    silence, flat = model.file("-silence.mzn"), model.file("-gecode.fzn")
    silence.write_text("output [];\n")
    flags = ["--solver", "gecode", "-I", str(MODELS / "gecode"), "--compile", "--no-output-ozn"]
    _run(["minizinc", *flags, *model.arguments, silence, "--fzn", flat])

    def timed() -> Answer:
        output = _run(["fzn-gecode", "-a", "-s", "-p", "0", flat])
        figures = dict(re.findall(r"mzn-stat: (\w+)=(\S+)", output))
        seconds = float(figures["initTime"]) + float(figures["solveTime"])
        return Answer(int(figures["solutions"]), seconds=seconds)

    return timed


def _toulbar2(model: Model) -> Timed:
    (path := model.file(".wcsp")).write_text(as_wcsp(model.problem()))

    def timed() -> int | float:
        output = _run(["toulbar2", path, "-a", "-B=1", "-O=-3", "-hbfs:"])
        (count,) = re.findall(r"Number of solutions +: += +(\d+)", output)
        return int(count) if int(count) < 2**53 else float(count)  # It rounds larger ones.

    return timed


def _cp_sat(model: Model) -> Timed:
    from ortools.sat.python import cp_model

    class Counter(cp_model.CpSolverSolutionCallback):
        count = 0

        def on_solution_callback(self) -> None:
            self.count += 1

    stated, solver, counter = _for_cp_sat(model.problem()), cp_model.CpSolver(), Counter()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1  # It lists on no more.
    solver.parameters.linearization_level = 0

    def timed() -> int:
        if solver.solve(stated, counter) not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            raise RuntimeError(solver.response_stats())
        return counter.count

    return timed


def _for_cp_sat(problem: Problem) -> Any:
    from ortools.sat.python.cp_model import CpModel, Domain

    model: Any = CpModel()
    domains = (problem.domain(v).intervals for v in range(problem.variables + 1))
    variables = [model.new_int_var_from_domain(Domain.from_intervals(d), "") for d in domains]

    def stated(terms: Sequence[Term]) -> Iterator[Any]:
        return (scale * variables[variable] + offset for variable, scale, offset in terms)

    for constraint in problem.constraints:
        match constraint:
            case AllDifferent(terms):
                model.add_all_different(stated(terms))
            case Linear(terms, sums):
                allowed = Domain.from_intervals(sums.within(-(2**60), 2**60).intervals)
                model.add_linear_expression_in_domain(sum(stated(terms)), allowed)
            case Function(target, terms, operation) if operation == ABSOLUTE:
                model.add_abs_equality(*stated([target, *terms]))
            case Function(target, terms, operation) if operation == PRODUCT:
                model.add_multiplication_equality(*stated([target, *terms]))
            case _:
                raise NotImplementedError(f"no form of this {constraint.noun} for CP-SAT")
    return model


def _run(command: Sequence[str | Path]) -> str:
    """The end of what it prints. That goes to a file, so that no reader competes for a core."""
    with TemporaryFile() as output:
        status = subprocess.call(command, stdout=output, stderr=output)
        output.seek(max(0, output.tell() - _LAST_BYTES))
        text = output.read().decode(errors="replace")
    if status:
        raise RuntimeError(f"{command[0]} ended with status {status}: {text}")
    return text


GECODE = Program("Gecode", _gecode, package="Gecode", executable="fzn-gecode")
CP_SAT = Program("CP-SAT", _cp_sat, package="ortools")
D4 = Program("D4", partial(_ours, {"engine": "d4"}), package="d4solver")
TOULBAR2 = Program("toulbar2", _toulbar2, package="toulbar2", executable="toulbar2")
