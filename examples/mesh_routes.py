"""Counts the shortest routes between all pairs of nodes of a mesh, with faults and without.

A route is a vector of nodes that stays at its end once it is there. The relation holds between
a pair of ends and each shortest route that joins them.
"""

from functools import reduce
from itertools import product
from operator import or_

from dd import autoref

import symcount

SIDE = 4
FAULTS = {(1, 1), (2, 3)}
NODES = list(product(range(SIDE), repeat=2))
HOPS = [f"hop{step}" for step in range(2 * SIDE - 2)]
WIDTH = (len(NODES) - 1).bit_length()


def variables(*places):
    return [f"{place}_{bit}" for place in places for bit in range(WIDTH)]


def code(place, node):
    return {name: bool(NODES.index(node) >> bit & 1) for bit, name in enumerate(variables(place))}


def distance(one, other):
    return abs(one[0] - other[0]) + abs(one[1] - other[1])


def routes_to(bdd, end, working):
    """Works backwards: `onward[node]` holds the ways to go on from there."""
    onward = {node: bdd.true if node == end else bdd.false for node in working}
    for hop in reversed(HOPS):
        through = {node: bdd.cube(code(hop, node)) & onward[node] for node in working}
        onward = {node: through[end] if node == end else bdd.false for node in working}
        for node, step in product(working, repeat=2):
            if distance(node, step) == 1 and distance(step, end) < distance(node, end):
                onward[node] |= through[step]
    return reduce(or_, (bdd.cube(code("start", node)) & onward[node] for node in working))


def count_routes(bdd, working):
    routes = (bdd.cube(code("end", end)) & routes_to(bdd, end, working) for end in working)
    return symcount.count_by(reduce(or_, routes), variables("start", "end"), variables(*HOPS))


def main():
    bdd = autoref.BDD()
    bdd.declare(*variables("end", "start", *HOPS))
    intact = count_routes(bdd, NODES)
    faulty = count_routes(bdd, [node for node in NODES if node not in FAULTS])
    corners = code("start", NODES[0]) | code("end", NODES[-1])
    print(f"corner to corner: {intact(corners)} routes, {faulty(corners)} with faults")
    print("pairs that lose a route:", bdd.count(faulty < intact, 2 * WIDTH))
    print("pairs that lose every route:", bdd.count(faulty.equals(0), 2 * WIDTH))


if __name__ == "__main__":
    main()
