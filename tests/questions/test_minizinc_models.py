"""Every question on MiniZinc models, and the commands on their files."""

import gzip
import os
import random
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import toolchain_models
from brute_force import Case, Query, check_query, check_questions, check_samples

import symcount
from symcount.cli import main
from symcount.questions.intake import stated
from symcount.support.limits import Budget

pytestmark = [
    pytest.mark.skipif(not shutil.which("minizinc"), reason="needs MiniZinc"),
    pytest.mark.usefixtures("quick_fallback"),
]


def read_once(path, text=None):
    """Each reading of a file takes several runs of MiniZinc."""
    if text:
        path.write_text(text)
    return stated(path, Budget())


@pytest.mark.parametrize("seed", range(int(os.environ.get("SYMCOUNT_SEEDS", 3))))
def test_questions(seed, tmp_path):
    case = toolchain_models.minizinc(rng := random.Random(seed), tmp_path)
    check_questions(replace(case, model=read_once(case.model)), rng, queries=6)


def test_variables_that_the_compiler_merges_keep_their_names(tmp_path):
    text = """var 1..3: a; var 1..3: b; var 2..2: c; var 2..2: d; var 1..3: e;
        constraint a = b; constraint a != e;"""
    domains = {"a": [1, 2, 3], "b": [1, 2, 3], "c": [2], "d": [2], "e": [1, 2, 3]}
    model = read_once(tmp_path / "a.mzn", text)
    case = Case.of(model, domains, lambda x: x["b"] == x["a"] != x["e"])
    check_questions(case, random.Random(1))
    check_samples(case, Query(weights={("b", 1): 3}), seed=1)
    assert symcount.count(model, assumptions={"b": 9}) == 0
    with pytest.raises(symcount.InputError, match="'nobody' is not a variable"):
        symcount.count(model, over=["nobody"])


def test_an_absent_value_is_none(tmp_path):
    text = """var opt 0..2: o; array[1..1] of var opt bool: p; var bool: q;
        constraint q = occurs(o); constraint occurs(o) \\/ occurs(p[1]);"""
    domains = {"o": [None, 0, 1, 2], "p[1]": [None, 0, 1], "q": [0, 1]}
    holds = lambda x: x["q"] == (x["o"] is not None) and (x["q"] or x["p[1]"] is not None)  # noqa: E731
    case, rng = Case.of(read_once(tmp_path / "a.mzn", text), domains, holds), random.Random(1)
    check_questions(case, rng, queries=6)
    check_query(case, Query(["o"], {("o", 0): 5, ("o", None): 7}, [("p[1]", 0)]), rng)
    assert symcount.count(case.model, over=["p"]) == 3
    assert symcount.count(case.model, assumptions={"o": -1}) == 0


def test_marginals_have_no_key_for_the_encoding_of_absence(tmp_path):
    model = read_once(tmp_path / "a.mzn", "var opt 3..4: o; var opt -2..-1: p;")
    shares = symcount.compile(model).marginals()
    assert list(shares) == [("o", None), ("o", 3), ("o", 4), ("p", None), ("p", -2), ("p", -1)]
    assert shares["o", 0] == 0


@pytest.mark.parametrize(
    "constraint",
    [
        "sum(i in 1..5)(load[i] * load[i + 1] mod 7) <= 9",
        "exists(i in 1..5)(load[i] + 2 * load[i + 1] = load[load[i]])",
        "let { var int: t; } in t > load[1] * load[2]",
        "pow(load[1] * 999 + load[2], 2) * (load[3] * 999 + load[4]) mod 1001 = 3",
    ],
)
def test_messages_name_the_users_variables(constraint, tmp_path):
    text = f"array[1..6] of var 1..6: load; constraint {constraint};"
    model = read_once(tmp_path / "a.mzn", text)
    for ask in (symcount.explain, symcount.run):
        try:
            message = str(ask(model, fallback="none"))
        except (symcount.InputError, symcount.LimitError) as error:
            message = str(error)
        assert "load[" in message and "INTRODUCED" not in message and "clauses" not in message


@pytest.mark.parametrize("save", [bytes, gzip.compress], ids=["plain", "compressed"])
def test_included_files(save, tmp_path, monkeypatch, capsys):
    """As for MiniZinc, its library comes before the model's own folder."""
    monkeypatch.chdir(tmp_path)
    files = {
        "work/alldifferent.mzn": "predicate alldifferent(array[int] of var int: x) = true;",
        "work/near.mzn": 'include "nested.mzn";',
        "work/nested.mzn": "constraint x[1] > 1;",
        "above.mzn": "constraint x[2] < n;",
        "library/far.mzn": "int: n;",
        "data.txt": '{"n": 4}',
    }
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)
    model = b"""include "alldifferent.mzn"; include "near.mzn"; include "../above.mzn";
        include "far.mzn"; array[1..2] of var 1..n: x; constraint alldifferent(x);"""
    Path("work/a $b;.mzn").write_bytes(save(model))
    assert main(["data.txt", "work/a $b;.mzn", "-I", "library"]) == 0
    assert capsys.readouterr() == ("7\n", "")


def test_a_missing_compiler(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(symcount.InputError, match=r"a\.mzn: .* install MiniZinc"):
        read_once(tmp_path / "a.mzn", "var bool: b;")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_any_line_end_ends_a_comment(end, tmp_path):
    (path := tmp_path / "die.mzn").write_bytes(f"% A die.{end}var 1..6: face;{end}".encode())
    assert symcount.count(path) == 6


@pytest.mark.filterwarnings("ignore:MiniZinc says")
def test_questions_on_a_model_that_the_compiler_refutes(tmp_path):
    text = "var 1..4: a; array[1..2] of var 1..9: b; constraint a > 7 /\\ a < b[1];"
    model = read_once(tmp_path / "none.mzn", text)
    assert symcount.count(model, over=["a"], weights={("a", 2): 3}) == 0
    assert symcount.count(model, assumptions=[("b[1]", 5)]) == 0
