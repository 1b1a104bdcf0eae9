"""Marginals and distributions as pictures, and as the dicts that they remain."""

import copy
import json
import pickle
from fractions import Fraction

import pytest
from svg_reading import cells, marked, named_cells, parse, texts, words

import symcount
from symcount import ExactCover, Labelling, Paths, Permanent
from symcount.cli import main
from symcount.questions.answers import Distribution, Shares
from symcount.toolkit import IntegerModel


def heat(model):
    return parse(symcount.compile(model).marginals()._repr_svg_())


def named(domains):
    model = IntegerModel()
    for name, values in domains.items():
        model.set_name(model.new_variable(values), name)
    return model


def test_they_are_dicts():
    model = named({"x": range(2)})
    for found in symcount.compile(model).marginals(), symcount.distribution(model, "x"):
        plain = dict(found)
        assert found == plain == copy.deepcopy(found) and repr(found) == repr(plain)
        assert type(back := pickle.loads(pickle.dumps(found))) is dict and back == plain
    assert json.dumps(found) == '{"0": 1, "1": 1}'


def test_a_permanent_is_its_matrix():
    svg = heat(Permanent([[1, 3, 0], [1, 1, 0], [1, 0, 1]]))
    assert texts(svg, "values") == ["25%", "75%", "75%", "25%", "0", "100%"]
    colours = cells(svg)
    assert colours[2, 2] < colours[0, 1] == colours[1, 0] < colours[0, 0] < colours[2, 0]
    assert (0, 2) not in colours


@pytest.mark.parametrize("form", ["mine[{},{}]", "mine[{}][{}]", "mine_{}_{}"])
def test_a_boolean_array_is_a_grid(form):
    places = [(i, j) for j in (10, 9) for i in (3, 2, 1)]
    svg = heat(named({form.format(*at): [1] if at == (3, 9) else [0, 1] for at in places}))
    assert (texts(svg, "rows"), texts(svg, "columns")) == (["1", "2", "3"], ["9", "10"])
    shades = named_cells(svg)
    assert min(shades, key=shades.get) == ("3", "9")


def test_each_array_has_a_panel_and_names_stay_text():
    svg = heat(named({"<q>[0]": [5, 7], "<q>[1]": [6], "a&\0b": [0, 1], "n": range(3)}))
    assert len(marked(svg, "panel")) == 3
    assert texts(svg, "rows") == ["<q>[0]", "<q>[1]", "n", "a&\ufffdb"]
    assert named_cells(svg).keys() == {("<q>[0]", "5"), ("<q>[0]", "7"), ("<q>[1]", "6")}


def test_the_other_kinds():
    assert texts(heat([[1, 2]]), "values") == ["67%", "67%"]
    assert texts(heat(ExactCover([[0, 1], [0], [1]])), "values") == ["50%"] * 3
    assert texts(heat(Labelling([("a", "b")])), "values") == ["100%", "0", "0", "100%"]
    svg = heat(Paths([(1, 2), (2, 3), (2, 3), (3, 4)], 1, 3))
    assert texts(svg, "weight") == ["100%", "50%", "50%", "0"] and len(marked(svg, "heat")) == 2
    assert "no marginals" in words(heat([]))


def test_many_shares_are_binned():
    text = Shares({k: Fraction(k, 50_000) for k in range(1, 50_000)})._repr_svg_()
    assert "binned" in words(parse(text)) and len(text) < 100_000


def bars(counts):
    svg = parse(Distribution(counts)._repr_svg_())
    return {bar.find("title").text: float(bar.get("height")) for bar in marked(svg, "bars")[0]}


def test_histograms():
    assert bars({2: 1, 4: 4, 8: 2}) == {"2: 1": 55, "4: 4": 220, "8: 2": 110}
    assert bars({None: 9, Fraction(1, 2): -1, 1: 3}) == {"0.5: -1": 55, "1: 3": 165}
    assert list(bars({0: 1, 1: 10**5000}).values()) == [1.5, 220]
    assert len(bars({k * k: 1 for k in range(-2000, 1)})) <= 301
    assert len(bars({-(10**400): Fraction(1, 10**400), 1: Fraction(1, 10**401), 2: 0})) == 2
    assert "counts 0" in words(parse(Distribution()._repr_svg_()))


@pytest.mark.parametrize("command", [["marginals"], ["distribution", "--of", "1"]])
def test_the_commands_draw(command, tmp_path, capsys):
    (source := tmp_path / "a.cnf").write_text("p cnf 2 1\n1 2 0\n")
    assert main([*command, str(source), "--draw", str(out := tmp_path / "a.svg")]) == 0
    assert capsys.readouterr().out and marked(parse(out.read_text()), "values")
    assert main([*command, str(source), "--draw", str(tmp_path / "a.png")]) == 2
