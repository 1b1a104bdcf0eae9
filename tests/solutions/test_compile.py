"""Counts under assumptions, marginals, listing and samples, against lists of all solutions."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from math import prod

import pytest
from encodings_of_groups import cells, cover_cnf, disguise
from pysat.solvers import Solver
from scipy.stats import chisquare

import symcount
from symcount.cli import main
from symcount.rules import general


def check(solutions, weighed, rng, signed=False):
    """`weighed` has the weight of each solution, as a frozenset."""
    weighed = {solution: weight for solution, weight in weighed.items() if weight}
    total = sum(weighed.values())
    assert solutions.count() == total
    assert Counter(map(frozenset, solutions)) == Counter(weighed.keys())
    if not total:
        return
    for key, share in solutions.marginals().items():
        assert share == Fraction(sum(w for s, w in weighed.items() if key in s), total)
    choices = sorted(set().union(*weighed), key=repr)
    for size in (1, 2, 2, 3):
        assumed = rng.sample(choices, min(size, len(choices)))
        assert solutions.count(assumed) == sum(
            w for s, w in weighed.items() if s.issuperset(assumed)
        )
    if not signed:
        assert set(map(frozenset, solutions.sample(5, seed=1))) <= weighed.keys()


def all_models(clauses, over, weights):
    found = {}
    with Solver(bootstrap_with=[*clauses, *([v, -v] for v in over)]) as solver:
        while solver.solve():
            model = [literal for literal in solver.get_model() if abs(literal) in over]
            found[frozenset(model)] = prod(weights.get(literal, 1) for literal in model)
            solver.add_clause([-literal for literal in model])
    return found


def random_weights(rng, variables):
    values = rng.choice([(1,), (1, 2, Fraction(1, 3)), (1, 1, 0, -1, 3)])
    return {v * rng.choice((1, -1)): rng.choice(values) for v in variables}


def three_sat(rng, variables, clauses):
    return [
        [v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), 3)]
        for _ in range(clauses)
    ]


@pytest.mark.parametrize("kind", ["groups", "groups with side clauses", "circuit", "small"])
def test_clauses(kind, any_seed, monkeypatch):
    rng = random.Random(any_seed)
    if kind != "small":
        monkeypatch.setattr(general, "TINY", 30)
    if kind.startswith("groups"):
        options = cells(
            [[i == j or rng.random() < 0.8 for j in range(4)] for i in range(4 - any_seed % 2)]
        )
        columns = [column for _, column in options if any_seed % 2]
        clauses, top = cover_cnf(
            options, rng.sample(["pairwise", "ladder", "seqcounter"], 2), columns
        )
        clauses += three_sat(rng, len(options), 2 * (kind != "groups"))
        clauses, name = disguise(clauses, top, rng)
        over = rng.choice([range(1, top + 1), [abs(name[v + 1]) for v in range(len(options))]])
    else:
        clauses, top = [*three_sat(rng, 9, 22), [10], [1, -11], [-1, 11]], 12
        over = [v for v in range(1, 13) if v == 1 or any_seed % 2 or rng.random() < 0.7]
    weights = random_weights(rng, over[:8])
    solutions = symcount.compile(clauses, nvars=top, over=over, weights=weights)
    check(solutions, all_models(clauses, set(over), weights), rng, -1 in weights.values())


def test_permanents(any_seed):
    rng = random.Random(any_seed)
    width, values = rng.randint(4, 5), rng.choice([(0, 1, 1, 2), (0, 1, -2, Fraction(1, 2))])
    matrix = [rng.choices(values, k=width) for _ in range(4)]
    weighed = {
        frozenset(enumerate(columns)): prod(row[j] for row, j in zip(matrix, columns, strict=True))
        for columns in permutations(range(width), 4)
    }
    check(symcount.compile(symcount.Permanent(matrix)), weighed, rng, signed=-2 in values)


def test_covers(any_seed):
    rng = random.Random(any_seed)
    options = [dict.fromkeys(rng.sample(range(5), rng.randint(1, 2))) for _ in range(11)]
    for option in rng.sample(options, 4):
        option["shared"] = rng.choice("rrg")
    weights = rng.choices((1, 2, 3), k=11)
    weighed = {
        frozenset(chosen): prod(weights[k] for k in chosen)
        for size in range(6)
        for chosen in combinations(range(11), size)
        if sorted(item for k in chosen for item in options[k] if item != "shared") == list(range(5))
        and len({options[k]["shared"] for k in chosen if "shared" in options[k]}) < 2
    }
    cover = symcount.ExactCover(options, ["shared"], primary=range(5), weights=weights)
    check(symcount.compile(cover), weighed, rng)


def test_labellings(any_seed):
    rng = random.Random(any_seed)
    arcs, labels = [arc for arc in combinations("abcd", 2) if rng.random() < 0.4], rng.randint(4, 5)
    allowed = {"a": rng.sample(range(1, labels + 1), 3)} if any_seed % 2 else {}
    places = (dict(zip("abcd", p, strict=True)) for p in permutations(range(1, labels + 1), 4))
    weighed = {
        frozenset(place.items()): 1
        for place in places
        if all(place[a] < place[b] for a, b in arcs)
        and all(place[e] in allowed[e] for e in allowed)
    }
    order = symcount.Labelling(arcs, elements=list("abcd"), labels=labels, allowed=allowed or None)
    check(symcount.compile(order), weighed, rng)


def test_solutions_include_labels_that_are_forced():
    order = symcount.Labelling([("a", "b")], labels=3, allowed={"a": [1]})
    weighed = {frozenset({("a", 1), ("b", label)}): 1 for label in (2, 3)}
    check(symcount.compile(order), weighed, random.Random(1))


@pytest.mark.parametrize(("directed", "ends"), list(product([False, True], [(0, 4), ()])))
def test_paths(directed, ends, any_seed):
    rng = random.Random(any_seed)
    edges = rng.sample(list((permutations if directed else combinations)(range(5), 2)), 7)
    name = {edge: edge for edge in edges} | ({} if directed else {(b, a): (a, b) for a, b in edges})
    weighed = {
        frozenset(name[step] for step in pairwise(path)): 1
        for size in (2, 3, 4)
        for path in permutations(range(5), size)
        if all(step in name for step in pairwise(path)) and ends in ((), (path[0], path[-1]))
    }
    paths = symcount.Paths(edges, *ends, vertices=range(5), directed=directed, max_length=3)
    check(symcount.compile(paths), weighed, rng)


@pytest.mark.parametrize("kind", ["groups", "circuit"])
def test_samples_follow_the_weights(kind):
    rng = random.Random(3)
    clauses = three_sat(rng, 16, 55) if kind == "circuit" else cover_cnf(cells([[1] * 4] * 4))[0]
    weights = {1: 3, -2: Fraction(1, 2), 7: 2}
    expected = all_models(clauses, set(range(1, 17)), weights)
    solutions = symcount.compile(clauses, weights=weights, nvars=16)
    seen = Counter(map(frozenset, solutions.sample(4000, seed=1)))
    shares = [4000 * float(weight / solutions.count()) for weight in expected.values()]
    assert (
        len(expected) > 5 and chisquare([seen[model] for model in expected], shares).pvalue > 0.001
    )


def test_listing_is_lazy():
    assert len(next(iter(symcount.compile([[1, 2]], nvars=500)))) == 500


def test_what_cannot_be_asked():
    with pytest.raises(symcount.InputError, match="count is 0"):
        symcount.compile([[1], [-1]]).sample(1)
    with pytest.raises(symcount.InputError, match="negative"):
        symcount.compile([[1, 2]], weights={1: -2}).sample(1)
    with pytest.raises(symcount.InputError, match="no variable 9"):
        symcount.compile([[1, 2]]).count([9])


def test_commands(tmp_path, capsys):
    (tmp_path / "a.cnf").write_text("p cnf 3 2\n1 2 0\n3 0\n")
    assert main(["marginals", str(tmp_path / "a.cnf")]) == 0
    assert capsys.readouterr().out == "1 2/3\n2 2/3\n3 1\n"
    assert main(["sample", str(tmp_path / "a.cnf"), "-n", "50", "--seed", "1"]) == 0
    assert set(capsys.readouterr().out.splitlines()) == {"1 2 3 0", "1 -2 3 0", "-1 2 3 0"}
