"""Distributions, against the lists of solutions."""

import json
import math
import shutil
from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from random import Random

import pytest
from brute_force import ClauseCase, random_query
from random_models import RandomModel

import symcount
from symcount import ExactCover, InputError, Labelling, LimitError, Paths, Permanent, distribution
from symcount.cli import main
from symcount.questions import distributions
from symcount.rules.planner import Planning
from symcount.toolkit import IntegerModel

pytestmark = pytest.mark.filterwarnings("error::symcount.InputWarning")

COEFFICIENTS = [(1,), (1, -1, 2, 5), (Fraction(1, 2), -3), (1, 10**9 + 7, -(10**12))]


def tally(pairs):
    counts = Counter()
    for value, weight in pairs:
        counts[value] += weight
    return [(value, counts[value]) for value in sorted(counts) if counts[value]]


def check(case, rng):
    """Returns whether the value was determined."""
    query, scales = random_query(case, rng), rng.choice(COEFFICIENTS)
    names = rng.choices(list(case.domains), k=rng.choice((1, 2, 3, 5)))
    pairs = {(v, rng.choice(case.values(v))): rng.choice(scales) for v in names[::2]}
    whole = {} if isinstance(case, ClauseCase) else {v: rng.choice(scales) for v in names[1:]}
    of = [{case.choice(*pair): c for pair, c in pairs.items()}]
    of += [{case.objects[name]: c} for name, c in whole.items()]
    weighed, values = case.weighed(query), set()
    for x in case.solutions:
        shown = frozenset((v, x[v]) for v in (x if query.over is None else query.over))
        if shown in weighed and all(x[v] == value for v, value in query.assumptions):
            held = sum(c for (v, value), c in pairs.items() if x[v] == value)
            values.add((shown, held + sum(c * x[v] for v, c in whole.items())))
    if len(values) > len(weighed):
        with pytest.raises(InputError, match="do not determine"):
            distribution(case.model, of, **case.arguments(query))
        return False
    found = distribution(case.model, of, **case.arguments(query))
    assert list(found.items()) == tally((value, weighed[shown]) for shown, value in values)
    return True


def random_clauses(rng):
    size = rng.randint(2, 6)
    clauses = [[size, -size]] + [
        [rng.choice((v, -v)) for v in rng.choices(range(1, size + 1), k=rng.randint(2, 3))]
        for _ in range(rng.randint(0, 7))
    ]
    domains = dict.fromkeys(range(1, size + 1), (0, 1))
    return ClauseCase.of(
        clauses, domains, lambda x: all(any(x[abs(k)] == (k > 0) for k in c) for c in clauses)
    )


@pytest.mark.parametrize("make", [random_clauses, lambda rng: RandomModel(rng).case()])
@pytest.mark.parametrize("most_listed", [0, 1000])
def test_random_models(make, most_listed, monkeypatch):
    monkeypatch.setattr(distributions, "_MOST_LISTED", most_listed)
    answered = [
        check(make(rng := Random(seed)), rng) for seed in range(most_listed, most_listed + 80)
    ]
    assert 50 < sum(answered) < 80


@pytest.mark.parametrize("seed", range(6))
def test_structures(seed):
    rng = Random(seed)
    pool = [(1,), (1, 2, 0), (1, -1, Fraction(2, 3), 0.5)][seed % 3]
    edges = [edge for edge in permutations(range(5), 2) if rng.random() < 0.4] + [(0, 4)] * 2
    options = [rng.sample(range(5), rng.randint(1, 2)) for _ in range(12)]
    matrix = [rng.choices(pool, k=4) for _ in range(rng.randint(3, 5))]
    on_edges, on_options = rng.choices(pool, k=len(edges)), rng.choices(pool, k=12)
    for make, weights in [
        (Permanent, matrix),
        (lambda w: ExactCover(options, weights=w), on_options),
        (lambda w: Paths(edges, 0, 4, directed=bool(seed % 2), weights=w), on_edges),
        (lambda w: Paths(edges, cycles=True, weights=w), on_edges),
    ]:
        solutions = symcount.compile(make(weights))
        listed = [(choices, solutions.count(choices)) for choices in solutions]
        scales = rng.choice(COEFFICIENTS)
        of = {choice: rng.choice(scales) for choices, _ in listed for choice in choices}
        expected = tally((sum(of[choice] for choice in choices), n) for choices, n in listed)
        assert list(distribution(make(weights), of).items()) == expected


def test_what_structures_are_asked():
    square = Paths([(1, 2), (2, 3), (3, 4), (1, 4)], 1, 4)
    assert distribution(square) == {1: 1, 3: 1}
    assert distribution(square, {(2, 1): 0.1, (2, 3): 0.2, (1, 4): 0.3}) == {Fraction(3, 10): 2}
    assert distribution(Permanent([[0, 1], [1, 1]]), [(0, 0), (1, 1)]) == {0: 1}
    assert distribution(ExactCover([[0, 1], [0], [1]]), range(3)) == {1: 1, 2: 1}
    with pytest.raises(LimitError, match="range"):
        distribution(Permanent([[1] * 12] * 12), {(0, 0): 1, (1, 1): 10**12})


