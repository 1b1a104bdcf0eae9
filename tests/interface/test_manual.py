"""The examples in docstrings, in the manual and in examples/ all run."""

import doctest
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from itertools import chain
from pathlib import Path

import pytest

from symcount import fallback
from symcount.engines import families

ROOT = Path(__file__).parents[2]
PACKAGES = ["symcount", *(folder.name for folder in (ROOT / "plugins").iterdir())]
MODULES = [
    module.name
    for package in PACKAGES
    for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
]
PAGES = [
    page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if ">>>" in page.read_text()
]
EXAMPLES = {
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page):
    text = re.sub(r"^```.*$", "", page.read_text(), flags=re.MULTILINE)
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(test).failed == 0


def test_usage_lists_the_engines():
    """The error for an unknown engine sends users there."""
    table = (ROOT / "docs/usage.md").read_text().partition("\n## Engines")[2].partition("\n## ")[0]
    names = [*chain(*families.ENGINES.values()), *fallback.NAMES]
    assert [name for name in names if f"`{name}`" not in table] == []


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_example(script):
    assert EXAMPLES[script.name] in subprocess.check_output([sys.executable, script], text=True)
