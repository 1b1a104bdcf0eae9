import contextlib
import random
import warnings
from fractions import Fraction

import pytest

import symcount
from symcount.constraints.among import Among
from symcount.constraints.domain import Domain
from symcount.constraints.parity import Parity
from symcount.constraints.terms import Condition
from symcount.model.problem import unpack
from symcount.readers.dimacs import looks_like_dimacs, read_dimacs
from symcount.readers.text import Source
from symcount.support.errors import InputError, InputWarning
from symcount.support.limits import Budget

pytestmark = pytest.mark.filterwarnings("error")


def source(text, suffix=".cnf"):
    return Source("f", suffix, text.replace(" / ", "\n").encode())


def read(text):
    return read_dimacs(source(text), Budget())


def test_layout_does_not_matter():
    rng = random.Random(1)
    gaps = [" ", " ", "\t ", "\n", "\r\n", "\n\n ", "\nc 1 é 0\n"]
    for _ in range(200):
        clauses = [
            [rng.choice([-1, 1]) * rng.randint(1, 120) for _ in range(rng.randint(0, 4))]
            for _ in range(rng.randint(0, 6))
        ]
        body = "".join(f"{word}{rng.choice(gaps)}" for clause in clauses for word in [*clause, 0])
        formula = read(f"p  cnf\t130 {len(clauses)}\n{body}" + rng.choice(["", "\n%\n0\n"]))
        assert (formula.variables, list(unpack(formula.clauses))) == (130, clauses)


def test_comment_after_a_clause():
    assert list(read("P CNF 2 2 / +1 0 c 2 0 / 2 0 # 1").clauses) == [1, 0, 2, 0]


def test_projection():
    assert read("p cnf 3 0").shown is None
    assert read("c ind is a word here / p cnf 3 0").shown is None
    assert read("p cnf 3 0 / c p show 0").shown == set()
    assert read("c ind 1 0 / p cnf 4 0 3 / c p show 2 4").shown == {1, 2, 4}


def test_weights():
    lines = "p cnf 2 0 / c p weight -1 1e-1 / c p weight 2 -1/3 0 / c p weight -2 0 0"
    assert read(lines).weights == {
        -1: Fraction(1, 10),
        1: Fraction(9, 10),
        2: Fraction(-1, 3),
        -2: 0,
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p cnf 2 1 / w 1 0.25 / w\t2\t-1 / 1 2 0", Fraction(5, 4)),
        ("p cnf 2 1 / w 1 1 / w 2 0 / -1 2 0", 0),
        ("p cnf 2 1 / c ind 1 0 / w 1 0.25 / 1 0", Fraction(1, 4)),
        ("p cnf 2 1 / w 1 2 / w -1 -1 / 1 2 0", 3),
        ("p wcnf 2 1 / w 1 0.5 0 / w -1 3 0 / 1 2 0", 4),
        ("p pcnf 3 1 2 / 1 2 3 0 / vp 1 2 0", 4),
        ("p wpcnf 3 1 / vp 1 0 / w 1 2 / w -1 3 / 1 2 0", 5),
        ("p cnf+ 3 2 / w 2*1 3*-2 -1*3 >= 2 / 1 2 0", 3),
        ("p cnf+ 3 2 / w 2*1 3*2 >= 1 / w 1*3 <= 5", 6),
    ],
)
def test_counts_in_other_dialects(text, expected):
    assert symcount.count(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("p cnf 3 1 / w 1 0.25 / 1 2 0", Fraction(5, 8), "variable 2 has no `w` line"),
        ("p wcnf 1 0 / w 1 0.25 0", Fraction(5, 4), "line 2: literal -1 has no weight"),
        ("p pcnf 3 0 1 / vp 1 2 0", 4, "`vp` has 2"),
        ("p cnf+ 3 2 / w 2*1 3*2 >= 1 / 3", 3, "closing 0"),
    ],
)
def test_what_a_dialect_leaves_unsaid(text, expected, warning):
    with pytest.warns(InputWarning, match=warning):
        assert symcount.count(read(text)) == expected


@pytest.mark.parametrize("announced", [1, 4])
def test_xor_and_cardinality_lines(announced):
    formula = read(f"p cnf+ 3 {announced} / 1 0 / x-1 2 0 / 1 2 3 <= 1 / 1 -2 3 >= 1")
    assert list(formula.clauses) == [1, 0]
    assert formula.constraints == [
        Parity((Condition.of_literal(-1), Condition.of_literal(2))),
        Among.of_literals([1, 2, 3], Domain.between(0, 1)),
        Among.of_literals([1, -2, 3], Domain.between(1, 3)),
    ]