@pytest.mark.parametrize("labels", [range(1, 5), [2, 3, 5, 7, 11]])
def test_labellings(labels):
    order = Labelling(
        map(tuple, ["ab", "ac"]), elements=["d"], labels=labels, allowed={"d": labels[1:]}
    )
    listed = list(map(dict, symcount.compile(order)))
    assert distribution(order, "b") == Counter(x["b"] for x in listed)
    assert distribution(order, {"b": 1, "d": -1}) == Counter(x["b"] - x["d"] for x in listed)
    assert distribution(order, ("d", 3)) == Counter(x["d"] == 3 for x in listed)


def test_a_value_may_be_determined_where_its_variables_are_not():
    model = IntegerModel()
    x, y = model.new_variable(range(2)), model.new_variable(range(3))
    model.add_among([(x, 0), (y, 0)], [0, 2])
    assert distribution(model, (y, 0), over=[x]) == {0: 1, 1: 1}
    assert distribution([[2, 3], [-2, -3]], [1, 2, 3], over=[1]) == {1: 1, 2: 1}


def test_weights_that_cancel():
    assert distribution([[1, -1]], 1, weights={1: -1}) == {0: 1, 1: -1}
    assert distribution([[1, -1], [2, -2]], 1, weights={2: -1}) == {}
    assert distribution([[1], [-1]], 1) == {}


@pytest.mark.parametrize(
    ("model", "of", "message"),
    [
        ([[1, 2]], None, "no objective"),
        (Permanent([[1]]), None, "no objective"),
        ([[1, 2]], 3, "of: there is no variable 3"),
        ([[1, 2]], "x", "of: .* not an integer"),
        ([[1, 2]], {1: "2"}, "of: '2' is not a real number"),
        (Permanent([[1]]), (0, 1), "of: .* not among"),
        (Labelling([("a", "b")]), "c", "of: 'c' is neither"),
        ("examples/files/queens.xml", "nobody", "of: 'nobody' is not a variable"),
    ],
)
def test_bad_questions(model, of, message, request, monkeypatch):
    monkeypatch.chdir(request.config.rootpath)
    with pytest.raises(InputError, match=message):
        distribution(model, of)


@pytest.fixture
def routes(monkeypatch):
    """For each count, the structures of its parts."""
    seen, schedule = [], Planning.schedule

    def recorded(*arguments):
        found = schedule(*arguments)
        seen.append([leaf.structure for leaf in found.leaves])
        return found

    monkeypatch.setattr(Planning, "schedule", recorded)
    return seen


COSTS = [[(3 * i + j * j + i * j) % 7 for j in range(6)] for i in range(6)]
BY_COST = Counter(sum(COSTS[i][j] for i, j in enumerate(p)) for p in permutations(range(6)))


