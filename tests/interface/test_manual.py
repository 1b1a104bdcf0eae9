"""The examples in docstrings, in the manual and in examples/ all run."""

import doctest
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module
from itertools import chain
from pathlib import Path

import pytest

from symcount.cli import main
from symcount.engines import cnf as fallback
from symcount.engines import registry

ROOT = Path(__file__).parents[2]
PACKAGES = ["symcount", *(folder.name for folder in (ROOT / "plugins").iterdir())]
MODULES = [
    module.name
    for package in PACKAGES
    for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
]
PAGES = {page: page.read_text() for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
COMMANDS = [
    session
    for text in PAGES.values()
    for session in re.findall(r"^\$ symcount (.*)\n((?:[^$`].*\n)*)", text, flags=re.MULTILINE)
]
EXAMPLES = {
    "fair_draw.py": "12 valid draws",
    "minesweeper.py": "3080 ways",
    "rosters.py": "10 of the wishes:    102 rosters",
    "cp_sat_seating.py": "seatings: 155112100433309859840000",
    "assignment.py": "p cnf ",
    "circuit_outputs.py": "1 on 16 of 16 inputs: ",
    "cpmpy_schedule.py": "running orders: 304112751022080000\n",
    "mesh_routes.py": "corner to corner: 20 routes, 4 with faults\n",
    "pictures.py": "labelling: 14 elements with 20 precedences\n",
    "pysat_counter.py": "in all: 97581073836835777732377428235481",
    "quasigroup.py": "completed with 0 failures\n",
    "routes.py": "routes: 8\n",
    "schedule.py": "orders: 54\n",
    "sudoku.py": "solutions: 1\n",
    "tiling.py": "dominoes: 12988816\n",
}


def test_docstrings():
    results = [doctest.testmod(import_module(name)) for name in MODULES]
    assert sum(result.failed for result in results) == 0 < sum(r.attempted for r in results)


@pytest.fixture
def in_a_clone(tmp_path, monkeypatch):
    """What an example writes stays out of the real one."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def skip_without_minizinc(needed):
    if needed and not shutil.which("minizinc"):
        pytest.skip("MiniZinc is not installed")


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in PAGES[p]], ids=lambda p: p.name)
def test_page(page, in_a_clone):
    skip_without_minizinc(page.name == "minizinc.md")
    text = re.sub(r"^```.*$", "", PAGES[page], flags=re.MULTILINE)
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize(("arguments", "output"), COMMANDS, ids=[words for words, _ in COMMANDS])
def test_command(arguments, output, in_a_clone, capsys):
    skip_without_minizinc(".mzn" in arguments)
    assert main(shlex.split(arguments)) == 0
    assert doctest.OutputChecker().check_output(output, capsys.readouterr().out, doctest.ELLIPSIS)


def test_no_python_example_escapes_the_tests():
    assert [
        page.name for page, text in PAGES.items() if re.search("```python\n(?!>>>)", text)
    ] == []


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, flags=re.MULTILINE)
    slugs = {re.sub(r"[^-\w ]", "", heading).lower().replace(" ", "-") for heading in headings}
    return slugs | set(re.findall(r'<a id="(\w+)">', text))


def test_links_lead_somewhere():
    broken = []
    for page, text in PAGES.items():
        for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / path).resolve() if path else page
            if not target.exists() or (anchor and anchor not in anchors(target.read_text())):
                broken.append((page.name, path, anchor))
    assert broken == []


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    assert [page.name for page in others if f"(docs/{page.name})" not in PAGES[readme]] == []


def test_usage_lists_the_engines():
    """The error for an unknown engine sends users there."""
    table = (ROOT / "docs/usage.md").read_text().partition("\n## Engines")[2].partition("\n## ")[0]
    names = [*chain(*registry.ENGINES.values()), *fallback.NAMES]
    assert [name for name in names if f"`{name}`" not in table] == []


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_example(script):
    assert EXAMPLES[script.name] in subprocess.check_output([sys.executable, script], text=True)
