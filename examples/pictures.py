"""Explains a problem of each kind. Given a folder, it also draws them there, as for the manual:

python examples/pictures.py docs/pictures
"""

import random
import sys
from itertools import combinations, product
from pathlib import Path

import symcount


def shuffled_blocks():
    """Three weighted blocks that share a few entries, with rows and columns shuffled."""
    rng = random.Random(3)
    blocks = [0] * 7 + [1] * 6 + [2] * 5
    rows, columns = rng.sample(blocks, len(blocks)), rng.sample(blocks, len(blocks))
    chance = {0: 0.85, 1: 0.03, 2: 0}
    weights = [-4, -1, 1, 1, 2, 3, 5, 9]
    return symcount.Permanent(
        [[rng.choice(weights) * (rng.random() < chance[abs(r - c)]) for c in columns] for r in rows]
    )


def meetings():
    """Each meeting is held once. Those in the hall must agree on how its chairs stand."""
    options = [
        {"budget": None, "hiring": None, "hall": "rows"},
        {"budget": None, "office": None},
        {"hiring": None, "hall": "ring"},
        {"launch": None, "hall": "rows", "projector": None},
        {"launch": None, "review": None, "office": None},
        {"review": None, "hall": "ring"},
        {"review": None, "hall": "rows"},
        {"budget": None, "hall": "ring", "projector": None},
    ]
    return symcount.ExactCover(options, secondary=["hall", "office", "projector"])


def house():
    needs = {
        "foundation": ["permit", "survey"],
        "walls": ["foundation"],
        "drains": ["foundation"],
        "roof": ["walls"],
        "windows": ["walls"],
        "wiring": ["walls"],
        "plumbing": ["walls", "drains"],
        "plaster": ["roof", "windows", "wiring"],
        "kitchen": ["plaster", "plumbing"],
        "paint": ["plaster"],
        "garden": ["drains"],
        "move in": ["kitchen", "paint", "garden", "roof"],
    }
    return symcount.Labelling((before, task) for task in needs for before in needs[task])


def streets():
    """A grid of streets round a park."""
    corners = [(x, y) for x, y in product(range(7), range(5)) if (x, y) != (3, 2)]
    name = {(x, y): f"{'ABCDEFG'[x]}{y + 1}" for x, y in corners}
    pairs = [(a, b) for a, b in combinations(corners, 2) if abs(complex(*a) - complex(*b)) == 1]
    return symcount.Paths([(name[a], name[b]) for a, b in pairs], "A1", "G5")


def clauses():
    """Derangements of 12 things, beside random clauses on other variables."""
    rng = random.Random(0)
    cells = [(i, j) for i, j in product(range(12), repeat=2) if i != j]
    lines = [
        [variable for variable, cell in enumerate(cells, 1) if cell[axis] == k]
        for axis, k in product(range(2), range(12))
    ]
    at_most_one = [[-a, -b] for line in lines for a, b in combinations(line, 2)]
    others = range(len(cells) + 1, len(cells) + 13)
    noise = [[v * rng.choice((1, -1)) for v in rng.sample(others, 3)] for _ in range(30)]
    return lines + at_most_one + noise


PROBLEMS = {
    "matrix": shuffled_blocks(),
    "cover": meetings(),
    "order": house(),
    "graph": streets(),
    "parts": clauses(),
}

for kind, problem in PROBLEMS.items():
    plan = symcount.explain(problem)
    print(plan)
    for folder in sys.argv[1:]:
        plan.draw(Path(folder, f"{kind}.svg"))
