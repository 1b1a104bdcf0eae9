from symcount.support.limits import Budget

_Outline = tuple[int, int, list[list[int]], list[int]]

def count(outline: _Outline, bits: int, budget: Budget, /) -> tuple[int, int]:
    """The count, which must be below 2^bits, and how many sets were remembered."""

def departures(outline: _Outline, bits: int, budget: Budget, /) -> list[list[int]]:
    """For each element of a connected outline, two rows by position p: the extensions in which it
    moves at p, and those in which the mover at p carries it off, as a source or a freed sink.

    Each number is multiplied by C(positions - 1, p), and must then be below 2^bits.
    """

def samples(
    outline: _Outline, bits: int, count: int, seed: int, budget: Budget, /
) -> list[list[int]]:
    """Uniform extensions, each with the element at each position."""
