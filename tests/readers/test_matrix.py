import contextlib
import io
import random
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import scipy.io
import scipy.sparse

from symcount.readers.matrix import read_matrix
from symcount.readers.text import Source
from symcount.structures.permanent import Permanent
from symcount.support.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error::symcount.InputWarning")

BANNER = "%%MatrixMarket matrix"
GENERAL = f"{BANNER} coordinate real general"


def read(text, suffix="", pattern=False):
    return read_matrix(Source("f", suffix, text.replace(" / ", "\n").encode()), pattern)


class TestPermanent:
    def test_entries_are_exact_and_sparse(self):
        matrix = Permanent([(True, 0.1, 0.0), iter([Decimal("0.1"), Fraction(4, 2), 0])])
        assert matrix._structure().rows == [{0: 1, 1: Fraction(0.1)}, {0: Fraction(1, 10), 1: 2}]

    @pytest.mark.parametrize(
        ("matrix", "rows", "columns"),
        [([], [], []), ([[0]], [0], [0]), ([[1, 1]], [0], [1, 1]), ([[1], [1]], [1, 1], [0])],
    )
    def test_only_the_longer_side_may_be_left(self, matrix, rows, columns):
        matchings = Permanent(matrix)._structure()
        assert (matchings.spare_rows, matchings.spare_columns) == (rows, columns)

    @pytest.mark.parametrize("dtype", [bool, "int8", "uint64", "float32", "longdouble"])
    @pytest.mark.parametrize("convert", [numpy.asarray, list, scipy.sparse.csc_array])
    def test_arrays(self, convert, dtype):
        rows = [[1, 0, 1], [0, 0, 1]]
        assert Permanent(convert(numpy.array(rows, dtype))) == Permanent(rows)

    def test_duplicates_are_summed_without_overflow(self):
        values = numpy.array([100, 100, 5, -5], "int8")
        matrix = scipy.sparse.coo_array((values, ([0, 0, 0, 0], [0, 0, 1, 1])))
        assert Permanent(matrix)._structure().rows == [{0: 200}]

    def test_is_an_immutable_value(self):
        rows = [[1]]
        matrix = Permanent(rows)
        rows[0][0] = 2
        assert {matrix} == {Permanent([[1.0]])} != {Permanent(rows)}
        with pytest.raises(AttributeError):
            matrix.shape = (2, 2)

    @pytest.mark.parametrize(
        ("matrix", "message"),
        [
            ([[1, 2], [3]], "row 1 .* 1 entries"),
            ([[1, complex("nanj")]], "row 0, column 1"),
            ([[1], [float("nan")]], "row 1, column 0"),
            ([["1"]], "row 0, column 0"),
            ([[[1]]], "row 0, column 0"),
            ([1, 2], "row 0 .* not int"),
            ([{0: 1}], "not dict"),
            ("11", "not str"),
            (numpy.ones(2), "has 1"),
            (numpy.ones((1, 1, 1)), "has 3"),
            (numpy.ones((1, 1), "timedelta64[ns]"), "holds numbers"),
            (numpy.ma.masked_equal([[1, 2]], 2), "row 0, column 1"),
            (scipy.sparse.coo_array((10**9, 10**9)), "limit"),
        ],
    )
    def test_refusals(self, matrix, message):
        with pytest.raises(InputError, match=message):
            Permanent(matrix)


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("layout", [numpy.asarray, scipy.sparse.coo_array])
@pytest.mark.parametrize("unit", [1, 0.25])
def test_matrix_market_as_scipy_writes_it(symmetry, layout, unit):
    square = numpy.random.default_rng(1).integers(-2, 3, (5, 5)) * unit
    forms = {"general": square[:3], "symmetric": square + square.T}
    matrix = forms.get(symmetry, square - square.T)
    file = io.BytesIO()
    scipy.io.mmwrite(file, layout(matrix), symmetry=symmetry)
    assert read(file.getvalue().decode()) == Permanent(matrix)


def test_a_stored_zero_is_no_part_of_the_pattern():
    assert read(f"{GENERAL} / 1 2 2 / 1 1 0.0 / 1 2 -7", pattern=True) == Permanent([[0, 1]])


@pytest.mark.parametrize(
    "text",
    [
        "0.5 0 / -2 1200",
        "# note /  1/2\t0 /  / -2 1.2e3",
        "0.5 0 / -2\t1200",
        "0,5 0 / -2,0 1200",
        "0.5,\t0, / \N{MINUS SIGN}2,\t1200,",
        "0,5;0 / -2;1200",
        '"0,5","0" / "-2","1200"',
        "sep=| / 0.5|0 / -2|1200",
        ",, / ,0.5,0 / ,-2,1200 / ,,",
        "Ann,Bo / 0.5,0 / -2,1200",
        "wash up\t0.5\t0 / dry\t-2\t1200",
        'Plan for 2024,, / task,Ann,Bo / "wash; rinse, too",0.5,0 / #2,-2,1200',
        "Plan for 2024 / 0.5 0 / -2 1200",
        "Ann Bo / wash 0.5 0 / dry -2 1200",
        "id,a,b / 1,0.5,0 / 2,-2,1200",
        '"V1" "V2" / "1" 0.5 FALSE / "2" -2 1200',
        ",0,1 / 0,0.5,0 / 1,-2,1200",
        ",Ann,Bo / 17,0.5,0 / 4,-2,1200",
        "\t2023\t2024 / wash\t0.5\t0 / dry\t-2\t1200",
    ],
)
def test_tables_as_people_save_them(text):
    assert read(text) == Permanent([[0.5, 0], [-2, 1200]])


