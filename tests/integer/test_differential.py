"""Random integer models over every kind of constraint, against brute force."""

import random
from itertools import combinations, permutations, product
from math import comb, factorial

import pytest

import symcount
from symcount.constraints.encoding import sums, variables
from symcount.toolkit import IntegerModel


class RandomModel:
    """Builds a model and, beside it, a plain test of each constraint."""

    def __init__(self, rng):
        self.rng, self.model, self.tests = rng, IntegerModel(), []
        sizes = rng.choices((1, 2, 2, 3, 4, 5), k=rng.randint(1, 5))
        self.domains = [
            rng.sample(range(-2, 4), n) if rng.random() < 0.5 else range(n) for n in sizes
        ]
        self.variables = [self.model.new_variable(domain) for domain in self.domains]
        for _ in range(rng.randint(1, 3)):
            conditions, hold = self.conditions(rng.choice((0, 0, 0, 1, 2)))
            kind = rng.choice([name for name in dir(self) if name.startswith("add_")])
            test = getattr(self, kind)(
                lambda *a, k=kind, c=conditions, **kw: getattr(self.model, k)(*a, only_if=c, **kw)
            )
            self.tests.append(lambda x, test=test, hold=hold: not all(hold(x)) or test(x))

    def terms(self, count):
        shapes = [
            (
                self.rng.randrange(len(self.domains)),
                self.rng.choice((1, 1, 1, -1, 2, 0)),
                self.rng.choice((0, 0, 1, -2)),
            )
            for _ in range(count)
        ]
        terms = [self.variables[v] * a + b for v, a, b in shapes]
        return terms, lambda x: [x[v] * a + b for v, a, b in shapes]

    def conditions(self, count):
        terms, at = self.terms(count)
        values = self.rng.choices((0, 1, 1, 2), k=count)
        return list(zip(terms, values, strict=True)), lambda x: [
            a == b for a, b in zip(at(x), values, strict=True)
        ]

    def values(self):
        low = self.rng.randint(-2, 3)
        return self.rng.choice([[low], range(low, 99), range(-99, low), [low, low + 2], [0, 1]])

    def add_linear(self, add):
        (terms, at), values = self.terms(self.rng.randint(0, 4)), self.values()
        add(terms, values)
        return lambda x: sum(at(x)) in values

    def add_among(self, add):
        (conditions, hold), values = self.conditions(self.rng.randint(0, 5)), self.values()
        add(conditions, values)
        return lambda x: sum(hold(x)) in values

    def add_all_different(self, add):
        terms, at = self.terms(self.rng.randint(0, 4))
        add(terms)
        return lambda x: len(set(at(x))) == len(terms)

    def add_table(self, add):
        (terms, at), negated = self.terms(self.rng.randint(0, 2)), self.rng.random() < 0.5
        rows = [self.rng.choices(range(-1, 3), k=len(terms)) for _ in range(self.rng.randint(0, 9))]
        add(terms, rows, negated=negated)
        return lambda x: (at(x) in rows) != negated

    def add_element(self, add):
        terms, at = self.terms(self.rng.randint(2, 5))
        add(terms[1], terms[2:], terms[0])
        return lambda x: 0 <= at(x)[0] < len(terms) - 2 and at(x)[2 + at(x)[0]] == at(x)[1]

    def add_maximum(self, add):
        terms, at = self.terms(self.rng.randint(1, 4))
        add(terms[0], terms[1:])
        return lambda x: at(x)[0] == max(at(x)[1:], default=None)

    def add_inverse(self, add):
        (forward, f), (backward, b) = self.terms(2), self.terms(2)
        add(forward, backward)
        return lambda x: f(x) == b(x) in ([0, 1], [1, 0])

    def add_circuit(self, add):
        ends = [self.rng.choices(range(3), k=2) for _ in range(self.rng.randint(0, 6))]
        conditions, hold = self.conditions(len(ends))
        add([(a, b, condition) for (a, b), condition in zip(ends, conditions, strict=True)])
        return lambda x: is_circuit(ends, hold(x))

    def add_function(self, add):
        terms, at = self.terms(3)
        add(terms[0], terms[1:], lambda a, b: a // b if b else None, name="quotient")
        return lambda x: at(x)[2] != 0 and at(x)[0] == at(x)[1] // at(x)[2]


def is_circuit(ends, chosen):
    nodes = sorted({node for arc in ends for node in arc})
    arcs = [arc for arc, flag in zip(ends, chosen, strict=True) if flag]
    if not sorted(a for a, _ in arcs) == sorted(b for _, b in arcs) == nodes:
        return False
    after = {a: b for a, b in arcs if a != b}
    node = next(iter(after), None)
    while node in after:
        node = after.pop(node)
    return not after


@pytest.mark.usefixtures("quick_fallback")
@pytest.mark.parametrize("binary", [False, True])
def test_every_constraint(binary, any_seed, monkeypatch):
    if binary:
        monkeypatch.setattr(variables, "_MOST_DIRECT", 2)
        monkeypatch.setattr(sums, "_MOST_EDGES", 3)
    rng = random.Random(any_seed)
    for _ in range(40):
        case = RandomModel(rng)
        solutions = [x for x in product(*case.domains) if all(test(x) for test in case.tests)]
        assert symcount.count(case.model) == len(solutions)
        shown = [v for v in range(len(case.domains)) if rng.random() < 0.6]
        projected = symcount.count(case.model, over=[case.variables[v] for v in shown])
        assert projected == len({tuple(x[v] for v in shown) for x in solutions})


def route(model):
    result = symcount.run(model, fallback="none")
    return result.count, {part.structure for part in result.parts}


def test_precedences_with_domains(any_seed):
    rng, model = random.Random(any_seed), IntegerModel()
    domains = [rng.sample(range(-3, 4), rng.randint(5, 7)) for _ in range(5)]
    xs = [model.new_variable(domain) for domain in domains]
    arcs = [(0, 1), *(arc for arc in combinations(range(5), 2) if rng.random() < 0.2)]
    model.add_all_different(xs)
    for a, b in arcs:
        model.add_linear([xs[b], -xs[a]], range(rng.randint(0, 1), 99))
    expected = sum(
        len(set(x)) == 5 and all(x[a] < x[b] for a, b in arcs) for x in product(*domains)
    )
    assert route(model) == (expected, {"labelling"})


@pytest.mark.parametrize("successors", [False, True])
def test_circuits(successors, any_seed):
    rng = random.Random(any_seed)
    for _ in range(10):
        model, n = IntegerModel(), rng.randint(1, 6)
        arcs = {
            (a, b) for a, b in product(range(n), repeat=2) if b == (a + 1) % n or rng.random() < 0.4
        }
        arcs |= {(b, a) for a, b in arcs} if rng.random() < 0.5 else set()
        forced = {(n - 1, 0)} if rng.random() < 0.4 and not successors else set()
        xs = [model.new_variable(b for a, b in arcs if a == v) for v in range(n * successors)]
        model.add_circuit(
            (
                a,
                b,
                (xs[a], b)
                if successors
                else (1 if (a, b) in forced else model.new_variable([0, 1]), 1),
            )
            for a, b in sorted(arcs)
        )
        tours = [list(enumerate(after)) for after in permutations(range(n))]
        count, structures = route(model)
        assert count == sum(forced <= set(t) <= arcs and is_circuit(t, [1] * n) for t in tours)
        assert structures <= {"paths"}


def test_differences_and_inverses_are_permanents():
    model = IntegerModel()
    xs, ys, zs = ([model.new_variable(range(14)) for _ in range(14)] for _ in range(3))
    model.add_inverse(xs, ys)
    for a, b in combinations(zs, 2):
        model.add_linear([a, -b], [range(-99, 0), range(1, 99)])
    assert route(model) == (factorial(14) ** 2, {"permanent"})


def test_queens_are_an_exact_cover():
    model = IntegerModel()
    rows = [model.new_variable(range(9)) for _ in range(9)]
    for slope in (-1, 0, 1):
        model.add_all_different(row + slope * k for k, row in enumerate(rows))
    assert route(model) == (352, {"exact-cover"})


def test_wide_domains_are_not_listed():
    model = IntegerModel()
    xs = [model.new_variable(range(10**12)) for _ in range(4)]
    model.add_all_different(xs)
    assert route(model) == (24 * comb(10**12, 4), {"labelling"})
    model = IntegerModel()
    model.add_linear([model.new_variable(range(10**6)) for _ in range(2)], range(10**6))
    assert symcount.count(model) == comb(10**6 + 1, 2)
