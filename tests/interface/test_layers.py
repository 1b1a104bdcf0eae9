"""Imports and includes point one way, and plugins only state models."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import symcount
from symcount import toolkit

ROOT = Path(__file__).parents[2]

# Each module and package of symcount, from the bottom up. It may import only from earlier lines.
RANKS = """
    support
    scheduling constraints structures
    _native
    model
    engines readers
    plan
    rules pictures
    questions
    toolkit __init__ cli
    __main__
"""
RANK = {name: rank for rank, line in enumerate(RANKS.splitlines()) for name in line.split()}

# What a package may not import, although it is lower.
BARRED = {
    "structures": ["constraints"],
    "readers": ["scheduling"],  # They count nothing.
}

# Beside the public names, the bundled plugins may state their models with these.
FOR_PLUGINS = ["symcount.model", "symcount.constraints", "symcount.readers.minizinc.compiler"]

# The folders of src/native that are no kernel, with what each may include.
SHARED = {"support": set()} | {
    name: {"support"} for name in ("layered", "circuit", "cnf", "network")
}


def imported(path):
    """The dotted names that a file imports, also inside functions."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def modules(folder):
    """The imports of each module below a folder of packages."""
    return {
        ".".join(path.relative_to(folder).with_suffix("").parts): set(imported(path))
        for path in folder.rglob("*.py*")
        if path.suffix in (".py", ".pyi")
    }


CORE, PLUGINS = modules(ROOT / "src"), modules(ROOT / "plugins")


def is_within(name, package):
    return f"{name}.".startswith(f"{package}.")


def home(name):
    """The module of ours that a dotted name is or comes from, if any."""
    owner = name.rpartition(".")[0]
    candidates = [name, f"{name}.__init__", owner, f"{owner}.__init__"]
    return next((module for module in candidates if module in CORE or module in PLUGINS), None)


def layer(module):
    return module.split(".")[1]


def imports_of(package):
    """Pairs of a module in the package and a module of ours that it imports."""
    return {
        (module, home(name))
        for module, names in CORE.items()
        for name in names
        if layer(module) == package and home(name)
    }


def test_every_module_and_package_has_a_rank():
    assert set(map(layer, CORE)) == set(RANK)


def test_imports_point_down():
    across = [(a, b) for name in RANK for a, b in imports_of(name) if layer(b) != name]
    assert across
    assert [(a, b) for a, b in across if RANK[layer(b)] >= RANK[layer(a)]] == []


@pytest.mark.parametrize("package", BARRED)
def test_barred_imports(package):
    barred = [f"symcount.{name}" for name in BARRED[package]]
    assert not [(a, b) for a, b in imports_of(package) if any(is_within(b, c) for c in barred)]


def test_no_modules_import_each_other_in_a_cycle():
    graph = {module: set(map(home, names)) for module, names in (CORE | PLUGINS).items()}
    TopologicalSorter({module: homes - {module} for module, homes in graph.items()}).prepare()


def test_plugins_only_state_models():
    public = {f"{m.__name__}.{name}" for m in (symcount, toolkit) for name in m.__all__}
    for module, names in PLUGINS.items():
        package = module.partition(".")[0]
        ours = {name for name in names if home(name) and not is_within(name, package)}
        stating = {name for name in ours if any(is_within(name, each) for each in FOR_PLUGINS)}
        assert ours <= {"symcount", *public, *stating}, module


def test_the_core_names_no_plugin():
    assert not [name for names in CORE.values() for name in names if name.startswith("symcount_")]


def test_kernels_include_shared_folders_and_not_each_other():
    native, strays = ROOT / "src/native", []
    for path in native.glob("*/*.?pp"):
        folder = path.parent.name
        allowed = {folder, *SHARED.get(folder, SHARED)}
        for header in re.findall(r'^#include "(.*)"', path.read_text(), flags=re.MULTILINE):
            if header.partition("/")[0] not in allowed:
                strays.append(f"{path.relative_to(native)} includes {header}")
    assert strays == []
    kernels = {path.parent.name for path in native.glob("*/bindings.cpp")}
    assert {folder.name for folder in native.iterdir()} - kernels == set(SHARED)
