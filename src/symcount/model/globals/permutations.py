"""Variables whose values are places, from 0: circuits and inverses."""

from collections.abc import Iterator

from symcount.constraints.circuit import Circuit
from symcount.constraints.constraint import Constraint
from symcount.constraints.inverse import Inverse
from symcount.model.expressions import (
    FALSE,
    Claim,
    Flattener,
    Form,
    Forms,
    Shortcut,
    Statements,
    between,
    equal,
)
from symcount.model.globals.counting import all_different
from symcount.model.globals.graphs import Subgraph, connected


def circuit(build: Flattener, successors: Forms) -> Statements:
    """One cycle through all nodes, none of which is its own successor."""

    def walked() -> Iterator[Claim]:
        """The walk from node 0 first returns after as many steps as there are nodes."""
        yield from _are_places(successors, successors)
        node = successors[0]
        yield equal(node, FALSE).negated()
        for _ in successors[1:]:
            yield equal(node, FALSE).negated()
            node = build.element(successors, node)
        yield equal(node, FALSE)

    def whole() -> list[Constraint]:
        return Circuit.of_successors(build.terms(successors), build.draft.store)

    return [Shortcut(whole, walked)] if successors else []


def subcircuit(build: Flattener, successors: Forms) -> Statements:
    """The nodes that are not their own successors form one cycle, if there are any."""
    successors = list(map(build.named, successors))
    arcs = {
        (tail, head): build.truth(equal(form, Form(head)))
        for tail, form in enumerate(successors)
        for head in build.values(form).within(0, len(successors) - 1)
    }

    def whole() -> list[Circuit]:
        return [Circuit(tuple(arcs), tuple(map(build.condition, arcs.values())))]

    def joined() -> Statements:
        yield from all_different(build, successors)
        moved = [~arcs.get((node, node), FALSE) for node in range(len(successors))]
        proper = [(tail, head) for tail, head in arcs if tail != head]
        yield from connected(build, Subgraph(moved, proper, [arcs[arc] for arc in proper]))

    return [*_are_places(successors, successors), Shortcut(whole, joined)]


def inverse(build: Flattener, forward: Forms, backward: Forms) -> Statements:
    def claims() -> Iterator[Claim]:
        yield equal(Form(len(forward)), Form(len(backward)))
        yield from _are_places(forward, backward)
        for place, image in enumerate(forward):
            yield equal(build.element(backward, image), Form(place))

    return [Shortcut(lambda: [Inverse(build.terms(forward), build.terms(backward))], claims)]


def _are_places(forms: Forms, array: Forms) -> Iterator[Claim]:
    return (between(form, 0, len(array) - 1) for form in forms)
