"""Reads a CNF as variables with finite domains and matchings over them.

Idea: disjoint exactly-one groups are the variables. Each other group is a value that at most one
of them takes, and disjoint such groups over the same variables make up an AllDifferent. All that
is kept follows from the clauses; what does not fit is left out.

Cost: that of lifting the groups, and then about the pairs of groups that share a variable.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from symcount.model.literals import literals
from symcount.model.problem import Problem, pack
from symcount.rules.lifting.gadgets import LONGEST_FIRST, find_groups
from symcount.rules.lifting.grouping import Group, Grouping
from symcount.rules.rule import Declined
from symcount.support.limits import Budget


def lift_matchings(clauses: Iterable[Iterable[int]]) -> tuple[list[list[int]], list[list[Group]]]:
    """The literals of each variable, and the groups of each matching, which hold only those."""
    rows = [literals(clause, f"clause {number}") for number, clause in enumerate(clauses, 1)]
    units = {row[0] for row in rows if len(row) == 1}
    grouping = _lift(rows)
    if isinstance(grouping, Declined):
        return [], []
    domains, others = _choose_variables(_distinct(grouping.groups))
    domains = [
        [lit for lit in units.intersection(domain) or domain if -lit not in units]
        for domain in domains
    ]
    owner = {lit: variable for variable, domain in enumerate(domains) for lit in domain}
    columns = []
    for group in others:
        if members := [lit for lit in group.members if lit in owner]:
            columns.append(Group(members, group.spare or int(len(members) < len(group.members))))
    return domains, list(_gather(columns, owner))


def _lift(rows: list[list[int]]) -> Grouping | Declined:
    """Unit clauses stay out, so that they do not break up the groups."""
    sets = (dict.fromkeys(row) for row in rows)
    flat = pack(row for row in sets if len(row) > 1 and not any(-lit in row for lit in row))
    variables = max(map(abs, flat), default=0)
    return find_groups(Problem(flat, b"\0" + b"\1" * variables), LONGEST_FIRST, Budget())


def _distinct(groups: list[Group]) -> list[Group]:
    """An exactly-one group can also be listed as at-most-one, and would then be heard twice."""
    weakest_first = sorted(groups, key=lambda group: not group.spare)
    return list({frozenset(group.members): group for group in weakest_first}.values())


def _choose_variables(groups: list[Group]) -> tuple[list[list[int]], list[Group]]:
    """Encoders tend to number a variable's values in a run, so the densest groups go first."""
    domains, others = [], []
    taken: set[int] = set()
    for group in sorted(groups, key=_spread):
        if group.spare or not taken.isdisjoint(map(abs, group.members)):
            others.append(group)
        else:
            domains.append(sorted(group.members))
            taken.update(map(abs, group.members))
    loose = {abs(lit) for group in others for lit in group.members} - taken
    return domains + [[variable, -variable] for variable in sorted(loose)], others


def _spread(group: Group) -> float:
    numbers = list(map(abs, group.members))
    return (max(numbers) - min(numbers) + 1) / len(numbers)


def _gather(columns: list[Group], owner: dict[int, int]) -> Iterator[list[Group]]:
    """A matching grows by each column that meets two of its variables and none of its literals."""
    meeting = defaultdict(list)
    for column in columns:
        for variable in {owner[lit] for lit in column.members}:
            meeting[variable].append(column)
    left = set(columns)
    for seed in sorted(columns, key=lambda column: -len(column.members)):
        matching, queue = [], [seed]
        used: set[int] = set()
        variables: set[int] = set()
        shared: Counter[Group] = Counter()
        for column in queue:
            if column not in left or not used.isdisjoint(column.members):
                continue
            left.remove(column)
            matching.append(column)
            used.update(column.members)
            for variable in {owner[lit] for lit in column.members} - variables:
                variables.add(variable)
                shared.update(meeting[variable])
                queue += [other for other in meeting[variable] if shared[other] == 2]
        if matching:
            yield matching
