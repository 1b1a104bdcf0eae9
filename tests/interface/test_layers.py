"""Imports point one way, and plugins use only public names."""

import ast
from pathlib import Path

import pytest

import symcount

ROOT = Path(__file__).parents[2]
BASE = {"_native", "errors", "limits", "numbers"}
MAY_IMPORT = {
    "structures": set(),
    "engines": {"structures"},
    "model": set(),
    "recognisers": {"model", "integer", "structures"},
    "readers": {"model", "structures", "plugins"},
    "fallback": {"model", "engines"},
}


def imports(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)


def ours(folder):
    return {name[1] for name in imports(folder) if name[0] == "symcount" and name[1:]}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_layer(layer):
    assert set() < ours(ROOT / "src/symcount" / layer) <= {layer, *BASE, *MAY_IMPORT[layer]}


def test_plugins_use_public_names():
    assert set() < ours(ROOT / "plugins") <= set(symcount.__all__)


def test_the_core_names_no_plugin():
    assert not [name for name in imports(ROOT / "src") if name[0].startswith("symcount_")]
