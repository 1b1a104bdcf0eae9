"""FlatZinc and MiniZinc against brute force."""

import json
import math
import operator
import os
import random
import re
import shutil
import subprocess
import sys
import warnings
from datetime import timedelta
from itertools import product
from pathlib import Path

import pytest

import symcount
from symcount.readers.minizinc.flatzinc import read_flatzinc as read
from symcount_minizinc import configuration

RELATIONS = {name: getattr(operator, name) for name in ("eq", "ne", "le", "lt", "ge", "gt")}


def dot(scales, values):
    return sum(map(operator.mul, scales, values))


def is_power(x, y, z):
    return x**y == z if y >= 0 else x != 0 and int(1 / x**-y) == z


def is_element(index, array, value):
    return 1 <= index <= len(array) and array[index - 1] == value


def is_row(row, cells):
    return row in (cells[k : k + len(row)] for k in range(0, len(cells), len(row)))


def is_inverse(f, f_start, g, g_start):
    return set(enumerate(f, f_start)) == {(b, a) for a, b in enumerate(g, g_start)}


def is_circuit(successors, start):
    following, node, seen = dict(enumerate(successors, start)), start, set()
    for _ in successors:
        seen.add(node := following.get(node))
    return len(successors) > 1 and seen == set(following)


# Signatures: i integer, b Boolean, c constant, t truth value, s set, o first index. A capital is
# an array, and R and T are tables of constants and of truth values.
REIFIABLE = {
    **{f"int_{name}": ("ii", holds) for name, holds in RELATIONS.items()},
    **{f"bool_{name}": ("bb", holds) for name, holds in RELATIONS.items()},
    **{
        f"{kind}_lin_{name}": (signature, lambda a, x, c, holds=holds: holds(dot(a, x), c))
        for kind, signature in (("int", "CIc"), ("bool", "CBi"))
        for name, holds in RELATIONS.items()
    },
    "bool_not": ("bb", operator.ne),
    "bool2int": ("bi", operator.eq),
    "bool_clause": ("BB", lambda true, false: any(true) or not all(false)),
    "int_plus": ("iii", lambda a, b, c: a + b == c),
    "set_in": ("is", lambda x, values: x in values),
    "bool_xor": ("bb", operator.ne),
    "array_bool_xor": ("B", lambda x: sum(x) % 2 == 1),
}
PREDICATES = {
    **REIFIABLE,
    **{
        name + suffix: (signature + "b", lambda *x, f=holds, link=link: link(x[-1], f(*x[:-1])))
        for name, (signature, holds) in REIFIABLE.items()
        for suffix, link in (("_reif", operator.eq), ("_imp", operator.le))
    },
    "bool_xor": ("bbb", lambda a, b, r: a ^ b == r),
    "bool_and": ("bbb", lambda a, b, r: a & b == r),
    "bool_or": ("bbb", lambda a, b, r: a | b == r),
    "array_bool_and": ("Bb", lambda x, r: all(x) == r),
    "array_bool_or": ("Bb", lambda x, r: any(x) == r),
    "int_abs": ("ii", lambda a, b: abs(a) == b),
    "int_times": ("iii", lambda a, b, c: a * b == c),
    "int_div": ("iii", lambda a, b, c: b != 0 and int(a / b) == c),
    "int_mod": ("iii", lambda a, b, c: b != 0 and math.fmod(a, b) == c),
    "int_pow": ("iii", is_power),
    "int_pow_fixed": ("ici", is_power),
    "int_max": ("iii", lambda a, b, c: max(a, b) == c),
    "int_min": ("iii", lambda a, b, c: min(a, b) == c),
    "array_int_maximum": ("iI", lambda m, x: max(x) == m),
    "array_int_minimum": ("iI", lambda m, x: min(x) == m),
    "array_int_element": ("iCi", is_element),
    "array_bool_element": ("iTb", is_element),
    "array_var_int_element": ("iIi", is_element),
    "array_var_bool_element": ("iBb", is_element),
    "fzn_all_different_int": ("I", lambda x: len(set(x)) == len(x)),
    "all_different_int": ("I", lambda x: len(set(x)) == len(x)),
    "fzn_table_int": ("IR", is_row),
    "fzn_table_bool": ("BT", is_row),
    "symcount_table_int": ("IR", is_row),
    "symcount_table_bool": ("BT", is_row),
    "symcount_inverse": ("IoIo", is_inverse),
    "symcount_circuit": ("Io", is_circuit),
}


