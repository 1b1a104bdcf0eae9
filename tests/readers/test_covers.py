"""ExactCover and its files: what they mean, and what they refuse."""

import itertools
import math
import random
import warnings
from fractions import Fraction

import pytest

import symcount
from symcount import ExactCover, InputError, InputWarning
from symcount.cli import main
from symcount.readers.cover import read_cover
from symcount.readers.kinds import kind_of
from symcount.readers.text import Source


def source(text, suffix=".dlx"):
    return Source(f"f{suffix}", suffix, text.replace(" / ", "\n").encode())


def brute_force(options, primary, weights):
    def is_cover(chosen):
        uses = {item: [] for item in primary}
        for item, colour in (pair for k in chosen for pair in options[k].items()):
            uses.setdefault(item, []).append(colour)
        return all(len(c) == 1 or (len(set(c)) == 1 and None not in c) for c in uses.values())

    useful = [k for k, option in enumerate(options) if option.keys() & set(primary)]
    subsets = (s for size in range(len(primary) + 1) for s in itertools.combinations(useful, size))
    return sum(math.prod(weights[k] for k in chosen) for chosen in subsets if is_cover(chosen))


@pytest.mark.filterwarnings("ignore::symcount.InputWarning")
@pytest.mark.parametrize("seed", range(60))
def test_lists_and_files_agree_with_brute_force(seed):
    rng = random.Random(seed)
    primary, secondary = list("abcd"), list("xy")
    options = [
        dict.fromkeys(rng.sample(primary, rng.randint(0, 2)))
        | {item: rng.choice([None, "0", "0", "red"]) for item in secondary if rng.random() < 0.4}
        for _ in range(12)
    ]
    weights = [rng.choice([1, 2, -1, 0, Fraction(1, 3)]) for _ in options]
    weighted = ExactCover(options, secondary, primary=primary, weights=weights)
    assert symcount.count(weighted) == brute_force(options, primary, weights)

    ones = [1] * len(options)
    lines = [" ".join(f"{i}:{c}" if c else i for i, c in option.items()) for option in options]
    dlx = source("\n".join(["| a comment", "a b c d | x y", *lines]))
    assert symcount.count(read_cover(dlx)) == brute_force(options, primary, ones)

    rows = [[primary.index(item) + 1 for item in option if item in primary] for option in options]
    text = "\n".join(["4 12", *(" ".join(map(str, [len(row), *row])) for row in rows)])
    expected = brute_force(list(map(dict.fromkeys, rows)), [1, 2, 3, 4], ones)
    assert symcount.count(read_cover(source(text, ".txt"))) == expected


def test_edge_cases():
    assert symcount.count(ExactCover([])) == 1
    assert symcount.count(ExactCover([["a"], ["a"]])) == 2
    assert symcount.count(ExactCover([["a"]], primary=["b"])) == 0
    assert symcount.count(ExactCover(iter([iter([(0, 1)])]), iter(["x"]))) == 1
    assert symcount.count(read_cover(source("1000000000 1 / 1 1", ".txt"))) == 0


def test_it_is_a_value():
    options = [{"a": None, "x": 1}]
    cover = ExactCover(options, ["x"])
    assert {cover} == {ExactCover(options, ["x"])}
    options[0]["b"] = None
    assert cover == ExactCover([{"a": None, "x": 1}], ["x"]) != ExactCover(options, ["x"])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ExactCover([["a"], [], ["x"]], ["x"]), "option 1, like 1 more, has no primary"),
        (lambda: read_cover(source("a | x / a / x / x:1")), "line 3: this option, like 1 more,"),
        (lambda: read_cover(source("1 2 / 0 / 1 1", ".txt")), "line 2: this option has no"),
        (lambda: read_cover(source("1 0 / 1 1", ".txt")), "has 1 rows, but announces 0"),
    ],
)
def test_one_warning(make, message):
    with pytest.warns(InputWarning, match=message) as caught:
        assert symcount.count(make()) == 1
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("options", "more", "message"),
    [
        ([["a"], ["b", "c", "c"]], {}, "option 1: item 'c' is repeated"),
        ([{"a": "red"}], {}, "option 0: item 'a' is primary"),
        ([{"a": None, "x": []}], {"secondary": ["x"]}, "cannot be a colour"),
        ([[["a"]]], {}, "cannot be an item"),
        (["ab"], {}, "option 0 must be a list of items, not str"),
        (3, {}, "options must be a list"),
        ({"A": [1]}, {}, "values"),
        ([["a"]], {"secondary": "xy"}, "secondary must be a list of items"),
        ([["a"]], {"secondary": ["a"], "primary": ["a"]}, "both primary and secondary"),
        ([["a"]], {"weights": [1, 2]}, "2 weights for 1 options"),
        ([["a"]], {"weights": [math.nan]}, "weight of option 0"),
        ([["a"]], {"weights": {1}}, "order"),
        ({("a",)}, {"weights": [1]}, "order"),
    ],
)
def test_bad_arguments(options, more, message):
    with pytest.raises(InputError, match=message):
        ExactCover(options, **more)


