"""Takes away the results that only their domains constrain, such as a cost with a cap.

Their constraints then say the same of the inputs. It keeps the count, and traced ones stay.
"""

from collections import Counter
from collections.abc import Callable, Set

from symcount.constraints.among import Among
from symcount.constraints.conditional import Conditional
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import INFINITY, Domain
from symcount.constraints.element import Element
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.terms import Term
from symcount.model.problem import Problem
from symcount.support.limits import metered


def without_outputs(problem: Problem, traced: Set[int]) -> tuple[list[Constraint], set[int]]:
    """The constraints, and the variables that have gone from them."""
    uses = Counter(variable for each in problem.constraints for variable in each.occurrences)
    projected, counted, found = problem.projected, problem.counted, []

    def image(term: Term, of: Constraint) -> Domain | None:
        """The values of a term that nothing else needs."""
        variable, scale, offset = term
        if abs(scale) != 1 or uses[variable] != 1 or not variable or variable in problem.weights:
            return None
        if variable in traced:
            return None
        if projected and counted[variable] and not all(counted[v] for v in of.variables):
            return None
        return problem.domain(variable).preimage(scale, -scale * offset)

    for constraint in metered(problem.constraints):
        found += _on_inputs(constraint, image) or [constraint]
    return found, uses.keys() - {variable for each in found for variable in each.occurrences}


def _on_inputs(
    constraint: Constraint, image: Callable[[Term, Constraint], Domain | None]
) -> list[Constraint] | None:
    match constraint:
        case Linear(terms, sums) if sums.size == 1:
            images = {term: values for term in terms if (values := image(term, constraint))}
            if images:
                widest = max(images, key=lambda term: images[term].size)
                rest = tuple([term for term in terms if term != widest])
                return [Linear(rest, images[widest].preimage(-1, sums.low))]
        case Element(target, terms, index) if values := image(target, constraint):
            chosen = (
                Conditional((index.equals(place),), Among.requiring(term.within(values)))
                for place, term in enumerate(terms)
            )
            return [Among.requiring(index.within(Domain.between(0, len(terms) - 1))), *chosen]
        case Maximum(target, terms) if values := image(target, constraint):
            if len(values.intervals) == 1:
                below, above = (
                    Domain.between(-INFINITY, values.high),
                    Domain.between(values.low, INFINITY),
                )
                some = Among(tuple([t.within(above) for t in terms]), Domain.between(1, len(terms)))
                return [some, *(Among.requiring(term.within(below)) for term in terms)]
    return None
