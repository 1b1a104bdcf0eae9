"""A polynomial with whole coefficients as one number: its value at a large power of 256.

Source: Kronecker substitution; von zur Gathen and Gerhard, "Modern Computer Algebra", section 8.4.

>>> y = 256 ** (width := digit_bytes(200))
>>> coefficients((10 - y) ** 2, width, 3)
[100, -20, 1]
"""


def digit_bytes(bound: int) -> int:
    """Enough for a coefficient of either sign whose magnitude is at most the bound."""
    return bound.bit_length() // 8 + 1


def coefficients(value: int, width: int, length: int) -> list[int]:
    """From the constant one up, of a polynomial that has so many, each of `width` bytes."""
    # With half of its range added to each digit, a negative one borrows nothing from the next.
    half = 1 << 8 * width - 1
    halves = int.from_bytes(half.to_bytes(width, "little") * length, "little")
    digits = (value + halves).to_bytes(width * length, "little")
    starts = range(0, len(digits), width)
    return [int.from_bytes(digits[k : k + width], "little") - half for k in starts]
