"""Orders among values: lexicographic, by first occurrence, and sorted.

A chain carries a small state from each place to the next, which is all that a sweep must remember.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from symcount.constraints.domain import Domain
from symcount.constraints.table import Table
from symcount.model.expressions import (
    FALSE,
    TRUE,
    Claim,
    Flattener,
    Form,
    Forms,
    Shortcut,
    Statements,
    at_most,
    equal,
    holds,
    less,
    some,
    total,
)
from symcount.model.globals.automata import accepted
from symcount.model.globals.counting import among

_MOST_PAIRS = 1024
_MOST_VALUES = 256


def lexicographic(build: Flattener, first: Forms, second: Forms, strict: bool) -> Statements:
    """The first comes before the second, as in a dictionary. The state is whether they are tied."""
    pairs = [(build.named(a), build.named(b)) for a, b in zip(first, second, strict=False)]
    may_tie = len(first) + strict <= len(second)

    def tables() -> Iterator[Table | Claim]:
        tied = TRUE
        for a, b in pairs:
            values = list(product(build.values(a), build.values(b)))
            rows = [(0, x, y, 0) for x, y in values]
            rows += [(1, x, y, int(x == y)) for x, y in values if x <= y]
            scope = [tied, a, b, tied := build.define(0, 1)]
            yield Table(build.terms(scope), frozenset(rows))
        yield at_most(tied, Form(int(may_tie)))

    def claims() -> Iterator[Claim]:
        tied = TRUE
        for a, b in pairs:
            yield some([~tied, build.truth(at_most(a, b))])
            tied = build.all([holds(tied), equal(a, b)])
        yield at_most(tied, Form(int(may_tie)))

    if any(build.values(a).size * build.values(b).size > _MOST_PAIRS for a, b in pairs):
        return claims()
    return [Shortcut(tables, claims)]


def precedence(build: Flattener, forms: Forms, chain: Sequence[int]) -> Statements:
    """A value of the chain is taken only after the one before it has been. The state is how many
    of them have been taken."""
    forms = list(map(build.named, forms))
    rank = {value: k for k, value in enumerate(chain, 1)}
    letters = build.union(forms)
    if letters.size > len(chain) + _MOST_VALUES:
        forms = [total(build.truth(equal(f, Form(v))) * rank[v] for v in rank) for f in forms]
        letters, rank = Domain.between(0, len(chain)), {k: k for k in rank.values()}

    def moves(seen: int) -> dict[int, tuple[int, int]]:
        ranks = ((letter, rank.get(letter, 0)) for letter in letters)
        return {letter: (max(seen, k), 0) for letter, k in ranks if k <= seen + 1}

    return accepted(build, forms, 0, moves, lambda _: True)


def in_order(build: Flattener, forms: Forms) -> list[Form]:
    """The same values, rising: by how many lie below each value, or else by insertion."""
    forms = list(map(build.named, forms))
    values = build.union(forms)
    if values.size <= _MOST_VALUES:
        steps = [
            (build.named(among(build, forms, values.within(values.low, a))), b - a)
            for a, b in pairwise(values)
        ]
        return [
            total([Form(values.low), *(build.truth(at_most(n, Form(k))) * d for n, d in steps)])
            for k in range(len(forms))
        ]
    rising: list[Form] = []
    for form in forms:
        for k, other in enumerate(rising):
            rising[k], form = build.minimum([other, form]), build.maximum([other, form])
        rising.append(form)
    return rising


def places_in_order(build: Flattener, forms: Forms) -> list[Form]:
    """The places, from 0, by rising value and then by rising place."""
    ranks = [
        build.named(total(build.truth(less(b, a + Form(+(j < i)))) for j, b in enumerate(forms)))
        for i, a in enumerate(forms)
    ]
    return [
        total(build.truth(equal(rank, Form(k))) * place for place, rank in enumerate(ranks))
        for k in range(len(forms))
    ]


def first_greatest(build: Flattener, forms: Forms) -> Form:
    """Its place, from 0."""
    greatest, place, found = build.maximum(forms), FALSE, FALSE
    for form in forms[:-1]:
        found = build.any([holds(found), equal(form, greatest)])
        place += ~found
    return place
