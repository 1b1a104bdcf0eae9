"""CP-SAT's intervals, automata, reservoirs and routes against its own listing."""

import random
from itertools import product

import pytest
from cp_sat_listing import listed, solved_one_by_one
from ortools.sat.python import cp_model

import symcount
from symcount.model.globals import scheduling


class Draw:
    """A model over a few variables, which therefore repeat."""

    def __init__(self, seed):
        self.rng, self.model, self.variables = random.Random(seed), cp_model.CpModel(), []
        self.xs = [self.new(self.rng.sample(range(-2, 5), 3)) for _ in range(3)]
        self.small = self.new(range(3))
        self.ps = [self.new(range(2)) for _ in range(2)]

    def new(self, values):
        domain = cp_model.Domain.from_values(values)
        self.variables.append(self.model.new_int_var_from_domain(domain, ""))
        return self.variables[-1]

    def number(self):
        x = self.rng.choice(self.xs)
        return self.rng.choice([x, x, x, x + 1, 2 - x, 2 * x, 1])

    def amount(self):
        return self.rng.choice([0, 1, 1, 2, 2, 3, self.small])

    def literal(self):
        p = self.rng.choice(self.ps)
        return self.rng.choice([p, ~p])

    def intervals(self, count=3):
        for _ in range(count):
            start, size = self.number(), self.amount()
            end = start + size if isinstance(size, int) else self.rng.choice([*self.xs, 4])
            present = self.literal() if self.rng.random() < 0.4 else True
            yield self.model.new_optional_interval_var(start, size, end, present, "")

    def no_overlap(self):
        return self.model.add_no_overlap(list(self.intervals()))

    def no_overlap_2d(self):
        return self.model.add_no_overlap_2d(list(self.intervals()), list(self.intervals()))

    def cumulative(self):
        demands = [self.amount() for _ in range(4)]
        capacity = self.rng.choice([2, 3, self.small, self.number()])
        return self.model.add_cumulative(list(self.intervals(4)), demands, capacity)

    def reservoir(self):
        times = [self.number() for _ in range(4)]
        changes = [self.rng.choice([-2, -1, 1, 2]) for _ in times]
        active = [self.rng.choice([True, self.literal()]) for _ in times]
        return self.model.add_reservoir_constraint_with_active(times, changes, active, -1, 2)

    def automaton(self):
        pairs = self.rng.sample(list(product(range(3), range(-2, 5))), 17)
        arcs = [(*pair, self.rng.randrange(3)) for pair in pairs]
        return self.model.add_automaton([self.number() for _ in range(4)], 0, [0, 2], arcs)

    def routes(self):
        arcs = [(0, 1), (1, 2), (2, 3), (3, 0)]
        arcs += self.rng.sample(list(product(range(4), repeat=2))[1:], 7)
        chosen = [self.literal(), *(self.new(range(2)) for _ in arcs[1:])]
        for variable in [*self.xs, self.small]:
            self.model.add(variable == min(variable.proto.domain))
        return self.model.add_multiple_circuit([(*a, x) for a, x in zip(arcs, chosen, strict=True)])


@pytest.mark.usefixtures("quick_fallback")
@pytest.mark.parametrize(
    "kind", ["no_overlap", "no_overlap_2d", "cumulative", "reservoir", "automaton", "routes"]
)
def test_against_listing(kind, any_seed, monkeypatch):
    draw = Draw(any_seed)
    constraint = getattr(draw, kind)()
    if any_seed % 3 == 2:
        constraint.only_enforce_if(draw.literal())
    # Its listing can miss solutions of no_overlap_2d, or not end for an automaton that is optional.
    if kind in ("no_overlap_2d", "automaton"):
        expected = solved_one_by_one(draw.model, draw.variables)
    else:
        expected = len(listed(draw.model, draw.variables))
    assert symcount.count(draw.model) == expected
    if kind not in ("automaton", "routes"):  # As over a long horizon.
        monkeypatch.setattr(scheduling, "_MOST_COVERINGS", 0)
        monkeypatch.setattr(scheduling, "_MOST_TIMES", 0)
        assert symcount.count(draw.model) == expected


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda body: body.intervals.append(1), "intervals, demands differ in length"),
        (lambda body: body.intervals.__setitem__(0, 1), "constraint 1 is not an interval"),
    ],
)
def test_a_damaged_constraint(spoil, cause):
    model = cp_model.CpModel()
    task = model.new_fixed_size_interval_var(model.new_int_var(0, 3, ""), 2, "")
    spoil(model.add_cumulative([task], [1], 1).proto.cumulative)
    with pytest.raises(symcount.InputError, match=cause):
        symcount.count(model)
