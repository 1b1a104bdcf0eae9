"""The d-DNNFs that `symcount-d4` writes, and the questions that their circuits answer."""

import itertools
import math
import random
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache, partial

import pytest
from scipy.stats import chisquare

from symcount.cli import d4
from symcount.constraints.domain import ONE
from symcount.engines import cnf
from symcount.engines.dnnf import Dnnf
from symcount.plan.spaces.circuit import CircuitSpace
from symcount.support.limits import Budget

pytest.importorskip("py_d4")

VARIABLES = 9


def random_clauses(rng):
    """Some variables stay unused, and some clauses are tautologies."""
    used = rng.sample(range(1, VARIABLES + 1), 7)
    literals = [*used, *(-v for v in used)]
    return [rng.choices(literals, k=rng.randint(2, 3)) for _ in range(rng.randint(4, 12))]


def random_groups(rng):
    members = [rng.choice([v, v, -v]) for v in rng.sample(range(1, VARIABLES + 1), 8)]
    groups = [members[:3], members[3:6], members[5:], members[::3]]
    pairs = [[-a, -b] for group in groups for a, b in itertools.combinations(group, 2)]
    return groups[: rng.randint(2, 4)] + pairs


def models(clauses, shown):
    return {
        frozenset(x for x in values if abs(x) in shown)
        for values in itertools.product(*([v, -v] for v in range(1, VARIABLES + 1)))
        if all({*values} & {*clause} for clause in clauses)
    }


def models_of_dnnf(text, shown):
    """Asserts that the circuit is deterministic and decomposable."""
    kinds, arcs = {}, defaultdict(list)
    for first, second, *literals, _ in map(str.split, text.splitlines()):
        if first.isalpha():
            kinds[second] = first
        else:
            arcs[first].append((second, frozenset(map(int, literals))))

    def joined(parts):
        scopes = [{abs(x) for cube in cubes for x in cube} for cubes in parts]
        assert sum(map(len, scopes)) == len(set().union(*scopes))
        return [frozenset().union(*each) for each in itertools.product(*parts)]

    @cache
    def cubes(node):
        parts = [joined([cubes(child), [literals]]) for child, literals in arcs[node]]
        return joined(parts) if kinds[node] in "at" else [*itertools.chain(*parts)]

    found = [
        cube.union(rest)
        for cube in cubes("1")
        for rest in itertools.product(*([v, -v] for v in {*shown} - {*map(abs, cube)}))
    ]
    assert len(found) == len(set(found))
    return set(found)


@pytest.fixture
def written(tmp_path, capsys):
    def write(clauses, shown=None):
        lines = [f"p cnf {VARIABLES} {len(clauses)}"]
        lines += [] if shown is None else [f"c p show {' '.join(map(str, shown))} 0"]
        lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
        formula, circuit = tmp_path / "f.cnf", tmp_path / "f.nnf"
        formula.write_text("\n".join(lines))
        assert d4.main([str(formula), "-dDNNF", f"-out={circuit}"]) == 0
        count = len(models(clauses, range(VARIABLES + 1) if shown is None else shown))
        assert capsys.readouterr().out == f"s {count}\n"
        return circuit

    return write


EVERY = range(1, VARIABLES + 1)
CORNERS = [[], [[]], [[2, -2]], [[-4]], [[1, 2], [1, -2], [-1, 2], [-1, -2]]]


@pytest.mark.parametrize("seed", range(6))
def test_d4_compiles_over_the_variables_of_the_file(written, seed):
    rng = random.Random(seed)
    clauses, shown = random_clauses(rng), rng.sample(EVERY, seed) if seed % 2 else None
    text = written(clauses, shown).read_text()
    assert models_of_dnnf(text, shown or EVERY) == models(clauses, shown or EVERY)


@pytest.mark.parametrize("seed", range(10))
def test_a_cover_needs_no_d4(written, monkeypatch, seed):
    monkeypatch.setattr(cnf, "compile_circuit", lambda *_: None)
    clauses = random_groups(random.Random(seed))
    assert models_of_dnnf(written(clauses).read_text(), EVERY) == models(clauses, EVERY)


@pytest.mark.parametrize("clauses", CORNERS)
def test_trivial_formulas(written, clauses):
    assert models_of_dnnf(written(clauses).read_text(), EVERY) == models(clauses, EVERY)


@pytest.mark.parametrize(
    "clauses", [random_clauses(random.Random(1)), random_groups(random.Random(1)), *CORNERS]
)
def test_ddnnife_reads_the_file(written, clauses):
    ddnnife = pytest.importorskip("ddnnife")
    reader = ddnnife.Ddnnf.from_file(str(written(clauses)), VARIABLES).as_mut()
    expected = models(clauses, EVERY)
    assert reader.count([]) == len(expected)
    assert [reader.count([v]) for v in EVERY] == [sum(v in m for m in expected) for v in EVERY]


@pytest.mark.parametrize("seed", range(4))
def test_the_circuit_answers_as_plain_search_does(written, seed):
    rng, budget, signed = random.Random(seed), Budget(), seed % 2
    clauses = random_clauses(rng)
    text = written(clauses).read_text()
    values = [1, 2, Fraction(3, 2), Fraction(-1, 3) if signed else 1]
    weights = {v: {0: rng.choice(values), 1: rng.choice(values)} for v in EVERY[1:]}
    free = min({*EVERY[1:]} - {abs(x) for clause in clauses for x in clause})
    weights[free][0] = 0

    def weighed():
        return {
            model: math.prod(weights.get(abs(x), {}).get(x > 0, 1) for x in model)
            for model in models(clauses, EVERY)
        }

    def literals(solution):
        return frozenset(v if value else -v for v, value in solution.items())

    space, expected = CircuitSpace(partial(Dnnf, text, EVERY, weights)), weighed()
    total = sum(expected.values())
    assert space.total(budget) == total
    for v, shares in space.marginals(EVERY, budget).items():
        through = sum(weight for model, weight in expected.items() if v in model)
        assert shares[1] * total == space.weight({v: ONE}, budget) == through
    if signed:
        weights[free] = {0: -2, 1: 2}
        cancelled = Dnnf(text, EVERY, weights, budget)
        part = sum(weight for model, weight in weighed().items() if free in model)
        assert cancelled.weight({}, budget) == 0 != part == cancelled.weight({free: ONE}, budget)
        return
    live = [model for model, weight in expected.items() if weight]
    assert Counter(map(literals, space.listing(budget))) == Counter(live)
    drawn = Counter(map(literals, space.samples(20_000, rng, budget)))
    means = [float(20_000 * expected[model] / total) for model in live]
    assert chisquare([drawn[model] for model in live], means).pvalue > 1e-3


def test_an_arc_may_skip_many_variables():
    variables = range(1, 201)
    dnnf = Dnnf("o 1 0\nt 2 0\n1 2 70 0\n1 2 -70 3 130 0", variables, {150: {1: 4}}, Budget())
    assert dnnf.weight({}, Budget()) == 5 * (2**198 + 2**196)
    assert dnnf.weight({130: ONE}, Budget()) == 5 * (2**197 + 2**196)
    [made] = dnnf.circuit.samples(1, 0, Budget())
    assert sorted(dnnf.choices[choice][0] for choice in made) == [*variables]
