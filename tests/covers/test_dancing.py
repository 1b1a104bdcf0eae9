"""DLX, DXZ, DXD and DynDXD against brute force and closed forms."""

import random
from itertools import combinations
from math import prod

import pytest

from symcount.engines.cover.dancing import prepare
from symcount.engines.cover.problem import CoverProblem
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfWork

DIAGRAMS = ["dxz", "dxd", "dyndxd"]
ENGINES = ["dlx", "dxz", "dxd", "dyndxd"]
every_engine = pytest.mark.parametrize("engine", ENGINES)


def run(engine, problem, **limits):
    budget = Budget(**limits)
    job = prepare(problem, budget, engine)
    assert (job.engine, job.cost) == (engine, None)
    return job.run(budget)


def brute_force(problem):
    """Takes or leaves each option in turn."""

    def extend(number, held):
        if number == len(problem.options):
            return int(all(item in held for item in range(problem.primary)))
        total = extend(number + 1, held)
        wanted = {item: problem.colours.get((number, item)) for item in problem.options[number]}
        if all(item not in held or (c and held[item] == c) for item, c in wanted.items()):
            total += problem.weights[number] * extend(number + 1, held | wanted)
        return total

    return extend(0, {})


def plain(items, options):
    return CoverProblem(items, items, [sorted(option) for option in options], [1] * len(options))


def random_problem(rng, most_primary=7, most_options=18):
    primary, secondary = rng.randint(1, most_primary), rng.randint(0, 4)
    options, colours = [], {}
    for number in range(rng.randint(0, most_options)):
        option = rng.sample(range(primary), min(primary, rng.choice([1, 1, 1, 2, 2, 3])))
        for item in range(primary, primary + secondary):
            if rng.random() < 0.25:
                option.append(item)
                if rng.random() < 0.7:
                    colours[number, item] = rng.randint(1, 2)
        options.append(sorted(option))
    weights = [rng.choice([1, 1, 1, 2, 0, -1, -3, 2**63, -(10**30)]) for _ in options]
    return CoverProblem(primary, primary + secondary, options, weights, colours)


def side_by_side(problems, rng):
    """The disjoint union, with the items mixed."""
    items = [(k, item) for k, problem in enumerate(problems) for item in range(problem.items)]
    items.sort(key=lambda pair: (pair[1] >= problems[pair[0]].primary, rng.random()))
    name = {pair: new for new, pair in enumerate(items)}
    options, weights, colours = [], [], {}
    for k, problem in enumerate(problems):
        colours |= {(len(options) + o, name[k, i]): c for (o, i), c in problem.colours.items()}
        options += [sorted(name[k, item] for item in option) for option in problem.options]
        weights += problem.weights
    return CoverProblem(sum(p.primary for p in problems), len(items), options, weights, colours)


def dominoes(width, height):
    cells = width * height
    across = [[cell, cell + 1] for cell in range(cells) if (cell + 1) % width]
    return plain(cells, across + [[cell, cell + width] for cell in range(cells - width)])


@every_engine
def test_agrees_with_brute_force(engine):
    rng = random.Random(1)
    for _ in range(300):
        problem = random_problem(rng)
        assert run(engine, problem).count == brute_force(problem), problem


def test_diagrams_agree_with_dlx_on_larger_problems():
    rng = random.Random(2)
    for _ in range(150):
        problem = random_problem(rng, most_primary=16, most_options=60)
        assert len({run(engine, problem).count for engine in ENGINES}) == 1, problem


@pytest.mark.parametrize("engine", ["dxd", "dyndxd"])
@pytest.mark.parametrize("threads", [1, 3])
def test_components_multiply(engine, threads):
    rng = random.Random(3)
    solvable = [p for p in (random_problem(rng) for _ in range(200)) if brute_force(p)]
    for _ in range(10):
        blocks = rng.sample(solvable, 40)
        union = side_by_side(blocks, rng)
        assert union.items > 128
        assert run(engine, union, threads=threads).count == prod(map(brute_force, blocks))
        odd_clique = plain(5, list(combinations(range(5), 2)))
        assert run(engine, side_by_side([*blocks, odd_clique], rng), threads=threads).count == 0


@pytest.mark.parametrize("engine", ["dxd", "dyndxd"])
def test_a_hub_is_branched_on_first(engine):
    """Nine boards of 4 x 4 cells, of which the hub takes one whole."""
    boards = [[16 * k + cell for cell in o] for k in range(9) for o in dominoes(4, 4).options]
    spokes = [[*range(16 * k, 16 * k + 16), 144] for k in range(9)]
    tally = run(engine, plain(145, boards + spokes), threads=2)
    assert tally.count == 9 * 36**8
    assert tally.details["nodes"] == 9 * (run(engine, dominoes(4, 4)).details["nodes"] + 2)


@every_engine
def test_degenerate_problems(engine):
    assert run(engine, plain(0, [])).count == 1
    assert run(engine, CoverProblem(0, 3, [], [])).count == 1
    assert run(engine, plain(2, [[0]])).count == 0
    assert run(engine, plain(2, [[0, 1]] * 3)).count == 3


def test_diagram_sizes():
    choices = plain(3, [[0], [0], [1], [1], [2], [2]])
    sizes = [run(engine, choices).details["nodes"] for engine in DIAGRAMS]
    assert sizes == [6, 7, 7]


def test_size_depends_on_neither_threads_nor_splitter():
    boards = side_by_side([dominoes(6, 6)] * 4, random.Random(4))
    tallies = [run(e, boards, threads=t) for e in ("dxd", "dyndxd") for t in (1, 2)]
    assert tallies[0].count == 6728**4
    assert all(tally == tallies[0] for tally in tallies)


@pytest.mark.parametrize("engine", DIAGRAMS)
def test_a_full_memo_evicts(engine):
    """The search meets thousands of submatrices, all without a cover, in 64 KiB."""
    assert run(engine, dominoes(7, 9), memory=2**16).count == 0


@pytest.mark.parametrize("engine", DIAGRAMS)
def test_long_keys(engine):
    fibonacci = [1, 1]
    while len(fibonacci) <= 300:
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    ladder = side_by_side([dominoes(2, 300), dominoes(1, 3000)], random.Random(5))
    assert run(engine, ladder).count == fibonacci[300]


@every_engine
def test_deep_search(engine):
    assert run(engine, dominoes(1, 200_000), memory=2**26).count == 1


@every_engine
def test_work_is_bounded(engine):
    with pytest.raises(OutOfWork):
        run(engine, dominoes(30, 30), work=10**6)


@pytest.mark.parametrize("engine", DIAGRAMS)
def test_a_diagram_too_large_is_refused(engine):
    with pytest.raises(LimitError, match="memory limit"):
        run(engine, dominoes(30, 30), memory=2**16)
