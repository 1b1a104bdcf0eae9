"""Finds the groups behind the clauses.

Idea: guess some literals to be members of groups. The clauses then fall into gadgets, which hang
together through the other variables. A gadget that is proved to allow at most one true member is
a group, and the ways to set its own variables become weights. In the gadgets that are left, guess
again, the surest guesses first. At the end all clauses are over members, and their conflicts give
the groups that are written without auxiliary variables.

Cost: linear in the clauses for each guess; each shape of gadget is weighed once for each member.
"""

from array import array
from collections.abc import Callable, Iterable

from symcount._native import lifting
from symcount.model.problem import Clauses, Problem, pack, unpack
from symcount.model.weights import WholeWeights
from symcount.rules.lifting.grouping import Group, Grouping
from symcount.rules.rule import Declined
from symcount.support.limits import Budget

Guess = Callable[[Clauses, Clauses, bytes, bytes, Budget], list[int]]

_MANY = 50_000
"""Literals. With so many outside real groups, a closer look would only cost time."""

LONGEST_FIRST = (
    lifting.demands,
    lifting.long_clauses,
    lifting.exact_triples,
    lifting.merged_variables,
    lifting.unwanted_literals,
    lifting.lone_pairs,
    lifting.remaining_variables,
)
LINES_FIRST = LONGEST_FIRST[1:]
"""For a full square, whose lines are its longest clauses. This takes all cells at once."""
SHORTEST_FIRST = (
    lifting.demands_with_merged,
    lifting.unwanted_literals,
    lifting.lone_pairs,
    lifting.merged_variables,
    lifting.long_clauses,
    lifting.exact_triples,
    lifting.remaining_variables,
)
"""For groups that are shorter than the clauses inside the encodings of other groups."""


def find_groups(problem: Problem, guesses: Iterable[Guess], budget: Budget) -> Grouping | Declined:
    weights = WholeWeights(problem)
    members = array("i", [0]) * (problem.variables + 1)
    gadgets: list[tuple[list[int], list[int]]] = []
    plain, rest = pack([]), problem.clauses
    merged = problem.merged or bytes(len(members))
    for guess in guesses:
        while rest and (found := guess(rest, members, problem.counted, merged, budget)):
            for literal in found:
                members[abs(literal)] = literal
            peeled = lifting.peel(
                rest, plain, members, problem.counted, weights.pairs, weights.values, budget
            )
            if peeled is None:
                return Declined(
                    "the auxiliary variables of a group have too many solutions of their own; "
                    "counting over the original variables alone (a projection) avoids them",
                    final=True,
                )
            more, plain, rest = peeled
            gadgets += more
    if rest:
        return Declined(
            f"{rest.count(0)} clauses with variables outside the projection are not an "
            "at-most-one constraint on the variables inside it"
        )

    known = pack(literals for literals, _ in gadgets)
    exactly_one, at_most_one, leftovers, exact = lifting.find_cliques(plain, known, members, budget)
    if len(leftovers) > max(_MANY, len(problem.clauses) / 4):
        return Declined(f"{leftovers.count(0)} of its clauses are in no group", final=True)
    bare_pairs = not gadgets and not exactly_one and len(at_most_one) < 3.5 * at_most_one.count(0)
    if bare_pairs and len(at_most_one) > _MANY:
        return Declined("its groups are mostly single clauses", final=True)
    groups = [Group(literals, 0) for literals in unpack(exactly_one)]
    groups += [Group(literals, 1) for literals in unpack(at_most_one)]
    own = {lit: weight for lit, weight in weights.by_literal.items() if members[abs(lit)]}
    grouping = Grouping(list(filter(None, members)), groups, leftovers, own, weights.scale)
    demanded = set(exact)
    for number, (literals, (*ways, spare)) in enumerate(gadgets):
        groups.append(Group(literals, 0 if number in demanded else spare))
        if ways.count(1) < len(ways):
            for literal, weight in zip(literals, ways, strict=True):
                grouping.scale(literal, weight)
    _weigh_singles(grouping)
    return grouping


def _weigh_singles(grouping: Grouping) -> None:
    """A group of one, such as a unit clause, is only a weight on its member's negation."""
    for group in grouping.groups:
        if len(group.members) == 1:
            grouping.scale(-group.members[0], group.spare)
    grouping.groups = [group for group in grouping.groups if len(group.members) > 1]
