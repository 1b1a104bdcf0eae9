"""A structure as constraints. Its choices are the first variables, and all are Boolean."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import singledispatch
from itertools import combinations

from symcount.constraints.among import Among
from symcount.constraints.connected import Connected
from symcount.constraints.domain import BOOLEAN, INFINITY, ONE, ZERO, Domain
from symcount.constraints.linear import Linear
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.problem import DEFINED, Problem, pack
from symcount.structures import Cover, Matchings, NumberedLabelling, NumberedPaths, Structure
from symcount.support.numbers import Number, common_denominator


class _Statement:
    def __init__(self) -> None:
        self.draft = IntegerDraft()
        self.weights: dict[int, dict[int, Number]] = {}

    def choices(self, weights: Iterable[Number]) -> list[Term]:
        return [self._weighed(self.draft.new_variable(), weight) for weight in weights]

    def total(self, terms: Iterable[Term], values: Domain) -> None:
        self.draft.add(Linear(tuple(terms), values))

    def flag(self, terms: Sequence[Term], weight: Number = 1) -> Term:
        """Whether none of the choices is made. At most one may be."""
        none = self._weighed(self.draft.new_variable(), weight)
        self.total([*terms, none], ONE)
        return none

    def _weighed(self, term: Term, weight: Number) -> Term:
        if not weight:
            self.total([term], ZERO)
        elif weight != 1:
            self.weights[term.variable] = {1: weight}
        return term


def as_problem(structure: Structure) -> Problem:
    _state(structure, statement := _Statement())
    draft = statement.draft
    domains = {v: d for v, d in enumerate(draft.store.domains) if v and d != BOOLEAN}
    return Problem(pack([]), bytes(draft.roles), statement.weights, domains, draft.constraints)


@singledispatch
def _state(structure: Structure, statement: _Statement) -> None:
    raise TypeError(structure)


@_state.register
def _matchings(matrix: Matchings, statement: _Statement) -> None:
    height = len(matrix.rows)
    entries = {(i, height + j): x for i, row in enumerate(matrix.rows) for j, x in row.items()}
    spare = [*matrix.spare_rows, *matrix.spare_columns]
    _cover(Cover(list(entries), list(entries.values()), spare), statement)


@_state.register
def _cover(cover: Cover, statement: _Statement) -> None:
    options = statement.choices(cover.weights)
    for item, holders in enumerate(cover.options_by_item()):
        terms, spare = [options[k] for k in holders], cover.spare[item]
        colours = [cover.colours.get((k, item), -k) for k in holders]
        if len(set(colours)) < len(colours):
            for (a, one), (b, other) in combinations(zip(terms, colours, strict=True), 2):
                if one != other:
                    statement.total([a, b], BOOLEAN)
        elif spare in (0, 1):
            statement.total(terms, BOOLEAN if spare else ONE)
        else:
            statement.flag(terms, spare)
    for clause in cover.side:
        conditions = tuple([options[k].equals(int(chosen)) for k, chosen in clause])
        statement.draft.add(Among(conditions, Domain.between(1, len(clause))))


@_state.register
def _labelling(order: NumberedLabelling, statement: _Statement) -> None:
    labels = range(order.labels)
    allowed = order.allowed or [-1] * order.size
    rows = [statement.choices(mask >> label & 1 for label in labels) for mask in allowed]
    for row in rows:
        statement.total(row, ONE)
    for column in zip(*rows, strict=True):
        statement.total(column, BOOLEAN)
    for a, b in order.arcs:
        gap = [*map(Term.times, rows[b], labels), *map(Term.times, rows[a], (-k for k in labels))]
        statement.total(gap, Domain.between(1, order.labels))


@_state.register
def _paths(paths: NumberedPaths, statement: _Statement) -> None:
    """Each visited vertex is entered once and left once, where a path's start counts as entering
    and its end as leaving. In an undirected graph only the total of both matters."""
    edges, draft = statement.choices(paths.weights), statement.draft
    if paths.ends and paths.ends[0] == paths.ends[1]:
        statement.total(edges, ZERO)
    elif not paths.ends and paths.start is None:
        statement.total(edges, Domain.between(1, len(edges)))
    if paths.max_length is not None:
        statement.total(edges, Domain.between(0, paths.max_length))
    if paths.min_length:
        statement.total(edges, Domain.between(paths.min_length, INFINITY))
    if paths.max_cost is not None:
        scale = common_denominator(paths.costs)
        spent = [e.times(int(c * scale)) for e, c in zip(edges, paths.costs, strict=True) if c]
        statement.total(
            spent, Domain.between(0, int(min(paths.max_cost, sum(paths.costs)) * scale))
        )
    vertices = range(paths.vertices)
    visits = [
        draft.new_variable(ONE if v in paths.required else BOOLEAN, DEFINED) for v in vertices
    ]
    sides = defaultdict[tuple[int, bool], list[Term]](list)
    for edge, (tail, head) in zip(edges, paths.edges, strict=True):
        sides[tail, False].append(edge)
        sides[head, paths.directed].append(edge)
    if paths.ends:
        sides[paths.ends[0], paths.directed].append(Term.constant(1))
        sides[paths.ends[1], False].append(Term.constant(1))
    elif paths.start is not None:
        sides[paths.start, paths.directed].append(Term.constant(1))
    degree = 1 if paths.directed else 2
    for side in {False, paths.directed}:
        loose = 0 if paths.ends or paths.cycles else degree
        if paths.start is not None:
            loose = int(not side)
        if loose:
            ends = [draft.new_variable(role=DEFINED) for _ in vertices]
            statement.total(ends, Domain.only(loose))
            for vertex, end in enumerate(ends):
                sides[vertex, side].append(end)
        for vertex, visit in enumerate(visits):
            statement.total([*sides[vertex, side], visit.times(-degree)], ZERO)
    nodes, chosen = (tuple([term.equals(1) for term in each]) for each in (visits, edges))
    draft.add(Connected(nodes, tuple(paths.edges), chosen))
