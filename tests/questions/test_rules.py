"""Every question through every rule. Each rule has models of its own, on which it must fire."""

import random
from fractions import Fraction
from itertools import combinations, permutations

import pytest
import toolchain_models
from brute_force import Case, ClauseCase, Query, check_questions, check_samples
from encodings_of_circuits import asserted
from encodings_of_groups import cells, cover_cnf, disguise
from encodings_of_orders import by_pairs, by_positions, tour_by_positions
from pysat.solvers import Solver
from random_models import is_circuit

import symcount
from symcount.plan.node import Node
from symcount.readers.minizinc.flatzinc import read_flatzinc
from symcount.rules import rooks, table
from symcount.rules.planner import Planning
from symcount.toolkit import BooleanModel, IntegerModel

pytestmark = pytest.mark.usefixtures("quick_fallback")


@pytest.fixture(autouse=True)
def rooks_on_small_boards(monkeypatch):
    monkeypatch.setattr(rooks, "_FEWEST_TERMS", 2)


def integers(rng, size, values, at_least):
    model = IntegerModel()
    domains = {k: rng.sample(values, rng.randint(at_least, len(values))) for k in range(size)}
    return model, domains, [model.new_variable(domain) for domain in domains.values()]


def clause_case(clauses, top, rng):
    clauses = disguise(clauses, top, rng)[0] + [[top, -top]]
    with Solver(bootstrap_with=clauses) as solver:
        found = [{abs(x): int(x > 0) for x in model} for model in solver.enum_models()]
    return ClauseCase(clauses, dict.fromkeys(range(1, top + 1), (0, 1)), found)


def sum_beside_clauses(rng):
    model, weights = BooleanModel(), rng.sample(range(1, 8), 6)
    model.add_clauses([[1, -2], [2, 3, 6]])
    model.add_sum(range(1, 7), weights, range(5, 16))

    def holds(x):
        load = sum(weight * x[v] for v, weight in enumerate(weights, 1))
        return x[1] >= x[2] and (x[2] or x[3] or x[6]) and 5 <= load < 16

    return ClauseCase.of(model, dict.fromkeys(range(1, 7), (0, 1)), holds)


def bounds(rng):
    k = rng.randint(1, 3)
    text = f"""var 0..3: a; var 0..2: b; var int: c;
        constraint int_lin_eq([{k}, 2, -1], [a, b, c], 0);
        constraint int_ne(a, b); solve satisfy;"""
    domains = {"a": range(4), "b": range(3), "c": range(14)}
    holds = lambda x: x["c"] == k * x["a"] + 2 * x["b"] and x["a"] != x["b"]  # noqa: E731
    return Case.of(read_flatzinc(text.encode()), domains, holds)


def diagram(rng):
    while len((case := toolchain_models.bdd(rng, None)).solutions) < 3:
        pass
    return case


def views(rng):
    model, domains, (a, b, c, d) = integers(rng, 4, range(-2, 4), 6)
    scale, shift = rng.choice((1, -1, 2)), rng.randint(-1, 1)
    model.add_linear([a, -scale * b], [shift])
    model.add_linear([d], [1])
    model.add_all_different([a, c, d])
    holds = lambda x: x[0] - scale * x[1] == shift and x[0] != x[2] != x[3] == 1 != x[0]  # noqa: E731
    return Case.of(model, domains, holds)


def reports(rng):
    model, domains, xs = integers(rng, 3, range(4), 3)
    domains |= {3: range(4), 4: range(10)}
    most, total = (model.new_variable(domains[k]) for k in (3, 4))
    model.add_all_different(xs)
    model.add_maximum(most, xs[:2])
    model.add_linear([most, 2 * xs[2], -total], [0])
    return Case.of(
        model,
        domains,
        lambda x: len({x[0], x[1], x[2]}) == 3 and x[4] - 2 * x[2] == x[3] == max(x[0], x[1]),
    )


def twin_parts(rng):
    model, domains, xs = integers(rng, 5, range(3), rng.randint(2, 3))
    model.add_linear([xs[0], xs[3]], [1, 3, 4])
    model.add_linear([xs[1], xs[4]], [1, 3, 4])
    return Case.of(model, domains, lambda x: {x[0] + x[3], x[1] + x[4]} <= {1, 3, 4})


def precedences(rng):
    model, domains, xs = integers(rng, 4, [-3, 0, 1, 2, 5], rng.randint(4, 5))
    arcs = [(0, 1), *(arc for arc in combinations(range(4), 2) if rng.random() < 0.2)]
    model.add_all_different(xs)
    for a, b in arcs:
        model.add_linear([xs[b], -xs[a]], range(1, 99))
    holds = lambda x: len(set(x.values())) == 4 and all(x[a] < x[b] for a, b in arcs)  # noqa: E731
    return Case.of(model, domains, holds)


def witnesses(rng):
    model, domains, xs = integers(rng, 2, range(3), 3)
    model.add_all_different([*xs, model.new_variable(range(3), auxiliary=True)])
    return Case.of(model, domains, lambda x: x[0] != x[1])


def hands(rng):
    model, domains, xs = integers(rng, 3, range(rng.randint(4, 5)), 4)
    domains[3] = range(5)
    model.add_all_different([*xs, model.new_variable(domains[3])])
    model.add_linear(xs[:2], range(2, 6))
    return Case.of(model, domains, lambda x: len({*x.values()}) == 4 and 2 <= x[0] + x[1] < 6)


def precedences_beside_a_hand(rng):
    model, domains, xs = integers(rng, 5, range(5), 5)
    model.add_all_different(xs)
    model.add_linear([xs[1], -xs[0]], range(1, 9))
    model.add_maximum(xs[2], xs[2:])
    holds = lambda x: len({*x.values()}) == 5 and x[0] < x[1] and x[3] < x[2] > x[4]  # noqa: E731
    return Case.of(model, domains, holds)


