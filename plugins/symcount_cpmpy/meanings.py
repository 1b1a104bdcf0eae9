"""What CPMpy's functions and global constraints mean, in forms and claims.

Each takes a Flattener and the expression's arguments, with forms in place of numbers. The globals
are those whose own decomposition has new variables, or departs from `value()` on some arguments.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import chain
from math import prod
from typing import Any

from symcount.constraints.operations import POWER, QUOTIENT, REMAINDER, Operation
from symcount.model.expressions import (
    Claim,
    Flattener,
    Form,
    at_most,
    between,
    equal,
    holds,
    less,
    one_of,
    some,
    total,
)

Forms = Sequence[Form]
ZERO, ONE = Form(0), Form(1)


def _division(operation: Operation) -> Callable[..., Form]:
    return lambda build, a, b: build.apply(operation, [a, b], build.truth(equal(b, ZERO).negated()))


def _axes(array: Any) -> list[int]:
    return [len(array), *_axes(array[0])] if isinstance(array, list) else []


def _element(build: Flattener, array: Any, *indices: Form) -> Form:
    axes = _axes(array)
    for _ in axes[1:]:
        array = list(chain.from_iterable(array))
    return build.element(array, total(i * prod(axes[k + 1 :]) for k, i in enumerate(indices)))


def _distinct(build: Flattener, forms: Forms) -> Form:
    """Counts the first occurrences."""
    return total(~build.any(equal(a, b) for b in forms[:k]) for k, a in enumerate(forms))


def _count(build: Flattener, forms: Forms, value: Form) -> Form:
    return total(build.truth(equal(form, value)) for form in forms)


def _member(form: Form, values: Forms) -> Claim:
    return one_of(form, (value.constant for value in values))


FUNCTIONS: dict[str, Callable[..., Form]] = {
    "sum": lambda _, *forms: total(forms),
    "wsum": lambda _, ws, forms: total(f * w.constant for w, f in zip(ws, forms, strict=True)),
    "sub": lambda _, a, b: a - b,
    "-": lambda _, a: a * -1,
    "mul": Flattener.product,
    "div": _division(QUOTIENT),
    "mod": _division(REMAINDER),
    "pow": lambda build, *forms: build.apply(POWER, forms),
    "abs": lambda build, a: build.maximum([a, a * -1]),
    "max": lambda build, *forms: build.maximum(forms),
    "min": lambda build, *forms: build.maximum([form * -1 for form in forms]) * -1,
    "element": _element,
    "nd_element": _element,
    "count": _count,
    "among": lambda build, forms, values: total(build.truth(_member(f, values)) for f in forms),
    "nvalue": lambda build, *forms: _distinct(build, forms),
    "nvalue_except": lambda build, forms, value: _distinct(build, [value, *forms]) - ONE,
}


def defined_if(name: str, arguments: Sequence[Any]) -> list[Claim]:
    """What a function needs to have a value."""
    if name in ("div", "mod"):
        return [equal(arguments[1], ZERO).negated()]
    if name in ("element", "nd_element"):
        array, *indices = arguments
        return [between(i, 0, size - 1) for i, size in zip(indices, _axes(array), strict=True)]
    return []


def _circuit(build: Flattener, *successors: Form) -> Iterator[Claim]:
    """The walk from node 0 first returns after as many steps as there are nodes."""
    yield from (between(node, 0, len(successors) - 1) for node in successors)
    node = successors[0]
    for _ in successors[1:]:
        yield equal(node, ZERO).negated()
        node = build.element(successors, node)
    yield equal(node, ZERO)


def _inverse(build: Flattener, forward: Forms, backward: Forms) -> Iterator[Claim]:
    for position, image in enumerate(forward):
        yield between(image, 0, len(backward) - 1)
        yield equal(build.element(backward, image), Form(position))


def _lexicographic(build: Flattener, first: Forms, second: Forms, on_a_tie: Form) -> list[Claim]:
    rest = on_a_tie
    for a, b in zip(reversed(first), reversed(second), strict=True):
        rest = build.truth(less(a, b + rest))
    return [holds(rest)]


def _cardinalities(
    build: Flattener, forms: Forms, values: Forms, counts: Forms, closed: bool
) -> Iterator[Claim]:
    for value, count in zip(values, counts, strict=True):
        yield equal(_count(build, forms, value), count)
    if closed:
        yield from (_member(form, values) for form in forms)


def accepts(
    build: Flattener,
    word: Forms,
    moves: Mapping[tuple[Hashable, int], Hashable],
    start: Hashable,
    accepting: Sequence[Hashable],
) -> list[Claim]:
    """Runs a deterministic automaton. State 0 is where a missing move leads."""
    number = {node: k for k, node in enumerate(dict.fromkeys([start, *moves.values()]), 1)}
    steps = {(number[a], letter): number[b] for (a, letter), b in moves.items() if a in number}
    move = Operation("automaton", lambda *pair: steps.get(pair, 0), lambda *_: (0, len(number)))
    state = ONE
    for letter in word:
        state = build.apply(move, [state, letter])
    return [one_of(state, (number[node] for node in accepting if node in number))]


def _tasks(
    build: Flattener, starts: Forms, lengths: Forms, ends: Forms | None, present: Forms
) -> Iterator[Claim]:
    for k, there in enumerate(present):
        yield some([~there, build.truth(at_most(ZERO, lengths[k]))])
        if ends is not None:
            yield some([~there, build.truth(equal(starts[k] + lengths[k], ends[k]))])


def _cumulative(build: Flattener, starts: Forms, lengths: Forms, *rest: Any) -> Iterator[Claim]:
    """The load is greatest when some task starts."""
    *ends, demands, capacity, present = rest
    yield from _tasks(build, starts, lengths, ends[0] if ends else None, present)
    yield at_most(ZERO, capacity)
    for now, demand, there in zip(starts, demands, present, strict=True):
        yield some([~there, build.truth(at_most(ZERO, demand))])
        running = [
            build.all([holds(p), at_most(start, now), less(now, start + length)])
            for start, length, p in zip(starts, lengths, present, strict=True)
        ]
        yield at_most(total(map(build.product, running, demands)), capacity)


def _no_overlap(build: Flattener, starts: Forms, lengths: Forms, *rest: Forms) -> Iterator[Claim]:
    *ends, present = rest
    yield from _tasks(build, starts, lengths, ends[0] if ends else None, present)
    idle = [~build.all([holds(p), less(ZERO, n)]) for p, n in zip(present, lengths, strict=True)]
    for j in range(len(starts)):
        for i in range(j):
            orders = (at_most(starts[a] + lengths[a], starts[b]) for a, b in ((i, j), (j, i)))
            yield some([idle[i], idle[j], *map(build.truth, orders)])


def _reservoir(
    build: Flattener, times: Forms, changes: Forms, least: Form, most: Form, present: Forms
) -> Iterator[Claim]:
    for now in times:
        past = (build.all([holds(p), at_most(t, now)]) for t, p in zip(times, present, strict=True))
        yield between(total(map(build.product, past, changes)), least.constant, most.constant)


def _all_present(meaning: Callable[..., Iterator[Claim]]) -> Callable[..., Iterator[Claim]]:
    return lambda build, starts, *rest: meaning(build, starts, *rest, [ONE] * len(starts))


CONSTRAINTS: dict[str, Callable[..., Iterator[Claim] | list[Claim]]] = {
    "==": lambda _, a, b: [equal(a, b)],
    "!=": lambda _, a, b: [equal(a, b).negated()],
    "<": lambda _, a, b: [less(a, b)],
    ">": lambda _, a, b: [less(b, a)],
    "<=": lambda _, a, b: [at_most(a, b)],
    ">=": lambda _, a, b: [at_most(b, a)],
    "and": lambda _, *truths: list(map(holds, truths)),
    "or": lambda _, *truths: [some(truths)],
    "not": lambda _, a: [holds(~a)],
    "->": lambda _, a, b: [some([~a, b])],
    "ite": lambda _, test, a, b: [some([~test, a]), some([test, b])],
    "xor": lambda _, *truths: [one_of(total(truths), range(1, len(truths) + 1, 2))],
    "indomain": lambda _, form, values: [_member(form, values)],
    "circuit": _circuit,
    "inverse": _inverse,
    "lex_less": lambda build, a, b: _lexicographic(build, a, b, ZERO),
    "lex_lesseq": lambda build, a, b: _lexicographic(build, a, b, ONE),
    "gcc": _cardinalities,
    "cumulative": _all_present(_cumulative),
    "cumulative_optional": _cumulative,
    "no_overlap": _all_present(_no_overlap),
    "no_overlap_optional": _no_overlap,
    "reservoir": _all_present(_reservoir),
    "reservoir_optional": _reservoir,
}
