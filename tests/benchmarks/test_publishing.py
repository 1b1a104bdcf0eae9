import re
from xml.etree import ElementTree

import pytest

from benchmarks import __main__ as command
from benchmarks import harness, page, plots, report
from benchmarks.columns import Plot, best_rival, ratio, seconds
from benchmarks.harness import Answer, Finished, Instance, Program, Row, Unfinished
from benchmarks.programs import ours
from benchmarks.suite import Suite, load, names

PROGRAMS = [ours("symcount"), ours("D4")]
TIMES = [seconds(program.name) for program in PROGRAMS]
TIMEOUT = Unfinished("timeout", 5)


def took(time, count=6):
    return Finished(Answer(count), time, 2**20)


def row(n, our_outcome, their_outcome):
    outcomes = {"symcount": our_outcome, "D4": their_outcome}
    return Row(Instance("family", f"n = {n}", None, n), outcomes)


def suite(name, **settings):
    def instances(folder, quick):
        yield Instance("family", "n = 2", [[2, 3]])

    return Suite(
        name, f"On {name}", "About it.", **{"programs": PROGRAMS, **settings}, instances=instances
    )


def files(folder):
    return {path.name: path.read_text() for path in folder.rglob("*") if path.is_file()}


def test_a_run_replaces_its_own_section_and_drops_those_of_lost_suites(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "names", lambda: ["first", "second", "gone"])
    page.publish(tmp_path, suite("gone", plot=Plot(TIMES)), [row(1, took(1), took(2))])
    page.publish(tmp_path, suite("second"), [row(1, took(3), took(4))])
    page.publish(tmp_path, suite("first"), [row(1, took(5), took(6))])
    before = files(tmp_path)
    assert "![On gone](plots/gone.svg)" in before["benchmarks.md"] and "gone.svg" in before

    monkeypatch.setattr(page, "names", lambda: ["first", "second"])
    page.publish(tmp_path, suite("first"), [row(1, took(7), took(6))])
    kept = before["benchmarks.md"].partition('\n<a id="gone">')[0]
    expected = kept.replace(",\n  [On gone](#gone)", "").replace("5.000 s", "7.000 s")
    assert files(tmp_path) == {"benchmarks.md": expected}
    assert expected.index("## On first") < expected.index("## On second")


def test_figures_keep_the_name_of_their_machine(tmp_path, monkeypatch):
    def machines_named(name, machine):
        monkeypatch.setattr(report, "machine", lambda: machine)
        page.publish(tmp_path, suite(name), [])
        parts = files(tmp_path)["benchmarks.md"].split("<a id")
        return [re.findall(r"ardware: (.+)\.", part) for part in parts]

    assert machines_named("lifting", "abacus") == [["abacus"], []]
    assert machines_named("search", "loom 1.0") == [["abacus"], [], ["loom 1.0"]]
    assert machines_named("threads", "mill") == [["abacus"], [], ["loom 1.0"], ["mill"]]
    assert machines_named("threads", "loom 1.0") == [["loom 1.0"], ["abacus"], [], []]


@pytest.mark.parametrize("sizes", [None, "n"])
def test_a_plot_shows_timeouts_and_losses(sizes):
    def words(svg):
        return {text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")}

    plot, win = Plot(TIMES, sizes=sizes), row(1, took(1), took(2))
    rows = [win, row(2, took(4), took(3)), row(3, TIMEOUT, took(4)), row(4, took(4), TIMEOUT)]
    svg = plots.draw(plot, rows)
    assert {"did not finish", "a loss"} <= words(svg)
    rings = [
        use
        for use in ElementTree.fromstring(svg).findall(".//{*}use")
        if plots.LOSS in use.get("style", "")
    ]
    assert len(rings) == 3  # One is in the key.


def test_the_same_win_is_drawn_the_same_and_without_marks():
    first, second = (plots.draw(Plot(TIMES), [row(1, took(1), took(2))]) for _ in range(2))
    assert first == second
    assert "did not finish" not in first and plots.LOSS not in first


def test_counts_that_differ_fail_the_run_and_leave_the_page(tmp_path, monkeypatch, capsys):
    page.publish(tmp_path, suite("search"), [row(1, took(1), took(2))])
    before = files(tmp_path)
    programs = [ours("as clauses"), ours("as a matrix", "permanent")]
    monkeypatch.setattr(command, "load", lambda name: suite(name, programs=programs))
    assert command.main(["search", "--preview", str(tmp_path)]) == 1
    assert "The counts differ on family, n = 2" in capsys.readouterr().out
    assert files(tmp_path) == before


def test_rivals_get_the_best_time_so_far_and_the_best_is_named(monkeypatch):
    times, given = {"default": [5, 4], "slow": [9], "fast": [2, 3], "fair": [3]}, {}

    def measure(program, data, timeout):
        given[program.name], time = timeout, times[program.name].pop(0)
        return took(time) if time < timeout else Unfinished("timeout", timeout)

    monkeypatch.setattr(harness, "measure", measure)
    default, *rivals = (Program(name, None) for name in times)
    (result,) = harness.compare([default], [Instance("f", "1", None, rivals=rivals)], 10, repeats=2)
    assert given == {"default": 10, "slow": 4, "fast": 4, "fair": 2}
    column = ratio("ratio", seconds("default"), best_rival("best"))
    line = report.line(suite("any", rivals="best", columns=[column]), result)
    assert line == "| f | 1 | 6 | 4.000 s, 1 MiB | fast: 2.000 s, 1 MiB | 2 |"


@pytest.mark.parametrize("name", names())
def test_every_suite_loads_and_describes_itself(name):
    assert load(name).about