def random_argument(rng, letter, size):
    if letter in "RT":
        return [random_argument(rng, {"R": "c", "T": "t"}[letter], 0) for _ in range(4 * size)]
    if letter.isupper():
        return [random_argument(rng, letter.lower(), 0) for _ in range(size)]
    return {
        "i": rng.choice([*"wxyz" * 3, rng.randint(-1, 2)]),
        "b": rng.choice([*"pqr" * 3, True, False]),
        "c": rng.randint(-2, 3),
        "t": rng.random() < 0.5,
        "s": set(rng.sample(range(-2, 4), rng.randint(0, 4))),
        "o": rng.randint(0, 1),
    }[letter]


def written(argument):
    if isinstance(argument, list | set):
        inside = ",".join(map(written, argument))
        return f"[{inside}]" if isinstance(argument, list) else f"{{{inside}}}"
    return str(argument).lower()


def evaluated(argument, solution):
    if isinstance(argument, list):
        return [evaluated(element, solution) for element in argument]
    return solution[argument] if isinstance(argument, str) else argument


def random_domains(rng):
    integers = {name: set(rng.sample(range(-2, 4), rng.randint(2, 4))) for name in "wxyz"}
    return integers | dict.fromkeys("pqr", (False, True))


def declaration(name, domain):
    return f"var {written(domain) if isinstance(domain, set) else 'bool'}: {name}"


def brute_force(domains, holds, counted):
    solutions = (dict(zip(domains, row, strict=True)) for row in product(*domains.values()))
    return len({tuple(s[name] for name in counted) for s in solutions if holds(s)})


def check_random_flatzinc(rng, names):
    domains, calls = random_domains(rng), []
    for name in names:
        size = rng.randint(1, 3)
        calls.append((name, [random_argument(rng, k, size) for k in PREDICATES[name][0]]))
    counted = [name for name in domains if rng.random() < 0.75]
    lines = [
        declaration(name, domain) + ("" if name in counted else " :: var_is_introduced")
        for name, domain in domains.items()
    ]
    lines += [f"constraint {name}({written(arguments)[1:-1]})" for name, arguments in calls]
    text = ";\n".join([*lines, "solve satisfy;"])

    def holds(solution):
        return all(PREDICATES[name][1](*evaluated(given, solution)) for name, given in calls)

    expected = brute_force(domains, holds, counted)
    assert count(text) == expected, text
    marked = text.replace("solve", f"constraint symcount_counted_int({written(counted)}); solve")
    assert count(marked) == expected, text


def count(text, **options):
    return symcount.count(read(text.encode()), **options)


LONG = {
    "sum": lambda x, y: [f"int_lin_eq({written([1] * len(x))}, {written(x)}, 1)"],
    "inverse": lambda x, y: [f"symcount_inverse({written(x)}, 1, {written(y)}, 1)"],
    "star": lambda x, y: [f"int_plus(wide, {a}, {b})" for a, b in zip(x, y, strict=True)],
    "maximum": lambda x, y: [
        f"array_int_maximum(wide, {written(x)})",
        *(f"int_eq(wide, {b})" for b in y),
    ],
}


def long_file(shape, size):
    x, y = ([f"{letter}{k}" for k in range(size)] for letter in "xy")
    lines = [f"var {written(set(range(0, 2 * size, 2)))}: wide"]
    lines += [f"var 0..1: {name} :: var_is_introduced" for name in x]
    lines += [f"var 0..{3 * size}: {name} :: var_is_introduced" for name in y]
    lines += [f"constraint {call}" for call in LONG[shape](x, y)]
    return ";\n".join([*lines, "solve satisfy;"]).encode()


def steps_to_read(data):
    """Calls and returns, which unlike seconds are the same in each run."""
    events = []
    sys.setprofile(lambda *_: events.append(None))
    try:
        read(data)
    finally:
        sys.setprofile(None)
    return len(events)


