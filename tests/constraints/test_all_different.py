"""The rules for one AllDifferent, against brute force."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product
from math import factorial, perm, prod

import pytest

import symcount
from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.conditional import Conditional
from symcount.constraints.domain import BOOLEAN, ONE, ZERO, Domain
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.reified import Reified
from symcount.constraints.terms import Condition, Term
from symcount.model.problem import AUXILIARY, COUNTED, Problem, pack
from symcount.plan.deal import Deal
from symcount.rules.planner import Planning
from symcount.scheduling.options import Options
from symcount.support.limits import Budget
from symcount.toolkit import IntegerModel

ORDERS = [Domain.between(1, 9), Domain.between(-9, 0), Domain.between(0, 9), ~ZERO]
NEAR_ORDERS = [Domain.between(2, 9), Domain.between(-1, 9), ~ONE]


def random_problem(rng):
    """Groups that compare their variables, with now and then something that spoils one."""
    size = rng.randint(2, 4)
    values = sorted(rng.sample(range(-1, 6), size + rng.choice([0, 1, 1])))
    domains = dict.fromkeys(range(1, size + 1), Domain.of(values))
    view = rng.choice([(1, 0), (1, 0), (-1, 2)])
    terms = [Term(v, *view) for v in domains]

    def seldom():
        return rng.random() < 0.12

    def new(domain):
        domains[len(domains) + 1] = domain
        return len(domains)

    def compared(a, b):
        sums = rng.choice(NEAR_ORDERS if seldom() else ORDERS)
        return Linear((Term(a), Term(b, rng.choice([-2, 1]) if seldom() else -1)), sums)

    constraints = []
    for a, b in [(1, 2), (3, 4), (2, 3)][: size - 1 if size > 3 else 1]:
        match rng.randrange(12 if (a, b) == (2, 3) else 5):
            case 0:
                constraints.append(compared(a, b))
            case 1:
                flag = Condition(a, Domain.only(values[0])) if seldom() else None
                constraints.append(Reified(flag or Condition(new(BOOLEAN), ONE), compared(a, b)))
            case 2:
                flags = Condition(new(BOOLEAN), ONE), Condition(new(BOOLEAN), ONE)
                constraints += [Conditional((flag,), compared(a, b)) for flag in flags]
                constraints.append(Among(flags, ONE))
            case 3:
                top, sign = new(Domain.of(values[seldom() :])), rng.choice([1, -1])
                inputs = Term(a, sign), Term(b, sign, int(seldom()))
                constraints += [Maximum(Term(top, sign), inputs), compared(top, a)]
    for v in range(1, size + 1):
        if seldom():
            domains[v] = Domain.of(rng.choice([values[1:], [*values, 7], [*values[1:], 7]]))
    if seldom():
        terms[-1] = Term(size, *rng.choice([(1, 1), (2, 0)]))
    roles = bytes([AUXILIARY, *(AUXILIARY if seldom() else COUNTED for _ in domains)])
    weights = {
        v: {rng.choice(list(domains[v])): Fraction(5, 2)} for v in domains if roles[v] and seldom()
    }
    return Problem(pack([]), roles, weights, domains, [AllDifferent(tuple(terms)), *constraints])


def solutions(problem):
    """Each as pairs of a counted variable and its value, with its weight."""
    rows = (dict(enumerate(row)) for row in product(*problem.store().domains))
    found = {
        tuple((v, values[v]) for v in problem.counted_variables())
        for values in rows
        if all(each.holds(values) for each in problem.constraints)
    }
    return {pairs: prod(problem.weight(*pair) for pair in pairs) for pairs in found}


def has_a_deal(node):
    return isinstance(node, Deal) or any(map(has_a_deal, node.children))


def test_counts_and_questions_agree_with_brute_force():
    planning, budget, deals = Planning(Options.parse({}), for_questions=True), Budget(), 0
    for seed in range(300):
        problem = random_problem(rng := random.Random(seed))
        expected, root = solutions(problem), planning.plan(problem, budget)
        total = sum(expected.values())
        assert planning.schedule(root, budget).run(budget).result.count == total, seed
        deals += has_a_deal(root)
        if total and seed % 4 == 0:
            listed = [tuple(sorted(each.items())) for each in root.listing(budget)]
            assert sorted(listed) == sorted(expected), seed
            assert tuple(sorted(root.samples(1, rng, budget)[0].items())) in expected
            through = Counter()
            for pairs, weight in expected.items():
                through.update(dict.fromkeys(pairs, Fraction(weight, total)))
            shares = root.marginals(problem.counted_variables(), budget)
            assert {(v, x): s for v in shares for x, s in shares[v].items() if s} == through, seed
    assert deals > 50


def all_different(domains):
    model = IntegerModel()
    model.add_all_different(x := [model.new_variable(domain) for domain in domains])
    return model, x


def test_free_variables_are_a_falling_factorial():
    model, x = all_different([range(1, 21)] * 18)
    model.add_linear([x[0], x[1]], [9])
    assert symcount.count(model) == 8 * perm(18, 16)


def test_groups_are_planned_apart():
    model, x = all_different([range(10**9)] * 40)
    for a, b, c, d in zip(*[iter(x)] * 4, strict=True):
        flag = model.new_variable(range(2))
        model.add_linear([a, -b], range(1, 10**9), only_if=[(flag, 1)])
        model.add_linear([c, -d], range(1, 10**9), only_if=[(flag, 0)])
    assert symcount.count(model, over=x) == perm(10**9, 40) * 3**10 // 4**10


@pytest.mark.parametrize("holes", [0, 1, 2])
def test_a_long_all_different(holes):
    model, _ = all_different([range(1, 1500)] * holes + [range(1500)] * (1500 - holes))
    assert symcount.count(model) == (1500 - holes) * factorial(1499)


def test_a_lone_all_different_is_a_permanent():
    model, x = all_different([range(3)] * 3)
    result = symcount.run(model, weights={(x[0], 1): 5})
    assert (result.count, [part.structure for part in result.parts]) == (14, ["permanent"])


def test_auxiliary_variables_need_a_value_left():
    model, x = all_different([range(60)] * 60)
    assert symcount.count(model, over=x[:30]) == perm(60, 30)
    model, x = all_different([range(3), range(2), range(2)])
    assert symcount.count(model, over=x[:1]) == 1
