"""The public surface is a promise: it is just what surface.txt lists and the reference describes.

To add a name, add its line to both. A line that goes or changes breaks somebody's program.
"""

import dataclasses
import inspect
import re
import tomllib
from importlib import import_module
from pathlib import Path

from symcount.cli.arguments import _estimate_parser, _parser
from symcount.engines import cnf as fallback
from symcount.engines import registry
from symcount.engines.permanent import minors
from symcount.scheduling.options import Options

ROOT = Path(__file__).parents[2]
LISTING = Path(__file__).with_name("surface.txt").read_text().splitlines()
MODULES = [
    "symcount",
    "symcount.toolkit",
    *sorted(path.parent.name for path in ROOT.glob("plugins/*/__init__.py")),
]
RETURNED = {"CountingFunction", "Estimate", "IntegerTerm", "Part", "Plan", "Result", "Solutions"}
"""Classes that users get and never make, so that their constructors are free to change."""
UNLISTED = {"__init__", "__repr__", "__eq__", "__hash__", "__setattr__", "__delattr__"}


def signature(function):
    """Without annotations and `self`."""
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return str(inspect.Signature(bare))


def members(cls):
    """What our own code gives a class, without the callbacks that a solver's base class names."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("symcount")]
    foreign = [base for base in cls.__mro__[:-1] if base not in ours]
    names = {name for base in ours for name in vars(base)}
    names |= {n for base in ours for n in re.findall(r"\bself\.(\w+)", inspect.getsource(base))}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    return sorted(names - UNLISTED - {name for base in foreign for name in dir(base)})


def class_lines(name, cls):
    if issubclass(cls, Exception):
        yield f"  {name}({cls.__base__.__name__})"
        return
    yield f"  {name}{'' if name in RETURNED else signature(cls)}"
    special = []
    for member in members(cls):
        value = getattr(cls, member, None)
        if member.startswith("__"):
            special += [member] * (inspect.isfunction(value) and member != "__replace__")
        elif not member.startswith("_"):
            yield f"    .{member}{signature(value) if callable(value) else ''}"
    if special:
        yield f"    {' '.join(special)}"


def python_lines():
    for module in map(import_module, MODULES):
        yield module.__name__
        for name in sorted(module.__all__):
            if inspect.isclass(value := getattr(module, name)):
                yield from class_lines(name, value)
            else:
                yield f"  {name}{signature(value)}"


def flags(parser):
    """A flag that takes a value ends in `=`."""
    return {
        flag + "=" * (action.nargs != 0)
        for action in parser._actions
        for flag in action.option_strings
    }


def command_lines():
    parser = _parser()
    commands = parser._subparsers._group_actions[0].choices
    prefixes = ("explain", "estimate")
    common = set.intersection(*(flags(c) for name, c in commands.items() if name not in prefixes))
    yield "commands"
    yield " ".join(["  symcount", *sorted(flags(parser))])
    yield " ".join(["  symcount COMMAND", *sorted(common)])
    for name in sorted(commands):
        yield " ".join([f"  symcount {name}", *sorted(flags(commands[name]) - common)])
    for name, estimated in _estimate_parser()._subparsers._group_actions[0].choices.items():
        yield " ".join(["  symcount estimate", name, *(flags(estimated) - flags(commands[name]))])


def setting_lines():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    engines = {**registry.ENGINES, "cnf": fallback.NAMES, "densities": minors.ENGINES}
    yield "engines"
    yield from (f"  {kind}: {' '.join(sorted(engines[kind]))}" for kind in sorted(engines))
    yield "other names"
    for kind, names in {
        "options": [field.name for field in dataclasses.fields(Options)],
        "fallbacks": ["none", *fallback._RACES, *fallback.NAMES],
        "environment": [counter.variable for counter in fallback._COUNTERS.values()],
        "scripts": project["scripts"],
        "entry-point groups": project["entry-points"],
        "extras": project["optional-dependencies"].keys() - {"test", "benchmark"},
    }.items():
        yield f"  {kind}: {' '.join(sorted(names))}"


def surface():
    return [*python_lines(), *command_lines(), *setting_lines()]


def promises(lines):
    """A line of flags or names may be continued by a further line with the same opening."""
    start = lines.index("commands")
    openings = [re.match(r"\s*(symcount( \w+)?|.*:|.*)", line)[0] for line in lines[start:]]
    lists = zip(openings, lines[start:], strict=True)
    return lines[:start], {(o, word) for o, line in lists for word in ["", *line[len(o) :].split()]}


def test_the_surface_is_as_listed():
    assert promises(surface()) == promises(LISTING)


def test_the_reference_has_every_name():
    """For the engines it points to the table in usage.md."""
    engines = (ROOT / "docs/usage.md").read_text().split("## Engines")[1].split("\n## ")[0]
    page = (ROOT / "docs/reference.md").read_text() + engines
    described = set(re.findall(r"[-\w]+", " ".join(re.findall(r"`([^`\n]+)`", page))))
    entries = [line.rpartition(": ")[2] for line in LISTING if line.startswith(" ")]
    names = {
        name for entry in entries for name in re.findall(r"[-\w]+", re.sub(r"\(.*", "", entry))
    }
    assert {name for name in names - described if not name.startswith("__")} == set()