@pytest.mark.parametrize(
    ("text", "suffix", "matrix", "warning"),
    [
        ("1 2 1 / 1 2 5", ".mtx", [[0, 5]], "no %%MatrixMarket banner"),
        ("1 2 1 / 1 2", ".mtx", [[0, 1]], "no %%MatrixMarket banner"),
        (f"{GENERAL} / 1 1 2 / 1 1 2 / 1 1 3", "", [[5]], "line 4: .* summed"),
        (f"{BANNER} coordinate pattern general / 1 1 2 / 1 1 / 1 1", "", [[1]], "count once"),
        ("0,1 / 5,6 / 7,8", "", [[0, 1], [5, 6], [7, 8]], "line 1: .* numbers the columns"),
        ("1,5, / 3,6, / 4,7,", "", [[1, 5], [3, 6], [4, 7]], "columns without numbers"),
        ("a,1,1 / b,0,1 / Total,1,2", "", [[1, 1], [0, 1]], "totals"),
        ("1,5 / ,", "", [[1, 5]], "rows without numbers"),
        ("task,A,B / wash,x,x / dry,0,1", "", [[0, 1]], "rows without numbers"),
    ],
)
def test_odd_but_clear(text, suffix, matrix, warning):
    with pytest.warns(InputWarning, match=warning):
        assert read(text, suffix) == Permanent(matrix)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1 1 / 1 1 / 1 1 1", "line 2: this row has 2"),
        ("1,l / 1,1", "line 1: cell 2: 'l'"),
        ("x,1 / 1,1", "line 1: cell 1: 'x'"),
        ("NaN,1 / NaN,1", "'NaN'"),
        ("wash,NA,NA / dry,1,1", "'NA'"),
        ("#REF!,1 / 1,1", "'#REF!'"),
        (",1,1 / 1,0,1 / 1,1,0", "line 1: cell 1: it is empty"),
        ("wash,, / dry,0,1", "either a title"),
        ("task,1,2 / wash,1,1 / dry,0,1", "either a header"),
        ("a,1,1 / b,0,1 / Total,1,3", "'Total' .* does not hold the sums"),
        ("1,200\t1 / 1\t1", "write 1,2000 or 1200"),
        ("1.200;1 / 1;1", "write 1.2000 or 1200"),
        ("1.5;1 / 1;2,5", "one decimal mark"),
        ("a,b", "no row of numbers"),
        ("# nothing", "no row of numbers"),
        ("2 2 3 / 1 1 1 / 2 2 1 / 1 2 5", "list of coordinates"),
        (GENERAL, "size line"),
        (f"{GENERAL} / 2 2 2 / 1 1 1", "line 2: .* cut off"),
        (f"{GENERAL} / 2 2 0 / 1 1 1", "announces 0 entries"),
        (f"{GENERAL} / 2 2 1 / 1 0 1", "line 3: .* zero-based"),
        (f"{GENERAL} / 2 2 1 / 3 1 1", "row 3 is out of range"),
        (f"{GENERAL} / 2 2 1 / 1 1", "ROW COLUMN VALUE"),
        (f"{GENERAL} / 99999999999 2 0", "limit"),
        (f"{BANNER} array real general / 9999999 9999999 / 1", "cut off"),
        (f"{BANNER} array real general / 1 2 / 1 2", "one value a line"),
        (f"{BANNER} coordinate quaternion general", "quaternion"),
        (f"{BANNER} coordinate real upper", "line 1: expected"),
        (f"{BANNER} coordinate real symmetric / 2 3 0", "square"),
        (f"{BANNER} coordinate pattern symmetric / 2 2 2 / 1 2 / 2 1", "line 4: line 3 .* mirror"),
        (f"{BANNER} coordinate real skew-symmetric / 1 1 1 / 1 1 1", "diagonal"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_space_inside_a_cell_does_not_split_it():
    with pytest.raises(InputError, match="'1 200'"):
        read("1 200\t1 / 1 300\t1", ".tsv")


def test_noise_is_refused_or_gives_a_sound_matrix():
    rng = random.Random(3)
    pieces = [*'11220,,;\t  \n\n"a.#', "sep=", f"{GENERAL}\n"]
    warnings.simplefilter("ignore", InputWarning)
    accepted = 0
    for _ in range(4000):
        with contextlib.suppress(InputError):
            text = "".join(rng.choices(pieces, k=rng.randint(1, 12)))
            matrix = read(text, rng.choice(["", ".csv", ".mtx"]))
            assert all(c < matrix.shape[1] for row in matrix._structure().rows for c in row)
            accepted += 1
    assert accepted > 100
