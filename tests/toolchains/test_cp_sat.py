"""CP-SAT models against the distinct solutions that CP-SAT itself lists."""

import random
from math import factorial

import pandas
import pytest
from cp_sat_listing import listed
from ortools.sat.python import cp_model

import symcount
from symcount.cli import main
from symcount_ortools import fields


def random_model(rng):
    model = cp_model.CpModel()
    domains = [rng.sample(range(-3, 4), rng.randint(1, 5)) for _ in range(4)]
    xs = [model.new_int_var_from_domain(cp_model.Domain.from_values(d), "") for d in domains]
    ps = [model.new_bool_var("") for _ in range(4)]
    divisor = model.new_int_var(1, 3, "")

    def some(count):
        return [
            rng.choice(xs) * rng.choice((1, 1, -1, 2)) + rng.choice((0, 0, 1)) for _ in range(count)
        ]

    def literals(count):
        return [rng.choice((p, ~p)) for p in rng.choices(ps, k=count)]

    def rows():
        return [rng.choices(range(-2, 3), k=2) for _ in range(8)]

    def circuit():
        ends = [(0, 1), (1, 2), (2, 0), (1, 0), (0, 2), (2, 2), (0, 0), (1, 1)][: rng.randint(3, 8)]
        return model.add_circuit([(*arc, x) for arc, x in zip(ends, literals(8), strict=False)])

    enforceable = [
        lambda: model.add(sum(some(3)) + ps[0] <= rng.randint(-2, 2)),
        lambda: model.add(sum(some(2)) == rng.randint(-2, 2)),
        lambda: model.add(sum(some(2)) != rng.randint(-2, 2)),
        lambda: model.add_bool_or(literals(3)),
        lambda: model.add_bool_and(literals(2)),
        lambda: model.add_allowed_assignments(some(2), rows()),
        lambda: model.add_forbidden_assignments(some(2), rows()),
    ]
    others = [
        lambda: model.add_at_most_one(literals(3)),
        lambda: model.add_exactly_one(literals(3)),
        lambda: model.add_bool_xor(literals(3)),
        lambda: model.add_all_different(some(3)),
        lambda: model.add_max_equality(*some(1), [*some(1), sum(some(2))]),
        lambda: model.add_min_equality(*some(1), some(2)),
        lambda: model.add_abs_equality(*some(2)),
        lambda: model.add_element(rng.choice(xs), [*some(2), 1], *some(1)),
        lambda: model.add_inverse(ps[:2], rng.sample(xs, 2)),
        lambda: model.add_multiplication_equality(*some(1), some(2)),
        lambda: model.add_division_equality(*some(2), divisor),
        lambda: model.add_modulo_equality(*some(2), divisor),
        circuit,
    ]
    for add in rng.sample(enforceable + others, 2):
        constraint = add()
        if add in enforceable and rng.random() < 0.5:
            constraint.only_enforce_if(literals(rng.randint(1, 2)))
    return model, [*xs, *ps, divisor]


@pytest.mark.usefixtures("quick_fallback")
def test_random_models(any_seed):
    rng = random.Random(any_seed)
    for _ in range(8):
        model, variables = random_model(rng)
        solutions = listed(model, variables)
        assert symcount.count(model) == len(solutions)
        assert symcount.count(model, over=variables[2:6]) == len({s[2:6] for s in solutions})


def permutations(n):
    model = cp_model.CpModel()
    xs = [model.new_int_var(1, n, f"x{i}") for i in range(n)]
    model.add_all_different(xs)
    return model, xs


@pytest.mark.parametrize("name", ["model.pb", "model.pbtxt"])
def test_exported_files(name, tmp_path, capsys):
    model, xs = permutations(20)
    model.add(xs[0] < xs[1])
    model.export_to_file(str(tmp_path / name))
    assert main([str(tmp_path / name), "--fallback", "none"]) == 0
    assert capsys.readouterr().out == f"{factorial(20) // 2}\n"


def test_over_by_name():
    assert symcount.count(permutations(4)[0], over=["x0", "x2"]) == 12


def test_a_damaged_file(tmp_path):
    permutations(9)[0].export_to_file(str(tmp_path / "model.pb"))
    (tmp_path / "cut.pb").write_bytes((tmp_path / "model.pb").read_bytes()[:-5])
    with pytest.raises(symcount.InputError, match=r"cut\.pb: this is not a CP-SAT model"):
        symcount.count(tmp_path / "cut.pb")


def test_nothing_is_dropped_silently():
    model, xs = permutations(3)
    model.minimize(xs[0])
    with pytest.warns(symcount.InputWarning, match="objective"):
        assert symcount.count(model) == 6
    model.clear_objective()
    model.proto.constraints.add().dummy_constraint.vars.append(0)
    with pytest.raises(symcount.InputError, match="constraint 1: dummy_constraint is not"):
        symcount.count(model)


@pytest.mark.parametrize(
    "shape",
    [
        lambda xs: {(0, 0): xs[2], (0, 1): xs[3]},
        lambda xs: {0: xs[3], 1: xs[3], 2: xs[2]},
        lambda xs: {"rows": [xs[:1], xs[1:2]]},
        lambda xs: {xs[0]: 3, xs[1]: 3},
        lambda xs: {"x0": 0.5, "x1": 0.5},
        lambda xs: pandas.DataFrame([xs[2:], xs[2:]]).T.iloc[:, :1],
    ],
)
def test_over_in_any_container(shape):
    model, xs = permutations(4)
    assert symcount.count(model, over=shape(xs)) == 12


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        (lambda _, others: others[:1], "x0.* another model"),
        (lambda _, others: {0: others[0]}, "x0.* another model"),
        (lambda xs, _: {"a": xs[0], "b": 2}, "mixes"),
    ],
)
def test_over_something_else(shape, cause):
    model, xs = permutations(4)
    with pytest.raises(symcount.InputError, match=cause):
        symcount.count(model, over=shape(xs, permutations(4)[1]))


def test_a_clone_with_more_constraints_has_the_variables_of_its_origin():
    model, xs = permutations(4)
    (clone := model.clone()).add(xs[0] > 1)
    assert symcount.count(clone, over=xs[:2]) == 9
    model.add(xs[0] < 3)
    with pytest.raises(symcount.InputError, match="another model"):
        symcount.count(clone, over=xs[:2])


@pytest.mark.filterwarnings("ignore:the objective")
def test_the_domain_of_the_objective_is_a_constraint():
    model, xs = permutations(4)
    model.maximize(xs[0] + 2 * xs[1] + 100)
    model.proto.objective.domain.extend([-9, -8])
    assert symcount.count(model) == 2 * len([(4, 2), (2, 3), (1, 4)])


def test_a_field_that_is_not_read_is_refused(monkeypatch):
    model, xs = permutations(3)
    model.add_element(xs[0], [1, 2], xs[1]).proto.element.vars.append(0)
    with pytest.raises(symcount.InputError, match=r"constraint 1: .*element\.vars"):
        symcount.count(model)
    monkeypatch.setitem(fields._READ, "AllDifferentConstraintProto", ["older"])
    monkeypatch.setattr(fields, "_sorted_out", fields._sorted_out.__wrapped__)
    with pytest.raises(symcount.InputError, match=r"all_diff\.exprs"):
        symcount.count(permutations(3)[0])
