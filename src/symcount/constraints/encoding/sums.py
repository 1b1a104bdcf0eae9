"""The literal that says whether a sum is in a domain.

Idea: where the partial sums are few, a decision diagram over them, which propagates well and suits
a general counter. Elsewhere binary adders, whose size does not depend on the values.
Source: Eén and Sörensson, "Translating Pseudo-Boolean Constraints into SAT".
"""

from collections import deque
from collections.abc import Sequence

from symcount.constraints.domain import Domain
from symcount.constraints.encoding.gates import FALSE, TRUE, Bits, Gates
from symcount.support.limits import metered

_MOST_EDGES = 60_000

Cases = Sequence[tuple[int, int]]
"""The values of one summand, each with its literal. Exactly one literal is true."""


def sum_of_cases(summands: Sequence[Cases], domain: Domain, gates: Gates) -> int:
    lows, highs = [0], [0]
    for cases in reversed(summands):
        lows.append(lows[-1] + min(cases)[0])
        highs.append(highs[-1] + max(cases)[0])
    # For each layer, the partial sums that the summands to come could still take either way.
    nodes: list[dict[int, int | None]] = []
    partial, edges = {0}, 0
    for k, (low, high) in enumerate(zip(reversed(lows), reversed(highs), strict=True)):
        nodes.append({s: _settled(domain, s + low, s + high) for s in metered(partial)})
        undecided = [s for s, literal in nodes[k].items() if literal is None]
        if not undecided:
            break
        if (edges := edges + len(undecided) * len(summands[k])) > _MOST_EDGES:
            return adders(summands, domain, gates)
        partial = {s + value for s in undecided for value, _ in summands[k]}
    below: dict[int, int] = {}
    for k, layer in reversed(list(enumerate(nodes))):
        below = {
            s: literal or _branch([(case, below[s + value]) for value, case in summands[k]], gates)
            for s, literal in layer.items()
        }
    return below[0]


def _settled(domain: Domain, low: int, high: int) -> int | None:
    size = domain.within(low, high).size
    return FALSE if size == 0 else TRUE if size == high - low + 1 else None


def _branch(children: list[tuple[int, int]], gates: Gates) -> int:
    """The child whose case is the true one."""
    if len({child for _, child in children}) == 1:
        return children[0][1]
    output = gates.fresh()
    for case, child in children:
        gates.clause([-case, -child, output])
        gates.clause([-case, child, -output])
    return output


def adders(summands: Sequence[Cases], domain: Domain, gates: Gates) -> int:
    numbers: deque[Bits] = deque()
    constant = 0
    for cases in summands:
        low, high = min(cases)[0], max(cases)[0]
        constant += low
        width = (high - low).bit_length()
        numbers.append([gates.any(x for v, x in cases if v - low >> k & 1) for k in range(width)])
    while len(numbers) > 1:
        numbers.append(gates.add(numbers.popleft(), numbers.popleft()))
    return gates.inside(numbers[0] if numbers else [], domain.preimage(1, constant))
