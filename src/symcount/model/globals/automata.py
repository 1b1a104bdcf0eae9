"""Words that an automaton accepts: `regular`, and decision diagrams.

The automaton is unrolled along the word, made deterministic by the subset construction, and
minimised from the last layer back. Each layer's state is then a function of the letters before it,
and two prefixes share a state just if they have the same continuations.

Source: Pesant, "A regular language membership constraint for finite sequences of variables", 2004.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from symcount.constraints.domain import Domain
from symcount.constraints.operations import Operation
from symcount.constraints.table import Table
from symcount.model.expressions import (
    FALSE,
    Claim,
    Flattener,
    Form,
    Forms,
    Shortcut,
    Statements,
    equal,
    holds,
    less,
    total,
)
from symcount.support.errors import InputError
from symcount.support.limits import metered

Moves = Callable[[Any], Mapping[int, tuple[Hashable, int]]]
"""From a state, for each letter that may follow: the next state and the cost."""
_Layer = dict[tuple[int, int], tuple[int, int]]
"""By state and letter, the next state and the cost. States are numbers from 1, and 0 rejects."""


def regular(
    build: Flattener,
    word: Forms,
    arcs: Iterable[tuple[Hashable, int, Hashable]],
    start: Hashable,
    accepting: Collection[Hashable],
) -> Statements:
    """An arc is a state, a letter and a next state. Several may share the first two."""
    leaving = defaultdict(list)
    for tail, letter, head in metered(arcs):
        leaving[tail].append((letter, head))

    def moves(states: frozenset[Hashable]) -> dict[int, tuple[Hashable, int]]:
        heads = defaultdict(set)
        for state in states:
            for letter, head in leaving[state]:
                heads[letter].add(head)
        return {letter: (frozenset(heads[letter]), 0) for letter in heads}

    final = frozenset(accepting)
    return accepted(build, word, frozenset([start]), moves, lambda states: bool(states & final))


def cost_regular(
    build: Flattener,
    word: Forms,
    arcs: Iterable[tuple[Hashable, int, Hashable, int]],
    start: Hashable,
    accepting: Collection[Hashable],
    cost: Form,
) -> Statements:
    """Each arc also has a cost, and those along the word add up to `cost`."""
    moves: dict[Hashable, dict[int, tuple[Hashable, int]]] = defaultdict(dict)
    for tail, letter, head, price in metered(arcs):
        if moves[tail].setdefault(letter, (head, price)) != (head, price):
            raise InputError(f"has two arcs for the value {letter} from the state {tail}")
    word = list(map(build.named, word))
    layers = _layers(map(build.values, word), start, moves.__getitem__, accepting.__contains__)
    if layers is None:
        return [holds(FALSE)]
    states = _run(build, word, layers)
    costs = [_look_up(build, *step, column=1) for step in zip(layers, states, word, strict=False)]
    return [*(less(FALSE, state) for state in states), equal(total(costs), cost)]


def accepted(
    build: Flattener, word: Forms, start: Hashable, moves: Moves, accepts: Callable[[Any], bool]
) -> Statements:
    """By a deterministic automaton, whose states are made as they are reached."""
    word = list(map(build.named, word))
    layers = _layers(map(build.values, word), start, moves, accepts)
    if layers is None:
        return [holds(FALSE)]

    def tables() -> Iterator[Table]:
        state, shared = Form(1), dict[frozenset[tuple[int, ...]], frozenset[tuple[int, ...]]]()
        for layer, letter in zip(layers, word, strict=True):
            rows = frozenset((*pair, head) for pair, (head, _) in layer.items())
            following = build.define(1, max(row[-1] for row in rows))
            yield Table(build.terms([state, letter, following]), shared.setdefault(rows, rows))
            state = following

    def claims() -> list[Claim]:
        return [less(FALSE, _run(build, word, layers)[-1])]

    return [Shortcut(tables, claims)]


def _layers(
    alphabets: Iterable[Domain], start: Hashable, moves: Moves, accepts: Callable[[Any], bool]
) -> list[_Layer] | None:
    """None if no word is accepted."""

    @cache
    def arcs(state: Hashable, alphabet: Domain) -> list[tuple[int, Hashable, int]]:
        return [(a, *move) for a, move in sorted(moves(state).items()) if a in alphabet]

    reached, unrolled = [start], []
    for alphabet in alphabets:
        unrolled.append({state: arcs(state, alphabet) for state in metered(reached)})
        reached = list({head: None for each in unrolled[-1].values() for _, head, _ in each})

    number, layers = {state: 1 for state in reached if accepts(state)}, []
    for leaving in reversed(unrolled):
        classes = defaultdict(list)
        for state, each in metered(leaving.items()):
            if future := tuple([(a, number[head], c) for a, head, c in each if head in number]):
                classes[future].append(state)
        futures = list(enumerate(sorted(classes, key=_letters), 1))
        number = {state: k for k, future in futures for state in classes[future]}
        layers.append({(k, a): (head, c) for k, future in futures for a, head, c in future})
    return layers[::-1] if number else None


def _letters(future: tuple[tuple[int, int, int], ...]) -> tuple[list[int], object]:
    """An order of states by their own arcs, so that layers that are alike get the same numbers."""
    return [letter for letter, _, _ in future], future


def _run(build: Flattener, word: Forms, layers: list[_Layer]) -> list[Form]:
    """The state before each letter, and after the last."""
    states = [Form(1)]
    for layer, letter in zip(layers, word, strict=True):
        states.append(_look_up(build, layer, states[-1], letter, column=0))
    return states


def _look_up(build: Flattener, layer: _Layer, state: Form, letter: Form, column: int) -> Form:
    table = {pair: move[column] for pair, move in layer.items()}
    bounds = min(0, *table.values()), max(0, *table.values())
    step = Operation("automaton", lambda *pair: table.get(pair, 0), lambda *_: bounds)
    return build.apply(step, [state, letter])
