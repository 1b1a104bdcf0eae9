"""XCSP3 instances against brute force."""

import lzma
import math
import random
from importlib.util import find_spec
from itertools import combinations, product

import pytest

import symcount
from symcount.cli import main

pytestmark = pytest.mark.skipif(not find_spec("pycsp3"), reason="pycsp3 is not installed")


def element(tag, attributes="", **children):
    names = {name: name.rstrip("_2") for name in children}
    inside = "".join(f"<{names[k]}> {text} </{names[k]}>" for k, text in children.items())
    return f"<{tag} {attributes}>{inside}</{tag}>"


def intension(text):
    return f"<intension> {text} </intension>"


def is_circuit(x):
    moved = [k for k, after in enumerate(x) if after != k]
    if sorted(x) != list(range(len(x))) or not moved:
        return False
    node, seen = moved[0], set()
    while node not in seen:
        seen.add(node)
        node = x[node]
    return len(seen) == len(moved)


def apart(starts, lengths):
    tasks = combinations(zip(starts, lengths, strict=True), 2)
    return all(s + n <= t or t + m <= s for (s, n), (t, m) in tasks)


def load(places, sizes, place):
    return sum(size for at, size in zip(places, sizes, strict=True) if at == place)


A, B, C, D = (f"x[{k}]" for k in range(4))
ALL, THREE, SQUARE = "x[]", "x[0..2]", f"({A},{B})({C},{D})"
MEANINGS = {
    intension(f"le(add(mul({A},{B}),dist({C},2)),max(sqr({D}),neg({A})))"): (
        lambda a, b, c, d: a * b + abs(c - 2) <= max(d * d, -a)
    ),
    intension(f"or(eq(div({A},{B}),{C}),in(mod({D},2),set(-1,1)))"): (
        lambda a, b, c, d: (b != 0 and int(a / b) == c) or d % 2 == 1
    ),
    intension(f"gt(if(eq({A},0),{B},div(3,{A})),sub({C},abs({D})))"): (
        lambda a, b, c, d: (int(3 / a) if a else b) > c - abs(d)
    ),
    intension(f"imp(xor(lt({A},1),ge({B},2),ne({C},{D})),iff(eq({A},{B}),not(eq({C},1))))"): (
        lambda a, b, c, d: not ((a < 1) ^ (b >= 2) ^ (c != d)) or (a == b) == (c != 1)
    ),
    element("extension", list=THREE, supports="(0,*,1)(1,2,3)(*,*,2)"): (
        lambda a, b, c, d: (a, c) == (0, 1) or (a, b, c) == (1, 2, 3) or c == 2
    ),
    element("extension", list=f"{A} {A}", conflicts="(1,1)(2,3)"): lambda a, b, c, d: a != 1,
    element("extension", list=A, supports="-1 1..2"): lambda a, b, c, d: a in (-1, 1, 2),
    element("extension", list=f"{A} {B}", conflicts=""): lambda *_: True,
    element(
        "regular", list=THREE, transitions="(p,0,p)(p,1,p)(p,1,q)(q,2,q)", start="p", final="q"
    ): (
        lambda a, b, c, d: (
            (a, b, c) == (1, 2, 2) or (a in (0, 1) and (b, c) in ((0, 1), (1, 1), (1, 2)))
        )
    ),
    element("mdd", list=f"{A} {B}", transitions="(r,0,m)(r,2,n)(m,1,t)(n,1,t)(n,2,t)"): (
        lambda a, b, c, d: (a, b) in ((0, 1), (2, 1), (2, 2))
    ),
    f"<allDifferent> {A} add({B},1) {C} </allDifferent>": lambda a, b, c, d: (
        len({a, b + 1, c}) == 3
    ),
    element("allDifferent", list=ALL, except_="0"): lambda *x: all(x.count(v) == 1 for v in x if v),
    element("allDifferent", list=f"{A} {B}", list2=f"{C} {D}"): lambda *x: x[:2] != x[2:],
    element("allDifferent", matrix=SQUARE): lambda a, b, c, d: a != b != d != c != a,
    element("allEqual", list=THREE, except_="0"): lambda *x: len(set(x[:3]) - {0}) <= 1,
    element("ordered", list=THREE, lengths="1 -1", operator="le"): (
        lambda a, b, c, d: a + 1 <= b <= c + 1
    ),
    element("lex", list=f"{A} {B}", list2=f"{C} {D}", operator="gt"): lambda *x: x[:2] > x[2:],
    element("lex", matrix=SQUARE, operator="le"): (
        lambda a, b, c, d: (a, b) <= (c, d) and (a, c) <= (b, d)
    ),
    '<precedence><list> x[] </list><values covered="true"> 2 1 </values></precedence>': (
        lambda *x: 1 in x and 2 in x[: x.index(1)]
    ),
    element("sum", list=THREE, coeffs="2 -1 3", condition=f"(gt,{D})"): (
        lambda a, b, c, d: 2 * a - b + 3 * c > d
    ),
    element("sum", list=f"{A} {B}", coeffs=f"{C} {D}", condition="(in,1..3)"): (
        lambda a, b, c, d: 1 <= a * c + b * d <= 3
    ),
    element("count", list=THREE, values=f"{D}", condition="(notin,{0,2})"): (
        lambda *x: x[:3].count(x[3]) in (1, 3)
    ),
    element("count", list=THREE, values="0 2", condition=f"(eq,{D})"): (
        lambda *x: x[:3].count(0) + x[:3].count(2) == x[3]
    ),
    element("nValues", list=ALL, except_="1", condition="(eq,2)"): lambda *x: len({*x} - {1}) == 2,
    element("cardinality", list=THREE, values="1 2", occurs=f"0..1 {D}"): (
        lambda *x: x[:3].count(1) <= 1 and x[:3].count(2) == x[3]
    ),
    element("minimum", list=THREE, condition=f"(ne,{D})"): lambda *x: min(x[:3]) != x[3],
    element("maximumArg", list=THREE, condition=f"(eq,{D})"): (
        lambda *x: 0 <= x[3] <= 2 and x[x[3]] == max(x[:3])
    ),
    element("minimumArg", 'rank="last"', list=ALL, condition="(eq,2)"): (
        lambda *x: x[3] > x[2] == min(x)
    ),
    f'<element><list startIndex="1"> {A} {B} </list><index> {C} </index><value> {D} </value>'
    "</element>": lambda a, b, c, d: (c, d) in ((1, a), (2, b)),
    element("element", matrix="(1,2)(0,3)", index=f"{A} {B}", condition=f"(le,{C})"): (
        lambda a, b, c, d: {a, b} <= {0, 1} and [[1, 2], [0, 3]][a][b] <= c
    ),
    element("element", list=THREE, value=D): lambda *x: x[3] in x[:3],
    f"<channel> {ALL} </channel>": lambda *x: all(v >= 0 and x[v] == k for k, v in enumerate(x)),
    element("channel", list=A, list2="x[1..3]"): lambda a, *y: 0 <= a <= 2 and y[a] == 0,
    element("channel", list=THREE, value=D): (
        lambda *x: x in ((1, 0, 0, 0), (0, 1, 0, 1), (0, 0, 1, 2))
    ),
    element("noOverlap", origins=THREE, lengths="2 0 1"): lambda a, b, c, d: apart([a, c], [2, 1]),
    element("noOverlap", 'zeroIgnored="false"', origins=THREE, lengths="2 0 1"): (
        lambda *x: apart(x[:3], [2, 0, 1])
    ),
    element("noOverlap", origins=SQUARE, lengths="(2,1)(1,2)"): (
        lambda a, b, c, d: apart([a, c], [2, 1]) or apart([b, d], [1, 2])
    ),
    element("cumulative", origins=THREE, lengths="2 2 1", heights="1 2 1", condition="(lt,3)"): (
        lambda a, b, c, d: apart([a, b], [2, 2]) and apart([b, c], [2, 1])
    ),
    element("binPacking", list=ALL, sizes="1 2 2 3", condition="(le,4)"): (
        lambda *x: all(load(x, [1, 2, 2, 3], v) <= 4 for v in x)
    ),
    element("binPacking", list=THREE, sizes="1 2 2", limits="2 3 4"): (
        lambda *x: all(0 <= v <= 2 and load(x[:3], [1, 2, 2], v) <= v + 2 for v in x[:3])
    ),
    element(
        "knapsack",
        list=THREE,
        weights="1 2 3",
        condition="(le,6)",
        profits="3 1 1",
        condition2="(ge,2)",
    ): lambda a, b, c, d: a + 2 * b + 3 * c <= 6 and 3 * a + b + c >= 2,
    f"<circuit> {ALL} </circuit>": lambda *x: is_circuit(x),
    element("instantiation", list=f"{A} {C}", values="1 2"): lambda a, b, c, d: (a, c) == (1, 2),
    f"<block><group>{intension('lt(%0,%1)')}<args> {A} {B} </args><args> {C} 2 </args></group>"
    "</block>": lambda a, b, c, d: a < b and c < 2,
    f"<group>{element('sum', list='%...', condition='(le,%0)')}<args> 2 {THREE} </args>"
    f"<args> {A} {C} {D} </args></group>": lambda a, b, c, d: a + b + c <= 2 and c + d <= a,
    f'<slide circular="true"><list> {ALL} </list>{intension("ne(%0,%1)")}</slide>': (
        lambda a, b, c, d: a != b != c != d != a
    ),
    f'<slide><list offset="2"> {ALL} </list>{intension("lt(%0,%1)")}</slide>': (
        lambda a, b, c, d: a < b and c < d
    ),
}


