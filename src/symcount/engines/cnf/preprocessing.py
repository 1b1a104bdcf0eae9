"""Simplifies a formula before a counter gets it. Keeps the count, weighted and projected too.

Idea: a literal that holds in all solutions becomes a unit clause. A variable that the counted ones
define adds nothing to the count, so it may be counted or not. If it has no weight, it is quantified
away by resolution where that adds no clauses, as are the uncounted ones. Any that stays is counted,
which often leaves no projection. Clauses are shortened by unit propagation in between.

Cost: two bounded SAT calls for each variable, and a propagation for each clause in each round.
Source: Lagniez, Lonca and Marquis, "Improving Model Counting by Leveraging Definability".

>>> gate = [[-3, 1], [-3, 2], [3, -1, -2]]
>>> preprocessed(Problem(pack([*gate, [3, 4]]), bytes([0, 1, 1, 1, 1]))).counted_variables()
[1, 2, 4]
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from pysat.solvers import Minisat22

from symcount.model.problem import COUNTED, DEFINED, Problem, pack, unpack

Clause = frozenset[int]

_FIRST_CONFLICTS, _CONFLICTS = 20_000, 300
"""For the first solution, and for each later question to the SAT solver."""
_PROPAGATIONS = 500_000
"""For all questions of one kind."""
_MOST_PAIRS = 400
_ROUNDS = 3
_WORTH_IT = 0.9
"""If more than this share of the literals is left, the counter's own course is not disturbed."""


def preprocessed(problem: Problem) -> Problem:
    sets = map(frozenset, unpack(problem.clauses))
    clauses = [each for each in sets if not _is_tautology(each)]
    with _solver(clauses) as solver:
        solvable = all(clauses) and _satisfiable(solver, [], _FIRST_CONFLICTS)
        if not solvable:
            return problem if solvable is None else replace(problem, clauses=pack([[]]))
        units = _backbone(solver)
    formula = _Formula(
        frozenset(x for x in each if -x not in units) for each in clauses if not each & units
    )
    hidden = {v for v in formula.variables() if not problem.counted[v]}
    spare = [v for v in formula.variables() if v not in problem.weights and v not in hidden]
    defined = _defined(formula, hidden, spare)
    gone: set[int] = set()
    for _ in range(_ROUNDS):
        formula.vivify()
        waiting = sorted((hidden | defined) - gone, key=formula.pairs)
        gone.update(eliminated := [v for v in waiting if formula.eliminate(v)])
        if not eliminated:
            break
    roles = bytearray(problem.roles)
    for variable in defined | gone | set(map(abs, units)):
        roles[variable] = DEFINED if variable in gone else COUNTED
    kept = pack([*map(sorted, formula.clauses), *([literal] for literal in units)])
    result = replace(problem, clauses=kept, roles=bytes(roles))
    simpler = len(kept) <= _WORTH_IT * len(problem.clauses) or result.projected < problem.projected
    return result if simpler else problem


def _is_tautology(clause: Clause) -> bool:
    return any(-literal in clause for literal in clause)


def _solver(clauses: Iterable[Iterable[int]]) -> Minisat22:
    return Minisat22(bootstrap_with=map(list, clauses))


def _satisfiable(
    solver: Minisat22, assumptions: list[int], conflicts: int = _CONFLICTS
) -> bool | None:
    """None if there is no telling within the bounds."""
    solver.conf_budget(conflicts)
    answer: bool | None = solver.solve_limited(assumptions)
    return answer


def _is_spent(solver: Minisat22) -> bool:
    return bool(solver.accum_stats()["propagations"] > _PROPAGATIONS)


def _backbone(solver: Minisat22) -> set[int]:
    """Literals that hold in all solutions, of which the solver has just found one."""
    units, suspects = set(), set(solver.get_model())
    while suspects and not _is_spent(solver):
        literal = suspects.pop()
        if answer := _satisfiable(solver, [-literal]):
            suspects.intersection_update(solver.get_model())
        elif answer is False:
            units.add(literal)
            solver.add_clause([literal])
    return units


def _defined(formula: "_Formula", hidden: set[int], spare: list[int]) -> set[int]:
    """Hidden and spare variables that the other counted ones define, by Padoa's test: two copies of
    the formula that agree on those cannot differ on it."""
    top = max(formula.variables(), default=0)
    twin = [[x + top if x > 0 else x - top for x in clause] for clause in formula.clauses]
    agree = {v: 2 * top + v for v in formula.variables() if v not in hidden}
    links = [[-same, s * v, -s * (v + top)] for v, same in agree.items() for s in (1, -1)]
    defined = set()
    with _solver([*formula.clauses, *twin, *links]) as solver:
        for variable in [*hidden, *sorted(spare, key=lambda v: (formula.uses(v), -v))]:
            if _is_spent(solver):
                break
            same = agree.pop(variable, None)
            if _satisfiable(solver, [*agree.values(), variable, -variable - top]) is False:
                defined.add(variable)
            elif same:
                solver.add_clause([same])
    return defined


class _Formula:
    def __init__(self, clauses: Iterable[Clause]) -> None:
        self.clauses: dict[Clause, None] = {}
        self._holding: defaultdict[int, set[Clause]] = defaultdict(set)
        self._by_least: defaultdict[int, set[Clause]] = defaultdict(set)
        for clause in clauses:
            self._add(clause)

    def variables(self) -> list[int]:
        return sorted({abs(literal) for literal, held in self._holding.items() if held})

    def uses(self, variable: int) -> int:
        return len(self._holding[variable]) + len(self._holding[-variable])

    def pairs(self, variable: int) -> int:
        return len(self._holding[variable]) * len(self._holding[-variable])

    def eliminate(self, variable: int) -> bool:
        """Quantifies a variable away, unless that would add clauses."""
        if self.pairs(variable) > _MOST_PAIRS:
            return False
        true, false = self._holding[variable], self._holding[-variable]
        joined = {(a | b) - {variable, -variable} for a in true for b in false}
        new = [each for each in joined if not _is_tautology(each) and not self._subsumes(each)]
        if len(new) > self.uses(variable):
            return False
        for clause in true | false:
            self._remove(clause)
        for clause in new:
            self._add(clause)
        return True

    def vivify(self) -> None:
        """Drops the literals that propagation shows a clause not to need, and subsumed clauses."""
        with _solver(self.clauses) as solver:
            for clause in list(self.clauses):
                short = clause
                for literal in sorted(clause, key=self.uses):
                    if len(short) > 1 and not solver.propagate([-x for x in short - {literal}])[0]:
                        short -= {literal}
                self._remove(clause)
                if not self._subsumes(short):
                    self._add(short)

    def _subsumes(self, clause: Clause) -> bool:
        return any(other <= clause for literal in clause for other in self._by_least[literal])

    def _add(self, clause: Clause) -> None:
        self.clauses[clause] = None
        self._by_least[min(clause)].add(clause)
        for literal in clause:
            self._holding[literal].add(clause)

    def _remove(self, clause: Clause) -> None:
        del self.clauses[clause]
        self._by_least[min(clause)].remove(clause)
        for literal in clause:
            self._holding[literal].remove(clause)
