"""Random constraint networks, and their counts by trying every assignment."""

from itertools import product
from math import prod

from symcount.constraints.domain import Domain
from symcount.structures.network import Connected, Group, Network, Sum, Table
from symcount.structures.network import Test as Passing


def joined(graph, values):
    nodes = {k for k, test in enumerate(graph.nodes) if values[test.variable] in test.values}
    edges = [e for e, t in zip(graph.edges, graph.chosen, strict=True) if values[t[0]] in t[1]]
    reached = set(list(nodes)[:1])
    for _ in nodes:
        reached |= {end for edge in edges if reached & {*edge} for end in edge}
    return nodes <= reached


def satisfies(network, values):
    totals = (
        (sum(term[values[v]] for v, term in zip(scope, terms, strict=True)), allowed)
        for scope, terms, allowed in network.sums
    )
    return (
        all(any(low <= total <= high for low, high in allowed) for total, allowed in totals)
        and all(tuple(values[v] for v in scope) in rows for scope, rows in network.tables)
        and all(
            exact <= sum(values[v] == value for v, value in choices) <= 1
            for choices, exact in network.groups
        )
        and all(joined(graph, values) for graph in network.graphs)
    )


def solutions(network):
    """Each as the pairs (variable, value) of its counted variables, with its weight."""
    counted = [v for v in range(len(network.sizes)) if v not in network.auxiliary]
    everything = product(*map(range, network.sizes))
    seen = {
        tuple((v, values[v]) for v in counted)
        for values in everything
        if satisfies(network, values)
    }
    weights = network.weights
    return {pairs: prod(weights[v][x] for v, x in pairs if v in weights) for pairs in seen}


def brute_force(network):
    return sum(solutions(network).values())


def random_sum(rng, sizes, scope):
    span = rng.choice([1, 1, 3, 10**15])
    terms = tuple(tuple(rng.randint(-span, span) for _ in range(sizes[v])) for v in scope)
    if rng.random() < 0.3:
        terms = tuple(tuple(sorted(term, reverse=rng.random() < 0.5)) for term in terms)
    totals = sorted(sum(map(rng.choice, terms)) for _ in range(rng.choice([1, 2, 4, 4])))
    spans = [(t, t) for t in totals] if rng.random() < 0.4 else [(totals[0], totals[-1])]
    spans += [(sum(map(min, terms)), totals[0])] * (rng.random() < 0.4)
    return Sum(scope, terms, Domain.spanning(spans).intervals)


def random_graph(rng, sizes):
    """With the tables by which a chosen edge has chosen ends."""

    def test():
        v = rng.randrange(len(sizes))
        return Passing(v, frozenset(x for x in range(sizes[v]) if rng.random() < 0.75))

    nodes = tuple(test() for _ in range(rng.randint(1, 5)))
    edges = tuple(tuple(rng.choices(range(len(nodes)), k=2)) for _ in range(rng.randint(0, 7)))
    graph, tables = Connected(nodes, edges, tuple(test() for _ in edges)), []
    for edge, chosen in zip(edges, graph.chosen, strict=True):
        for end in (nodes[k] for k in edge):
            scope = tuple(dict.fromkeys([chosen.variable, end.variable]))
            rows = product(*(range(sizes[v]) for v in scope))
            tables.append(
                Table(scope, [r for r in rows if r[0] not in chosen[1] or r[-1] in end[1]])
            )
    return graph, tables


def random_network(rng, projected=False):
    sizes = [rng.choice([1, 2, 2, 2, 3, 3, 4]) for _ in range(rng.randint(2, 7))]
    if rng.random() < 0.15:
        sizes = [rng.choice([63, 64, 65, 130]), *sizes[:3]]
        rng.shuffle(sizes)
    variables = range(len(sizes))

    def scope(most):
        return tuple(rng.sample(variables, rng.randint(1, min(most, len(sizes)))))

    def table(scope):
        share = rng.choice([0.4, 0.8, 0.9])
        rows = product(*(range(sizes[v]) for v in scope))
        return Table(scope, [row for row in rows if rng.random() < share])

    def group():
        choices = [(v, x) for v in variables for x in range(sizes[v])]
        return Group(
            tuple(rng.sample(choices, rng.randint(1, min(5, len(choices))))), rng.random() < 0.3
        )

    sums = [random_sum(rng, sizes, scope(7)) for _ in range(rng.randint(0, 2))]
    tables = [table(scope(4)) for _ in range(rng.randint(0, 3))]
    graph, ends = random_graph(rng, sizes) if rng.random() < 0.3 else (None, [])
    auxiliary = frozenset(v for v in variables if projected and rng.random() < 0.4)
    weights = {
        v: [rng.choice([-2, 0, 1, 1, 3, 2**70]) for _ in range(sizes[v])]
        for v in variables
        if v not in auxiliary and rng.random() < 0.2
    }
    groups = [group() for _ in range(rng.randint(0, 3))]
    return Network(sizes, sums, tables + ends, groups, [graph] * bool(graph), weights, auxiliary)