def instance(variables, constraints="", rest=""):
    return (
        '<?xml version="1.0"?>\n<!-- A model. -->\n<instance format="XCSP3" type="CSP">'
        f"<variables>{variables}</variables><constraints>{constraints}</constraints>{rest}"
        "</instance>"
    )


def count(folder, text, **options):
    (folder / "model.xml").write_text(text)
    return symcount.count(folder / "model.xml", threads=1, **options)


@pytest.mark.parametrize("seed", range(2))
def test_each_constraint(seed, tmp_path):
    """Side by side in one instance, as each run of pycsp3 costs a process."""
    rng, parts = random.Random(seed), []
    for k, (text, holds) in enumerate(MEANINGS.items()):
        expected = 0
        while not expected:
            domains = [sorted(rng.sample(range(-1, 4), 4)) for _ in range(4)]
            expected = sum(bool(holds(*values)) for values in product(*domains))
        lines = (
            f'<domain for="x[{i}]"> {" ".join(map(str, d))} </domain>'
            for i, d in enumerate(domains)
        )
        array = f'<array id="x{k}" size="[4]">{"".join(lines)}</array>'
        parts.append((array.replace("x[", f"x{k}["), text.replace("x[", f"x{k}["), expected))
    arrays, constraints, counts = zip(*parts, strict=True)
    if count(tmp_path, instance("".join(arrays), "".join(constraints))) != math.prod(counts):
        assert [c for a, c, n in parts if count(tmp_path, instance(a, c)) != n] == []
        pytest.fail("the constraints are right only one by one")


