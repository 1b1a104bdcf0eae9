import random
from fractions import Fraction
from itertools import product

import pytest
from encodings_of_groups import cells as options_of
from encodings_of_groups import cover_cnf
from svg_reading import cells, legend, marked, named_cells, picture, texts, words

from symcount import ExactCover, Labelling, Permanent


def red_and_blue(colour):
    red, _, blue = bytes.fromhex(colour[1:])
    return red, blue


def shuffled_blocks(sizes, seed):
    rng = random.Random(seed)
    blocks = [block for block, size in enumerate(sizes) for _ in range(size)]
    rows, columns = rng.sample(blocks, len(blocks)), rng.sample(blocks, len(blocks))
    return [[int(row == column) for column in columns] for row in rows]


@pytest.mark.parametrize("seed", range(12))
def test_each_entry_is_at_its_named_place_with_its_sign(seed):
    rng = random.Random(seed)
    height, width, fill = rng.randint(1, 25), rng.randint(1, 25), rng.choice([0.1, 0.5, 0.9])
    entries = {
        place: rng.choice([-7, -1, 1, Fraction(1, 3), 10**400])
        for place in product(range(height), range(width))
        if rng.random() < fill
    }
    matrix = [[entries.get((i, j), 0) for j in range(width)] for i in range(height)]
    drawn = named_cells(picture(Permanent(matrix), engine="ryser"))
    reddish = {place: max(rb := red_and_blue(colour)) == rb[0] for place, colour in drawn.items()}
    assert reddish == {(f"{i + 1}", f"{j + 1}"): w < 0 for (i, j), w in entries.items()}


def test_weights_are_shaded_written_and_in_the_legend():
    svg = picture(Permanent([[1, 10], [100, Fraction(-1, 2)]]))
    drawn = cells(svg)
    assert red_and_blue(drawn[0, 0]) > red_and_blue(drawn[0, 1]) > red_and_blue(drawn[1, 0])
    assert texts(svg, "values") == ["1", "10", "100", "-1/2"]
    assert list(legend(svg)) == ["weight -1/2", "weight 1", "weight 100"]
    assert legend(svg)["weight 100"] == drawn[1, 0]


def test_shuffled_blocks_show():
    svg = picture(Permanent(shuffled_blocks([6, 6, 6], seed=1)))
    assert cells(svg).keys() == {
        (i, j) for i, j in product(range(18), repeat=2) if i // 6 == j // 6
    }
    assert "reordered" in words(svg)


def test_a_band_shows_through_a_shuffled_encoding():
    rng = random.Random(0)
    rows, columns = rng.sample(range(30), 30), rng.sample(range(30), 30)
    band = [[abs(i - j) <= 2 for j in columns] for i in rows]
    drawn = cells(picture(cover_cnf(options_of(band), ["seqcounter"])[0]))
    assert len(drawn) == sum(map(sum, band)) and max(abs(i - j) for i, j in drawn) == 2


def test_a_good_order_is_kept():
    svg = picture(Permanent([[abs(i - j) < 2 for j in range(20)] for i in range(20)]))
    assert texts(svg, "rows") == texts(svg, "columns") == [f"{k}" for k in range(1, 21)]
    assert "reordered" not in words(svg)


def test_a_large_matrix_is_binned():
    svg = picture(Permanent(shuffled_blocks([30] * 20, seed=2)))
    assert "binned: a cell stands for 3 x 3 places" in words(svg)
    bins = product(range(200), repeat=2)
    assert cells(svg).keys() == {(i, j) for i, j in bins if i // 10 == j // 10}


def test_a_cover_marks_secondary_items_and_colours():
    options = [{"a": None, "x": "red"}, {"b": None, "x": "blue"}, ["a", "b", "y"]]
    svg = picture(ExactCover(options, secondary=["x", "y"]))
    key = legend(svg)
    assert len(set(key.values())) == 4 and len(marked(svg, "bar")) == 1
    assert named_cells(svg) == {
        **dict.fromkeys([("1", "a"), ("2", "b"), ("3", "a"), ("3", "b")], key["primary item"]),
        ("1", "x"): key["colour: red"],
        ("2", "x"): key["colour: blue"],
        ("3", "y"): key["secondary item"],
    }


def test_a_cover_that_is_a_permanent_has_its_items_as_lines():
    pairs = [("Ann", "wash"), ("Bo", "dry"), ("Ann", "dry"), ("Cy", "iron"), ("Bo", "iron")]
    svg = picture(ExactCover([*pairs, ["wash"]]))
    assert named_cells(svg).keys() == set(pairs) and "may stay unmatched" in legend(svg)


def test_a_permanent_behind_a_forced_option():
    svg = picture(ExactCover([*product("ab", "cd"), ["x", "y", "z"]]))
    assert len(cells(svg)) == 4 and "forced options" in words(svg)


def test_allowed_labels_without_arcs_are_a_matrix():
    svg = picture(Labelling([], elements=["a", "b"], allowed={"a": [3, 5], "b": [5, 9]}))
    assert named_cells(svg).keys() == {("a", "3"), ("a", "5"), ("b", "5"), ("b", "9")}


def test_a_data_frame_keeps_its_headings():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame([[1, 0], [1, 1]], index=["wash", "dry"], columns=["Ann", "Bo"])
    drawn = named_cells(picture(Permanent(frame)))
    assert drawn.keys() == {("wash", "Ann"), ("dry", "Ann"), ("dry", "Bo")}


def test_one_long_value_hides_no_other():
    svg = picture(Permanent([[1, -4], [-123 * 10**400, 2]]))
    assert texts(svg, "values") == ["1", "-4", "…", "2"]


def test_a_lone_group_is_not_called_an_empty_matrix():
    assert "1 group of choices" in words(picture([[1, 2], [-1, 3]]))
