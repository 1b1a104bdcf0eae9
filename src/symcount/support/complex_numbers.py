"""Complex numbers with exact parts, which have a numerator and a denominator as fractions do.

>>> Complex(1, 2) * Complex(3, -1) + 1
Complex(real=6, imag=5)
"""

from dataclasses import dataclass
from math import lcm

from symcount.support.numbers import Number


@dataclass(frozen=True, slots=True)
class Complex:
    real: Number
    imag: Number

    @property
    def denominator(self) -> int:
        return lcm(self.real.denominator, self.imag.denominator)

    @property
    def numerator(self) -> "Complex":
        scale, parts = self.denominator, (self.real, self.imag)
        return Complex(*(part.numerator * (scale // part.denominator) for part in parts))

    def conjugate(self) -> "Complex":
        return Complex(self.real, -self.imag)

    def __bool__(self) -> bool:
        return bool(self.real or self.imag)

    def __neg__(self) -> "Complex":
        return Complex(-self.real, -self.imag)

    def __add__(self, other: "Value") -> "Complex":
        return Complex(self.real + other.real, self.imag + other.imag)

    def __mul__(self, other: "Value") -> "Complex":
        real = self.real * other.real - self.imag * other.imag
        return Complex(real, self.real * other.imag + self.imag * other.real)

    __radd__ = __add__
    __rmul__ = __mul__


Value = Number | Complex
