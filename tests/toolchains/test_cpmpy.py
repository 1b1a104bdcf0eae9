"""CPMpy models: counts against `value()` on every assignment, routes, and refusals."""

import random
from itertools import combinations, product
from math import comb, factorial

import cpmpy as cp
import pytest
from cpmpy.expressions.globalconstraints import GlobalConstraint
from cpmpy.expressions.globalfunctions import GlobalFunction
from cpmpy.expressions.utils import argval
from cpmpy.transformations.get_variables import get_variables
from pysat.solvers import Minisat22

import symcount
from symcount import InputError, InputWarning
from symcount.engines import cnf as fallback
from symcount.model.problem import unpack
from symcount.scheduling.job import Job, Tally


class Draw:
    """Random expressions over a few variables, which therefore repeat."""

    def __init__(self, seed):
        self.random = rng = random.Random(seed)
        lows = [rng.choice([-2, -1, 0, 0, 0, 1]) for _ in range(3)]
        self.integers = [cp.intvar(low, low + rng.choice([0, 1, 2, 3, 3, 3])) for low in lows]
        self.booleans = [cp.boolvar(), cp.boolvar()]
        self.depth = 0

    def int(self, low=-1, high=3):
        return self.random.randint(low, high)

    def ints(self, size=3):
        return [self.int() for _ in range(size)]

    def nested(self, makers):
        self.depth += 1
        expression = self.random.choice(makers)(self)
        self.depth -= 1
        return expression

    def var(self):
        return self.random.choice(self.integers)

    def number(self):
        if self.depth < 2 and self.random.random() < 0.15:
            return self.nested(list(FUNCTIONS.values()))
        return self.var() if self.random.random() < 0.8 else self.int(-2, 2) - self.var()

    def numbers(self, size=3):
        """The first is no constant, or CPMpy would work out the result itself."""
        rest = (self.number() if self.int(0, 3) else self.int() for _ in range(size - 1))
        return [self.number(), *rest]

    def literal(self):
        x, b = self.var(), self.random.choice(self.booleans)
        return self.random.choice([b, ~b, x == self.int(), x != self.int(), x < self.var()])

    def truth(self):
        if self.depth < 2 and self.random.random() < 0.3:
            return self.nested(list(CONSTRAINTS.values()))
        return self.literal()

    def truths(self, size=3):
        return [self.truth() for _ in range(size)]

    def rows(self):
        return [self.ints(2) for _ in range(8)]

    def tasks(self):
        """Starts, durations, and perhaps ends."""
        return self.numbers(2), self.numbers(2), None if self.int(0, 2) else self.numbers(2)

    def moves(self):
        return [(a, v, self.int(0, 2)) for a in range(3) for v in range(-1, 3) if self.int(0, 5)]


