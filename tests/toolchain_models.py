"""Small random models in each toolchain, with their solutions.

The toolchains over integers all write the same `Sketch`: constraints that each of them has.
"""

import operator
from itertools import product

import cpmpy
from brute_force import Case, ClauseCase
from ortools.sat.python import cp_model
from pysat import formula as pysat

_MEANINGS = {
    "different": lambda a, b, c, _: len({a, b, c}) == 3,
    "less": lambda a, b, c, _: a < b,
    "shifted": lambda a, b, c, k: a == b + k,
    "sum": lambda a, b, c, k: a + 2 * b - c <= k,
    "product": lambda a, b, c, _: a * b == c,
    "maximum": lambda a, b, c, _: max(a, b) == c,
    "reified": lambda a, b, c, k: True,
}


class Sketch:
    """Integers a to d, a Boolean p that may say whether two of them differ, and constraints."""

    def __init__(self, rng):
        self.domains = {name: range(rng.randint(-1, 1), rng.randint(3, 4)) for name in "abcd"}
        self.domains["p"] = range(2)
        self.constraints = [
            (kind, rng.sample("abcd", 3), rng.randint(0, 2))
            for kind in rng.choices(list(_MEANINGS), k=rng.randint(1, 3))
        ]

    def holds(self, x):
        return all(
            x["p"] == (x[a] != x[b]) if kind == "reified" else _MEANINGS[kind](x[a], x[b], x[c], k)
            for kind, (a, b, c), k in self.constraints
        )

    def case(self, model, objects=()):
        return Case.of(model, self.domains, self.holds, objects)


def cp_sat(rng, folder):
    sketch, model = Sketch(rng), cp_model.CpModel()
    x = {name: model.new_int_var(d[0], d[-1], name) for name, d in sketch.domains.items()}
    for kind, names, k in sketch.constraints:
        a, b, c = map(x.get, names)
        match kind:
            case "different":
                model.add_all_different([a, b, c])
            case "product":
                model.add_multiplication_equality(c, [a, b])
            case "maximum":
                model.add_max_equality(c, [a, b])
            case "reified":
                model.add(a != b).only_enforce_if(x["p"])
                model.add(a == b).only_enforce_if(~x["p"])
            case _:
                model.add(_MEANINGS[kind](a, b, c, k))
    return sketch.case(model, x if rng.random() < 0.5 else ())


def cpm(rng, folder):
    sketch = Sketch(rng)
    x = {name: cpmpy.intvar(d[0], d[-1], name=name) for name, d in sketch.domains.items()}
    x["p"] = cpmpy.boolvar(name="p")
    model = cpmpy.Model([variable >= -1 for variable in x.values()])  # Or it would not be there.
    for kind, names, k in sketch.constraints:
        a, b, c = map(x.get, names)
        match kind:
            case "different":
                model += cpmpy.AllDifferent(a, b, c)
            case "maximum":
                model += cpmpy.max([a, b]) == c
            case "reified":
                model += x["p"] == (a != b)
            case _:
                model += _MEANINGS[kind](a, b, c, k)
    return sketch.case(model, x if rng.random() < 0.5 else ())


_MINIZINC = {
    "different": "all_different([{0}, {1}, {2}])",
    "less": "{0} < {1}",
    "shifted": "{0} = {1} + {k}",
    "sum": "{0} + 2 * {1} - {2} <= {k}",
    "product": "let {{ var -20..20: t; }} in {0} * {1} <= t /\\ t <= {2} /\\ {2} <= {0} * {1}",
    "maximum": "max({0}, {1}) = {2}",
    "reified": "p <-> {0} < {1} \\/ {0} > {1}",
}
_FLATZINC = {
    "different": "fzn_all_different_int([{0}, {1}, {2}])",
    "less": "int_lt({0}, {1})",
    "shifted": "int_lin_eq([1, -1], [{0}, {1}], {k})",
    "sum": "int_lin_le([1, 2, -1], [{0}, {1}, {2}], {k})",
    "product": "int_times({0}, {1}, {2})",
    "maximum": "int_max({0}, {1}, {2})",
    "reified": "int_ne_reif({0}, {1}, p)",
}


