"""A Circuit constraint on its own: cycles, or paths where an arc is forced.

The solutions must correspond one to one to the sets of arcs. So each variable is either a Boolean
for one arc, or the successor of one node.
"""

from collections import Counter, defaultdict

from symcount.integer.constraints import Circuit, Fact, IntegerProblem
from symcount.recognisers.verdict import Recognised
from symcount.structures.routes import Routes

Arc = tuple[int, int]


def recognise_circuit(problem: IntegerProblem) -> Recognised | None:
    circuit, *others = problem.constraints
    if others or not isinstance(circuit, Circuit) or circuit.only_if:
        return None
    if len(problem.counted) < len(problem.domains):
        return None
    nodes = sorted({node for tail, head, _ in circuit.arcs for node in (tail, head)})
    name = {node: new for new, node in enumerate(nodes)}
    possible = [
        (name[tail], name[head], fact)
        for tail, head, fact in circuit.arcs
        if fact.value in problem.domains[fact.variable]
    ]
    if not _arcs_fix_the_variables(possible, problem):
        return None
    forced = [(a, b) for a, b, fact in possible if problem.domains[fact.variable].size == 1]
    tails, heads = {a for a, _ in forced}, {b for _, b in forced}
    if len(tails) < len(forced) or len(heads) < len(forced):
        return Recognised(Routes(0, [], [], cycles=True), 0)
    arcs = forced + [(a, b) for a, b, _ in possible if a not in tails and b not in heads]
    loops = [a for a, b in arcs if a == b]
    if len(set(loops)) < len(loops):
        return None
    required = frozenset(range(len(nodes))).difference(loops)
    arcs = [(a, b) for a, b in arcs if a != b]
    if closing := next(((a, b) for a, b in forced if a != b), None):
        return _paths(len(nodes), arcs, closing[1], closing[0], required)
    return _cycles(len(nodes), arcs, required)


def _arcs_fix_the_variables(arcs: list[tuple[int, int, Fact]], problem: IntegerProblem) -> bool:
    leaving = Counter(tail for tail, _, _ in arcs)
    uses = defaultdict(list)
    for tail, _, fact in arcs:
        uses[fact.variable].append((tail, fact.value))
    for variable, domain in enumerate(problem.domains):
        used = uses[variable]
        if domain.size == 1 or (domain.size == 2 and len(used) == 1):
            continue
        one_tail = len({tail for tail, _ in used}) == 1
        if not one_tail or not len(set(used)) == len(used) == leaving[used[0][0]]:
            return False
    return True


def _paths(
    size: int, arcs: list[Arc], source: int, target: int, required: frozenset[int]
) -> Recognised:
    arcs = [arc for arc in arcs if arc != (target, source)]
    inner = [(a, b) for a, b in arcs if a != source and b != target]
    directed = not _symmetric(inner)
    if not directed:
        arcs = [(a, b) for a, b in arcs if a < b or a == source or b == target]
    return Recognised(
        Routes(size, arcs, [1] * len(arcs), directed, False, (source, target), required)
    )


def _cycles(size: int, arcs: list[Arc], required: frozenset[int]) -> Recognised:
    if len(required) >= 3 and _symmetric(arcs):
        edges = [(a, b) for a, b in arcs if a < b]
        return Recognised(Routes(size, edges, [1] * len(edges), cycles=True, required=required), 2)
    if not required:  # All nodes may be skipped at once. A loop on a new node stands for that.
        arcs, size = [*arcs, (size, size)], size + 1
    return Recognised(Routes(size, arcs, [1] * len(arcs), True, cycles=True, required=required))


def _symmetric(arcs: list[Arc]) -> bool:
    return Counter(arcs) == Counter((b, a) for a, b in arcs)