@pytest.mark.usefixtures("quick_fallback")
class TestFlatZinc:
    def test_each_predicate(self, any_seed):
        rng = random.Random(any_seed)
        for name in list(PREDICATES)[any_seed % 3 :: 3]:
            check_random_flatzinc(rng, [name])

    def test_mixed_predicates(self, any_seed):
        rng = random.Random(any_seed)
        for _ in range(10):
            check_random_flatzinc(rng, rng.sample(list(PREDICATES), 3))

    @pytest.mark.parametrize(
        "name",
        [f"int_{name}" for name in ("plus", "times", "div", "mod", "pow", "max", "min")]
        + ["array_var_int_element"],
    )
    def test_an_unbounded_result_loses_no_value(self, name):
        second = ["y", 7] if "element" in name else "y"
        text = (
            "var -3..2: x; var {-2,0,1,2}: y; var int: z; var int: w; constraint int_eq(z, w);"
            f"constraint {name}(x, {written(second)}, z); solve satisfy;"
        )
        domains = {"x": range(-3, 3), "y": (-2, 0, 1, 2), "z": range(-10, 11)}
        holds = PREDICATES[name][1]
        expected = brute_force(domains, lambda s: holds(*evaluated(["x", second, "z"], s)), "xy")
        assert count(text) == expected

    def test_definitions_are_not_taken_on_trust(self):
        text = """var 1..3: x; var 0..9: t :: var_is_introduced :: is_defined_var;
            var 0..9: u :: var_is_introduced :: is_defined_var;
            constraint int_plus(x, t, u) :: defines_var(u); constraint int_ne(t, u);
            constraint int_le(x, t) :: defines_var(t); solve satisfy;"""
        assert count(text) == 3

    def test_declarations(self):
        text = """predicate p(array [int] of var int: x, var 1..2: y);
            int: n = 0x3; set of int: s = {1,3}; array [1..2] of int: a = [1,-1];
            array [1..2] of var 1..3: x; var s: y; var 2..5: alias = x[1];
            array [1..2] of var 0..2: both :: output_array([1..2]) = [x[2], 0];
            constraint int_lin_le(a, x, n) :: mzn_path("a;(\\"b");
            solve :: seq_search([int_search(x, first_fail, indomain, complete)]) satisfy;"""
        with pytest.warns(symcount.InputWarning, match="--output-mode dzn"):
            assert count(text) == 2 * 2 * 2

    def test_infinite_sets(self):
        text = """var 1..9: x; var 4..infinity: y; constraint int_eq(x, y);
            constraint set_in(x, -infinity..5 union {7} union 9..+infinity); solve satisfy;"""
        assert count(text) == 4

    @pytest.mark.parametrize(
        ("bounds", "is_free"),
        [("float", True), ("0.1..0.3", True), ("0.1..0.29", False), ("0.11..infinity", False)],
    )
    def test_the_bounds_of_a_float_are_a_constraint(self, bounds, is_free):
        text = f"""var 1..3: x; var 1.0..3.0: f; var {bounds}: g; constraint int2float(x, f);
            constraint float_lin_eq([0.1, -1.0], [f, g], 0.0) :: defines_var(g); solve satisfy;"""
        if is_free:
            assert count(text) == 3
        else:
            with pytest.raises(symcount.InputError, match="floats are not supported"):
                count(text)

    @pytest.mark.parametrize("shape", LONG)
    def test_the_work_is_linear(self, shape):
        assert steps_to_read(long_file(shape, 800)) < 4.5 * steps_to_read(long_file(shape, 200))

    def test_reading_keeps_to_the_time_limit(self, tmp_path):
        file = tmp_path / "cut off.fzn"
        file.write_bytes(long_file("sum", 20_000)[:-1])
        with pytest.raises(symcount.LimitError):
            symcount.count(file, timeout=0.001)

    def test_over(self):
        text = "var 1..3: x; var 1..4: y; constraint int_lt(x, y); solve satisfy;"
        assert count(text, over=["y"]) == 3
        with pytest.raises(symcount.InputError, match="'z'"):
            count(text, over=["z"])

    def test_an_objective_is_ignored(self):
        with pytest.warns(symcount.InputWarning, match="objective"):
            assert count("var 1..3: x; solve maximize x;") == 3

    def test_a_file_as_people_write_it(self, tmp_path):
        file = tmp_path / "model.fzn"
        file.write_bytes(b"\xef\xbb\xbf% caf\xe9\r\nvar 1..3: x; /* a\r\nb */\r\nsolve satisfy;")
        assert symcount.count(file) == 3

    @pytest.mark.parametrize(
        ("item", "cause"),
        [
            ("var 0.0..1.0: f;", "f: floats"),
            ("var float: f; constraint float_le(f, 1.0);", "f: floats are not"),
            ("constraint int_le(x, 1.5);", "one integer as argument 2"),
            ("var set of 1..3: s;", "s: set variables"),
            ("constraint fzn_regular([x]);", "fzn_regular is not supported"),
            ("constraint int_eq(x);", "takes 2 arguments"),
            ("constraint bool_eq(x, true);", "Boolean as argument 1"),
            ("constraint int_lin_eq([1,2], [x], 0);", "a coefficient for each"),
            ("constraint int_eq(x, y);", "y is not declared"),
            ("var bool: x;", "declared twice"),
            ("array [1..2] of int: a = [1];", "declared size"),
            ("var 1..3 y;", "expected ':'"),
            ("solve satisfy;", "nothing after the solve item"),
        ],
    )
    def test_refusals(self, item, cause):
        with pytest.raises(symcount.InputError, match=f"line 2: .*{cause}"):
            count(f"var 1..3: x;\n{item} solve satisfy;")

    def test_integers_that_only_constraints_bound(self):
        text = "var 1..3: x; var int: u; constraint int_le(x, u); {} solve satisfy;"
        assert count(text.format("constraint int_lin_le([2], [u], 9);")) == 9
        with pytest.raises(symcount.InputError, match="u is an unbounded"):
            count(text.format(""))

    def test_a_file_cut_anywhere_is_refused(self):
        text = "var {1,3}: x :: a([1]); constraint int_lin_le([1], [x], 2); solve satisfy;"
        for length in range(len(text)):
            with pytest.raises(symcount.InputError, match="line 1"):
                count(text[:length])


