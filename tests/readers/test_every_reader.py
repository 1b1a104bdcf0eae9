"""What holds for all formats: however a file is saved it counts the same, and damage is named."""

import bz2
import gzip
import io
import lzma
import random
import re
import sys
from contextlib import suppress
from types import SimpleNamespace

import pytest
from google.protobuf import text_format
from ortools.sat import cp_model_pb2

from symcount import InputError, LimitError
from symcount.cli import main
from symcount.cli.arguments import parse
from symcount.cli.verbs import VERBS
from symcount.readers.text import Source
from symcount.support.limits import Budget

CP_SAT = """\
variables { name: "x" domain: [0, 2] }
variables { domain: [0, 2] }
variables { domain: [1, 1] }
constraints { all_diff { exprs { vars: 0 coeffs: 1 } exprs { vars: 1 coeffs: 1 } } }
constraints { enforcement_literal: 2 linear { vars: [0, 1] coeffs: [1, 1] domain: [0, 2] } }
constraints { table { vars: [0, 2] values: [0, 1, 1, 1, 2, 1] } }
"""
FLATZINC = """\
% A comment.
array [1..2] of int: c = [1, 1];
var 1..3: x :: output_var;
var {1, 2, 4}: y :: output_var;
var bool: b :: output_var;
constraint int_lin_le(c, [x, y], 4);
constraint int_eq_reif(x, y, b);
solve satisfy;
"""
OPB = """\
* #variable= 3 #constraint= 2
* w 1 0.5
+3 x1 +2 ~x2 x3 >= 2 ;
-1 x2 +2 x3 <= 1 ;
"""
GML = """\
graph [
  node [ id 1 label "a" ]
  node [ id 2 ]
  edge [ source 1 target 2 weight 2.5 ]
]
"""
# The suffix of a file: its command, its text and its count.
TEXTS = {
    ".cnf": ("count", "p cnf 3 2\nc p show 1 2 0\nc p weight 1 0.5 0\n1 -2 0\nx2 3 0\n", "3/2"),
    ".opb": ("count", OPB, "3/2"),
    ".pcnf": ("count", "p pcnf 3 2 2\nvp 1 2 0\n1 -2 0\nw 2*1 3*-3 1*2 <= 2\n", "2"),
    ".dimacs": ("count", "p cnf 2 1\nw 1 0.25\nw 2 -1\n1 2 0\n", "5/4"),
    ".wcnf": ("count", "p wcnf 2 1\nw 1 0.5 0\nw -1 3 0\n1 2 0\n", "4"),
    ".mtx": ("permanent", "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 3\n", "9"),
    ".csv": ("permanent", "Plan\ntask;Zoë;Bo\nwash;0,5;1\ndry;2;1,5\n", "11/4"),
    ".dlx": ("covers", "a b c | x y\na b x:red\nc x:red y\nc x:blue\n", "1"),
    ".txt": ("covers", "3 3\n2 1 3\n1 2\n3 1 2 3\n", "2"),
    ".edges": ("labellings", 'shop chop\nchop "fry onions"\nrest\n', "4"),
    ".dat": ("paths --weight-attribute w", "a b {'w': 2}\nb c {'w': 3}\n", "11"),
    ".col": ("paths", "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\nt 1 3\nl 2\n", "2"),
    ".gml": ("paths --weights", GML, "5/2"),
    ".fzn": ("count", FLATZINC, "5"),
    ".pbtxt": ("count", CP_SAT, "4"),
}
FILES = {suffix: (verb, text.encode(), count) for suffix, (verb, text, count) in TEXTS.items()}
FILES[".pb"] = (
    "count",
    text_format.Parse(CP_SAT, cp_model_pb2.CpModelProto()).SerializeToString(),
    "4",
)
HOSTILE_WORDS = [
    *b"0 -1 1 2 7 1e9999 1e99999 1/0 nan - . , ; : | \" ' [ ] { } ( ) % # true x []".split(),
    *(str(2**bits).encode() for bits in (31, 63, 64)),
    *(word.encode() for word in ["", "\n", "\t", "\0", "²", "٣", "9" * 5000, "[" * 2000]),
]


@pytest.fixture
def counted(tmp_path, monkeypatch, capsys):
    def run(command, name, data):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(data)))
        (tmp_path / name).write_bytes(data)
        main([*command.split(), name])
        return "".join(capsys.readouterr()).strip()

    return run


@pytest.mark.parametrize("suffix", FILES)
def test_compression_capitals_and_standard_input(counted, suffix):
    command, data, count = FILES[suffix]
    for module, ending in [(gzip, ".gz"), (bz2, ".bz2"), (lzma, ".xz")]:
        assert counted(command, f"a{suffix}{ending}".upper(), module.compress(data)) == count
    assert counted(command, "-", data) == count


@pytest.mark.parametrize("suffix", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(counted, suffix, encoding):
    command, text, count = TEXTS[suffix]
    assert counted(command, f"a{suffix}", text.replace("\n", "\r\n\r\n").encode(encoding)) == count


@pytest.mark.parametrize("suffix", [".pb", ".pbtxt", ".fzn", ".opb"])
def test_a_model_is_told_by_its_content(counted, suffix):
    command, data, count = FILES[suffix]
    assert counted(command, "model.txt", data) == count


def test_a_missing_weight_names_only_what_was_asked_for(counted):
    message = counted("paths --weight-attribute w", "g.txt", b"a b {'w': 2}\nb c\n")
    assert message == "symcount: g.txt, line 2: this edge has no 'w' to weigh it by"


@pytest.mark.parametrize(
    ("command", "name", "text"),
    [
        ("count", "a.cnf", "p cnf 100000001 0"),
        ("count", "a.cnf", "p cnf 1 1000000001"),
        ("count", "a.cnf", "p cnf 1 0\nc p weight 1 1e10000 0"),
        ("permanent", "a.mtx", "%%MatrixMarket matrix array real general\n10000001 10000001"),
        ("permanent", "a.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1000000001"),
        ("permanent", "a.csv", "1" * 100_001),
        ("covers", "a.txt", "1000000001 1\n1 1"),
        ("paths", "a.col", "p edge 1000000001 0"),
        ("labellings", "a.edges", "a { " * 30_000),
        ("count", "a.fzn", "array [1..10000001] of var bool: x;\nsolve satisfy;"),
    ],
    ids=lambda value: value[:30],
)
def test_sizes_beyond_a_limit_are_refused(counted, command, name, text):
    assert "limit" in counted(command, name, text.encode())


def damaged(data, rng):
    pieces = re.findall(rb"\w+|.", data, re.DOTALL)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(pieces) + 1)
        new = rng.choice([HOSTILE_WORDS, HOSTILE_WORDS, pieces or [b""], [rng.randbytes(1)]])
        pieces[start : start + rng.choice([0, 1, 1, 1, 2, 8])] = [rng.choice(new)]
    return b"".join(pieces)


@pytest.mark.filterwarnings("ignore::symcount.InputWarning")
@pytest.mark.parametrize("suffix", FILES)
def test_a_damaged_file_is_read_or_refused(suffix):
    command, data, _ = FILES[suffix]
    rng, accepted = random.Random(suffix), 0
    commands = [parse([*words.split(), "-"]) for words in (command, "count")]
    for _ in range(200):
        source = Source("a", rng.choice([suffix, ""]), damaged(data, rng))
        flags = rng.choice(commands)
        with suppress(InputError, LimitError):
            VERBS[flags.verb].read(source, flags, Budget())
            accepted += 1
    assert 3 <= accepted < 150
