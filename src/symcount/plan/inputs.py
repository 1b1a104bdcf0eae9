"""Writes a quantity in the variables that it is computed from. Keeps its value in each solution.

A toolchain states a cost as a variable that equals a sum, whose terms are variables that look up a
table. Weights on those would keep their constraints in the problem, and hide its structure. With
the weights on the inputs instead, the rule `definitions` drops them all.
"""

from collections.abc import Container

from symcount.constraints.domain import WIDE
from symcount.constraints.linear import Linear
from symcount.constraints.terms import Term
from symcount.model.passes import holders_of
from symcount.model.problem import Problem
from symcount.model.quantity import Quantity, weighted_sum
from symcount.support.limits import metered


def on_inputs(quantity: Quantity, problem: Problem, usable: Container[int]) -> Quantity:
    """Only `usable` variables come in."""
    if not problem.constraints:
        return quantity
    store, holders, parts = problem.store(), holders_of(problem.constraints), quantity.summands()
    done = [Quantity(quantity.constant)]
    for variable in metered(pending := list(parts)):
        if len(holders[variable]) != 1 or variable not in parts:
            continue
        constraint = problem.constraints[place := min(holders[variable])]
        inputs, part = [v for v in constraint.variables if v != variable], parts[variable]
        formula = constraint.formula(variable, store)
        if not formula or not all(v in usable for v in inputs):
            continue
        if isinstance(constraint, Linear) and not part.amounts:
            # The formula is affine, and the variable's own scale in it is 1 or -1.
            sign = sum(term.scale for term in constraint.terms if term.variable == variable)
            scale = part.scales.get(variable, 0) * sign
            terms = [Term.constant(-constraint.sums.low), *constraint.terms]
            same = weighted_sum([(1, part), *((-scale, Quantity.of(term)) for term in terms)])
        elif len(inputs) == 1 and (domain := problem.domain(inputs[0])).size <= WIDE:
            results = {x: formula({0: 0, inputs[0]: x}) for x in domain}
            added = part.table(variable, results.values())
            same = Quantity(amounts={Term(inputs[0]).equals(x): added[results[x]] for x in domain})
        else:
            continue
        del parts[variable]
        done.append(Quantity(same.constant))
        for other, more in same.summands().items():
            parts[other] = weighted_sum([(1, parts.get(other, Quantity())), (1, more)])
        for other in constraint.variables:
            holders[other].discard(place)
        pending += inputs
    return weighted_sum((1, part) for part in [*done, *parts.values()])
