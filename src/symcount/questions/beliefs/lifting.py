"""Reads a CNF as variables with finite domains, and constraints over them.

Idea: disjoint exactly-one groups are the variables. Each other group is a value that at most one
of them takes, and disjoint such groups over the same variables make up an AllDifferent. The other
clauses over these variables become sums. All that is kept follows from the clauses; what does not
fit is left out.

Cost: that of lifting the groups, and then about the pairs of groups that share a variable.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from symcount.model.literals import literals
from symcount.model.problem import Problem, pack, unpack
from symcount.questions.beliefs.views import Subject, of_domains
from symcount.rules.lifting.gadgets import LONGEST_FIRST, find_groups
from symcount.rules.lifting.grouping import Group, Grouping
from symcount.rules.rule import Declined
from symcount.structures import network
from symcount.support.limits import Budget


def of_clauses(clauses: Iterable[Iterable[int]]) -> Subject:
    """Its variables are numbered, and their values are literals."""
    rows = [literals(clause, f"clause {number}") for number, clause in enumerate(clauses, 1)]
    units = {row[0] for row in rows if len(row) == 1}
    grouping = _lift(rows)
    if isinstance(grouping, Declined):
        return of_domains({})._replace(relaxed=True)
    declared, others = _choose_variables(_distinct(grouping.groups))
    domains = [
        [lit for lit in units.intersection(domain) or domain if -lit not in units]
        for domain in declared
    ]
    subject = of_domains(dict(enumerate(domains)))
    if not subject.networks:
        return subject
    choices = {lit: (v, x) for v, domain in enumerate(domains) for x, lit in enumerate(domain)}
    columns = []
    for group in others:
        if members := [lit for lit in group.members if lit in choices]:
            columns.append(Group(members, group.spare or int(len(members) < len(group.members))))
    groups: list[network.Group] = []
    matchings = []
    for matching in _gather(columns, {lit: v for lit, (v, _) in choices.items()}):
        matchings.append(range(len(groups), len(groups) + len(matching)))
        groups += [
            network.Group(tuple([choices[lit] for lit in each.members]), not each.spare)
            for each in matching
        ]
    sums = list(_sums(unpack(grouping.leftovers), declared, domains))
    lifted = network.Network(subject.networks[0].sizes, sums, groups=groups)
    return Subject([lifted], subject.views, matchings, relaxed=True)


def _sums(
    clauses: Iterable[list[int]], declared: list[list[int]], domains: list[list[int]]
) -> Iterator[network.Sum]:
    """Each clause that speaks only of these variables, as the number of them that satisfy it."""
    owner = {abs(lit): v for v, domain in enumerate(declared) for lit in domain}
    members = {lit for domain in declared for lit in domain}
    for clause in clauses:
        if not clause or not all(abs(lit) in owner for lit in clause):
            continue
        passing = defaultdict[int, set[int]](set)
        for lit in clause:
            v = owner[abs(lit)]
            passing[v] |= {lit} if lit in members else {*domains[v]} - {-lit}
        terms = [tuple([int(lit in passing[v]) for lit in domains[v]]) for v in passing]
        yield network.Sum(tuple(passing), tuple(terms), ((1, len(terms)),))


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
