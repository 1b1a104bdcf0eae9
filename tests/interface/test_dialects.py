"""The competition's output, and the commands that stand in for d4 and ganak."""

import itertools
import math
import random
from fractions import Fraction

import pytest

from symcount import Result, cli
from symcount.cli import competition, d4, ganak

PLAIN = "p cnf 3 1\n1 2 0\n"
WEIGHTED = PLAIN + "c p weight 1 0.25 0\nc p weight 3 0.5 0\n"
COMMANDS = {"symcount": cli.main, "d4": d4.main, "ganak": ganak.main}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a command line among files with these names and texts."""
    monkeypatch.chdir(tmp_path)

    def run(line, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        program, *arguments = line.split()
        return COMMANDS[program](arguments), *capsys.readouterr()

    return run


@pytest.mark.parametrize("seed", range(40))
def test_the_competition_output_agrees_with_brute_force(command, seed):
    rng, literals = random.Random(seed), [1, -1, 2, -2, 3, -3]
    clauses = [rng.sample(literals, rng.randint(1, 2)) for _ in range(rng.randint(1, 5))]
    projected, weighted = seed % 2, seed // 2 % 2
    shown = 2 if projected else 3
    weights = {x: Fraction(rng.randint(-1, 2), 2) for x in literals[: 2 * shown * weighted]}
    lines = [f"p cnf 3 {len(clauses)}", *["c p show 1 2 0"] * projected]
    lines += [f"c p weight {x} {weight} 0" for x, weight in weights.items()]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    solutions = {
        values[:shown]
        for values in itertools.product([1, -1], [2, -2], [3, -3])
        if all({*values} & {*clause} for clause in clauses)
    }
    count = sum(math.prod(weights.get(x, 1) for x in values) for values in solutions)

    _, out, _ = command("symcount f --competition", f="\n".join(lines))
    status, task, estimate, value = out.splitlines()
    assert status == ("s SATISFIABLE" if solutions else "s UNSATISFIABLE")
    assert task == "c s type " + ["mc", "pmc", "wmc", "pwmc"][seed % 4]
    assert estimate.split()[2] == ("neglog10-estimate" if count < 0 else "log10-estimate")
    assert 10 ** float(estimate.split()[3]) == pytest.approx(abs(count))
    form = f"frac {count.numerator}/{count.denominator}" if weighted else f"int {count}"
    assert value == f"c s exact arb {form}"


@pytest.mark.parametrize(
    ("clauses", "status"), [("1 2 0 -1 -2 0", "SATISFIABLE"), ("2 0 -2 0", "UNSATISFIABLE")]
)
def test_weights_that_cancel_prove_nothing(command, clauses, status):
    text = f"p cnf 2 2\nc p weight 1 1 0\nc p weight -1 -1 0\n{clauses}\n"
    expected = f"s {status}\nc s type wmc\nc s log10-estimate -inf\nc s exact arb frac 0/1\n"
    assert command("symcount f --competition", f=text) == (0, expected, "")


def test_a_rounded_count_is_not_called_exact(command, monkeypatch):
    monkeypatch.setattr(competition, "solve", lambda *_: Result(Fraction(1, 8), False, (), 0))
    out = command("symcount f --competition", f=WEIGHTED)[1]
    assert "exact" not in out
    assert out.endswith("c s approx double prec-sci 1.25e-1\n")


def test_counts_beyond_the_range_of_floats(command):
    lines = command("ganak f", f="p cnf 20000 0\n")[1].splitlines()
    assert lines[2].startswith("c s log10-estimate 6020.5999")
    assert len(lines[3].split()[-1]) == 6021


@pytest.mark.parametrize(
    ("line", "text", "last"),
    [
        ("d4 f -mc", PLAIN, "s 6"),
        ("d4 -dDNNF f -no-rpg -preproc=backbone+vivification", PLAIN, "s 6"),
        ("d4 -i f -m counting --cache-size-first-page 1000", PLAIN, "s 6"),
        ("d4 f -mc", "p cnf 1 2\n1 0\n-1 0\n", "s 0"),
        ("d4 f -mc", WEIGHTED, "s 1.25"),
        ("d4 f -mc -wFile=weights", PLAIN, "s 2.4"),
        ("d4 f -mc -fpv=shown", PLAIN, "s 3"),
        ("ganak f", PLAIN, "c s exact arb int 6"),
        ("ganak --prob 0 --mode 1 f", PLAIN, "c s exact arb frac 6/1"),
        ("ganak --prob 0 --mode 1 f", WEIGHTED, "c s exact arb frac 5/4"),
        ("ganak f", PLAIN + "c MUST MULTIPLY BY 4 0\n", "c s exact arb int 24"),
        ("ganak f", PLAIN + "c MUST MULTIPLY BY 2**3\n", "c s exact arb int 48"),
        ("ganak f", PLAIN + "c MUST MULTIPLY BY 1/4\n", "c s exact arb frac 3/2"),
        ("symcount f --engine d4", PLAIN + "c MUST MULTIPLY BY 5\n", "30"),
        ("symcount marginals f", PLAIN + "c MUST MULTIPLY BY 5\n", "3 1/2"),
        ("ganak --initact 1 --bumpreason=0 --extendcubes 1 f", PLAIN, "c s exact arb int 6"),
        ("ganak --fast -v 0 --tditers=9 --threads -1 --mode 0 f", PLAIN, "c s exact arb int 6"),
    ],
)
def test_usual_calls(command, line, text, last):
    status, out, err = command(line, f=text, weights="1 0.1\n", shown="1,2\n")
    assert (status, out.splitlines()[-1], err) == (0, last, "")


@pytest.mark.parametrize(
    ("line", "text", "cause"),
    [
        ("symcount f --competition", "p edge 2 1\ne 1 2\n", "--competition is for DIMACS"),
        ("d4 -mc", PLAIN, "expected a DIMACS file"),
        ("d4 f g -mc", PLAIN, "expected one file"),
        ("d4 f -dDNNF -query", PLAIN, "-query is not supported"),
        ("d4 f -dDNNF -out=absent/f.nnf", PLAIN, "a folder that exists"),
        ("d4 f -dDNNF -out=.", PLAIN, "cannot write"),
        ("d4 -i f -m max#sat", PLAIN, "max#sat is not supported"),
        ("d4 f -wFile=other", PLAIN, "other, line 1: found 9"),
        ("d4 f -fpv=other", PLAIN, "other, line 1: found 9"),
        ("d4 f -wFile=other", WEIGHTED, "keep one"),
        ("d4 f -fpv=other", PLAIN + "c p show 1 0\n", "keep one"),
        ("ganak --mode 3 f", PLAIN, "--mode 3 is not supported"),
        ("ganak --allindep 1 f", PLAIN, "--allindep is not supported"),
        ("ganak f --mode", PLAIN, "--mode needs a value"),
        ("ganak --mode 0 f", WEIGHTED, "use mode 1"),
        ("ganak --threads 0 f", PLAIN, "threads must be"),
    ],
)
def test_what_would_change_the_answer_is_refused_by_name(command, line, text, cause):
    status, out, err = command(line, f=text, other="9 1\n")
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize("task", ["mc", "pmc", "wmc", "pwmc"])
def test_the_type_is_the_one_that_the_file_states(command, task):
    lines = command("symcount f --competition", f=f"c t {task}\n{PLAIN}")[1].splitlines()
    assert lines[1] == f"c s type {task}"
    assert lines[3] == "c s exact arb " + ("frac 6/1" if "w" in task else "int 6")


def test_d4_would_count_otherwise(command):
    status, out, err = command("d4 f -mc", f=PLAIN + "c ind 1 0\n")
    assert (status, out) == (0, "s 2\n") and "line 3: `c ind`" in err


def test_ganak_tells_its_version(command):
    status, out, _ = command("ganak --version")
    assert status == 0 and out.startswith("c o symcount ")
