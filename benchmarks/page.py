"""The page of figures, on which a run replaces the section and the plot of one suite at a time.

The page is its own record: a section starts at an anchor with its suite's name. All that stands
before the first anchor is written afresh.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from benchmarks import report, suites
from benchmarks.harness import Row
from benchmarks.suite import Suite, names

METHOD = """\
From a clone: `pip install ".[benchmark]" && python -m benchmarks [SUITE ...]`. It prints the tables
below, and fails if two exact programs disagree. `--publish` rewrites this page and its plots.

Hardware: {machine}.
On a virtual machine, times vary by up to a half from run to run.

- A cell is a run in a fresh process: the wall time of the count, without start-up, and the peak
  memory of the whole process plus its largest child.
- symcount uses all cores unless a column says otherwise. "default" is symcount with the engine
  that its planner picks.
- `> 5 s` is a timeout, and `limit` a refusal for size or memory. After either, any program but the
  first skips the rest of that family.
- In the plots symcount is blue, and the scales of time are logarithmic. A hollow arrowhead is a run
  that did not finish, and points to where the true figure lies. A red ring marks a loss, however
  small, or a missed target."""

_ELSEWHERE = "\n\nThis section was measured on other hardware: "


class _Section(NamedTuple):
    body: str
    machine: str


def publish(folder: Path, suite: Suite, rows: Sequence[Row]) -> None:
    """Touches no file until both the plot and the page are ready."""
    from benchmarks.plots import draw

    page, plots = folder / "benchmarks.md", folder / "plots"
    drawing = draw(suite.plot, rows) if suite.plot else None
    sections = _sections(page.read_text("utf-8") if page.exists() else "")
    before = set(sections)
    body = report.section(suite, rows, drawing and f"plots/{suite.name}.svg")
    sections[suite.name] = _Section(body, report.machine())
    sections = {name: sections[name] for name in names() if name in sections}
    text = _page(sections)

    plots.mkdir(parents=True, exist_ok=True)
    if drawing:
        _replace(plots / f"{suite.name}.svg", drawing)
    _replace(page, text)
    for name in before:
        if f"plots/{name}.svg" not in text:
            (plots / f"{name}.svg").unlink(missing_ok=True)


def _sections(text: str) -> dict[str, _Section]:
    top, *parts = re.split(r'^<a id="(\w+)"></a>$', text, flags=re.MULTILINE)
    hardware = re.search(r"^Hardware: (.+)\.$", top, re.MULTILINE)
    usual = hardware[1] if hardware else "unknown"
    sections = {}
    for name, part in zip(parts[::2], parts[1::2], strict=True):
        body, _, machine = part.strip().partition(_ELSEWHERE)
        sections[name] = _Section(body, machine.removesuffix(".") or usual)
    return sections


def _page(sections: Mapping[str, _Section]) -> str:
    """The top names the machine of most sections, and each of the others names its own."""
    usual = mode(section.machine for section in sections.values())
    parts = ["# Benchmarks", _contents(sections), "## Method", METHOD.format(machine=usual)]
    for name, (body, machine) in sections.items():
        note = "" if machine == usual else f"{_ELSEWHERE}{machine}."
        parts.append(f'<a id="{name}"></a>\n\n{body}{note}')
    return "\n\n".join(parts) + "\n"


def _contents(sections: Mapping[str, _Section]) -> str:
    topics = {name: topic for topic, members in suites.TOPICS.items() for name in members}
    links: dict[str, list[str]] = {}
    for name, section in sections.items():
        title = section.body.partition("\n")[0].removeprefix("## ")
        links.setdefault(topics.get(name, "Other"), []).append(f"[{title}](#{name})")
    return "\n".join(f"- **{topic}:** " + ",\n  ".join(links[topic]) for topic in links)


def _replace(path: Path, text: str) -> None:
    """In one step, so that an interruption leaves the old file whole."""
    draft = path.with_name(f".{path.name}.draft")
    try:
        draft.write_text(text, "utf-8")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
