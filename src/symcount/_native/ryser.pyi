from collections.abc import Sequence

from symcount.support.limits import Budget

def permanent_modulo(columns: Sequence[Sequence[int]], modulus: int, budget: Budget, /) -> int:
    """Takes 1 to 64 columns, with entries reduced by the modulus, which is odd and below 2^63."""
