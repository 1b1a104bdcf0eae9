"""MiniZinc's globals, sets and optional values against Gecode on the standard decompositions."""

import os
import random
import re
import shutil
import subprocess
from math import prod

import pytest

import symcount
from symcount.model.passes import functions_of
from symcount.model.problem import AUXILIARY, COUNTED
from symcount.readers.minizinc.compiler import Arguments, read_arguments
from symcount.support.limits import Budget

pytestmark = pytest.mark.filterwarnings("ignore::symcount.InputWarning")
SEEDS = range(int(os.environ.get("SYMCOUNT_SEEDS", 1)))

# A letter in angles stands for a random item, and with a number for so many: x an integer, n one
# that is not negative, w one that may be far off, b a Boolean, o an optional integer, s a set of
# integers, p a place from 1 to 4, c a constant, k one from 0 to 2, q one from 1 to 3.
GRAPH = "[1, 2, 3, <q2>], [2, 3, 4, <q2>]"
CHOSEN = "[<b>, true, <b2>], [<b5>]"
ARCS = "3, [1, 2, 2], 5, [1, 1, 2, 2, 3], [{0}, {1, 2}, {<k>}, {-1, 3}, {<c2>}]"
FAMILIES = {
    "automata": [
        "regular([<x4>], 3, 2, array2d(1..3, 1..2, [<q4>, <k2>]), 1, {<q2>})",
        "regular([<x3>], 2, 0..2, array2d(1..2, 0..2, [1, 2, <k4>]), 1, {1, <k>} diff {0})",
        'regular([<p4>], "1* (2 | 3)+ .")',
        "regular_nfa([<p4>], 3, 2, [|{<q2>}, {<q>} | {<q>}, {<q2>} | {}, {<q3>}|], 1, {<q2>})",
        "cost_regular([<p3>], 2, 3, [|1, 2, <k> | <k2>, 1|], 1, 1..2, [|<c3> | <c3>|], <x>)",
        f"mdd([<x2>], {ARCS}, [2, 3, 0, 0, 0])",
        "mdd_nondet([<x2>], 3, [1, 2, 2], 4, [1, 1, 2, 3], "
        "[{<c2>}, 0..2, {1}, {<c2>}], [2, 3, 0, 0])",
        f"cost_mdd([<x2>], {ARCS}, [<k5>], [2, 3, 0, 0, 0], <n>)",
        "table([<x3>], [|<c3> | <k3> | <k3> | <k3> | <q3>|])",
    ],
    "counting": [
        "all_different([<w3>])",
        "alldifferent_except_0([<x4>])",
        "alldifferent_except([<w4>], {<c2>})",
        "all_different([<o3>])",
        "among(<x>, [<x3>], {<c3>})",
        "count([<x3>], <x>, <x>)",
        "nvalue(<n>, [<w4>])",
        "global_cardinality([<x3>], [0, 2], [<n2>])",
        "global_cardinality_closed([<n4>], [0, 1, 2], [0, <k>, 0], [2, 3, <q>])",
        "sliding_sum(<c>, 4, <q>, [<x4>])",
        "bin_packing(3, [<w4>], [<q4>])",
        "bin_packing_capa(array1d(0..2, [<q2>, 4]), [<x3>], [<k3>])",
        "bin_packing_load(array1d(0..1, [<n2>]), [<n3>], [<k3>])",
        "knapsack([<q2>], [<k2>], [<x2>], <n>, <n>)",
    ],
    "orders": [
        "lex_less([<x2>], [<x2>])",
        "lex_less([<w2>], [<x3>])",
        "lex_lesseq([<b3>], [<b2>])",
        "lex_lesseq([<x2>], [<w2>])",
        "value_precede(<k>, <c>, [<x4>])",
        "value_precede_chain([2, 0, 1], [<w4>])",
        "seq_precede_chain([<x4>])",
        "sort([<x3>])[<q>] = <x>",
        "sort([<w2>], [<w2>])",
        "arg_sort([<x3>])[<q>] = <p>",
        "arg_max(array1d(0..2, [<x3>])) = <x>",
        "arg_min([<b3>]) = <p>",
        "(if <b> then <x> elseif <x> > 0 then <c> else <x> endif) < <x>",
    ],
    "partial": [
        "<b> \\/ [<x3>][<x>] = <x>",
        "<b> -> [<c3>][<x>] = <x> div <x>",
        "sum([<o3>]) = <n>",
        "<o> < <o>",
    ],
    "scheduling": [
        "disjunctive([<x3>], [<k3>])",
        "disjunctive([<w3>], [<n>, <q2>])",
        "disjunctive_strict([<x3>], [<k2>, <x>])",
        "disjunctive([<o3>], [<k>, <q2>])",
        "cumulative([<x4>], [<q3>, <k>], [<k2>, 1, 1], 2)",
        "cumulative([<x3>], [<n>, <q2>], [1, <n>, 1], <n>)",
        "cumulative([<o3>], [<q3>], [1, <k>, 1], <n>)",
        "diffn([<x3>], [<x3>], [<q3>], [<k>, <q2>])",
        "diffn_nonstrict([<x2>], [<x2>], [<n>, <q>], [<k2>])",
    ],
    "graphs": [
        "circuit([<p4>])",
        "subcircuit([<p4>])",
        "subcircuit(array1d(0..2, [<x3>]))",
        "inverse(array1d(0..1, [<p2>]), [<n2>])",
        *(f"{name}({GRAPH}, {CHOSEN})" for name in ("connected", "dconnected", "dag")),
        *(
            f"{d}{name}({GRAPH}, <p>, {CHOSEN})"
            for name in ("reachable", "tree")
            for d in ("", "d")
        ),
        *(f"{d}path({n}{GRAPH}, <p2>, {CHOSEN})" for d, n in (("", "4, 5, "), ("d", ""))),
        f"steiner(4, 5, {GRAPH}, [<k5>], {CHOSEN}, <n>)",
    ],
    "sets": [
        "card(<s> union <s>) = <n>",
        "<x> in <s> diff <s>",
        "<s> subset <s> symdiff <s>",
        "<s> intersect <s> != {<c>}",
        "[<s2>, {<c>}][<p>] = <s>",
        "max(<s> union {0}) > sum(i in <s>)(i)",
        "all_disjoint([<s3>])",
        "(if <b> then <s> else {<c>} endif) superset <s>",
    ],
}