@pytest.mark.parametrize(
    ("text", "variables", "clauses", "warning"),
    [
        ("p cnf 3 1 / 1 0 / 2 0", 3, [1, 0, 2, 0], "line 1: .* 1 clauses, but the file has 2"),
        ("p cnf 3 1 / 1 0 / 0", 3, [1, 0, 0], "lone 0"),
        ("p cnf 1 1 / -4 0", 4, [-4, 0], "1 variables, but 4"),
        ("p cnf 1 0 / c p show 2 0", 2, [], "1 variables, but 2"),
        ("1 -3 0", 3, [1, -3, 0], "no `p cnf` header"),
        ("p cnf 2 1 / 1 / 2", 2, [1, 2, 0], "line 3: .* closing 0"),
        ("p cnf 2 1 / 1 0 / % / 2 0", 2, [1, 0], "line 3: .* ignored"),
        ("p cnf 1 0 / c p weight 1 2 0", 1, [], "-1 has no weight"),
        ("p cnf 1 0 / c t pmc", 1, [], "all variables count"),
        ("p cnf 1 0 / c t mc / c p show 1 0", 1, [], "projection applies"),
        ("p cnf 1 0 / c t mc / c p weight 1 .5 0", 1, [], "weights apply"),
        ("p cnf 1 0 / c weights 0.5 0.5", 1, [], "line 2: .* as a comment"),
    ],
)
def test_odd_but_clear(text, variables, clauses, warning):
    with pytest.warns(InputWarning, match=warning):
        formula = read(text)
    assert (formula.variables, list(formula.clauses)) == (variables, clauses)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p cnf 3 5 / 1 2 0", "line 1: .* 5 clauses.* cut off"),
        ("1 2 / -1 3", "line 1: .* must end in 0"),
        ("p cnf 1 0 / c MUST MULTIPLY BY 2 + 3i", "line 2: expected"),
        ("p cnf 1 0 / c MUST MULTIPLY BY 2 / c MUST MULTIPLY BY 2", "line 3: a second"),
        ("c nothing", "neither"),
        ("p cnf 3 1 / 1 x2 0", "line 2: .*'x2'"),
        ("p cnf 3 1 / 1-2 0", "'1-2'"),
        ("p cnf 3 1 / 1 -0", "found 0"),
        ("p cnf 3 1 / 1 2 c 0", "'c'"),
        ("p cnf 3 1 / 4294967297 0", "line 2: .* limit"),
        ("p cnf 99999999999999 1 / 1 0", "limit"),
        ("p cnf -1 0", "number of variables"),
        ("p cnf 3", "expected `p cnf"),
        ("p cnf 1 0 / p cnf 2 0", "second header"),
        ("p wcnf 2 1 10 / 10 1 2 0", "wcnf"),
        ("h 1 2 0", "wcnf"),
        ("p cnf 2 1 / a 1 0 / 1 2 0", "line 2: .*QDIMACS"),
        ("p wcnf 2 1 / 3 1 2 0", "line 1: MaxSAT"),
        ("p wcnf 2 1 9 / w 1 0.5 0 / 9 1 2 0", "line 1: MaxSAT"),
        ("p cnf 1 0 / w 1 1.5", "line 2: .*Cachet"),
        ("p cnf 1 0 / w 1", "line 2: expected `w LITERAL"),
        ("p cnf 1 0 / w 1 half", "line 2: 'half'"),
        ("p cnf 2 0 / w 1 0.5 / w 1 -1", "line 3: .* on line 2"),
        ("p cnf 2 0 / w -1 0.5", "line 2: .* but 1 has none"),
        ("p cnf 2 0 / w 1 0.5 / c p weight 2 0.5 0", "line 3: .* one kind"),
        ("p pcnf 2 1 1 / 1 0", "line 1: .*`vp"),
        ("p pcnf 3 0 2 / vp 1", "line 1: .* cut off"),
        ("p pcnf 3 0 / vp 1 x 0", "line 2: .*'x'"),
        ("p cnf+ 2 1 / w 2*1 3 <= 1", "line 2: .*'3'"),
        ("p cnf+ 2 1 / w 2*1 .5*2 <= 1", "line 2: .*'.5'"),
        ("p cnf+ 2 1 / w 2*0 <= 1", "line 2: .*found 0"),
        ("p cnf+ 2 1 / w 2*1 3*2", "line 2: expected a sum"),
        ("p cnf 3 1 / x 1 2", "XOR clause lacks"),
        ("p cnf 3 2 / x 1 0 2 0", "found 0"),
        ("p cnf 3 2 / 1 / x 2 0 / 3 0", "line 3: the clause before"),
        ("p cnf 3 0 / c p show -1 0", "negative"),
        ("p cnf 3 0 / c ind 1,2 0", "'1,2'"),
        ("p cnf 1 0 / c p weight 1 0.5 0.5 0", "real weight"),
        ("p cnf 1 0 / c p weight 1 .5 0 / c p weight 1 .6 0", "line 3: .* on line 2"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_maxsat_file_of_soft_clauses_only():
    with pytest.raises(InputError, match="wcnf"):
        read_dimacs(source("3 1 2 0", ".wcnf"), Budget())


def test_noise_is_refused_or_gives_a_sound_formula():
    rng = random.Random(2)
    words = [*"1000-xcp%é\x1c\u2003\n\n", "-2", "<=", "1/0", "\np cnf 2 1\n", "w", "vp", "2*1"]
    warnings.simplefilter("ignore", InputWarning)
    accepted = 0
    for _ in range(1500):
        with contextlib.suppress(InputError):
            formula = read(" ".join(rng.choices(words, k=rng.randint(1, 7))))
            assert all(abs(literal) <= formula.variables for literal in formula.clauses)
            assert not formula.clauses or formula.clauses[-1] == 0
            accepted += 1
    assert accepted > 50


def test_recognition_by_content():
    for text in ["c x / p cnf 1 1", "1 -2 0", "x1 2 0", "p wcnf 1 1"]:
        assert looks_like_dimacs(source(text))
    for text in ["p edge 2 1", "1 2", "1 1 0 / 0 1 1", "var bool: x;", "\x12\0\0", "constraint x;"]:
        assert not looks_like_dimacs(source(text))