def minizinc(rng, folder):
    return _written(Sketch(rng), folder / "model.mzn", _MINIZINC, 'include "all_different.mzn";')


def flatzinc(rng, folder):
    return _written(Sketch(rng), folder / "model.fzn", _FLATZINC)


def _written(sketch, path, forms, opening=""):
    lines = [f"var {d[0]}..{d[-1]}: {name};" for name, d in sketch.domains.items() if name != "p"]
    calls = [forms[kind].format(*names, k=k) for kind, names, k in sketch.constraints]
    lines += ["var bool: p;", *(f"constraint {call};" for call in calls), "solve satisfy;"]
    path.write_text("\n".join([opening, *lines]))
    return sketch.case(path)


def _literals(rng, size):
    return [v * rng.choice((1, -1)) for v in rng.sample(range(1, 8), size)]


def cnf(rng, folder, native=0):
    formula = pysat.CNFPlus() if native else pysat.CNF()
    clauses = [_literals(rng, rng.choice((1, 2, 2, 2, 3, 3))) for _ in range(rng.randint(0, 7))]
    bounds = [(_literals(rng, rng.randint(2, 6)), rng.randint(0, 3)) for _ in range(native)]
    formula.extend(clauses)
    for members, bound in bounds:
        formula.append([members, bound], is_atmost=True)

    def holds(x):
        true = lambda members: sum(x[abs(v)] == (v > 0) for v in members)  # noqa: E731
        return all(map(true, clauses)) and all(true(each) <= bound for each, bound in bounds)

    return ClauseCase.of(formula, dict.fromkeys(range(1, formula.nv + 1), (0, 1)), holds)


def cnf_plus(rng, folder):
    return cnf(rng, folder, native=rng.randint(1, 2))


_CONNECTIVES = {
    pysat.And: lambda *x: all(x),
    pysat.Or: lambda *x: any(x),
    pysat.XOr: lambda *x: sum(x) % 2,
    pysat.Equals: lambda *x: len(set(map(bool, x))) == 1,
    pysat.Implies: lambda a, b: not a or b,
    pysat.ITE: lambda a, b, c: b if a else c,
    pysat.Neg: operator.not_,
}
_ARITIES = {pysat.Implies: 2, pysat.ITE: 3, pysat.Neg: 1}


def formula(rng, folder):
    atoms = {}

    def grown(depth):
        if not depth:
            name = rng.choice("abcde")
            return atoms.setdefault(name, pysat.Atom(name)), operator.itemgetter(name)
        kind = rng.choice(list(_CONNECTIVES))
        size = _ARITIES.get(kind) or rng.randint(2, 3)
        parts, tests = zip(*(grown(rng.randrange(depth)) for _ in range(size)), strict=True)
        return kind(*parts), lambda x: _CONNECTIVES[kind](*(test(x) for test in tests))

    whole, holds = grown(3)
    return Case.of(whole, dict.fromkeys(atoms, (0, 1)), holds, atoms if rng.random() < 0.5 else ())


def bdd(rng, folder):
    from dd import autoref, cudd

    manager = autoref.BDD() if rng.random() < 0.5 else cudd.BDD(2**24, initial_cache_size=2**8)
    manager.declare(*rng.sample("abcde", 5))
    rows = [dict(zip("abcd", row, strict=True)) for row in product((False, True), repeat=4)]
    function, rows = manager.false, rng.sample(rows, rng.randint(0, 16))
    for row in rows:
        function |= manager.cube(row)
    domains = dict.fromkeys(sorted(function.support), (0, 1))
    return Case.of(function, domains, lambda x: any(x.items() <= row.items() for row in rows))
