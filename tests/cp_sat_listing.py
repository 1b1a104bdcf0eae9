"""The distinct solutions that CP-SAT itself lists."""

from itertools import product

from ortools.sat.python import cp_model


def listed(model, variables):
    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.add(tuple(map(self.value, variables)))

    found, solver = set(), cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.cp_model_presolve = False
    solver.parameters.num_workers = 1
    assert solver.solve(model, Collector()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return found


def solved_one_by_one(model, variables):
    """The number of assignments that it accepts."""
    solver, accepted = cp_model.CpSolver(), 0
    solver.parameters.num_workers = 1
    ends = [list(variable.proto.domain) for variable in variables]
    domains = [[x for k in range(0, len(e), 2) for x in range(e[k], e[k + 1] + 1)] for e in ends]
    for values in product(*domains):
        fixed = model.clone()
        for variable, value in zip(variables, values, strict=True):
            fixed.add(fixed.get_int_var_from_proto_index(variable.index) == value)
        accepted += solver.solve(fixed) == cp_model.OPTIMAL
    return accepted
