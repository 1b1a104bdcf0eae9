import operator
import random
from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb, prod

import pytest
from pysat.formula import CNFPlus

import symcount
from symcount import InputError, InputWarning
from symcount.readers.opb import is_opb, read_opb
from symcount.readers.text import Source

RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "!=": operator.ne,
}
HEADER = "* #variable= 3 #constraint= 1 / "


def source(text):
    return Source("f", "", text.replace(" / ", "\n").encode())


def read(text):
    return read_opb(source(text))


def random_terms(rng, size, longest, scale=1):
    literals = [sign * variable for variable in range(1, size + 1) for sign in (1, -1)]
    return [
        (rng.randint(-3, 4) * scale + rng.randint(0, 1), rng.choices(literals, k=length))
        for length in rng.choices([1, 1, longest], k=rng.randint(1, 5))
    ]


def spelled(terms):
    return " ".join(
        f"{coefficient:+} " + " ".join(f"x{x}" if x > 0 else f"~x{-x}" for x in factors)
        for coefficient, factors in terms
    )


def value(terms, solution):
    return sum(coefficient for coefficient, factors in terms if set(factors) <= set(solution))


def assignments(size):
    return product(*((-variable, variable) for variable in range(1, size + 1)))


@pytest.mark.filterwarnings("ignore:the objective is ignored")
@pytest.mark.parametrize("seed", range(30))
def test_questions_agree_with_enumeration(seed):
    rng = random.Random(seed)
    size, longest, scale = 6, rng.choice([1, 2, 3]), rng.choice([1, 1, 10**30])
    witness = rng.choice(list(assignments(size)))
    rows = []
    for relation in rng.choices(list(RELATIONS), k=rng.randint(1, 3)):
        terms = random_terms(rng, size - 1, longest, scale)
        slack = {">": -1, "<": 1, "!=": 1}.get(relation, 0)
        rows.append((terms, relation, value(terms, witness) + slack))
    objective = random_terms(rng, size, longest)
    lines = [f"* #variable= {size} #constraint= {len(rows)}", f"min: {spelled(objective)} ;"]
    formula = read("\n".join(lines + [f"{spelled(t)} {r} {bound} ;" for t, r, bound in rows]))
    solutions = [
        x for x in assignments(size) if all(RELATIONS[r](value(t, x), b) for t, r, b in rows)
    ]
    assert symcount.count(formula) == len(solutions)
    assert symcount.count(formula, nvars=size + 2) == 4 * len(solutions)
    assert symcount.count(formula, over=[1, 2, 3]) == len({x[:3] for x in solutions})
    assert symcount.distribution(formula) == Counter(value(objective, x) for x in solutions)
    weights = {1: 3, -2: Fraction(1, 2)}
    total = sum(prod(weights.get(literal, 1) for literal in x) for x in solutions)
    assert symcount.count(formula, weights=weights) == total
    compiled = symcount.compile(formula)
    assert all(tuple(x) in solutions for x in compiled.sample(3, seed=seed))
    assert compiled.marginals() == {
        v: Fraction(sum(v in x for x in solutions), len(solutions)) for v in range(1, size + 1)
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("+1 x1 +1 x2 >= 1;", 6),
        ("1 x1 / * a comment / + 2\tx2>=2; * another", 4),
        ("+1*x1 +1*x2*x3 ≥ 1 ;", 5),
        ("+1 x1 ~x1 >= 1 ;", 0),
        (">= 0 ;", 8),
        ("+2 x1 +2 x2 = 1 ;", 0),
        ("* p show 1 2 0 / +1 x1 +1 x3 >= 1 ;", 4),
        ("* ind x1 0 / * ind is a word, and so is / * w here / +1 x2 = 1 ;", 2),
        ("* w 1 0.25 / +1 x1 +1 x2 >= 1 ;", Fraction(5, 2)),
        ("* w ~x1 3 / * p weight 1 2 0 / +1 x2 >= 1 ;", 10),
    ],
)
@pytest.mark.filterwarnings("error")
def test_spellings_projection_and_weights(text, expected):
    assert symcount.count(read(HEADER + text)) == expected


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("+1 x3 >= 1 ;", 4, "no `. #variable=` header"),
        (HEADER + "+1 x4 >= 1 ;", 8, "line 1: .* 3 variables, but 4"),
        (HEADER + "+1 x1 >= 1 ; +1 x2 >= 1 ;", 2, "line 1: .* but the file has 2"),
        (HEADER + "max: +1 x1 ; / +1 x1 >= 1 ;", 4, "objective is ignored"),
        (HEADER + "* w 1 2 / +1 x2 >= 1 ;", 6, "line 2: literal -1 has no weight"),
    ],
)
def test_odd_but_clear(text, expected, warning):
    with pytest.warns(InputWarning, match=warning):
        assert symcount.count(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("* no constraint", "line 1: .* cut off"),
        ("+1 x1 >= 1", "line 2: expected `;`.* the end of the file"),
        ("+1 x1 >= 1 / +1 x2 >= 1 ;", "line 2: expected `;`"),
        ("+1 x1 >= ;", "line 2: expected a bound"),
        ("+1 x1 ;", "line 2: expected a coefficient or"),
        ("x1 x2 >= 1 ;", "line 2: expected a coefficient.*'x1'"),
        ("+1 x1 / +1 y2 >= 1 ;", "line 3: expected a literal.*'y2'"),
        ("+1 x0 >= 1 ;", "line 2: .*'x0'"),
        ("+1 x1 +2 >= 1 ;", "line 2: expected a literal"),
        ("+1.5 x1 >= 1 ;", "line 2: expected a whole number"),
        ("+1 x100000001 >= 1 ;", "line 2: .* limit"),
        (f"+{2**1025} x1 >= 1 ;", "line 2: .* limit"),
        ("min: +1 x1 / +1 x1 >= 1 ;", "line 3: expected a coefficient or `;`"),
        ("min: ; / min: ;", "line 3: a second objective"),
        ("soft: 5 ; / [2] +1 x1 >= 1 ;", "line 2: .*WBO"),
        ("* #variable= 2", "line 2: a second header"),
        ("* w 1", "line 2: expected `. w LITERAL"),
        ("* p show ~x1 0", "line 2: .* negative"),
    ],
    ids=lambda text: text[:30],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(HEADER + text)