FUNCTIONS = {
    "sum": lambda d: cp.sum(d.numbers()),
    "tally": lambda d: cp.sum(d.truths(4)),
    "wsum": lambda d: d.int() * d.number() - 2 * d.number() + 3 * d.literal(),
    "sub": lambda d: d.number() - d.number(),
    "minus": lambda d: -d.number(),
    "mul": lambda d: d.number() * d.number(),
    "switch": lambda d: d.literal() * d.number(),
    "div": lambda d: d.number() // d.var(),
    "mod": lambda d: d.number() % d.var(),
    "pow": lambda d: cp.Power(d.var(), d.int(0, 3)),
    "abs": lambda d: cp.Abs(d.number()),
    "min": lambda d: cp.Minimum(d.numbers()),
    "max": lambda d: cp.Maximum(d.numbers()),
    "element": lambda d: cp.Element(d.numbers(), d.var()),
    "nd_element": lambda d: cp.cpm_array([d.numbers(), d.ints()])[d.var(), d.var()],
    "count": lambda d: cp.Count(d.numbers(), d.number()),
    "among": lambda d: cp.Among(d.numbers(), d.ints()),
    "nvalue": lambda d: cp.NValue(d.numbers()),
    "nvalue_except": lambda d: cp.NValueExcept(d.numbers(), d.int()),
}
CONSTRAINTS = {
    "==": lambda d: d.number() == d.number(),
    "!=": lambda d: d.number() != d.number(),
    "<": lambda d: d.number() < d.number(),
    "<=": lambda d: d.number() <= d.int(),
    ">": lambda d: d.number() > d.number(),
    ">=": lambda d: d.number() >= d.number(),
    "iff": lambda d: d.truth() == d.truth(),
    "and": lambda d: d.truth() & d.truth(),
    "or": lambda d: cp.any(d.truths()),
    "not": lambda d: ~d.truth(),
    "implies": lambda d: d.truth().implies(d.truth()),
    "xor": lambda d: cp.Xor(d.truths()),
    "ite": lambda d: cp.IfThenElse(*d.truths()),
    "indomain": lambda d: cp.InDomain(d.number(), d.ints()),
    "alldifferent": lambda d: cp.AllDifferent(d.numbers()),
    "alldifferent_except_0": lambda d: cp.AllDifferentExcept0(d.numbers()),
    "alldifferent_except_n": lambda d: cp.AllDifferentExceptN(d.numbers(), d.ints(2)),
    "allequal": lambda d: cp.AllEqual(d.numbers()),
    "allequal_except_n": lambda d: cp.AllEqualExceptN(d.numbers(), d.ints(2)),
    "circuit": lambda d: cp.Circuit(d.numbers(d.int(2, 3)) if d.int(0, 1) else d.integers),
    "inverse": lambda d: cp.Inverse(d.numbers(2), d.numbers(2)),
    "table": lambda d: cp.Table(d.numbers(2), d.rows()),
    "negative_table": lambda d: cp.NegativeTable(d.numbers(2), d.rows()),
    "short_table": lambda d: cp.ShortTable(d.numbers(2), [["*", d.int()], *d.rows()]),
    "regular": lambda d: cp.Regular([d.number(), d.var(), d.var()], d.moves(), 0, [0, 2]),
    "mdd": lambda d: cp.MDD(
        [d.number(), d.var()],
        [("r", 0, "a"), ("r", 1, "b"), ("a", d.int(), "t"), ("b", 0, "t"), ("b", 2, "t")],
    ),
    "gcc": lambda d: cp.GlobalCardinalityCount(
        d.numbers(), d.ints(2), d.numbers(2), closed=not d.int(0, 2)
    ),
    "increasing": lambda d: cp.Increasing(d.numbers()),
    "decreasing": lambda d: cp.Decreasing(d.numbers()),
    "strictly_increasing": lambda d: cp.IncreasingStrict(d.numbers()),
    "strictly_decreasing": lambda d: cp.DecreasingStrict(d.numbers()),
    "lex_less": lambda d: cp.LexLess(d.numbers(), d.numbers()),
    "lex_lesseq": lambda d: cp.LexLessEq(d.numbers(), d.numbers()),
    "lex_chain_less": lambda d: cp.LexChainLess([d.numbers(2) for _ in range(3)]),
    "lex_chain_lesseq": lambda d: cp.LexChainLessEq([d.numbers(2) for _ in range(3)]),
    "precedence": lambda d: cp.Precedence(d.numbers(), d.ints()),
    "cumulative": lambda d: cp.Cumulative(*d.tasks(), d.numbers(2), d.number()),
    "cumulative_optional": lambda d: cp.CumulativeOptional(
        *d.tasks(), d.numbers(2), d.int(0, 3), d.truths(2)
    ),
    "no_overlap": lambda d: cp.NoOverlap(*d.tasks()),
    "no_overlap_optional": lambda d: cp.NoOverlapOptional(*d.tasks(), d.truths(2)),
    "reservoir": lambda d: cp.Reservoir(d.numbers(), [2, -2, d.int()], -1, 2),
    "reservoir_optional": lambda d: cp.ReservoirOptional(
        d.numbers(), [2, -2, d.int()], -1, 2, d.truths()
    ),
}


def solutions(constraints, variables):
    for values in product(*(range(v.lb, v.ub + 1) for v in variables)):
        for variable, value in zip(variables, values, strict=True):
            variable._value = value
        if all(argval(constraint) for constraint in constraints):
            yield values


def check(draw, constraint):
    """As a requirement and reified, with a hole in a domain, in full and projected."""
    hole = draw.var() != draw.int()
    for constraints in [constraint, hole], [constraint == draw.booleans[0], draw.literal() | hole]:
        variables = get_variables(constraints)
        found = list(solutions(constraints, variables))
        model = cp.Model(constraints)
        assert symcount.count(model) == len(found), model
        assert symcount.count(model, over=variables[:2]) == len({s[:2] for s in found}), model


@pytest.fixture
def listing_fallback(monkeypatch):
    """These formulas have few solutions, but too much arithmetic for `quick_fallback`."""

    def count(model):
        assert not model.weights
        counted = [v for v, flag in enumerate(model.counted) if flag]
        clauses = [*map(list, unpack(model.clauses)), *([v, -v] for v in counted)]
        found = 0
        with Minisat22(clauses) as solver:
            while solver.solve():
                found += 1
                values = solver.get_model()
                solver.add_clause([-values[v - 1] for v in counted])
        return Tally(found)

    monkeypatch.setattr(fallback, "prepare", lambda model, _: Job("d4", lambda _: count(model)))


@pytest.mark.usefixtures("listing_fallback")
class TestAgainstBruteForce:
    def test_constraints(self, any_seed):
        for name, make in CONSTRAINTS.items():
            draw = Draw(f"{name} {any_seed}")
            check(draw, make(draw))

    def test_functions(self, any_seed):
        for name, make in FUNCTIONS.items():
            draw = Draw(f"{name} {any_seed}")
            check(draw, make(draw) == draw.var())


def assert_route(constraints, count, structure):
    result = symcount.run(cp.Model(constraints), fallback="none")
    assert (result.count, {part.structure for part in result.parts}) == (count, {structure})


