"""A Circuit constraint on its own: cycles, or paths where an arc is forced.

The solutions must correspond one to one to the sets of arcs. So each variable either has two values
and chooses one arc, or is the successor of one node.
"""

from collections import Counter, defaultdict
from fractions import Fraction

from symcount.constraints.circuit import Circuit
from symcount.model.problem import Problem
from symcount.rules.recognition import Recognised
from symcount.structures import NumberedPaths
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest, product

Arc = tuple[int, int, Number]
"""A tail, a head and a weight."""
_Uses = dict[int, list[tuple[int, int, int]]]
"""For each variable, its arcs, each with the value that chooses it. Variable 0 forces its arcs."""


def recognise_circuit(problem: Problem, budget: Budget) -> Recognised | None:
    circuit, *others = problem.constraints
    if others or not isinstance(circuit, Circuit) or problem.projected:
        return None
    name = {node: new for new, node in enumerate(circuit.nodes)}
    uses: _Uses = defaultdict(list)
    for (tail, head), (variable, values) in zip(circuit.arcs, circuit.chosen, strict=True):
        if (values := values & problem.domain(variable)).size > 1:
            return None
        uses[variable] += [(name[tail], name[head], value) for value in values]
    if not (weighed := _weighed(uses, problem)):
        return None
    factor, possible = weighed
    forced: list[Arc] = [(tail, head, 1) for tail, head, _ in uses[0]]
    tails, heads = {a for a, _, _ in forced}, {b for _, b, _ in forced}
    if len(tails) < len(forced) or len(heads) < len(forced):
        return Recognised(NumberedPaths(0, [], [], cycles=True), 0)
    arcs = forced + [(a, b, w) for a, b, w in possible if a not in tails and b not in heads]
    loops = [a for a, b, _ in arcs if a == b]
    if len(set(loops)) < len(loops) or any(a == b and w != 1 for a, b, w in arcs):
        return None
    required = frozenset(range(len(name))).difference(loops)
    arcs = [(a, b, w) for a, b, w in arcs if a != b]
    if closing := next(((a, b) for a, b, _ in forced if a != b), None):
        return Recognised(_paths(len(name), arcs, closing[1], closing[0], required), factor)
    directions, cycles = _cycles(len(name), arcs, required)
    return Recognised(cycles, factor * directions)


def _weighed(uses: _Uses, problem: Problem) -> tuple[Number, list[Arc]] | None:
    """A factor and the open arcs, if the arcs fix the variables."""
    leaving = Counter(tail for used in uses.values() for tail, _, _ in used)
    factors, arcs = [], []
    for variable in range(1, len(problem.roles)):
        used, domain = uses[variable], problem.domain(variable)
        unused: Number = 1
        if domain.size == 2 and len(used) == 1:
            unused = problem.weight(variable, domain.low + domain.high - used[0][2])
        elif (
            len({tail for tail, _, _ in used}) != 1
            or not len({value for _, _, value in used}) == len(used) == leaving[used[0][0]]
        ):
            return None
        factors.append(unused)
        arcs += [(a, b, lowest(Fraction(problem.weight(variable, x), unused))) for a, b, x in used]
    return product(factors), arcs


def _paths(
    size: int, arcs: list[Arc], source: int, target: int, required: frozenset[int]
) -> NumberedPaths:
    arcs = [arc for arc in arcs if arc[:2] != (target, source)]
    directed = not _symmetric([(a, b, w) for a, b, w in arcs if a != source and b != target])
    if not directed:
        arcs = [(a, b, w) for a, b, w in arcs if a < b or a == source or b == target]
    return NumberedPaths(size, *_apart(arcs), directed, False, (source, target), required)


def _cycles(size: int, arcs: list[Arc], required: frozenset[int]) -> tuple[int, NumberedPaths]:
    if len(required) >= 3 and _symmetric(arcs):
        edges = _apart([(a, b, w) for a, b, w in arcs if a < b])
        return 2, NumberedPaths(size, *edges, cycles=True, required=required)
    if not required:  # All nodes may be skipped at once. A loop on a new node stands for that.
        arcs, size = [*arcs, (size, size, 1)], size + 1
    return 1, NumberedPaths(size, *_apart(arcs), True, cycles=True, required=required)


def _apart(arcs: list[Arc]) -> tuple[list[tuple[int, int]], list[Number]]:
    return [(a, b) for a, b, _ in arcs], [weight for _, _, weight in arcs]


def _symmetric(arcs: list[Arc]) -> bool:
    return Counter(arcs) == Counter((b, a, w) for a, b, w in arcs)
