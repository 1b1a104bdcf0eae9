"""PySAT's formulas against their truth tables, and the stand-ins for `pysat.allies`."""

import random
from itertools import product

import pytest
from pysat import formula as f

import symcount
from symcount_pysat import Counter, Sampler


@pytest.fixture(autouse=True)
def own_pool():
    yield
    f.Formula.cleanup()


def random_formula(rng, leaves, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(leaves)
    kind = rng.choice([f.And, f.Or, f.XOr, f.Equals, f.Implies, f.ITE, f.Neg])
    size = {f.Neg: 1, f.Implies: 2, f.ITE: 3}.get(kind) or rng.randint(2, 3)
    return kind(*(random_formula(rng, leaves, depth - 1) for _ in range(size)))


def truth_table(formula, atoms):
    rows = product(*([~atom, atom] for atom in atoms))
    return [row for row in rows if formula.satisfied(list(row))]


@pytest.mark.usefixtures("quick_fallback")
def test_random_formulas(any_seed):
    rng = random.Random(any_seed)
    for _ in range(5):
        leaves = [*map(f.Atom, ["a", "b", "c", 7]), f.PYSAT_TRUE, f.PYSAT_FALSE]
        formula = random_formula(rng, leaves, 3)
        atoms = formula.atoms()
        rows = truth_table(formula, atoms)
        assert symcount.count(formula) == len(rows)
        assert symcount.count(formula, over=atoms[:2]) == len({row[:2] for row in rows})


def test_a_cnf_inside_a_formula():
    assert symcount.count(f.CNF(from_clauses=[[1, 2], [-1, 3]]) | f.Atom("a")) == 12


def test_an_atom_of_another_formula():
    with pytest.raises(symcount.InputError, match="'c'"):
        symcount.count(f.Atom("a") | f.Atom("b"), over=[f.Atom("c")])


def test_a_counter_leaves_out_the_rest_of_the_pool():
    list(f.Atom("p") ^ f.Atom("q") ^ f.Atom("r"))
    with Counter((f.Atom("a") & f.Atom("b")) | f.Atom("c")) as counter:
        assert counter.count() == 5


def test_the_attributes_of_the_allies():
    counter, sampler = Counter([[1, 3]]), Sampler([[1], [-2], [3], [4, 5]])
    assert (counter.cellc, counter.hashc, sampler.samples) == (None, None, [])
    assert counter.count() == counter.cellc << counter.hashc == 6
    assert sampler.sample(2, sample_over=iter([3, 1, 2])) == sampler.samples == [[3, 1, -2]] * 2
    assert (sampler.cellc, sampler.hashc) == (1, 0)


def test_over_a_mapping():
    assert symcount.count([[1, 2], [3]], over={"a": 1, (0, 1): 2}) == 3
    assert symcount.count([[1, 2], [3]], over={1: "a", 2: "b"}) == 3
    with pytest.warns(symcount.InputWarning, match="keys are taken"):
        assert symcount.count([[1, 2], [3]], over={1: 3}) == 2