def test_cpmpy(routes):
    cp = pytest.importorskip("cpmpy")
    x = cp.intvar(0, 5, shape=6, name="x")
    cost = cp.sum([cp.cpm_array(row)[x[i]] for i, row in enumerate(COSTS)])
    model = cp.Model(cp.AllDifferent(x), maximize=cost)
    before = repr(model)
    assert distribution(model) == BY_COST
    assert routes == [["permanent"]] * 2
    listed = list(permutations(range(6)))
    for of, value in [
        (x[0], lambda p: p[0]),
        ("x", sum),
        (x[:2], lambda p: p[0] + p[1]),
        ([x[0], 3], lambda p: p[0] + 3),
        (x[0] * x[1] - cp.max(x[2:4]), lambda p: p[0] * p[1] - max(p[2:4])),
        (x[0] < x[1], lambda p: p[0] < p[1]),
        (60 // abs(x[0] - x[1]), lambda p: 60 // abs(p[0] - p[1])),
    ]:
        assert distribution(model, of) == Counter(map(value, listed))
    assert repr(model) == before
    with pytest.raises(InputError, match="no value in some solutions"):
        distribution(model, x[0] // x[1])
    with pytest.raises(InputError, match="of: y is not a variable"):
        distribution(model, x[0] + cp.intvar(0, 1, name="y"))


def test_cp_sat():
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    x, y, b = model.new_int_var(-2, 3, "x"), model.new_int_var(0, 4, ""), model.new_bool_var("b")
    model.add(x != y)
    listed = [p for p in product(range(-2, 4), range(5), (0, 1)) if p[0] != p[1]]
    for of, value in [
        (3 * x - y + 2 * ~b + 7, lambda x, y, b: 3 * x - y + 2 * (1 - b) + 7),
        (0.1 * x + 0.2 * y - 1.5, lambda x, y, b: Fraction(x + 2 * y - 15, 10)),
        (x, lambda x, y, b: x),
    ]:
        expected = Counter(value(*p) for p in listed)
        assert distribution(model, of) == expected
        for goal in model.minimize, model.maximize:
            goal(of)
            assert distribution(model) == distribution(model, [of]) == expected
    assert distribution(model, x + 1 >= y) == Counter(x + 1 >= y for x, y, _ in listed)
    assert distribution(model, [~b, 1]) == Counter(1 - b + y for _, y, b in listed)
    model.minimize(x + 1)
    model.proto.objective.scaling_factor = 2.5
    assert distribution(model) == Counter(2.5 * (x + 1) for x, _, _ in listed)
    with pytest.raises(InputError, match="another model"):
        distribution(model, 2 * cp_model.CpModel().new_bool_var("other"))


def test_free_variables_stay_free(routes):
    found = distribution([], range(1, 301), nvars=300)
    assert found == {k: math.comb(300, k) for k in range(301)} and routes == [[], []]


def test_pysat_and_bdds():
    from dd.autoref import BDD
    from pysat.formula import Atom

    a, b = Atom("a"), Atom("b")
    assert distribution(a | b, [a, "b", a & b]) == {1: 2, 3: 1}
    with pytest.raises(InputError, match="'c' is not a variable"):
        distribution(a | b, a & Atom("c"))
    (bdd := BDD()).declare("a", "b")
    assert distribution(bdd.add_expr("a | b"), ["a", ~bdd.var("b")]) == {0: 1, 1: 1, 2: 1}


@pytest.mark.skipif(not shutil.which("minizinc"), reason="needs MiniZinc")
def test_minizinc(tmp_path, routes):
    (path := tmp_path / "model.mzn").write_text(
        f"""include "alldifferent.mzn"; array[1..6] of var 1..6: x; constraint alldifferent(x);
        array[1..6, 1..6] of int: c = array2d(1..6, 1..6, {[c for row in COSTS for c in row]});
        solve maximize sum(i in 1..6)(c[i, x[i]]);"""
    )
    assert distribution(path) == BY_COST
    assert routes == [["permanent"]] * 2
    path.write_text("var opt 2..3: x; var 0..1: y; solve minimize 0.5 * y;")
    assert list(distribution(path, "x").items()) == [(None, 2), (2, 2), (3, 2)]
    assert distribution(path, ["x", "y"]) == {0: 1, 1: 1, 2: 1, 3: 2, 4: 1}
    with pytest.raises(InputError, match="objective: floats"):
        distribution(path)
    path.write_text("var 1..3: x; constraint x > 3; solve minimize x;")
    with pytest.warns(symcount.InputWarning, match="inconsistency"):
        assert distribution(path) == {}


@pytest.mark.parametrize(
    ("objective", "value"),
    [
        ("<maximize> sub(x[0],mul(x[1],x[2])) </maximize>", lambda x: x[0] - x[1] * x[2]),
        ('<minimize type="nValues"> x[] </minimize>', lambda x: len(set(x))),
        ('<minimize type="maximum"><list> x[] </list></minimize>', max),
        (
            '<maximize type="sum"><list> x[] </list><coeffs> 2 -1 4 </coeffs></maximize>',
            lambda x: 2 * x[0] - x[1] + 4 * x[2],
        ),
        ('<minimize type="lex"> x[] </minimize>', None),
    ],
)
def test_xcsp3(tmp_path, objective, value):
    pytest.importorskip("lxml")
    (path := tmp_path / "model.xml").write_text(
        '<instance format="XCSP3" type="COP"><variables><array id="x" size="[3]"> 0..2 </array>'
        f"</variables><constraints/><objectives>{objective}</objectives></instance>"
    )
    if value:
        assert distribution(path) == Counter(map(value, product(range(3), repeat=3)))
    else:
        with pytest.raises(InputError, match="objective: the type lex"):
            distribution(path)


def test_the_command(tmp_path, capsys):
    def run(name, text, *flags):
        (path := tmp_path / name).write_text(text)
        return main(["distribution", str(path), *flags]), capsys.readouterr().out

    cnf, flat = "p cnf 3 1\n1 2 0\n", "var 1..2: x; var 0..1: y; solve maximize x;"
    assert run("a.cnf", cnf, "--of", "1-2", "--of", "-3") == (0, "1 2\n2 3\n3 1\n")
    assert run("a.cnf", cnf) == (2, "")
    assert run("a.fzn", flat) == (0, "1 2\n2 2\n")
    assert run("a.csv", "1,2\n3,4\n", "--of", "[0,0]") == (0, "0 6\n1 4\n")
    _, out = run("a.fzn", flat, "--of", "y", "--json")
    assert json.loads(out) == {"count": "4", "distribution": {"0": "2", "1": "2"}}