@pytest.mark.parametrize(
    ("suffix", "text", "message"),
    [
        (".dlx", "| note / a b / a c", "line 3: unknown item 'c'"),
        (".dlx", "a b | a", "line 1: item 'a' is repeated"),
        (".dlx", "a | x / a x:1 x:1", "line 2: item 'x' is repeated"),
        (".dlx", "a | x / a:1", "line 2: item 'a' is primary"),
        (".dlx", "a | x / a x:", "line 2: expected a colour"),
        (".dlx", "3:2|a b / a b", "line 1: .*the least number is above"),
        (".dlx", "a | 2|b / a b", "line 1: a secondary item cannot have a multiplicity"),
        (".dlx", "a|x / a", "line 1: the name of an item"),
        (".dlx", "a | x | y", "line 1: .* more than one"),
        (".dlx", "| x y", "no line of items"),
        (".txt", "2 1 / 2 1 3", "line 2: unknown item 3"),
        (".txt", "2 1 / 2 0 1", "line 2: unknown item 0"),
        (".txt", "2 1 / 2 1 1", "line 2: item 1 is repeated"),
        (".txt", "2 1 / 3 1 2", "line 2: the row announces 3"),
        (".txt", "2 1 / 1 b", "line 2: .* 'b'"),
        (".txt", "2 2 / 2 1 2", "cut off"),
        (".txt", "99999999999 1", "line 1: .* limit"),
        ("", "2 1 / 1 2", "either"),
    ],
)
def test_bad_files(suffix, text, message):
    with pytest.raises(InputError, match=message):
        read_cover(source(text, suffix))


@pytest.mark.parametrize(
    ("suffix", "text", "kind"),
    [
        (".xcc", "1 2 / 2 1", "covers"),
        (".txt", "a b | x / a x:1 / b", "covers"),
        ("", "c1 c2 / c1 / c2", "covers"),
        ("", "2 2 / 1 1 / 2 1 2", "covers"),
        (".txt", "2 9 / 1 1 / 2 1 2", "covers"),
        (".txt", "1 2 / 3 4", "permanent"),
        (".txt", "a b / 1 0 / 1 1", "permanent"),
        (".txt", "c a / c / p cnf 1 0", "count"),
    ],
)
def test_kinds(suffix, text, kind):
    assert kind_of(source(text, suffix)) == kind


@pytest.mark.parametrize("text", ["2 2 / 1 1 / 1 2", "1 2 3 / 3 1 2 / 2 3 1", "1 2 0 / 1 0"])
def test_an_ambiguous_file_is_refused(text):
    with pytest.raises(InputError, match="either"):
        kind_of(source(text, ".txt"))


@pytest.mark.parametrize(
    ("verb", "name", "text"),
    [
        (["covers"], "a.txt", "2 3 / 1 1 / 1 2 / 2 1 2"),
        (["covers"], "a.dat", "1 2 / 1 / 2 / 1 2"),
        ([], "a.DLX", "a b / a / b / a b"),
    ],
)
def test_the_command(verb, name, text, tmp_path, capsys):
    (tmp_path / name).write_bytes(source(text).data)
    assert (main([*verb, str(tmp_path / name)]), capsys.readouterr().out) == (0, "2\n")


def test_noise_is_refused_or_gives_a_sound_cover():
    rng = random.Random(0)
    words = ["1", "2", "0", "a", "|", "a:1", ":", "#", "-1", "\n", "\n", "\n"]
    accepted = 0
    for _ in range(3000):
        text = " ".join(rng.choices(words, k=rng.randint(1, 9)))
        try:
            with warnings.catch_warnings(action="ignore"):
                cover = read_cover(source(text, rng.choice([".dlx", ".txt", ""])))._structure()
        except InputError:
            continue
        accepted += 1
        assert all(len(set(option)) == len(option) for option in cover.options)
        assert all(any(cover.spare[item] == 0 for item in option) for option in cover.options)
    assert accepted > 100