class Case:
    """A constraint on variables of its own, some of which it may use twice."""

    def __init__(self, template, rng, prefix):
        self.rng, self.prefix, self.variables = rng, prefix, {}
        self.text = re.sub(r"<([a-z])(\d?)>", self.items, template)
        self.declarations = "".join(f"var {t}: {x};" for x, (_, t, _) in self.variables.items())
        self.assignments = prod(size for _, _, size in self.variables.values())

    def items(self, match):
        return ", ".join(str(self.item(match[1])) for _ in range(int(match[2] or 1)))

    def item(self, letter):
        rng = self.rng
        if letter in "ckq":
            return rng.randint(*{"c": (-1, 2), "k": (0, 2), "q": (1, 3)}[letter])
        alike = [name for name, (kind, _, _) in self.variables.items() if kind == letter]
        if alike and rng.random() < 0.12:
            return rng.choice(alike)
        pool = {"n": range(4), "p": range(1, 5), "w": [-1, 0, 1, 2, 600]}.get(letter, range(-1, 4))
        values = set(rng.sample(pool, size := rng.randint(2, 3) + (letter in "xpwn")))
        others = {
            "b": ("bool", 2),
            "o": (f"opt {values}", size + 1),
            "s": (f"set of {values}", 2**size),
        }
        name = f"{self.prefix}_{len(self.variables)}"
        self.variables[name] = letter, *others.get(letter, (values, size))
        return name

    def listed(self, file):
        file.write_text(f'include "globals.mzn"; {self.declarations} constraint {self.text};')
        command = ["minizinc", "--solver", "gecode", "-G", "std", "-a", file]
        return subprocess.check_output(command, text=True, stderr=subprocess.PIPE).count("-" * 10)

    def required(self):
        return f"{self.declarations} constraint {self.text};"

    def reified(self):
        """A solution counts twice, and any other assignment once."""
        flag, twin = f"{self.prefix}_flag", f"{self.prefix}_twin"
        return (
            f"{self.declarations} var bool: {flag}; var bool: {twin};"
            f"constraint {flag} <-> ({self.text}); constraint {twin} -> {flag};"
        )


@pytest.fixture
def file(tmp_path):
    if not shutil.which("minizinc"):
        pytest.skip("MiniZinc is not installed")
    return tmp_path / "model.mzn"


def read(file, text):
    file.write_text(f'include "globals.mzn"; {text}')
    return read_arguments(Arguments([str(file)]), Budget())


def check_together(file, expected):
    """One run of the compiler serves all the independent models, unless the count is wrong."""
    if symcount.count(read(file, "\n".join(expected)), threads=1) != prod(expected.values()):
        assert {text: symcount.count(read(file, text)) for text in expected} == expected
        pytest.fail("the models are right only one by one")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("family", FAMILIES)
def test_against_gecode(file, family, seed):
    if "gecode" not in subprocess.check_output(["minizinc", "--solvers"], text=True):
        pytest.skip("Gecode is not installed")
    rng = random.Random(seed)
    cases = [Case(template, rng, f"v{k}") for k, template in enumerate(FAMILIES[family])]
    counts = {case: case.listed(file) for case in cases}
    assert sum(map(bool, counts.values())) > len(cases) / 3
    check_together(file, {case.required(): n for case, n in counts.items() if n})
    check_together(file, {case.reified(): case.assignments + n for case, n in counts.items()})


@pytest.mark.parametrize("family", FAMILIES)
def test_no_variable_is_left_open(file, family):
    rng = random.Random(0)
    cases = [Case(template, rng, f"v{k}") for k, template in enumerate(FAMILIES[family])]
    draft = read(file, "\n".join(case.required() for case in cases))
    roles = list(enumerate(draft.roles))[1:]
    known = functions_of([v for v, r in roles if r == COUNTED], draft.constraints, draft.store)
    assert {v for v, role in roles if role == AUXILIARY} <= known


def test_a_variable_that_one_case_leaves_open(file):
    text = (
        "var 0..2: x; var bool: b; constraint let {var 0..3: t} in (b -> t = x) /\\ (b \\/ t > 1);"
    )
    assert symcount.count(read(file, text)) == 6


def test_the_members_of_a_set_are_named(file):
    draft = read(file, "array[1..1] of var set of {1, 3}: s; constraint sum(i in s[1])(i) = 3;")
    [solution] = symcount.compile(draft).sample(1)
    assert dict(solution) == {"1 in s[1]": 0, "3 in s[1]": 1}