def test_recognition_by_content():
    for text in [HEADER, "* a / min: +1 x1 ;", "+1 x1 -2 ~x2 x3 >= 1 ;"]:
        assert is_opb(source(text))
    for text in ["*Vertices 2 / 1 x1", "1 x1 / 2 x2", "min: max", "1 -2 0", "\0\1"]:
        assert not is_opb(source(text))


@pytest.mark.parametrize("seed", range(10))
def test_weighted_cnf_plus_as_an_object_and_as_a_file(seed, tmp_path):
    rng = random.Random(seed)
    formula, rows = CNFPlus(), [(random_terms(rng, 5, 1), rng.randint(0, 5)) for _ in range(2)]
    formula.append([1, -5])
    for terms, bound in rows:
        formula.append([[x for _, [x] in terms], bound, [w for w, _ in terms]], is_atmost=True)
    with open(path := tmp_path / "f.cnf", "w") as file:
        formula.to_fp(file)
    expected = sum(
        (1 in x or -5 in x) and all(value(terms, x) <= bound for terms, bound in rows)
        for x in assignments(5)
    )
    assert symcount.count(formula) == symcount.count(path) == expected


def test_sums_beside_clauses_need_no_general_counter():
    terms = [(1 + variable % 2, [variable]) for variable in range(1, 121)]
    formula = read(f"* #variable= 120 / {spelled(terms)} = 90 ; / +1 x2 +1 x4 >= 1 ;")
    ways = [comb(60, k) * (comb(60, 90 - 2 * k) - comb(58, 90 - 2 * k)) for k in range(46)]
    assert symcount.count(formula, fallback="none") == sum(ways)
