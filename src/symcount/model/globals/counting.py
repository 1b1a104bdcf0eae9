"""How often values are taken: cardinalities, distinct values, and the loads of bins.

All are sums of conditions on single variables, one sum for each value. Where the values are too
many for that, the variables are compared in pairs.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.domain import EMPTY, Domain
from symcount.model.expressions import (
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
    some,
    total,
)
from symcount.support.limits import metered

_FEW_VALUES = 256


def count(build: Flattener, forms: Forms, value: Form) -> Form:
    return total(build.truth(equal(form, value)) for form in metered(forms))


def among(build: Flattener, forms: Forms, values: Domain) -> Form:
    return total(build.truth(Claim(form, values)) for form in metered(forms))


def cardinalities(build: Flattener, forms: Forms, values: Forms) -> list[Form]:
    forms = list(map(build.named, forms))
    return [count(build, forms, value) for value in values]


def loads(build: Flattener, places: Forms, weights: Forms, bins: Iterable[int]) -> list[Form]:
    """For each bin, the weight of the items whose place it is."""
    items = list(zip(map(build.named, places), weights, strict=True))
    return [
        total(build.product(build.truth(equal(place, Form(k))), w) for place, w in metered(items))
        for k in bins
    ]


def bin_packing(build: Flattener, places: Forms, weights: Forms, capacity: Form) -> Iterator[Claim]:
    """Any value is a bin. No weight is negative."""
    if _are_few(bins := build.union(places), places):
        yield from (at_most(load, capacity) for load in loads(build, places, weights, bins))
        return
    for place in places:
        beside = (build.truth(equal(place, other)) for other in places)
        yield at_most(total(map(build.product, beside, weights)), capacity)


def all_different(build: Flattener, forms: Forms, exempt: Domain = EMPTY) -> Statements:
    """Only the exempt values may be taken more than once."""
    forms = list(map(build.named, forms))
    values = build.union(forms)

    def claims() -> Iterator[Claim]:
        if _are_few(values - exempt, forms):
            yield from (at_most(total(each), TRUE) for each in _takers(build, forms, exempt))
            return
        for a, b in combinations(forms, 2):
            yield some([build.truth(Claim(a, exempt)), ~build.truth(equal(a, b))])

    if values & exempt:
        return claims()
    return [Shortcut(lambda: [AllDifferent(build.terms(forms))], claims)]


def distinct(build: Flattener, forms: Forms, exempt: Domain = EMPTY) -> Form:
    """The number of values that are taken, other than the exempt ones."""
    forms = list(map(build.named, forms))
    if _are_few(build.union(forms) - exempt, forms):
        return total(build.any(map(holds, each)) for each in _takers(build, forms, exempt))
    return total(
        ~build.any([Claim(form, exempt), *(equal(form, earlier) for earlier in forms[:k])])
        for k, form in enumerate(forms)
    )


def _are_few(values: Domain, forms: Forms) -> bool:
    return values.size <= max(_FEW_VALUES, 4 * len(forms))


def _takers(build: Flattener, forms: Forms, exempt: Domain) -> Iterable[list[Form]]:
    """For each value that is not exempt, the truths that a form has it."""
    takers: dict[int, list[Form]] = {}
    for form in forms:
        for value in metered(build.values(form) - exempt):
            takers.setdefault(value, []).append(build.truth(Claim(form, Domain.only(value))))
    return takers.values()
