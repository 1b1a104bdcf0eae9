"""What CPMpy's functions and global constraints mean, in forms and statements.

Each takes a Flattener and the expression's arguments, with forms in place of numbers.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from math import prod
from typing import Any

from symcount import InputError
from symcount.constraints.domain import ZERO, Domain
from symcount.constraints.operations import POWER, QUOTIENT, REMAINDER, Operation
from symcount.model.expressions import (
    FALSE,
    TRUE,
    Claim,
    Flattener,
    Form,
    Forms,
    Statements,
    at_most,
    between,
    equal,
    holds,
    less,
    one_of,
    some,
    total,
)
from symcount.model.globals import counting, orders, permutations, scheduling


def _division(operation: Operation) -> Callable[..., Form]:
    return lambda build, a, b: build.apply(operation, [a, b], build.truth(Claim(b, ~ZERO)))


def _axes(array: Any) -> list[int]:
    return [len(array), *_axes(array[0])] if isinstance(array, list) else []


def _element(build: Flattener, array: Any, *indices: Form) -> Form:
    axes = _axes(array)
    for _ in axes[1:]:
        array = list(chain.from_iterable(array))
    return build.element(array, total(i * prod(axes[k + 1 :]) for k, i in enumerate(indices)))


def _constants(values: Forms) -> list[int]:
    if any(value.scales for value in values):
        raise InputError("these values must be constants")
    return [value.constant for value in values]


def _fixed(values: Forms) -> Domain:
    return Domain.of(_constants(values))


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
    "min": lambda build, *forms: build.minimum(forms),
    "element": _element,
    "nd_element": _element,
    "count": counting.count,
    "among": lambda build, forms, values: counting.among(build, forms, _fixed(values)),
    "nvalue": lambda build, *forms: counting.distinct(build, forms),
    "nvalue_except": lambda build, forms, value: counting.distinct(build, forms, _fixed([value])),
}


def defined_if(name: str, arguments: Sequence[Any]) -> list[Claim]:
    """What a function needs to have a value."""
    if name in ("div", "mod"):
        return [Claim(arguments[1], ~ZERO)]
    if name in ("element", "nd_element"):
        array, *indices = arguments
        return [between(i, 0, size - 1) for i, size in zip(indices, _axes(array), strict=True)]
    return []


def _lexicographic(strict: bool) -> Callable[..., Statements]:
    return lambda build, *rows: chain.from_iterable(
        orders.lexicographic(build, *pair, strict) for pair in pairwise(rows)
    )


def _cardinalities(
    build: Flattener, forms: Forms, values: Forms, counts: Forms, closed: bool
) -> Iterator[Claim]:
    yield from map(equal, counting.cardinalities(build, forms, values), counts)
    if closed:
        yield from (Claim(form, _fixed(values)) for form in forms)


def _where_present(build: Flattener, present: Forms, claims: Iterable[Claim]) -> Iterator[Claim]:
    for there, claim in zip(present, claims, strict=True):
        yield claim if there == TRUE else some([~there, build.truth(claim)])


def _tasks(
    build: Flattener, starts: Forms, lengths: Forms, ends: list[Forms], present: Forms
) -> Iterator[Claim]:
    """`ends` holds their array, if there is one."""
    yield from _where_present(build, present, (at_most(FALSE, length) for length in lengths))
    for each in ends:
        sums = map(Form.__add__, starts, lengths)
        yield from _where_present(build, present, map(equal, sums, each))


def _cumulative(build: Flattener, starts: Forms, lengths: Forms, *rest: Any) -> Iterator[Claim]:
    *ends, demands, capacity, present = rest
    yield from _tasks(build, starts, lengths, ends, present)
    yield from _where_present(build, present, (at_most(FALSE, demand) for demand in demands))
    tasks = list(map(scheduling.task, starts, lengths, present))
    yield from scheduling.cumulative(build, tasks, demands, capacity)


def _no_overlap(build: Flattener, starts: Forms, lengths: Forms, *rest: Forms) -> Iterator[Claim]:
    *ends, present = rest
    yield from _tasks(build, starts, lengths, ends, present)
    tasks = map(scheduling.task, starts, lengths, present)
    yield from scheduling.no_overlap(build, [task.unless_empty(build) for task in tasks])


def _reservoir(
    build: Flattener, times: Forms, changes: Forms, least: Form, most: Form, present: Forms
) -> Statements:
    levels = Domain.between(*_constants([least, most]))
    return scheduling.reservoir(build, times, changes, present, levels)


def _all_present(meaning: Callable[..., Statements]) -> Callable[..., Statements]:
    return lambda build, starts, *rest: meaning(build, starts, *rest, [TRUE] * len(starts))


_OPERATORS: dict[str, Callable[..., Statements]] = {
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
    "indomain": lambda _, form, values: [Claim(form, _fixed(values))],
}
_GLOBALS: dict[str, Callable[..., Statements]] = {
    "alldifferent": lambda build, *forms: counting.all_different(build, forms),
    "alldifferent_except_n": lambda b, forms, n: counting.all_different(b, forms, _fixed(n)),
    "circuit": lambda build, *successors: permutations.circuit(build, successors),
    "inverse": permutations.inverse,
    "lex_less": _lexicographic(strict=True),
    "lex_lesseq": _lexicographic(strict=False),
    "lex_chain_less": _lexicographic(strict=True),
    "lex_chain_lesseq": _lexicographic(strict=False),
    "precedence": lambda build, forms, values: orders.precedence(build, forms, _constants(values)),
    "gcc": _cardinalities,
    "cumulative": _all_present(_cumulative),
    "cumulative_optional": _cumulative,
    "no_overlap": _all_present(_no_overlap),
    "no_overlap_optional": _no_overlap,
    "reservoir": _all_present(_reservoir),
    "reservoir_optional": _reservoir,
}
CONSTRAINTS = _OPERATORS | _GLOBALS
