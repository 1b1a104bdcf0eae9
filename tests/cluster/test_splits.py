"""Each way to cut a count into tasks, against plain search, and the rules for when to cut."""

import threading
from dataclasses import fields, replace
from fractions import Fraction
from functools import partial
from itertools import combinations, count
from math import inf, prod
from random import Random

import pytest
import slow_paths
from pretend_cluster import PretendCluster, split_everything
from slow_counts import count_models, permanent

from symcount.engines import registry
from symcount.engines.cnf.cubes import count_by_cubes
from symcount.engines.cover import bitset
from symcount.engines.cover.problem import CoverProblem
from symcount.engines.paths import spread
from symcount.engines.permanent import frontier, glynn, tensor_tree
from symcount.engines.permanent.matrix import Matrix
from symcount.model import problem as core
from symcount.model.problem import pack, unpack
from symcount.scheduling import tasks
from symcount.scheduling.hedge import hedged
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.parts import multiplied, portable
from symcount.structures import NumberedPaths
from symcount.support.errors import LimitError
from symcount.support.limits import Budget


@pytest.fixture
def eager(monkeypatch):
    split_everything(monkeypatch)


def on(cores, **limits):
    return Budget(cluster=PretendCluster(cores), **limits)


def as_matrix(rows):
    return Matrix([{j: x for j, x in enumerate(row) if x} for row in rows], [1] * len(rows))


@pytest.mark.parametrize(
    ("method", "order", "largest"),
    [("sieve", 13, 2), ("residues", 11, 999), ("residues", 9, 10**40), ("integers", 6, 10**9)],
)
@pytest.mark.parametrize("cores", [1, 3])
def test_glynn(method, order, largest, cores, eager, monkeypatch):
    price = "sieve_cost" if method == "sieve" else f"_{method}_cost"
    monkeypatch.setattr(glynn, price, lambda *_: 1e-6)
    for rng in map(Random, range(2)):
        rows = [[rng.randint(-largest, largest) for _ in range(order)] for _ in range(order)]
        budget = on(cores)
        tally = glynn.prepare(as_matrix(rows), budget).run(budget)
        assert (tally.count, tally.details["method"]) == (permanent(rows), method)
        assert budget.cluster.finished > 8 * cores


@pytest.mark.parametrize("largest", [1, 200])
def test_tensor_tree(largest, eager):
    rng, budget = Random(largest), on(2)
    values = [0] * 6 + [1, -largest]
    rows = [[rng.choice(values) or i == j for j in range(26)] for i in range(26)]
    expected = frontier.prepare(as_matrix(rows), Budget()).run(Budget()).count
    assert tensor_tree.prepare(as_matrix(rows), budget).run(budget).count == expected != 0
    assert budget.cluster.finished > 1


def slow_covers(problem, used=frozenset()):
    colour_of = dict(used)
    first = next((item for item in range(problem.primary) if item not in colour_of), None)
    total = int(first is None)
    for number, option in enumerate(problem.options):
        uses = {(item, problem.colours.get((number, item), 0)) for item in option}
        if option[0] == first and all(i not in colour_of or 0 < c == colour_of[i] for i, c in uses):
            total += problem.weights[number] * slow_covers(problem, used | uses)
    return total


def test_covers(any_seed, eager):
    rng, budget = Random(any_seed), on(1 + any_seed % 3)
    for _ in range(10):
        primary, size = rng.randint(3, 7), rng.randint(4, 30)
        options = [
            sorted(rng.sample(range(primary), rng.randint(1, 3)))
            + [item for item in (primary, primary + 1) if rng.random() < 0.3]
            for _ in range(size)
        ]
        shared = [(n, item) for n, o in enumerate(options) for item in o if item >= primary]
        colours = {use: rng.randint(1, 2) for use in shared if rng.random() < 0.7}
        weights = rng.choices(rng.choice([[1], [-2, 1, 3, 2**70]]), k=size)
        problem = CoverProblem(primary, primary + 2, options, weights, colours)
        assert bitset.prepare(problem, budget).run(budget).count == slow_covers(problem)
    assert budget.cluster.finished


@pytest.mark.parametrize("engine", ["path-search", "backtrack"])
def test_paths(engine, any_seed):
    rng, budget = Random(any_seed), on(1 + any_seed % 4)
    for _ in range(12):
        problem = slow_paths.random_problem(rng)
        edges = [*problem.edges, (0, 0)]
        weights = [*problem.weights, 3]
        weights[0] *= rng.choice([1, Fraction(2, 3)])
        problem = replace(problem, edges=edges, weights=weights, lengths=[1] * len(edges))
        shared = {each.name for each in fields(NumberedPaths)} & vars(problem).keys()
        routes = NumberedPaths(**{name: getattr(problem, name) for name in shared})
        if tally := spread.count_by_prefixes(routes, engine, budget):
            expected = slow_paths.by_length(problem)
            assert tally.count == sum(expected)
            assert list(tally.by_length) == (expected if routes.by_length else [])
    assert budget.cluster.finished


def test_only_a_search_for_paths_is_spread(eager, monkeypatch):
    def tasks_for(routes):
        monkeypatch.setattr(spread, "hedged", lambda job, away: replace(job, run=away))
        budget = on(1)
        spread.spreading(Job("either", None), routes, None).run(budget)
        return budget.cluster.finished

    ladder = [(v, v + step) for v in range(30) for step in (1, 2, 3)]
    assert not tasks_for(NumberedPaths(33, ladder, [1] * len(ladder), ends=(0, 32), max_length=20))
    rng = Random(1)
    wide = [edge for edge in combinations(range(50), 2) if rng.random() < 0.5]
    assert tasks_for(NumberedPaths(50, wide, [1] * len(wide), ends=(0, 1), max_length=6))


