"""Unit propagation and search under many assumptions at once: each is a lane, one bit of a mask.

Cost: as for one assumption, times the number of steps in which a literal's mask grows.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

from symcount.support import limits

Truth = dict[int, int]
"""For each literal, the lanes in which it is known to be true."""


def bits(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


class Propagator:
    def __init__(self, clauses: Iterable[Sequence[int]], groups: Iterable[Sequence[int]] = ()):
        """Of each group, at most one literal is true."""
        self._implied: dict[int, list[int]] = defaultdict(list)
        self._shortened: dict[int, list[Sequence[int]]] = defaultdict(list)
        self._groups: dict[int, list[Sequence[int]]] = defaultdict(list)
        for clause in limits.metered(clauses):
            if len(clause) == 2:
                self._implied[-clause[0]].append(clause[1])
                self._implied[-clause[1]].append(clause[0])
            else:
                for literal in clause:
                    self._shortened[-literal].append(clause)
        for group in groups:
            for literal in group:
                self._groups[literal].append(group)

    def propagate(
        self,
        truth: Truth,
        lanes: int,
        fresh: Iterable[int] | None = None,
        scope: Container[int] | None = None,
    ) -> int:
        """Adds what follows from the fresh literals, for variables in the scope.

        Returns the lanes without a conflict.
        """
        queue = list(truth if fresh is None else fresh)
        waiting = set(queue)
        for literal in queue:
            waiting.remove(literal)
            lanes &= ~(truth[literal] & truth.get(-literal, 0))
            if not (active := truth[literal] & lanes):
                continue
            for other, where in self._consequences(literal, active, truth):
                if where & ~(known := truth.get(other, 0)) and (not scope or abs(other) in scope):
                    truth[other] = known | where
                    if other not in waiting:
                        waiting.add(other)
                        queue.append(other)
        return lanes

    def satisfiable(self, truth: Truth, lanes: int, variables: Sequence[int]) -> int:
        """The lanes in which these variables, the only open ones, can satisfy the clauses."""
        found, branches = 0, [(truth, self.propagate(truth, lanes), 0, 0)]
        while branches:
            truth, lanes, start, decision = branches.pop()
            if not (lanes := lanes & ~found):
                continue
            if decision:
                limits.step(len(truth) // 32)
                truth = truth | {
                    decision: truth.get(decision, 0) | lanes & ~truth.get(-decision, 0)
                }
                lanes = self.propagate(truth, lanes, [decision])
            for place in limits.metered(range(start, len(variables))):
                variable = variables[place]
                if undecided := lanes & ~(truth.get(variable, 0) | truth.get(-variable, 0)):
                    branches.append((truth, undecided, place + 1, variable))
                    branches.append((truth, lanes, place + 1, -variable))
                    break
            else:
                found |= lanes
        return found

    def _consequences(self, literal: int, lanes: int, truth: Truth) -> list[tuple[int, int]]:
        found = [(other, lanes) for other in self._implied.get(literal, ())]
        for group in self._groups.get(literal, ()):
            found += [(-other, lanes) for other in group if other != literal]
        clauses = self._shortened.get(literal, ())
        for clause in clauses:
            none_open, one_open = lanes, 0
            for other in clause:
                false = truth.get(-other, 0)
                none_open, one_open = none_open & false, one_open & false | none_open & ~false
                if not none_open | one_open:
                    break
            else:
                found += [(x, one_open & ~truth.get(-x, 0) | none_open) for x in clause]
        limits.step(1 + len(clauses) + len(found) // 4)
        return found
