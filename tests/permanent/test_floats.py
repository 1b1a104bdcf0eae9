"""Permanents in floating point, real and complex, and the bound on their error."""

import json
from fractions import Fraction
from itertools import permutations
from math import factorial, prod
from random import Random

import numpy
import pytest
import scipy.io
import scipy.sparse

import symcount
from symcount import InputError, LimitError, Permanent
from symcount._native.repeated import vector_paths
from symcount.cli import main
from symcount.engines.permanent import floating, gaussian, rounding
from symcount.engines.permanent.multiplicities import repeats
from symcount.engines.permanent.normal_form import as_matrix
from symcount.support.limits import Budget

SMALL = [[1 + 2j, 3, 0], [1j, 2 - 1j, 1], [4, 1, 1 + 1j]]


def normal(n, kind=float, seed=0):
    real, imag = numpy.random.default_rng(seed).normal(size=(2, n, n))
    return real + 1j * imag if kind is complex else real


def hard_matrices(kind):
    rng, base = numpy.random.default_rng(3), normal(10, kind)
    yield base
    yield abs(base.real) + base - base.real
    yield base * 10.0 ** rng.integers(-100, 100, size=(10, 1))
    yield base * 10.0 ** rng.integers(-12, 12, size=(10, 10))
    yield numpy.triu(base) + 1e-25
    yield base[rng.integers(5, size=14)][:, rng.integers(6, size=14)]
    yield base[:6]
    # One of the first two sums is almost 0 in every term.
    yield numpy.array([[1, 1, 1e-30], [1, -1, 1e-30], [1e-20, 3e-20, 1]]) * base[0, 0]


@pytest.mark.parametrize("kind", [float, complex])
def test_the_bound_holds_on_each_path(kind):
    errors = []
    for entries in hard_matrices(kind):
        _, matrix = as_matrix(Permanent(entries)._matchings())
        truth = gaussian.prepare(matrix, "glynn", Budget()).run(Budget()).count
        for path in vector_paths():
            value, error = floating.evaluate(repeats(matrix), Budget(), path)
            miss, size = (z.real**2 + z.imag**2 for z in (value + -truth, value))
            assert not value or miss <= Fraction(error) ** 2 * size
        errors.append(error)
    assert max(errors[:3]) < 1e-10 and errors[-1] > rounding.TOLERANCE


@pytest.mark.parametrize("engine", [None, "glynn", "frontier"])
def test_small_complex_matrices_agree_with_the_definition(engine):
    rng = Random(1)
    for _ in range(60):
        width = rng.randint(1, 5)
        entries = [0] * rng.randint(0, 5) + [1, -1, 1j, 0.5 - 2j]
        matrix = [rng.choices(entries, k=width) for _ in range(rng.randint(1, width))]
        matrix[0][0] = 1 + 1j
        ways = permutations(range(width), len(matrix))
        expected = sum(prod(row[j] for row, j in zip(matrix, way, strict=True)) for way in ways)
        for given in matrix, numpy.array(matrix).T, scipy.sparse.coo_array(matrix):
            found = symcount.permanent(given, engine=engine)
            assert type(found) is complex and found == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_dense_matrix_is_rounded_alike_on_any_number_of_threads():
    matrix = Permanent(normal(22))
    one, two = (symcount.run(matrix, exact=False, threads=threads) for threads in (1, 2))
    assert type(one.count) is float and one.count == two.count and not one.exact
    assert one.parts[0].engine == "glynn-float" and float(one.parts[0].details["error"]) < 1e-8


@pytest.mark.parametrize("unit", [1, 1j])
def test_a_sparse_matrix_is_counted_exactly_and_then_rounded(unit):
    band = numpy.array([[int(abs(i - j) <= 2) for j in range(40)] for i in range(40)])
    result = symcount.run(Permanent(band * unit), exact=False)
    assert result.count == float(symcount.permanent(band))
    assert result.parts[0].engine != "glynn-float"


def test_terms_that_cancel_are_counted_exactly():
    assert symcount.permanent([[1] * 5 + [1j] * 5] * 5 + [[1j] * 5 + [1] * 5] * 5) == 0