def test_the_solver_folder_without_a_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert (configuration.solver_folder() / "symcount.msc").is_file()


@pytest.fixture(scope="module")
def version():
    if not shutil.which("minizinc"):
        pytest.skip("MiniZinc is not installed")
    text = subprocess.check_output(["minizinc", "--version"], text=True)
    return tuple(map(int, re.search(r"version (\d+)\.(\d+)", text).groups()))


@pytest.fixture
def minizinc(version, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a user's cache"))
    command = [sys.executable, "-m", "symcount_minizinc"]
    monkeypatch.setenv("MZN_SOLVER_PATH", subprocess.check_output(command, text=True).strip())

    def run(text, *flags, stderr=subprocess.STDOUT):
        file = tmp_path / "my model.mzn"
        file.write_text(f'include "globals.mzn";\n{text}')
        return subprocess.run(
            ["minizinc", "--solver", "symcount", *flags, file],
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
        ).stdout

    return run


EXPRESSIONS = {
    "alldifferent([{0}, {1} + 1, {2}])": lambda a, b, c, p: len({a, b + 1, c}) == 3,
    "p <-> alldifferent([{0}, {1}, {2}])": lambda a, b, c, p: p == (len({a, b, c}) == 3),
    "p -> {0} * {1} < {2}": lambda a, b, c, p: not p or a * b < c,
    "p \\/ {0} div {1} = {2}": lambda a, b, c, p: p or (b != 0 and int(a / b) == c),
    "max([{0}, {1}, p]) > min([{2}, {0}, 1])": lambda a, b, c, p: max(a, b, p) > min(c, a, 1),
    "p xor [{0}, {1}][{2}] > 0": lambda a, b, c, p: p != (c in (1, 2) and [a, b][c - 1] > 0),
    "let {{var 0..2: t}} in {0} + t >= {1}": lambda a, b, c, p: a + 2 >= b,
    "p \\/ table([{0}, {1}], [|0,1|1,1|-1,2|])": (
        lambda a, b, c, p: p or (a, b) in ((0, 1), (1, 1), (-1, 2))
    ),
}


EXAMPLE = Path(__file__).parents[2] / "examples" / "queens.mzn"
MODELS = {
    "enum E = {A, B, C}; var E: e; var opt E: o; constraint e != B;": 2 * 4,
    "array[1..2, 0..1] of var opt bool: b;": 3**4,
    "var opt bool: b; var opt 0..1: same = b;": 3,
    "var opt 0..2: o; mzn_absent_zero = false;": 4,
    "var 1..3: x; int: shown :: output_only = fix(x); set of int: s = {1}; opt int: o = <>;": 3,
    "constraint let {var 1..3: a; var 1..3: b} in a < b;": 1,
    "array[1..2] of var bool: b; constraint table(b, [|true, false|true, true|]);": 2,
    "var 1..9: x; constraint x in {1, 3} \\/ x in (-infinity..2) union (8..infinity);": 5,
    "var set of {-1, 1}: a; var set of {-1, 1, 2}: b; constraint a < b;": 7 + 6 + 5 + 2,
    "var set of 1..3: a; var set of 1..3: b; var set of 1..2: c = a union b;": 16,
    "enum E = {A, B, C}; var set of E: s; var E: e; constraint e in s;": 12,
    "var 1..3: x; solve maximize 0.5 * x;": 3,
    """var 1..3: x; var 1..3: y; var float: c = 0.1 * x + y / 3 - 0.7;
        solve minimize c * c + sqrt(x) + abs(c) + [0.1, 0.2, 0.7][y] + max(c, 0.5);""": 9,
}
RECORDS = {
    "tuple(var opt bool, var 1..2): t;": 3 * 2,
    "array[1..2] of record(var bool: 'a b', array[1..2] of var opt bool: c): r;": (2 * 9) ** 2,
    "record(tuple(var opt bool, var opt 0..1): t): r; constraint occurs(r.t.1);": 2 * 3,
    'var 1..3: x; tuple(var int, string, set of int, float): t = (x, "a", {1}, 0.5);': 3,
}


class TestCompiler:
    @pytest.mark.parametrize("text", [*MODELS, *RECORDS])
    def test_each_value_counts_once(self, version, tmp_path, text):
        if text in RECORDS and version < (2, 7):
            pytest.skip("tuples and records came with MiniZinc 2.7")
        file = tmp_path / "model.mzn"
        file.write_text(f'include "table.mzn"; {text}')
        with warnings.catch_warnings(action="ignore", category=symcount.InputWarning):
            assert symcount.count(file) == (MODELS | RECORDS)[text]

    def test_the_declared_variables(self, version, tmp_path):
        file = tmp_path / "model.mzn"
        file.write_text("int: n; array[1..n, 1..2] of var bool: b; var 1..n: x;")
        (tmp_path / "data.dzn").write_text("n = 2;")
        [solution] = symcount.compile([file, tmp_path / "data.dzn"]).sample(1)
        assert list(dict(solution)) == ["b[1,1]", "b[1,2]", "b[2,1]", "b[2,2]", "x"]

    def test_a_trace_stays_out_of_the_result(self, minizinc):
        text = 'var 1..3: x; constraint trace_stdout("hello\\n", x > 1);'
        output = minizinc(text, stderr=subprocess.DEVNULL)
        assert output.split() == ["%%%mzn-stat:", 'count="2"', "%%%mzn-stat-end"]

    @pytest.mark.parametrize(
        ("text", "expected"),
        [
            ("var 1..3: x; solve maximize x;", ["warning", "3"]),
            ("var 1..3: x; constraint x > 3;", ["warning", "0", "UNSATISFIABLE"]),
            ("var 1..3 x;", ["error", "ERROR"]),
        ],
    )
    def test_json_stream(self, minizinc, text, expected):
        lines = minizinc(text, "--json-stream", stderr=subprocess.DEVNULL).splitlines()
        found = [
            item.get("statistics", {}).get("count") or item.get("status") or item["type"]
            for item in map(json.loads, filter(None, lines))
        ]
        assert found[: len(expected)] == expected

    @pytest.mark.usefixtures("minizinc")
    def test_minizinc_python(self):
        library = pytest.importorskip("minizinc")
        instance = library.Instance(library.Solver.lookup("symcount"))
        instance.add_string("int: n; array[1..n] of var 1..3: x;")
        instance["n"] = 50
        options = {"processes": 1, "random_seed": 1, "free_search": True, "optimisation_level": 1}
        result = instance.solve(time_limit=timedelta(minutes=10), **options)
        assert result.statistics["count"] == 3**50
        instance.add_string("var 0.0..1.0: f;")
        with pytest.raises(library.MiniZincError, match="f: floats"):
            instance.solve()

    @pytest.mark.parametrize("seed", range(int(os.environ.get("SYMCOUNT_SEEDS", 3))))
    def test_random_models(self, minizinc, seed):
        rng = random.Random(seed)
        domains = random_domains(rng)
        chosen = [(form, rng.choices("wxyz", k=3)) for form in rng.sample(list(EXPRESSIONS), 3)]
        lines = [declaration(name, domain) for name, domain in domains.items()]
        lines += [f"constraint {form.format(*names)}" for form, names in chosen]
        text = ";\n".join([*lines, "output [show(w)];"])

        def holds(s):
            return all(EXPRESSIONS[form](*evaluated([*names, "p"], s)) for form, names in chosen)

        assert f'count="{brute_force(domains, holds, domains)}"' in minizinc(text), text

    def test_no_variable_is_lost(self, minizinc):
        text = """var 1..2: shown :: add_to_output; var 1..n: unused; var opt 0..3: optional;
            array[0..1] of var 1..7: blanks = array1d(0..1, [1, _]); var bool: 'odd name';"""
        assert f'count="{2 * 3 * 5 * 7 * 2}"' in minizinc(f"int: n; {text}", "-D", "n=3")

    def test_globals_keep_their_index_sets(self, minizinc):
        text = """array[-1..2] of var -5..5: next; constraint circuit(next);
            array[0..2] of var 0..9: f; array[4..6] of var 0..9: g; constraint inverse(f, g);
            var 1..3: a; var 1..3: b; constraint table([a, b], [|1,2|1,2|2,3|3,4|]);"""
        assert f'count="{6 * 6 * 2}"' in minizinc(text)

    def test_an_objective_does_not_hide_the_permanent(self, minizinc):
        text = """array[1..25] of var 1..25: x; constraint alldifferent(x);
            var int: cost = sum(i in 1..25)([i * j mod 7 | j in 1..25][x[i]]);
            solve minimize cost;"""
        output = minizinc(text, "-p", "1", "--time-limit", "600000")
        assert f'count="{math.factorial(25)}"' in output
        assert "objective is ignored" in output

    def test_the_example(self, minizinc):
        assert 'count="92"' in minizinc(EXAMPLE.read_text())

    @pytest.mark.parametrize(
        ("text", "expected"),
        [
            ("var 0.0..1.0: f;", "symcount: f: floats are not supported"),
            ("var 1..3: x; var 0.0..1.2: f = 0.5 * x;", "floats are not supported"),
            ("var 1..3 x;", "syntax error"),
        ],
    )
    def test_no_count(self, minizinc, text, expected):
        output = minizinc(text)
        assert expected in output and "count=" not in output

    def test_the_time_flag_that_minizinc_passes_on(self, version):
        # Not through MiniZinc, which would kill a solver that is slow to start.
        command = [sys.executable, "-m", "symcount_minizinc.solver", "-t", "1", EXAMPLE]
        assert subprocess.check_output(command, text=True) == "=====UNKNOWN=====\n"

    @pytest.mark.skipif(sys.platform != "linux", reason="the flag is found through /proc")
    def test_the_usual_time_flag(self, minizinc):
        assert "=====UNKNOWN=====" in minizinc("var 1..3: x;", "--time-limit", "1")
