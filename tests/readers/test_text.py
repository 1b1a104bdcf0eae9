import bz2
import gzip
import io
import lzma
from fractions import Fraction

import pytest

from symcount.readers import text
from symcount.readers.numerals import parse_number
from symcount.readers.text import Source, load
from symcount.support.errors import InputError, InputWarning

COMPRESSORS = [gzip.compress, lzma.compress, bz2.compress]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_way_of_saving_gives_the_same_lines(encoding, end):
    data = end.join(["c café", "", "\t1\N{NO-BREAK SPACE}2 ", "\x1a"]).encode(encoding)
    assert list(Source("f", "", data).lines()) == [(1, "c café"), (3, "1 2")]


def test_names_in_an_unknown_code_page_stay_apart():
    names = [b"a" + bytes([byte]) + b"z" for byte in range(128, 256)]
    assert len({line for _, line in Source("f", "", b"\n".join(names)).lines()}) == 128


@pytest.mark.parametrize("compress", COMPRESSORS)
@pytest.mark.parametrize("name", ["a.CNF.GZ", "a.b.cnf"])
def test_compression_is_told_by_content(tmp_path, compress, name):
    (tmp_path / name).write_bytes(compress(b"1 ") + compress(b"0"))
    source = load(tmp_path / name)
    assert (source.suffix, source.data) == (".cnf", b"1 0")


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_broken_compression(tmp_path, compress):
    whole = compress(bytes(range(256)) * 9)
    for data, cause in [(whole[:-9], "cut off"), (whole[:20] + bytes(40) + whole[60:], "damaged")]:
        (tmp_path / "f").write_bytes(data)
        with pytest.raises(InputError, match=f"compressed file is {cause}"):
            load(tmp_path / "f")


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"1 0"))))
    assert load("-") == Source("standard input", "", b"1 0")


def test_paths_that_cannot_be_read(tmp_path):
    (tmp_path / "a").touch()
    causes = {"b": "no such file", ".": "a folder", "a": "is empty", "a/b": "cannot read"}
    for name, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            load(tmp_path / name)


@pytest.mark.parametrize("store", [bytes, gzip.compress])
def test_limit_of_size(tmp_path, monkeypatch, store):
    monkeypatch.setattr(text, "MAX_BYTES", 100)
    (tmp_path / "f").write_bytes(store(b"1" * 101))
    with pytest.raises(InputError, match="limit of 100 bytes"):
        load(tmp_path / "f")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\xef\xbb\xbf \r\n", "f: the file is empty"),
        (b"1 2\n3\0", "f, line 2: the file is not text"),
        (b"PK\x03\x04", "workbook"),
        ("1 2".encode("utf-16")[:-1], "cut off"),
    ],
)
def test_content_that_is_not_text(data, message):
    with pytest.raises(InputError, match=message):
        list(Source("f", "", data).lines())


def test_warnings_name_the_place():
    with pytest.warns(InputWarning, match="^f, line 3: odd$"):
        Source("f", "", b"x").warn("odd", 3)


def test_numbers_are_exact_at_any_length():
    assert parse_number("1" + "0" * 5000) == 10**5000
    assert parse_number("0." + "3" * 60) == Fraction(10**60 // 3, 10**60)
    assert [parse_number(w) for w in ["+.5", "2.", "1.5D-1", "-4/2"]] == [
        0.5,
        2,
        Fraction(3, 20),
        -2,
    ]


@pytest.mark.parametrize("word", ["", ".", "1_0", "²", "nan", "1/0", "1e", "1e99999999", "1+2j"])
def test_bad_numbers(word):
    with pytest.raises(ValueError, match=r"not a number|by zero|limit"):
        parse_number(word)
