"""Proves that the groups imply a clause: they refute its negation by unit propagation."""

from collections import deque
from collections.abc import Mapping

from symcount.rules.lifting.grouping import Group
from symcount.support.limits import step

_MOST_PROPAGATIONS = 200
_LITERALS_A_STEP = 8


def implied(clause: list[int], index: Mapping[int, list[Group]]) -> bool:
    true = {-literal for literal in clause}
    queue = deque(true)
    for _ in range(len(clause) + _MOST_PROPAGATIONS):
        if not queue:
            break
        literal = queue.popleft()
        forced = [-m for group in index.get(literal, ()) for m in group.members if m != literal]
        for group in index.get(-literal, ()):
            step()
            if group.spare == 0:
                step(len(group.members) // _LITERALS_A_STEP)
                possible = [member for member in group.members if -member not in true]
                if not possible:
                    return True
                forced += possible if len(possible) == 1 else ()
        step(1 + len(forced) // _LITERALS_A_STEP)
        for other in forced:
            if -other in true:
                return True
            if other not in true:
                true.add(other)
                queue.append(other)
    return False
