"""Lists the rows that a constraint allows."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import prod

from symcount.constraints.constraint import Constraint, Functional
from symcount.constraints.domain import Domain
from symcount.constraints.function import Function
from symcount.constraints.table import Table
from symcount.constraints.terms import Term
from symcount.engines.constraints.reductions.forms import Rows
from symcount.rules.network.writer import Writer

_Box = list[list[int]]
"""For each variable, some of its values, rising."""

_SMALL_BOX = 200
_TRIAL = 8
"""What trying one assignment costs, beside one value in a sum."""


def by_trial(constraint: Constraint, writer: Writer) -> None:
    variables = constraint.variables
    domains = list(map(writer.values, variables))
    writer.spend(_TRIAL * prod(map(len, domains)))
    assignments = (
        (row, {0: 0, **dict(zip(variables, row, strict=True))}) for row in product(*domains)
    )
    writer.table(variables, frozenset(row for row, each in assignments if constraint.holds(each)))


def of_variables(table: Table) -> Rows:
    """The rows as values of the table's variables, not of its terms."""
    place = {variable: k for k, variable in enumerate(table.variables, 1)}
    terms = tuple([Term(place.get(v, 0), scale, offset) for v, scale, offset in table.terms])
    return _solved(table.rows, terms)


@lru_cache(16)
def _solved(rows: Rows, terms: tuple[Term, ...]) -> Rows:
    if all(term == Term(k) for k, term in enumerate(terms, 1)):
        return rows
    found = []
    for row in rows:
        values = {0: 0}
        for term, cell in zip(terms, row, strict=True):
            value = values.setdefault(term.variable, (cell - term.offset) // (term.scale or 1))
            if term.at(value) != cell:
                break
        else:
            found.append(tuple(values.values())[1:])
    return frozenset(found)


def in_order(functions: Sequence[Function]) -> list[Function]:
    """Those of one variable first, as they are cheap. None before what computes its inputs."""
    makers = {each.target.variable: each for each in reversed(functions) if each.target.variable}
    entered: set[Function] = set()
    done: dict[Function, None] = {}
    pending = sorted(functions, key=lambda each: len(each.variables))[::-1]
    while pending:
        if (function := pending[-1]) in entered:
            done[pending.pop()] = None
        else:
            entered.add(function)
            inputs = [makers[v] for v in function.variables if v in makers]
            pending += [each for each in inputs if each not in entered]
    return list(done)


def of_function(function: Functional, writer: Writer) -> None:
    """The target's values are not tried, and need not be listed beforehand."""
    target, scale, offset = function.target
    if function.occurrences.count(target) > 1 and target:
        by_trial(function, writer)
        return
    inputs = [variable for variable in function.variables if variable != target]
    domain = writer.problem.domain(target)
    allowed = writer.values(target) if writer.has(target) else domain
    ends = sorted(map(function.target.at, (domain.low, domain.high)))
    rows = []
    for box in _boxes(function, inputs, Domain.between(*ends), writer):
        writer.spend(_TRIAL * prod(map(len, box)))
        for row, result in zip(product(*box), _results(function, inputs, box), strict=True):
            if result is not None:
                value, rest = divmod(result - offset, scale or 1)
                if not rest and value in allowed:
                    rows.append((*row, value))
    if not writer.is_guarded:
        writer.number(target, frozenset([row[-1] for row in rows]))
    writer.table([*inputs, target], frozenset(rows))


def _results(function: Functional, inputs: list[int], box: _Box) -> Iterator[int | None]:
    if isinstance(function, Function) and [term.variable for term in function.terms] == inputs:
        operands = [
            list(map(term.at, each)) for term, each in zip(function.terms, box, strict=True)
        ]
        return (function.operation.compute(*each) for each in product(*operands))
    return (function.value({0: 0, **dict(zip(inputs, row, strict=True))}) for row in product(*box))


def _boxes(
    function: Functional, inputs: list[int], results: Domain, writer: Writer
) -> Iterator[_Box]:
    """Halves the inputs' values, and leaves out the boxes whose bounds miss these results."""
    pending = [[sorted(writer.values(variable)) for variable in inputs]]
    while pending:
        box, reach = pending.pop(), results
        if isinstance(function, Function):
            sides = {0: [0], **dict(zip(inputs, box, strict=True))}
            ends = [
                (t.at(sides[t.variable][0]), t.at(sides[t.variable][-1])) for t in function.terms
            ]
            reach = Domain.between(*function.operation.bounds(*[(min(e), max(e)) for e in ends]))
        writer.spend(_SMALL_BOX)
        if not reach & results:
            continue
        if reach <= results or prod(map(len, box)) <= _SMALL_BOX:
            yield box
        else:
            k = box.index(side := max(box, key=len))
            halves = side[: len(side) // 2], side[len(side) // 2 :]
            pending += [[*box[:k], half, *box[k + 1 :]] for half in halves]
