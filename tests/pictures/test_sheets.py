import re
import subprocess
import sys
from pathlib import Path

import pytest
from encodings_of_groups import cells as options_of
from encodings_of_groups import cover_cnf
from ortools.sat.python import cp_model
from svg_reading import NUMBER, cells, links, marked, nodes, parse, picture, texts, words

import symcount
from symcount import ExactCover, Labelling, Paths, Permanent
from symcount.cli import main

ROOT = Path(__file__).parents[2]
FLATZINC = """var 1..3: x :: output_var; var 1..3: y :: output_var; var 1..3: z :: output_var;
constraint fzn_all_different_int([x, y, z]); solve satisfy;"""
ASSIGNMENT = cover_cnf(options_of([[1] * 4] * 4))[0]
DIMACS = f"p cnf 16 {len(ASSIGNMENT)}\n" + "".join(
    f"{' '.join(map(str, clause))} 0\n" for clause in ASSIGNMENT
)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def drawn(line):
    assert main(["explain", *line.split(), "--draw", "out.svg"]) == 0
    return parse(Path("out.svg").read_text("utf-8"))


@pytest.mark.parametrize(
    ("line", "text", "entries"),
    [
        ("in.cnf", DIMACS, 16),
        ("in.fzn", FLATZINC, 9),
        ("in.csv", "1,2\n0,4\n", 3),
        ("in.dlx", "a b c\na b c\na b\nc\nb c\na\n", 9),
    ],
    ids=["cnf", "fzn", "csv", "dlx"],
)
def test_files_with_a_grid(line, text, entries, capsys):
    Path(line).write_text(text)
    svg = drawn(line)
    assert len(cells(svg)) == entries
    assert texts(svg)[:2] == [line.strip() for line in capsys.readouterr().out.splitlines()]


@pytest.mark.parametrize("line", ["in.csv", "permanent in.csv --pattern"])
def test_a_table_keeps_its_headings(line):
    Path("in.csv").write_text("task,Ann,Bo\nwash,1,2\ndry,0,4\n")
    svg = drawn(line)
    assert (texts(svg, "rows"), texts(svg, "columns")) == (["wash", "dry"], ["Ann", "Bo"])


def test_a_cp_sat_file():
    model = cp_model.CpModel()
    x, y, z = (model.new_int_var(0, 9, name) for name in "xyz")
    model.add_all_different(x, y, z)
    model.add(x < y)
    model.export_to_file("in.pb")
    svg = drawn("in.pb")
    assert (len(nodes(svg)), len(links(svg))) == (3, 1)


@pytest.mark.parametrize(
    "line", ["labellings in.edges", "paths in.edges --from a --to c --directed --by-length --json"]
)
def test_files_with_a_network(line):
    Path("in.edges").write_text("a b\nb c\n")
    assert links(drawn(line)) == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    "build",
    [
        lambda name: Paths([(name, "b")], name, "b"),
        lambda name: Labelling([(name, "b")]),
        lambda name: ExactCover([{name: None, "x": name}], secondary=["x"]),
    ],
)
def test_names_are_escaped(build):
    symcount.explain(build('</text>&"é東\0\x1b\ud800\uffff')).draw("out.svg")
    assert '</text>&"é東' + "\ufffd" * 4 in texts(parse(Path("out.svg").read_text("utf-8")))


@pytest.mark.parametrize(
    ("model", "note"),
    [
        (Permanent([]), "no rows"),
        (Permanent([[]]), "no columns"),
        (Labelling([]), "no elements"),
        (Paths([]), "no vertices"),
        ([[1]], "simplification settles"),
    ],
)
def test_nothing_to_draw(model, note):
    assert note in words(picture(model))


def test_the_dearest_parts_get_panels():
    options = [
        [(n, item) for item in option] for n in range(4, 15) for option in options_of([[1] * n] * n)
    ]
    svg = picture(cover_cnf(options)[0])
    panels = marked(svg, "panel")
    assert len({panel.get("transform") for panel in panels}) == 9
    assert all(f"with {len(cells(panel))} entries" in words(panel) for panel in panels)
    assert texts(svg)[-1] == "and 2 cheaper parts"


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("explain in.svg --draw missing/out.svg", "no folder missing"),
        ("explain in.svg --draw old.png", "must end in .svg"),
        ("explain in.svg --draw in.svg", "is the input file"),
        ("explain in.svg --draw link.svg", "is the input file"),
        ("explain in.svg --draw folder.svg", "is a folder"),
        (f"explain in.svg --draw {'x' * 300}.svg", "cannot draw"),
        ("explain absent.cnf --draw old.svg", "absent.cnf"),
        ("in.svg --draw old.svg", "goes with explain"),
    ],
    ids=lambda value: value[:40],
)
def test_a_refusal_destroys_nothing(line, cause, capsys):
    for name in ("in.svg", "old.png", "old.svg"):
        Path(name).write_text("p cnf 1 0\n")
    Path("link.svg").symlink_to("in.svg")
    Path("folder.svg").mkdir()
    before = contents()
    status, (out, err) = main(line.split()), capsys.readouterr()
    assert (status, out, contents()) == (2, "", before) and cause in err


def test_a_plan_does_not_draw_over_its_file():
    Path("in.svg").write_text("p cnf 1 0\n")
    with pytest.raises(symcount.InputError, match="is the input file"):
        symcount.explain("in.svg").draw(Path("in.svg"))


def test_a_full_disk_leaves_the_old_picture(monkeypatch):
    def fail_halfway(path, data):
        path.write_text("<svg")
        raise OSError(28, "No space left on device")

    Path("out.svg").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", fail_halfway)
    with pytest.raises(symcount.InputError, match="No space left"):
        symcount.explain([[1]]).draw("out.svg")
    assert contents() == {Path("out.svg"): b"old"}


def test_pictures_load_only_on_use():
    script = (
        "import sys, symcount.cli; print(symcount.explain([[1]]), file=sys.stderr);"
        "print([name for name in sys.modules if 'pictures' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


def test_the_manual_is_current():
    """The engines may differ by what is installed, and coordinates by rounding."""
    subprocess.check_output([sys.executable, ROOT / "examples/pictures.py", "."])
    kept = sorted((ROOT / "docs/pictures").iterdir())
    assert [path.name for path in kept] == sorted(path.name for path in Path().iterdir())
    for path in kept:
        old, new = (
            re.split(f"({NUMBER})", re.sub(">engine: [^<]*", ">", file.read_text("utf-8")))
            for file in (path, Path(path.name))
        )
        assert old[::2] == new[::2], f"{path.name}: run examples/pictures.py docs/pictures"
        numbers = [(a, b) for a, b in zip(old[1::2], new[1::2], strict=True) if a != b]
        assert all(abs(float(a) - float(b)) <= 1 for a, b in numbers), path.name
