"""`count_by`, its result and its command, against brute force."""

import json
import operator
import random
from collections import Counter
from itertools import product

import pytest
from dd import autoref

from symcount import InputError, Permanent, count, count_by, run
from symcount.cli import main
from symcount.toolkit import BooleanModel

cudd = pytest.importorskip("dd.cudd")
ENGINES = ["leaves", "recursive", "level-weights"]


def points(variables):
    values = product((False, True), repeat=len(variables))
    return [dict(zip(variables, value, strict=True)) for value in values]


def random_clauses(rng, variables):
    return [
        [rng.choice((1, -1)) * rng.randint(1, variables) for _ in range(rng.randint(1, 4))]
        for _ in range(rng.randint(0, 7))
    ]


def brute_force(clauses, by, over, hidden=()):
    def holds(point):
        return all(any(point[abs(x)] == (x > 0) for x in clause) for clause in clauses)

    return [
        sum(any(holds(a | b | c) for c in points(hidden)) for b in points(over)) for a in points(by)
    ]


def members(function, arguments):
    named = points(list(function.names.values()))
    bdd = function.bdd
    return [(bdd.let(point, arguments) if point else arguments) == bdd.true for point in named]


def write(path, clauses, variables, comment=""):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    path.write_text("\n".join([f"p cnf {variables} {len(clauses)}", comment, *lines, ""]))
    return path


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(20))
def test_projected_models(seed, engine, tmp_path):
    rng = random.Random(seed)
    clauses, variables, split = random_clauses(rng, 8), rng.sample(range(1, 9), 8), seed % 7
    by, over, hidden = variables[:split], variables[split:6], variables[6:]
    shown = f"c p show {' '.join(map(str, by + over))} 0"
    function = count_by(write(tmp_path / "r.cnf", clauses, 8, shown), by, engine=engine)
    expected = brute_force(clauses, by, over, hidden)
    assert [function(point) for point in points(by)] == expected
    assert (function.min(), function.max()) == (min(expected), max(expected))
    assert (function.total(), function.histogram()) == (sum(expected), Counter(expected))
    assert members(function, function.argmin()) == [n == min(expected) for n in expected]
    assert members(function, function.argmax()) == [n == max(expected) for n in expected]


@pytest.mark.parametrize("seed", range(15))
def test_sums_and_comparisons(seed):
    rng, by, over = random.Random(seed), [1, 2, 3], [4, 5, 6]
    first, second = random_clauses(rng, 6), random_clauses(rng, 6)
    function, mine = count_by(first, by, over), brute_force(first, by, over)
    others = [(count_by(second, by, over), brute_force(second, by, over)), (seed, [seed] * 8)]
    for other, theirs in others:
        assert list(map(function + other, points(by))) == list(map(operator.add, mine, theirs))
        assert members(function, function.equals(other)) == list(map(operator.eq, mine, theirs))
        for compare in (operator.lt, operator.le, operator.gt, operator.ge):
            assert members(function, compare(function, other)) == list(map(compare, mine, theirs))


def test_an_unmentioned_variable_is_not_one_of_the_encoding():
    builder = BooleanModel()
    builder.add_among(range(1, 8), range(4))
    assert count_by(builder, by=[8]).histogram() == {64: 2}


def test_a_hundred_bits_on_each_side():
    function = count_by([[v, v + 100] for v in range(1, 101)], by=range(1, 101))
    assert (function.min(), function.max(), function.total()) == (1, 2**100, 3**100)
    assert function.histogram()[2**99] == 100


@pytest.mark.parametrize("engine", [None, *ENGINES])
@pytest.mark.parametrize("package", [autoref, cudd])
def test_count_of_a_function(package, engine):
    bdd, names = package.BDD(), [f"v{index}" for index in range(70)]
    bdd.declare(*names, "spare")
    function = ~bdd.cube(dict.fromkeys(names, True))
    result = run(function, engine=engine)
    assert (result.count, result.parts[0].structure) == (2**70 - 1, "relation")
    assert count(function, nvars=72, engine=engine) == 2**72 - 4
    assert count(function, over=["v0", "spare"], engine=engine) == 4
    assert count_by(function, ["v0"], engine=engine).histogram() == {2**69 - 1: 1, 2**69: 1}


def test_bad_input(tmp_path):
    bdd = autoref.BDD()
    bdd.declare("a", "b")
    function = bdd.add_expr("a & b")
    weighted = write(tmp_path / "w.cnf", [[1, 2]], 2, "c p weight 1 0.5 0\nc p weight -1 0.5 0")
    for message, arguments in {
        "'a' is in both": (function, ["a"], ["a", "b"]),
        "'b' is in the relation": (function, ["a"], []),
        "no variable 'c'": (function, ["c"]),
        "1 is in both": ([[1, 2]], [1], [1, 2]),
        "3 is in the relation": ([[1, 2, 3]], [1], [2]),
        "no weights": (weighted, [1]),
        "Permanent": (Permanent([[1]]), [1]),
    }.items():
        with pytest.raises(InputError, match=message):
            count_by(*arguments)
    with pytest.raises(InputError, match="'a' needs a value"):
        count_by(function, ["a"])({})
    with pytest.raises(InputError, match="nvars is 1"):
        count(function, nvars=1)


def test_command(tmp_path, capsys):
    file = str(write(tmp_path / "r.cnf", [[1, 2], [-1, 3]], 3))
    assert main(["relation", file, "--by", "1-2"]) == 0
    assert capsys.readouterr().out == "total 4\nmin 0\nmax 2\ncount arguments\n0 1\n1 2\n2 1\n"
    assert main(["relation", file, "--by", "1", "--over", "2,3", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["histogram"] == {"2": "2"}
    with pytest.raises(SystemExit):
        main(["relation", file, "--by", "2-1"])
    assert "'2-1'" in capsys.readouterr().err