def lone_all_different(rng):
    model, domains = IntegerModel(), {k: rng.sample(range(k, k + 4), 3) for k in range(3)}
    model.add_all_different([model.new_variable(domain) for domain in domains.values()])
    return Case.of(model, domains, lambda x: len({*x.values()}) == 3)


def few_values_named(rng):
    model, domains, xs = integers(rng, 4, range(5), 5)
    named = rng.choices(range(5), k=4)
    model.add_all_different(xs)
    model.add_among(zip(xs, named, strict=True), [1, 2])
    holds = lambda x: len({*x.values()}) == 4 and sum(x[k] == named[k] for k in x) in (1, 2)  # noqa: E731
    return Case.of(model, domains, holds)


def network(rng):
    model, domains, xs = integers(rng, 3, range(4), 3)
    model.add_linear([xs[0], 2 * xs[1], -xs[2]], range(1, 5))
    return Case.of(model, domains, lambda x: 1 <= x[0] + 2 * x[1] - x[2] < 5)


def circuit(rng):
    arcs = list(permutations(range(4), 2)) + [(v, v) for v in range(4) if rng.random() < 0.3]
    model = IntegerModel()
    domains = {v: [b for a, b in arcs if a == v] for v in range(4)}
    xs = [model.new_variable(domain) for domain in domains.values()]
    model.add_circuit((a, b, (xs[a], b)) for a, b in arcs)
    return Case.of(model, domains, lambda x: is_circuit(list(x.items()), [1] * 4))


def queens_of_a_kind(rng):
    model, domains, xs = integers(rng, 3, range(4), 3)
    model.add_all_different(xs)
    model.add_all_different(x + k for k, x in enumerate(xs))
    holds = lambda x: len(set(x.values())) == len({x[k] + k for k in x}) == 3  # noqa: E731
    return Case.of(model, domains, holds)


def twin_clauses(rng):
    return clause_case([[1, 2, 3], [-1, -2], [4, 5, 6], [-4, -5]], 7, rng)


def pair_order(rng):
    return clause_case(*by_pairs(4, [tuple(rng.sample(range(4), 2))], rng.random() < 0.5), rng)


def units_and_equivalences(rng):
    return clause_case([[1], [-1, 2], [3, -4], [-3, 4], [-2, 4, 5, 6], [-3, -5]], 6, rng)


def cover(rng):
    options = cells([[i == j or rng.random() < 0.9 for j in range(4)] for i in range(4)])
    options += [[("row", 0), ("row", 1), ("column", 0), ("column", 1)]] * rng.randint(0, 1)
    return clause_case(*cover_cnf(options, rng.sample(["pairwise", "ladder", "bitwise"], 2)), rng)


def positions(rng):
    if rng.random() < 0.5:
        return clause_case(*by_positions(4, [(0, 1), (rng.choice((0, 2)), 3)]), rng)
    arcs = set(permutations(range(5), 2)) - {(0, 2), (2, 0), (1, 3), (3, 1), (2, 4), (4, 2)}
    return clause_case(*tour_by_positions(5, arcs, ring=rng.random() < 0.5), rng)


def positions_behind_gates(rng):
    return clause_case(*asserted(*by_positions(4, [(0, 1), (rng.choice((0, 1)), 2)])), rng)


def cardinalities(rng):
    clauses, top = [], 7
    for _ in range(3):
        literals = [v * rng.choice((1, -1)) for v in rng.sample(range(1, 8), 5)]
        clauses += [[-x for x in some] for some in combinations(literals, 4)]
    parity = [[1, 2, 3], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]]
    return clause_case(clauses + parity, top, rng)


MODELS = [
    cardinalities,
    sum_beside_clauses,
    bounds,
    diagram,
    views,
    reports,
    witnesses,
    twin_parts,
    precedences,
    hands,
    precedences_beside_a_hand,
    lone_all_different,
    circuit,
    few_values_named,
    network,
    queens_of_a_kind,
    twin_clauses,
    pair_order,
    units_and_equivalences,
    cover,
    positions,
    positions_behind_gates,
]
"""For each rule of the table, in its order."""


def fired(model, monkeypatch):
    """The places in the table of the rules whose nodes are in the model's plan."""
    makers, roots, plan = [], [], Planning.plan

    def watched(place, rule):
        def apply(problem, planner):
            makers.append((node := rule.apply(problem, planner), place))
            return node

        return rule._replace(apply=apply)

    with monkeypatch.context() as patch:
        patch.setattr(table, "RULES", [watched(*each) for each in enumerate(table.RULES)])
        patch.setattr(Planning, "plan", lambda *given: roots.append(plan(*given)) or roots[-1])
        symcount.explain(model)
    for node in (nodes := roots[-1:]):
        nodes += node.children
    return {place for node, place in makers if isinstance(node, Node) and node in nodes}


def test_every_rule_has_models():
    assert len(MODELS) == len(table.RULES)


@pytest.mark.parametrize("make", MODELS)
def test_questions(make, any_seed, monkeypatch):
    case = make(rng := random.Random(any_seed))
    assert MODELS.index(make) in fired(case.model, monkeypatch)
    check_questions(case, rng, queries=1)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("make", MODELS)
def test_samples(make, weighted):
    case = make(rng := random.Random(1))
    pairs = rng.sample(sorted(rng.choice(case.solutions).items()), 2)
    weights = dict(zip(pairs, (2, Fraction(2, 3)), strict=True))
    check_samples(case, Query(weights=weights if weighted else {}), seed=1)