class TestRoutes:
    def test_all_different_with_holes(self):
        xs = cp.intvar(0, 11, shape=12)
        holes = [x != k for k, x in enumerate(xs)]
        assert_route([cp.AllDifferent(xs), holes], 176_214_841, "permanent")

    def test_disequalities(self):
        xs = cp.intvar(1, 9, shape=9)
        pairs = [a != b for a, b in combinations(xs, 2)]
        assert_route([pairs, [x != k for k, x in enumerate(xs, 1)]], 133_496, "permanent")

    def test_offsets(self):
        queens = cp.intvar(1, 8, shape=8)
        lines = [cp.AllDifferent(q + s * k for k, q in enumerate(queens)) for s in (-1, 0, 1)]
        assert_route(lines, 92, "exact-cover")

    def test_precedences(self):
        xs = cp.intvar(1, 20, shape=20)
        order = [cp.IncreasingStrict(xs[:3]), xs[4] > xs[3], xs[4] > xs[5], xs[5] < xs[6]]
        assert_route([cp.AllDifferent(xs), order], factorial(20) // 6 * 5 // 24, "labelling")

    def test_inverse(self):
        xs, ys = cp.intvar(0, 11, shape=(2, 12))
        holes = [x != k for k, x in enumerate(xs)]
        assert_route([cp.Inverse(xs, ys), holes], 176_214_841, "permanent")

    def test_circuit(self):
        assert_route([cp.Circuit(cp.intvar(-1, 9, shape=9))], factorial(8), "paths")

    def test_sums_and_clauses(self):
        cells = cp.boolvar(shape=(12, 12))
        rows, columns = [cp.any(row) for row in cells], [cp.sum(line) <= 1 for line in cells.T]
        assert_route([rows, columns, ~cells.diagonal()], 176_214_841, "permanent")

    def test_sums_of_equalities(self):
        xs = cp.intvar(0, 11, shape=12)
        once = [cp.Count(xs, k) == 1 for k in range(12)]
        assert_route([once, [x != k for k, x in enumerate(xs)]], 176_214_841, "permanent")


class Composite(GlobalConstraint):
    """Its decomposition has several solutions for some values."""

    def __init__(self, x):
        super().__init__("composite", (x,))

    def decompose(self):
        a, b = cp.intvar(2, 6, shape=2)
        return [a * b == self.args[0]], []


class Double(GlobalFunction):
    def __init__(self, x):
        super().__init__("double", (x,))

    def decompose(self):
        return 2 * self.args[0], []


def test_globals_of_the_user():
    x = cp.intvar(1, 12)
    assert symcount.count(cp.Model(Composite(x))) == len([4, 6, 8, 9, 10, 12])
    assert symcount.count(cp.Model(Double(x) < 9)) == 4


def test_constants():
    b = cp.boolvar()
    assert symcount.count(cp.Model()) == 1
    assert symcount.count(cp.Model([True, [cp.BoolVal(True), ~b]])) == 1
    assert symcount.count(cp.Model([b, False])) == 0


def test_the_general_counter():
    assert symcount.count(cp.Model(cp.sum(cp.intvar(0, 9, shape=5)) == 9)) == comb(13, 4)


def test_an_objective_is_ignored_but_its_variables_count():
    x, y = cp.intvar(1, 5, shape=2)
    with pytest.warns(InputWarning, match="objective"):
        assert symcount.count(cp.Model(x > 2, minimize=x + y)) == 15


def test_over():
    grid, flag = cp.intvar(1, 6, shape=(2, 3), name="g"), cp.boolvar(name="flag")
    model = cp.Model(cp.AllDifferent(grid), flag | ~flag)
    assert symcount.count(model, over=grid[0]) == 120
    assert symcount.count(model, over=grid.flat) == 720
    assert symcount.count(model, over=["g[0,1]", ~flag]) == 12
    assert symcount.count(model, over=[grid, flag]) == 1440
    for stranger in cp.boolvar(), grid[0, 0] + 1, "h":
        with pytest.raises(InputError, match="not a variable of the model"):
            symcount.count(model, over=[stranger])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda x: cp.DirectConstraint("circuit", (x, x)), "0: the direct constraint circuit"),
        (lambda x: [x > 1, GlobalConstraint("magic", (x,))], "1: magic is not supported"),
        (lambda x: ~Composite(x), "composite is not supported inside"),
        (lambda x: x < 2.5, "2.5 is not an integer"),
        (lambda x: [[x > 0, [x + 1]], x > 1], "sum is not a constraint"),
        (lambda x: x != cp.intvar(0, 1, name="x"), "different bounds"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        symcount.count(cp.Model(make(cp.intvar(1, 9, name="x"))))


def test_only_models_are_taken():
    with pytest.raises(InputError, match="pass a Model"):
        symcount.count(cp.AllDifferent(cp.intvar(1, 3, shape=3)))
