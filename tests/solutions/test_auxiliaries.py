"""Questions on the auxiliary variables of real encodings, which count unless projected."""

from random import Random

import pytest
from brute_force import ClauseCase, Query, check_query, check_samples, random_query
from encodings_of_groups import cells, cover_cnf, disguise
from pysat.solvers import Solver

import symcount
from symcount.plan.spaces.auxiliaries import Auxiliaries


def case_of(clauses, top):
    with Solver(bootstrap_with=clauses) as solver:
        models = [{abs(x): int(x > 0) for x in model} for model in solver.enum_models()]
    return ClauseCase(clauses, dict.fromkeys(range(1, top + 1), (0, 1)), models)


@pytest.mark.parametrize("encoding", ["seqcounter", "ladder", "bitwise", "totalizer", "commander"])
def test_gadgets_answer_for_their_own_variables(encoding, monkeypatch):
    rng, columns = Random(encoding), [("column", j) for j in range(4)]
    clauses, top = cover_cnf(cells([[1, 1, 1, 1], [1, 1, 1, 1]]), [encoding], columns)
    case = case_of(disguise(clauses, top, rng)[0], top)
    assert symcount.run(case.model).parts[0].structure in ("permanent", "exact-cover")
    for _ in range(3):
        check_query(case, random_query(case, rng), rng)
    weights = {(rng.randint(1, top), 1): 3 for _ in range(3)}
    check_query(case, Query(weights=weights), rng)
    check_samples(case, Query(), seed=1, each=12)
    asked = []
    monkeypatch.setattr(Auxiliaries, "marginals", spy(Auxiliaries.marginals, asked))
    symcount.compile(case.model).marginals()
    assert asked and all(found.keys() == set(variables) for variables, found in asked)


def spy(marginals, asked):
    def answer(self, variables, *others):
        asked.append((variables, found := marginals(self, variables, *others)))
        return found

    return answer
