"""Says each constraint in sums, tables and connectivity. One that is not listed is tabulated."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import replace
from functools import singledispatch
from math import prod

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.circuit import Circuit
from symcount.constraints.conditional import Conditional
from symcount.constraints.connected import Connected
from symcount.constraints.constraint import Constraint, Functional
from symcount.constraints.decision_diagram import DecisionDiagram
from symcount.constraints.domain import BOOLEAN, INFINITY, NOT_NEGATIVE, ONE, WIDE, ZERO, Domain
from symcount.constraints.element import Element
from symcount.constraints.function import Function
from symcount.constraints.inverse import Inverse
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.parity import Parity
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.constraints.reified import Reified
from symcount.constraints.table import Table
from symcount.constraints.terms import ALWAYS, Condition, Term
from symcount.engines.constraints.reductions.draft import Draft
from symcount.engines.constraints.reductions.forms import Joined, Test
from symcount.engines.constraints.reductions.numbering import networks
from symcount.engines.constraints.reductions.rewrites import rewrite
from symcount.model.problem import COUNTED, Problem
from symcount.rules.network import tabulation
from symcount.rules.network.arithmetic import LONG_PRODUCT, with_long_arithmetic
from symcount.rules.network.outputs import without_outputs
from symcount.rules.network.writer import MOST_VALUES, Summands, Writer
from symcount.structures.network import Network
from symcount.support.limits import metered
from symcount.support.numbers import Number

_SOME = Domain.between(1, INFINITY)
_FEW_CELLS = 2_000
_MOST_THRESHOLD_CELLS = 100_000


def as_networks(problem: Problem) -> tuple[Number, list[Network]]:
    """Its count is the number times theirs. Raises a Conflict or TooLarge."""
    rewrite(draft := lowered(problem))
    return networks(draft)


def lowered(problem: Problem, traced: Set[int] = frozenset(), digits: bool = True) -> Draft:
    """Raises a Conflict if there is no solution. Variables in no constraint are left out, unless
    they are traced. Without `digits`, the traced ones have their own values if they can."""
    derived = set(filter(None, map(_output, problem.constraints)))
    held = {variable for each in problem.constraints for variable in each.variables}
    problem = with_long_arithmetic(problem)
    constraints, outputs = without_outputs(problem, traced)
    problem = replace(problem, constraints=constraints)
    derived.update(v for v, role in enumerate(problem.roles) if role != COUNTED)
    wide = {v for v, domain in problem.domains.items() if domain.size > WIDE}
    listed = {v for each in problem.constraints for v in _listed(each)} if wide else set()
    if not digits:
        listed.update(v for v in traced if problem.domain(v).size <= MOST_VALUES)
    multiplies = any(map(_is_long_product, problem.constraints))
    writer = Writer(problem, wide - listed - problem.weights.keys(), derived, multiplies)
    # A function is tabulated over what the others leave, and gives a wide target its few values.
    targets = (
        wide & listed & {e.target.variable for e in problem.constraints if isinstance(e, Function)}
    )
    waiting = []
    for constraint in metered(problem.constraints):
        if isinstance(constraint, Function) and not _is_long_product(constraint):
            writer.draft.settle()
            lower(constraint, writer)
        elif targets.isdisjoint(constraint.variables):
            lower(constraint, writer)
        else:
            waiting.append(constraint)
    for constraint in metered(waiting):
        lower(constraint, writer)
    writer.summands([Term(v) for v in sorted(held - outputs) if not writer.has(v)])
    for variable in metered(sorted(traced)):
        writer.trace(variable)
    return writer.draft


def _listed(constraint: Constraint) -> Iterable[int]:
    """The variables whose values it takes one by one."""
    if isinstance(constraint, Conditional):
        return _listed(constraint.inner)
    if isinstance(constraint, Element):
        return constraint.variables if _is_lookup(constraint) else [constraint.index.variable]
    summed = Linear | Among | PseudoBoolean | Parity | Reified | Maximum | Circuit | Connected
    return (
        ()
        if isinstance(constraint, summed) or _is_long_product(constraint)
        else constraint.variables
    )


def _is_long_product(constraint: Constraint) -> bool:
    return isinstance(constraint, Function) and constraint.operation == LONG_PRODUCT


def _output(constraint: Constraint) -> int:
    if isinstance(constraint, Functional):
        return constraint.target.variable
    return constraint.flag.variable if isinstance(constraint, Reified) else 0


@singledispatch
def lower(constraint: Constraint, writer: Writer) -> None:
    tabulation.by_trial(constraint, writer)


@lower.register
def _function(function: Function, writer: Writer) -> None:
    if _is_long_product(function):
        writer.require(writer.product(*function.terms) + writer.summands([-function.target]), ZERO)
    else:
        tabulation.of_function(function, writer)


def _total(constraint: Constraint, writer: Writer) -> tuple[Summands, Domain]:
    if isinstance(constraint, Linear):
        return writer.summands(constraint.terms), constraint.sums
    assert isinstance(constraint, Among | PseudoBoolean | Parity)
    tests = list(map(writer.test, constraint.conditions))
    if isinstance(constraint, PseudoBoolean):
        return writer.counts(tests, constraint.weights), constraint.sums
    if isinstance(constraint, Parity):
        return writer.counts(tests), Domain.of(range(1, len(tests) + 1, 2))
    return writer.counts(tests), constraint.counts


@lower.register
def _sum(constraint: Linear | Among | PseudoBoolean | Parity, writer: Writer) -> None:
    writer.require(*_total(constraint, writer))


@lower.register
def _reified(constraint: Reified, writer: Writer) -> None:
    writer.reify(writer.test(constraint.flag), *_total(constraint.inner, writer))


@lower.register
def _conditional(constraint: Conditional, writer: Writer) -> None:
    lower(constraint.inner, writer.only_if(constraint.only_if))


@lower.register
def _all_different(constraint: AllDifferent, writer: Writer) -> None:
    takers: dict[int, Summands] = defaultdict(list)
    for term in constraint.terms:
        number, values = writer.number(term.variable), writer.values(term.variable)
        writer.spend(len(values))
        for value in values:
            takers[term.at(value)].append((number, {value: 1}))
    allowed = BOOLEAN if len(takers) > len(constraint.terms) else ONE
    for value in sorted(takers):
        writer.require(takers[value], allowed)


@lower.register
def _table(table: Table, writer: Writer) -> None:
    if not table.negated:
        writer.table(table.variables, tabulation.of_variables(table))
    elif _cells(table.variables, writer) <= max(_FEW_CELLS, 8 * len(table.rows)):
        tabulation.by_trial(table, writer)
    else:
        for row in sorted(table.rows):
            _clause([~each for each in map(Term.equals, table.terms, row)], writer)


@lower.register
def _decision_diagram(diagram: DecisionDiagram, writer: Writer) -> None:
    writer.require(writer.counts([writer.walk(diagram.conditions, diagram.levels)]), ONE)


@lower.register
def _element(element: Element, writer: Writer) -> None:
    index, target = element.index, element.target
    _clause([index.within(Domain.between(0, len(element.terms) - 1))], writer)
    if _is_lookup(element):
        tabulation.of_function(element, writer)
        return
    for value in sorted(writer.values(index.variable)):
        if 0 <= (place := index.at(value)) < len(element.terms):
            chosen = writer.only_if([index.equals(place)])
            chosen.require(writer.summands([element.terms[place], -target]), ZERO)


def _is_lookup(element: Element) -> bool:
    return not any(term.variable for term in element.terms)


@lower.register
def _maximum(maximum: Maximum, writer: Writer) -> None:
    """Where values are few, the target reaches each of them just if some term does."""
    target, terms = maximum.target, maximum.terms
    sizes = [writer.problem.domain(term.variable).size for term in (target, *terms)]
    inputs = sorted({term.variable for term in terms} - {0})
    if len(inputs) <= 2 and max(sizes) <= WIDE and _cells(inputs, writer) <= _FEW_CELLS:
        tabulation.of_function(maximum, writer)
        return
    if terms and max(sizes) <= WIDE and sizes[0] * sum(sizes) <= _MOST_THRESHOLD_CELLS:
        levels = sorted(map(target.at, writer.values(target.variable)))
        for level in sorted({*levels, *(level + 1 for level in levels)}):
            reached = Domain.between(level, INFINITY)
            flag, *tests = (writer.test(term.within(reached)) for term in (target, *terms))
            writer.reify(flag, writer.counts(tests), _SOME)
        return
    gaps = [writer.summands([target, -term]) for term in terms]
    for gap in gaps:
        writer.require(gap, NOT_NEGATIVE)
    writer.require(writer.counts([writer.flag(gap, ZERO) for gap in gaps]), _SOME)


@lower.register
def _inverse(inverse: Inverse, writer: Writer) -> None:
    forward, backward = inverse.forward, inverse.backward
    for side, other in ((forward, backward), (backward, forward)):
        for term in side:
            _clause([term.within(Domain.between(0, len(other) - 1))], writer)
    for i, term in enumerate(forward):
        for j, back in enumerate(backward):
            tests = writer.test(term.equals(j)), writer.test(back.equals(i))
            writer.require(writer.counts(tests, [1, -1]), ZERO)
    lower(AllDifferent(forward), writer)


@lower.register
def _circuit(circuit: Circuit, writer: Writer) -> None:
    place = {node: k for k, node in enumerate(circuit.nodes)}
    leaving, entering, loops = (defaultdict[int, list[Test]](list) for _ in range(3))
    edges, chosen = [], []
    for (tail, head), test in zip(circuit.arcs, map(writer.test, circuit.chosen), strict=True):
        leaving[tail].append(test)
        entering[head].append(test)
        if tail == head:
            loops[tail].append(test)
        else:
            edges.append((place[tail], place[head]))
            chosen.append(test)
    for tests in (side[node] for side in (leaving, entering) for node in place):
        writer.require(writer.counts(tests), ONE)
    visits = [writer.counts(loops[node]) for node in place]
    nodes = [writer.flag(each, ZERO) if each else writer.test(ALWAYS) for each in visits]
    _join(nodes, edges, chosen, writer)


@lower.register
def _connected(graph: Connected, writer: Writer) -> None:
    for edge, chosen in zip(graph.edges, graph.chosen, strict=True):
        for end in edge:
            _clause([~chosen, graph.nodes[end]], writer)
    nodes, edges = (list(map(writer.test, each)) for each in (graph.nodes, graph.chosen))
    _join(nodes, graph.edges, edges, writer)


def _join(
    nodes: list[Test], edges: Sequence[tuple[int, int]], chosen: list[Test], writer: Writer
) -> None:
    writer.draft.add(
        Joined(list(map(writer.guarded, nodes)), edges, list(map(writer.guarded, chosen)))
    )


def _clause(conditions: Iterable[Condition], writer: Writer) -> None:
    writer.require(writer.counts(map(writer.test, conditions)), _SOME)


def _cells(variables: Sequence[int], writer: Writer) -> int:
    return prod([len(writer.values(variable)) for variable in variables])