def test_terms_that_cancel_warn_if_an_exact_count_is_too_slow(monkeypatch):
    monkeypatch.setattr(rounding, "_RECOUNT_SECONDS", 0)
    with pytest.warns(RuntimeWarning, match="no digit is certain"):
        symcount.permanent([[1] * 5 + [1j] * 5] * 5 + [[1j] * 5 + [1] * 5] * 5)


def test_repeated_complex_rows():
    found = symcount.permanent([[1j] * 40] * 20 + [[2] * 40] * 20)
    assert found == pytest.approx(factorial(40) * 2**20, rel=1e-6)


@pytest.mark.parametrize("entry", [1e200, 1e-200])
def test_a_permanent_beyond_a_float_is_refused(entry):
    with pytest.raises(LimitError, match="beyond the limit of a float"):
        symcount.permanent(normal(3) * entry, exact=False)


@pytest.mark.parametrize("question", [symcount.estimate, symcount.compile])
def test_other_questions_refuse_complex_entries(question):
    with pytest.raises(InputError, match="complex entries"):
        question(Permanent(SMALL))


@pytest.mark.parametrize(
    "text",
    [
        "1+2j,3,0\n1j,2-1j,1\n4,1,1+1j",
        "1+2i 3 0\n0+1i 2-i 1\n4 1 1+i",
        "1 + 2im, 3, 0\n0 + 1im, 2 - 1im, 1\n4, 1, 1 + 1im",
        ";a;b;c\nx;1,0+2,0i;3;0\ny;1i;2+-1i;1\nz;4;1;(1e+0+1e+0j)",
    ],
)
def test_complex_cells(text, tmp_path, capsys):
    (path := tmp_path / "m.txt").write_text(text)
    assert main(["permanent", str(path)]) == 0
    assert complex(capsys.readouterr().out) == pytest.approx(11 + 12j)


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_files_of_numpy_and_scipy(symmetry, tmp_path):
    a = normal(4, complex)
    a = a + {"general": 0, "symmetric": a.T, "skew-symmetric": -a.T}.get(symmetry, a.T.conj())
    numpy.savetxt(tmp_path / "m.txt", a)
    numpy.savetxt(tmp_path / "m.csv", a, delimiter=",")
    scipy.io.mmwrite(tmp_path / "array.mtx", a, symmetry=symmetry)
    scipy.io.mmwrite(tmp_path / "entries.mtx", scipy.sparse.coo_array(a), symmetry=symmetry)
    found = [symcount.count(path) for path in tmp_path.iterdir() if path.suffix != ".txt"]
    assert found == pytest.approx([symcount.permanent(a)] * 3)
    assert main(["permanent", str(tmp_path / "m.txt")]) == 0


def test_the_command_rounds_and_tells_the_error(tmp_path, capsys):
    (path := tmp_path / "m.csv").write_text("0.5,2\n3,5")
    assert main(["permanent", str(path), "--exact", "no", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["count"], answer["exact"]) == ("8.5", False)
    assert float(answer["parts"][0]["details"]["error"]) < 1e-15


@pytest.mark.parametrize(
    ("verb", "text", "cause"),
    [
        ("permanent", "array complex general\n1 1\n2", "REAL IMAGINARY"),
        ("permanent", "coordinate complex general\n1 1 1\n1 1 2", "REAL IMAGINARY"),
        ("permanent", "coordinate complex hermitian\n1 1 1\n1 1 2 3", "must be real"),
        ("paths", "coordinate complex general\n2 2 1\n1 2 2 3", "must be real"),
        ("covers", "coordinate complex general\n1 1 1\n1 1 1 3", "only 0 and 1"),
    ],
)
def test_misplaced_complex_values(verb, text, cause, tmp_path, capsys):
    (path := tmp_path / "m.mtx").write_text(f"%%MatrixMarket matrix {text}\n")
    assert main([verb, str(path)]) != 0
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("kind", [float, complex])
def test_a_matrix_out_of_reach_is_refused(kind):
    with pytest.raises(LimitError, match="beyond the limit"):
        symcount.permanent(normal(66, kind), exact=False)
