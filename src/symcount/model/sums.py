"""A pseudo-Boolean constraint as the plainest thing that it is: a clause, a cardinality or a sum.

>>> add_sum(draft := BooleanDraft(3), [(2, 1), (-3, 2)], Domain.between(-1, 2))
>>> list(draft.clauses), draft.constraints
([1, -2, 0], [])
"""

from collections.abc import Iterable

from symcount.constraints.among import Among
from symcount.constraints.domain import Domain
from symcount.constraints.linear import Linear
from symcount.constraints.terms import Term
from symcount.model.draft import BooleanDraft
from symcount.support.limits import metered


def add_sum(draft: BooleanDraft, terms: Iterable[tuple[int, int]], sums: Domain) -> None:
    """Each term is a coefficient and a literal. Those of the true literals add up to a sum."""
    scales, offset = _by_variable(terms)
    low = sum(scale for scale in scales.values() if scale < 0)
    high = sum(scale for scale in scales.values() if scale > 0)
    sums = sums.preimage(1, offset).within(low, high)
    if sums.intervals == ((low, high),):
        return
    if not sums:
        draft.clauses.append(0)
        return
    rising = [variable if scale > 0 else -variable for variable, scale in scales.items()]
    steps = set(map(abs, scales.values()))
    ends, inner = (low in sums, high in sums), (low + min(steps), high - min(steps))
    one_end_fails = sum(ends) == 1 and Domain.between(*inner) <= sums
    # Those are clauses over the user's variables only, as the block of clauses is not renumbered.
    if one_end_fails and not any(variable in draft.products for variable in scales):
        draft.clauses.extend([*(literal if ends[1] else -literal for literal in rising), 0])
    elif len(steps) == 1:
        draft.constraints.append(Among.of_literals(rising, sums.preimage(min(steps), low)))
    else:
        draft.constraints.append(Linear(tuple(Term(*each) for each in scales.items()), sums))


def _by_variable(terms: Iterable[tuple[int, int]]) -> tuple[dict[int, int], int]:
    """The same sum as multiples of variables, none of them 0, and a constant."""
    scales: dict[int, int] = {}
    offset = 0
    for coefficient, literal in metered(terms):
        if literal < 0:
            offset += coefficient
            coefficient, literal = -coefficient, -literal
        scales[literal] = scales.get(literal, 0) + coefficient
    return {variable: scale for variable, scale in scales.items() if scale}, offset
