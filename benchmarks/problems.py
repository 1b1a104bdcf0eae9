"""Families of every structure. Each makes, from a size, a model that `symcount.count` takes."""

from collections.abc import Callable
from itertools import chain, combinations, product
from random import Random

from benchmarks import covers, graphs, matrices, orders
from symcount import ExactCover, Labelling, Paths, Permanent

_SQUARE = [(0, 0), (0, 1), (1, 0), (1, 1)]
_TROMINOES = [
    [(0, 0), (0, 1), (0, 2)],
    [(0, 0), (1, 0), (2, 0)],
    *map(list, combinations(_SQUARE, 3)),
]


def band(reach: int) -> Permanent:
    """The permutations of 150 that move nothing further than this."""
    return Permanent([[int(abs(i - j) <= reach) for j in range(150)] for i in range(150)])


def trominoes(width: int) -> covers.Options:
    """Both shapes, at will, on a board that is 18 long."""
    board = list(product(range(18), range(width)))
    placed = ([(x + dx, y + dy) for dx, dy in shape] for shape in _TROMINOES for x, y in board)
    return [[f"{x}.{y}" for x, y in cells] for cells in placed if set(board).issuperset(cells)]


def packings(size: int, options: int, least: int, most: int) -> covers.Options:
    """Random options of `least` to `most` items, and one for each item alone."""
    rng, items = Random(0), [f"i{k}" for k in range(size)]
    return [[item] for item in items] + [
        rng.sample(items, rng.randint(least, most)) for _ in range(options)
    ]


def linked_blocks(blocks: int) -> covers.Options:
    """Packings of 24 items each, in a ternary tree. A block may also use an item of its parent."""
    rng = Random(blocks)
    options: covers.Options = []
    for block in range(blocks):
        items = [f"{block}.{k}" for k in range(24)]
        link = [f"{(block - 1) // 3}.{rng.randrange(24)}"] if block else []
        options += ([item] for item in items)
        options += (rng.sample(items + link, rng.randint(3, 6)) for _ in range(90))
    return options


def fleets(side: int) -> covers.Options:
    """The five ships of Battleship on a square board, where they may touch."""
    lines = [[(a, b) for b in range(side)] for a in range(side)]
    lines += [[cell[::-1] for cell in line] for line in lines]
    return [
        [f"ship{ship}", *(f"_{x}.{y}" for x, y in line[start : start + length])]
        for ship, length in enumerate((5, 4, 3, 3, 2))
        for line in lines
        for start in range(side - length + 1)
    ]


def tableaux(side: int) -> Labelling:
    """A square in which rows and columns rise."""
    return orders.Poset(*graphs.grid(side)).labelling()


def windows(size: int) -> Labelling:
    """A sparse order in which each element may take a random nine tenths of the labels."""
    rng = Random(0)
    allowed = {v: rng.sample(range(1, size + 1), size * 9 // 10) for v in range(size)}
    return Labelling(orders.sparse(size, 3).arcs, elements=range(size), allowed=allowed)


def short_paths(length: int) -> Paths:
    """Of at most so many edges, in a random graph of 60 vertices with p = 0.1."""
    size, edges = graphs.random_graph(60, 0.1)
    return Paths(edges, 0, size - 1, max_length=length)


def _cover(options: covers.Options) -> ExactCover:
    return ExactCover(options, sorted({item for item in chain(*options) if item[0] == "_"}))


FAMILIES: dict[str, Callable[[int], object]] = {
    "unstructured matrix": lambda n: Permanent(matrices.unstructured(n)),
    "sparse matrix": lambda n: Permanent(matrices.flipped_rows(n, 0.0, 5.5)),
    "matrix of similar rows": lambda n: Permanent(matrices.flipped_rows(n, 0.8, 3.4)),
    "band matrix": band,
    "queens": lambda n: _cover(covers.queens(n)),
    "Langford pairs": lambda n: _cover(covers.langford(n)),
    "pentominoes": lambda n: _cover(covers.pentominoes(n)),
    "dominoes": lambda n: _cover(covers.dominoes(n)),
    "trominoes": lambda n: _cover(trominoes(n)),
    "fleets": lambda n: _cover(fleets(n)),
    "blocks": lambda n: _cover(covers.blocks(n)),
    "linked blocks": lambda n: _cover(linked_blocks(n)),
    "packings of small sets": lambda n: _cover(packings(n, 200, 3, 8)),
    "packings of large sets": lambda n: _cover(packings(n, 2 * n, 4, 10)),
    "order of degree 3": lambda n: orders.sparse(n, 3).labelling(),
    "order of degree 5": lambda n: orders.sparse(n, 5).labelling(),
    "order of two levels": lambda n: orders.two_levels(n).labelling(),
    "square tableaux": tableaux,
    "order with allowed labels": windows,
    "paths in a grid": lambda n: graphs.grid(n).paths(),
    "paths in a random graph": lambda n: graphs.random_graph(n, 0.55).paths(),
    "short paths": short_paths,
}
