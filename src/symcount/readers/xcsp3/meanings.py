"""What the constraints of XCSP3-core mean. Their children and attributes are the parameters.

Source: Boussemart, Lecoutre, Audemard and Piette, "XCSP3-core", 2020.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, pairwise
from typing import Any

from symcount.constraints.domain import INTEGERS, Domain
from symcount.model.expressions import (
    FALSE,
    TRUE,
    Claim,
    Form,
    Forms,
    Statements,
    at_most,
    between,
    equal,
    holds,
    less,
    some,
    total,
)
from symcount.model.globals import automata, counting, orders, permutations, scheduling
from symcount.model.globals.tables import table
from symcount.readers.xcsp3.intension import Condition, Expressions, constants, fixed
from symcount.support.errors import InputError

Rows = Sequence[Forms]


def _rows_and_columns(matrix: Rows) -> tuple[Rows, Rows]:
    return matrix, list(zip(*matrix, strict=True))


def _greatest(condition: Condition) -> Form:
    if condition.relation not in ("le", "lt"):
        raise InputError(f"is not supported with the condition {condition.relation}")
    limit: Form = condition.operand
    return limit - TRUE if condition.relation == "lt" else limit


def _dot(read: Expressions, forms: Forms, scales: Forms) -> Form:
    return total(read.build.product(*pair) for pair in zip(forms, scales, strict=True))


def _extension(
    read: Expressions, items: Forms, supports: Any = None, conflicts: Any = None
) -> Statements:
    def cells(row: Any) -> list[int | Domain]:
        if len(row := row if isinstance(row, list) else [row]) != len(items):
            raise InputError("needs in each tuple a value for each variable")
        return [x if isinstance(x, int) else INTEGERS if x is None else Domain.of(x) for x in row]

    negated = supports is None
    return table(read.build, items, map(cells, conflicts if negated else supports), negated)


def _regular(
    read: Expressions, items: Forms, transitions: Any, start: str, final: list[str]
) -> Statements:
    return automata.regular(read.build, items, transitions, start, final)


def _mdd(read: Expressions, items: Forms, transitions: Any) -> Statements:
    tails, heads = ({arc[end] for arc in transitions} for end in (0, 2))
    [root] = tails - heads
    return automata.regular(read.build, items, transitions, root, heads - tails)


def _all_different(
    read: Expressions, items: Forms = (), lists: Rows = (), matrix: Rows = (), exempt: Any = ()
) -> Statements:
    build = read.build
    rows, columns = _rows_and_columns(matrix)
    for line in () if lists else (items, *rows, *columns):
        yield from counting.all_different(build, line, fixed(exempt))
    for a, b in combinations(lists, 2):
        same = [build.all(equal(*pair) for pair in zip(a, c, strict=True)) for c in (b, *exempt)]
        yield some([~same[0], *same[1:]])


def _all_equal(read: Expressions, items: Forms, exempt: Forms = ()) -> Statements:
    if exempt:
        return [at_most(counting.distinct(read.build, items, fixed(exempt)), TRUE)]
    return [equal(*pair) for pair in pairwise(items)]


def _ordered(_: Expressions, items: Forms, operator: Condition, lengths: Forms = ()) -> Statements:
    gaps = lengths or [FALSE] * (len(items) - 1)
    for (a, b), gap in zip(pairwise(items), gaps, strict=True):
        yield operator._replace(operand=b).on(a + gap)


def _lex(read: Expressions, operator: Condition, lists: Rows = (), matrix: Rows = ()) -> Statements:
    for rows in lists, *_rows_and_columns(matrix):
        for a, b in pairwise(rows if operator.relation in ("le", "lt") else rows[::-1]):
            yield from orders.lexicographic(read.build, a, b, operator.relation in ("lt", "gt"))


def _precedence(
    read: Expressions, items: Forms, values: Forms = (), covered: str = "false"
) -> Statements:
    chain = constants(values) or list(read.build.union(items))
    yield from orders.precedence(read.build, items, chain)
    if covered == "true":
        yield less(FALSE, counting.count(read.build, items, Form(chain[-1])))


def _sum(read: Expressions, items: Forms, condition: Condition, coeffs: Forms = ()) -> Statements:
    return [condition.on(_dot(read, items, coeffs) if coeffs else total(items))]


def _count(read: Expressions, items: Forms, values: Any, condition: Condition) -> Statements:
    if any(isinstance(value, Form) and value.scales for value in values):
        return [condition.on(total(read.build.any(equal(x, v) for v in values) for x in items))]
    return [condition.on(counting.among(read.build, items, fixed(values)))]


def _n_values(
    read: Expressions, items: Forms, condition: Condition, exempt: Forms = ()
) -> Statements:
    return [condition.on(counting.distinct(read.build, items, fixed(exempt)))]


def _cardinality(
    read: Expressions, items: Forms, values: Forms, occurs: Any, closed: str = "false"
) -> Statements:
    for count, wanted in zip(
        counting.cardinalities(read.build, items, values), occurs, strict=True
    ):
        yield Claim(count, Domain.of(wanted)) if isinstance(wanted, range) else equal(count, wanted)
    if closed == "true":
        yield from (less(FALSE, counting.count(read.build, values, item)) for item in items)


def _extremum(sign: int, read: Expressions, items: Forms, condition: Condition) -> Statements:
    return [condition.on(read.build.maximum([item * sign for item in items]) * sign)]


def _place_of_extremum(
    sign: int, read: Expressions, items: Forms, condition: Condition, rank: str = "any"
) -> Statements:
    build, forms = read.build, [item * sign for item in items]
    if rank == "first":
        return [condition.on(orders.first_greatest(build, forms))]
    if rank == "last":
        return [condition.on(Form(len(forms) - 1) - orders.first_greatest(build, forms[::-1]))]
    most = build.maximum(forms)
    return [some([build.all([equal(x, most), condition.on(Form(k))]) for k, x in enumerate(forms)])]


def _element(
    read: Expressions,
    items: Forms = (),
    matrix: Rows = (),
    index: Any = None,
    value: Form | None = None,
    condition: Condition | None = None,
    first: str = "0",
) -> Statements:
    condition = condition or Condition("eq", value)
    if index is None:
        yield some([read.build.truth(condition.on(item)) for item in items])
        return
    if matrix:
        (row, column), width = index, len(matrix[0])
        yield between(column, 0, width - 1)
        items, index = [item for line in matrix for item in line], row * width + column
    place = read.build.named(index - Form(int(first)))
    yield between(place, 0, len(items) - 1)
    yield condition.on(read.build.element(items, place))


def _channel(
    read: Expressions, items: Forms = (), lists: Rows = (), value: Form | None = None
) -> Statements:
    forward, backward = lists or (items, items)
    if value is not None:
        yield between(value, 0, len(items) - 1)
        yield from (equal(x, read.build.truth(equal(value, Form(k)))) for k, x in enumerate(items))
    elif len(forward) >= len(backward):
        yield from permutations.inverse(read.build, forward, backward)
    else:
        for place, image in enumerate(forward):
            yield between(image, 0, len(backward) - 1)
            yield equal(read.build.element(backward, image), Form(place))


def _no_overlap(
    read: Expressions, origins: Any, lengths: Any, zero_ignored: str = "true"
) -> Statements:
    make: Any = scheduling.Box if isinstance(origins[0], list) else scheduling.task
    boxes = [make(*pair) for pair in zip(origins, lengths, strict=True)]
    if zero_ignored == "true":
        boxes = [box.unless_empty(read.build) for box in boxes]
    return scheduling.no_overlap(read.build, boxes)


def _cumulative(
    read: Expressions,
    origins: Forms,
    lengths: Forms,
    heights: Forms,
    condition: Condition,
    ends: Forms = (),
) -> Statements:
    if any(height.low < 0 for height in heights):
        raise InputError("has a height that may be negative")
    tasks = [scheduling.task(*pair) for pair in zip(origins, lengths, strict=True)]
    if ends:
        yield from (equal(s + n, end) for s, n, end in zip(origins, lengths, ends, strict=True))
    yield from scheduling.cumulative(read.build, tasks, heights, _greatest(condition))


def _bin_packing(
    read: Expressions,
    items: Forms,
    sizes: Forms,
    condition: Condition | None = None,
    limits: Forms = (),
    loads: Forms = (),
) -> Statements:
    if condition:
        yield from counting.bin_packing(read.build, items, sizes, _greatest(condition))
        return
    bins = range(len(limits or loads))
    yield from (Claim(item, Domain.of(bins)) for item in items)
    weights = counting.loads(read.build, items, sizes, bins)
    yield from map(at_most if limits else equal, weights, limits or loads)


def _knapsack(
    read: Expressions, items: Forms, weights: Forms, profits: Forms, conditions: list[Condition]
) -> Statements:
    pairs = zip(conditions, (weights, profits), strict=True)
    return [condition.on(_dot(read, items, scales)) for condition, scales in pairs]


def _circuit(read: Expressions, items: Forms, size: Form | None = None) -> Statements:
    """It may leave nodes out, but not all."""
    visited = total(~read.build.truth(equal(item, Form(k))) for k, item in enumerate(items))
    yield from permutations.subcircuit(read.build, items)
    yield less(FALSE, visited)
    if size is not None:
        yield equal(visited, size)


def _instantiation(_: Expressions, items: Forms, values: Forms) -> Statements:
    return [equal(x, value) for x, value in zip(items, values, strict=True) if value is not None]


CONSTRAINTS: dict[str, Callable[..., Statements]] = {
    "intension": lambda read, function: read.statements(function),
    "extension": _extension,
    "regular": _regular,
    "mdd": _mdd,
    "allDifferent": _all_different,
    "allEqual": _all_equal,
    "ordered": _ordered,
    "lex": _lex,
    "precedence": _precedence,
    "sum": _sum,
    "count": _count,
    "nValues": _n_values,
    "cardinality": _cardinality,
    "maximum": partial(_extremum, 1),
    "minimum": partial(_extremum, -1),
    "maximumArg": partial(_place_of_extremum, 1),
    "minimumArg": partial(_place_of_extremum, -1),
    "element": _element,
    "channel": _channel,
    "noOverlap": _no_overlap,
    "cumulative": _cumulative,
    "binPacking": _bin_packing,
    "knapsack": _knapsack,
    "circuit": _circuit,
    "instantiation": _instantiation,
    "clause": lambda read, items: [some([read.build.truth(holds(item)) for item in items])],
}
