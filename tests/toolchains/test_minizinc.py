"""FlatZinc and MiniZinc against brute force."""

import math
import operator
import os
import random
import re
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

import symcount
from symcount_minizinc import configuration
from symcount_minizinc.translation import read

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
    shown = re.sub(r"(: \w);", r"\1 :: output_var;", text).encode()
    assert symcount.count(read(shown, output_only=True)) == expected, text


def count(text, **options):
    return symcount.count(read(text.encode()), **options)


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
            ("var set of 1..3: s;", "s: set variables"),
            ("var int: u; constraint int_le(x, u);", "u is an unbounded"),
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


@pytest.fixture
def minizinc(tmp_path):
    if not shutil.which("minizinc"):
        pytest.skip("MiniZinc is not installed")
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "a user's cache")}
    command = [sys.executable, "-m", "symcount_minizinc"]
    folder = subprocess.check_output(command, env=environment, text=True).strip()

    def run(text, *flags):
        file = tmp_path / "my model.mzn"
        file.write_text(f'include "globals.mzn";\n{text}')
        return subprocess.run(
            ["minizinc", "--solver", "symcount", *flags, file],
            env=environment | {"MZN_SOLVER_PATH": folder},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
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


class TestCompiler:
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
        example = Path(__file__).parents[2] / "examples" / "queens.mzn"
        assert 'count="92"' in minizinc(example.read_text())

    @pytest.mark.parametrize(
        ("text", "flags", "expected"),
        [
            ("var opt bool: b;", [], "b: optional Booleans are not supported"),
            ("var 1..3 x;", [], "syntax error"),
            ("var 1..3: x;", ["--mzn-time-limit", "1"], "=====UNKNOWN====="),
        ],
    )
    def test_no_count(self, minizinc, text, flags, expected):
        output = minizinc(text, *flags)
        assert expected in output and "count=" not in output

    @pytest.mark.skipif(sys.platform != "linux", reason="the flag is found through /proc")
    def test_the_usual_time_flag(self, minizinc):
        assert "=====UNKNOWN=====" in minizinc("var 1..3: x;", "--time-limit", "1")
