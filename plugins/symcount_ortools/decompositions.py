"""The kinds of constraint that are decomposed. Each takes a Reader and the constraint's body."""

from collections.abc import Callable, Iterator
from typing import Any

from symcount import InputError
from symcount.constraints.domain import Domain
from symcount.model.expressions import (
    FALSE,
    TRUE,
    Claim,
    Statements,
    at_most,
    equal,
    holds,
    some,
)
from symcount.model.globals import automata, graphs, scheduling
from symcount_ortools.proto import Reader, together


def _interval(read: Reader, body: Any) -> list[Claim]:
    start, size, end = read.forms([body.start, body.size, body.end])
    return [equal(start + size, end), at_most(FALSE, size)]


def _box(read: Reader, *references: int) -> scheduling.Box:
    """It has an interval on each axis, and is present if they all are."""
    starts, sizes, present = [], [], []
    for k in references:
        constraints = read.proto.constraints
        if not 0 <= k < len(constraints) or not constraints[k].HasField("interval"):
            raise InputError(f"constraint {k} is not an interval")
        body = constraints[k].interval
        start, size, end = read.forms([body.start, body.size, body.end])
        starts.append(start)
        sizes.append(end - start if size.scales else size)
        present += read.truths(constraints[k].enforcement_literal)
    return scheduling.Box(starts, sizes, read.build.all(map(holds, present)))


def _no_overlap(*axes: str) -> Callable[[Reader, Any], Statements]:
    return lambda read, body: scheduling.no_overlap(
        read.build, [_box(read, *each) for each in together(body, *axes)]
    )


def _cumulative(read: Reader, body: Any) -> Iterator[Claim]:
    tasks = [_box(read, k) for k, _ in together(body, "intervals", "demands")]
    demands = read.forms(body.demands)
    for task, demand in zip(tasks, demands, strict=True):
        yield some([~task.present, read.build.truth(at_most(FALSE, demand))])
    yield from scheduling.cumulative(read.build, tasks, demands, read.form(body.capacity))


def _reservoir(read: Reader, body: Any) -> Statements:
    if not body.min_level <= 0 <= body.max_level:
        raise InputError("the levels of a reservoir must include 0")
    together(body, "time_exprs", "level_changes", *["active_literals"] * bool(body.active_literals))
    times, changes = read.forms(body.time_exprs), read.forms(body.level_changes)
    active = read.truths(body.active_literals) or [TRUE] * len(times)
    levels = Domain.between(body.min_level, body.max_level)
    return scheduling.reservoir(read.build, times, changes, active, levels)


def _automaton(read: Reader, body: Any) -> Statements:
    word = [*map(read.build.form, read.signed(body.vars)), *read.forms(body.exprs)]
    arcs = together(body, "transition_tail", "transition_label", "transition_head")
    return automata.regular(read.build, word, arcs, body.starting_state, body.final_states)


def _routes(read: Reader, body: Any) -> Statements:
    arcs = [(tail, head) for tail, head, _ in together(body, "tails", "heads", "literals")]
    if (nodes := {node for arc in arcs for node in arc}) != set(range(len(nodes))):
        raise InputError("the nodes of routes must be numbered from 0, with no gaps")
    if (0, 0) in arcs:
        raise InputError("the depot of routes cannot have a loop")
    return graphs.routes(read.build, arcs, read.truths(body.literals))


DECOMPOSITIONS: dict[str, Callable[[Reader, Any], Statements]] = {
    "interval": _interval,
    "no_overlap": _no_overlap("intervals"),
    "no_overlap_2d": _no_overlap("x_intervals", "y_intervals"),
    "cumulative": _cumulative,
    "reservoir": _reservoir,
    "automaton": _automaton,
    "routes": _routes,
}
