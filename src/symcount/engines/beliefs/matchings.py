"""Finds the AllDifferents that a network's groups came from.

Idea: an AllDifferent becomes a run of groups, one for each value, that share no choice. So the
groups are cut into such runs, and each run into the parts that share variables. Any division into
sets that share no choice is sound; a better one only gives better messages.

Cost: linear in the choices.
"""

from collections.abc import Sequence
from itertools import pairwise

from symcount.structures.network import Group
from symcount.support.graphs import components


def find_matchings(groups: Sequence[Group]) -> list[list[int]]:
    """The positions of each one's groups."""
    scopes = [{variable for variable, _ in group.choices} for group in groups]
    runs = _runs(groups)
    for earlier, later in pairwise(runs):
        # The first groups of an AllDifferent may happen to fit into the run before it.
        choices = {choice for k in later for choice in groups[k].choices}
        variables = {variable for variable, _ in choices}
        while (
            len(earlier) > 1
            and choices.isdisjoint(groups[last := earlier[-1]].choices)
            and len(scopes[last] & variables) > 1
        ):
            later.insert(0, earlier.pop())
    parts = ((run, part) for run in runs for part in components([scopes[k] for k in run]))
    return [[run[place] for place in part] for run, part in parts]


def _runs(groups: Sequence[Group]) -> list[list[int]]:
    runs: list[list[int]] = [[]]
    used: set[tuple[int, int]] = set()
    for position, group in enumerate(groups):
        if not used.isdisjoint(group.choices):
            runs.append([])
            used.clear()
        runs[-1].append(position)
        used.update(group.choices)
    return runs
