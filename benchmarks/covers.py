"""Exact cover problems, and their files. An item whose name starts with "_" is secondary."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, count, pairwise, product
from pathlib import Path

from benchmarks.harness import Instance

Options = list[list[str]]

PENTOMINOES = {
    "F": ".## ##. .#.",
    "I": "#####",
    "L": "#### #...",
    "N": "###. ..##",
    "P": "### ##.",
    "T": "### .#. .#.",
    "U": "#.# ###",
    "V": "### #.. #..",
    "W": "#.. ##. .##",
    "X": ".#. ### .#.",
    "Y": "#### .#..",
    "Z": "##. .#. .##",
}


def pentominoes(height: int) -> Options:
    """The twelve pieces, turned and flipped at will, in a rectangle of 60 cells."""
    board = list(product(range(60 // height), range(height)))
    placed = (
        (name, [(x + dx, y + dy) for dx, dy in shape])
        for name, picture in PENTOMINOES.items()
        for shape in sorted(set(_orientations(picture)))
        for x, y in board
    )
    return [
        [name, *(f"{x}.{y}" for x, y in cells)]
        for name, cells in placed
        if all(cell in board for cell in cells)
    ]


def queens(n: int) -> Options:
    return [[f"r{i}", f"c{j}", f"_a{i + j}", f"_b{i - j}"] for i in range(n) for j in range(n)]


def langford(n: int) -> Options:
    """Two each of the numbers 1 to n in a row, with d places between the two d's."""
    pairs = ((d, left) for d in range(1, n + 1) for left in range(2 * n - d - 1))
    return [[f"d{d}", f"s{left}", f"s{left + d + 1}"] for d, left in pairs]


def latin(n: int) -> Options:
    return [[f"p{i}.{j}", f"r{i}.{k}", f"c{j}.{k}"] for i, j, k in product(range(n), repeat=3)]


def partitions(n: int) -> Options:
    """Every set of n items but the empty one."""
    return [[f"e{i}" for i in range(n) if members >> i & 1] for members in range(1, 2**n)]


def blocks(n: int) -> Options:
    """Independent random blocks of 26 items and 135 options, shuffled together."""
    rng = random.Random(n)
    options: Options = []
    for block in range(n):
        items = [f"b{block}.{k}" for k in range(26)]
        options += ([item] for item in items)
        options += (rng.sample(items, rng.randint(3, 8)) for _ in range(109))
    return rng.sample(options, len(options))


def dominoes(side: int) -> Options:
    lying = [((x, y), (x + 1, y)) for x in range(side - 1) for y in range(side)]
    standing = [(a[::-1], b[::-1]) for a, b in lying]
    return [[f"{x}.{y}" for x, y in cells] for cells in lying + standing]


FAMILIES: dict[str, tuple[Callable[[int], Options], Callable[[int], str]]] = {
    "pentominoes": (pentominoes, lambda height: f"{height} x {60 // height}"),
    "queens": (queens, "n = {}".format),
    "langford": (langford, "n = {}".format),
    "latin": (latin, "{0} x {0}".format),
    "partitions": (partitions, "n = {}".format),
    "blocks": (blocks, "n = {}".format),
    "dominoes": (dominoes, "{0} x {0}".format),
}


def written(folder: Path, sizes: Mapping[str, Sequence[int]]) -> Iterator[Instance]:
    """Each instance is the path FAMILY-SIZE.dlx. Its ladder encoding stands beside it, as .cnf."""
    for family, family_sizes in sizes.items():
        generate, describe = FAMILIES[family]
        for size in family_sizes:
            options, path = generate(size), folder / f"{family}-{size}.dlx"
            _write_dlx(path, options)
            write_ladders(path.with_suffix(".cnf"), options)
            yield Instance(family, describe(size), path)


def _orientations(picture: str) -> Iterator[tuple[tuple[int, int], ...]]:
    rows = picture.split()
    cells = [(x, y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "#"]
    for transposed, x_sign, y_sign in product((False, True), (1, -1), (1, -1)):
        moved = [
            (x_sign * y, y_sign * x) if transposed else (x_sign * x, y_sign * y) for x, y in cells
        ]
        left, top = map(min, zip(*moved, strict=True))
        yield tuple(sorted((x - left, y - top) for x, y in moved))


def _holders(options: Options) -> dict[str, list[int]]:
    """The options of each item, from 1."""
    holders: dict[str, list[int]] = {}
    for number, option in enumerate(options, 1):
        for item in option:
            holders.setdefault(item, []).append(number)
    return holders


def _write_dlx(path: Path, options: Options) -> None:
    items = _holders(options)
    primary = [item for item in items if item[0] != "_"]
    secondary = [item for item in items if item[0] == "_"]
    lines = [[*primary, "|", *secondary], *options]
    path.write_text("".join(f"{' '.join(line)}\n" for line in lines))


def write_ladders(path: Path, options: Options) -> None:
    fresh = count(len(options) + 1)
    clauses: list[list[int]] = []
    for item, literals in _holders(options).items():
        clauses += _ladder([*literals, next(fresh)] if item[0] == "_" else literals, fresh)
    _write_cnf(path, next(fresh) - 1, clauses)


def write_pairwise(path: Path, options: Options) -> None:
    holders = _holders(options)
    clauses = [literals for item, literals in holders.items() if item[0] != "_"]
    clauses += ([-a, -b] for literals in holders.values() for a, b in combinations(literals, 2))
    _write_cnf(path, len(options), clauses)


def _write_cnf(path: Path, variables: int, clauses: list[list[int]]) -> None:
    header = f"p cnf {variables} {len(clauses)}\n"
    path.write_text(header + "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses))


def _ladder(literals: list[int], fresh: Iterator[int]) -> Iterator[list[int]]:
    """Exactly one literal is true: the one at which the rungs turn from true to false."""
    rungs = [next(fresh) for _ in range(len(literals) + 1)]
    yield from ([rungs[0]], [-rungs[-1]])
    for literal, (below, above) in zip(literals, pairwise(rungs), strict=True):
        yield from (
            [below, -above],
            [-literal, below],
            [-literal, -above],
            [literal, -below, above],
        )
