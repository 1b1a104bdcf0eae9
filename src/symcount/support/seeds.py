"""Random numbers from a user's seed."""

from numbers import Integral
from random import Random

from symcount.support.errors import InputError


def seeded(seed: object) -> Random:
    if isinstance(seed, Integral):  # Random does not take NumPy's.
        return Random(int(seed))
    if not isinstance(seed, float | str | bytes | bytearray | None):
        raise InputError(f"the seed must be a whole number, not {seed!r}")
    return Random(seed)