def test_names_symbols_and_an_objective(tmp_path):
    variables = (
        '<array id="m" size="[2][2]"> 0 1 </array><var id="hue" type="symbolic"> red blue </var>'
    )
    constraints = (
        intension("imp(eq(hue,red),eq(m[0][1],1))") + "<clause> m[0][0] not(m[1][1]) </clause>"
    )
    text = instance(
        variables, constraints, "<objectives><minimize> m[0][0] </minimize></objectives>"
    )
    with pytest.warns(symcount.InputWarning, match="objective"):
        assert count(tmp_path, text, over=["hue", "m[0][1]", "m[0][0]", "m[1][1]"]) == 3 * 3


def test_the_command_on_a_compressed_file(tmp_path, capsys):
    text = instance('<array id="x" size="[20]"> 1..20 </array>', "<allDifferent>x[]</allDifferent>")
    (tmp_path / "model.xml.xz").write_bytes(lzma.compress(text.encode()))
    assert main([str(tmp_path / "model.xml.xz")]) == 0
    assert capsys.readouterr().out == f"{math.factorial(20)}\n"


@pytest.mark.parametrize(
    ("variable", "constraint", "cause"),
    [
        ('<var id="f" type="real"> [0,1] </var>', "", "f: real variables are not"),
        ('<var id="u"> 0..+infinity </var>', "", "u is an unbounded"),
        ("", intension("eq(x[0],y)"), "constraint 1: y is not declared"),
        ("", '<allEqual id="c" reifiedBy="x[0]"> x[] </allEqual>', "c: .* with reifiedBy"),
        ("", element("sum", list=ALL, coeffs="1", condition="(eq,1)"), "do not fit"),
        ("", "<unheard> x[] </unheard>", "cannot read <unheard>"),
        ("", "<sum>", "mismatched tag"),
    ],
)
def test_refusals(tmp_path, variable, constraint, cause):
    with pytest.raises(symcount.InputError, match=rf"model\.xml: .*{cause}"):
        count(tmp_path, instance(f'<array id="x" size="[2]"> 0 1 </array>{variable}', constraint))