def slow_job(model, exact=True):
    counted = [v for v, flag in enumerate(model.counted) if flag]
    total = count_models(unpack(model.clauses), counted, model.literal_weights)
    return Job("plain", lambda _: Tally(total, exact=exact))


def test_cubes(any_seed):
    rng, budget = Random(any_seed), on(1 + any_seed % 3)
    for _ in range(10):
        blocks = rng.choice([[range(1, 13)], [range(1, 7), range(7, 12)]])
        clauses = [
            [v * rng.choice((1, -1)) for v in rng.choices(rng.choice(blocks), k=rng.randint(2, 4))]
            for _ in range(rng.randint(5, 30))
        ]
        share = rng.choice([1, 0.5])
        counted = bytes([0, *(rng.random() < share for _ in range(12))])
        literals = [v for v in range(-12, 13) if counted[abs(v)] and rng.random() < 0.3]
        weights = {literal: rng.choice([-1, 0, 2, Fraction(1, 3)]) for literal in literals}
        by_variable = {}
        for literal, weight in weights.items():
            by_variable.setdefault(abs(literal), {})[int(literal > 0)] = weight
        model = core.Problem(pack(clauses), counted, by_variable)
        if tally := count_by_cubes(model, slow_job, budget):
            assert (tally.count, tally.exact) == (slow_job(model).run(budget).count, True)
    assert budget.cluster.finished


def test_a_rounded_cube_makes_the_count_inexact():
    model = core.Problem(pack(combinations(range(1, 13), 6)), bytes([0] + [1] * 12))
    assert not count_by_cubes(model, partial(slow_job, exact=False), on(1)).exact


def test_short_jobs_and_bounded_attempts_stay_here():
    assert tasks.pieces(100, on(4)) == 64
    for cost, budget in (100, Budget()), (1, on(4)), (100, on(4).bounded(1e12)):
        assert tasks.pieces(cost, budget) == tasks.speedup(cost, budget) == 1
        assert tasks.run_tasks([lambda _: 1, lambda _: 2], cost, budget) == [1, 2]


def test_tasks_in_turn_share_progress_and_work():
    shown = []

    def task(budget):
        budget.tick(0.5)
        return budget.work

    assert tasks.run_tasks([task, task], 0, Budget(work=10, progress=shown.append)) == [5, 5]
    assert shown == [0.25, 0.75]


def test_a_job_is_priced_by_the_cluster():
    rng = Random(0)
    matrix = as_matrix([[rng.randint(1, 99) for _ in range(45)] for _ in range(45)])
    job = multiplied(2, [glynn.prepare(matrix, on(100, threads=2))])
    assert job.expense / 2 == pytest.approx(job.cost / 100)


def constant(number, cost, budget):
    return Job("constant", lambda _: Tally(number), cost)


def starving(budget):
    raise budget.out_of_memory()


def parts(costs, prepare=constant):
    return [
        portable(constant(number, cost, None), partial(prepare, number, cost))
        for number, cost in enumerate(costs, 2)
    ]


@pytest.mark.parametrize(
    ("costs", "sent"),
    [([0.001, 5, 5, 5], 3), ([5, 5, 5, 1000], 3), ([0.1] * 4, 0), ([9], 0), ([5, 5, 5, inf], 3)],
)
def test_parts_go_side_by_side_if_that_pays(costs, sent):
    budget = on(8, threads=2)
    assert multiplied(1, parts(costs)).run(budget).count == prod(range(2, len(costs) + 2))
    assert budget.cluster.finished == sent


def too_large(number, cost, budget):
    return Job("greedy", starving)


def test_parts_that_outgrow_a_worker_are_counted_here():
    budget = on(8)
    assert multiplied(1, parts([5, 5], too_large)).run(budget).count == 6
    assert budget.cluster.finished == 2


def test_a_structure_is_prepared_anew_on_the_worker(eager, monkeypatch):
    monkeypatch.setattr("symcount.scheduling.parts._SHORTEST_PART", 1e-12)
    budget = on(8)
    cliques = [list(combinations(range(size), 2)) for size in (4, 5, 6)]
    graphs = [NumberedPaths(6, edges, [1] * len(edges), ends=(0, 1)) for edges in cliques]
    jobs = [registry.prepare(graph, "simpath", budget) for graph in graphs]
    monkeypatch.setattr("symcount.scheduling.parts._SURPRISE", inf)
    assert multiplied(1, jobs).run(budget).count == 5 * 16 * 65
    assert budget.cluster.finished == 2  # The first, counted here, told what to expect.


def endless(budget):
    for _ in count():
        budget.tick()
        threading.Event().wait(0.001)


def test_an_easy_job_is_not_hedged():
    job = hedged(Job("easy", lambda budget: budget.tick() or Tally(1)), pytest.fail)
    assert job.run(on(2)).count == 1


@pytest.mark.parametrize("here", [endless, starving])
def test_the_cluster_wins_the_hedge(here, eager):
    assert hedged(Job("here", here), lambda _: Tally(7)).run(on(2)).count == 7


def test_this_machine_wins_the_hedge_and_the_rest_stops(eager):
    begun = threading.Event()

    def here(budget):
        while not begun.wait(0.001):
            budget.tick()
        return Tally(7)

    assert hedged(Job("here", here), lambda b: begun.set() or endless(b)).run(on(2)).count == 7


def test_a_failed_cluster_leaves_this_machine_to_go_on(eager):
    with (
        pytest.warns(RuntimeWarning, match="without the cluster: the memory limit"),
        pytest.raises(LimitError, match="time limit"),
    ):
        hedged(Job("here", endless), starving).run(on(2, timeout=0.3))
