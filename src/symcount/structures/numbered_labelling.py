"""A partial order over numbered elements: the form that recognisers give and engines take."""

from collections.abc import Sequence
from dataclasses import dataclass

from symcount.support.numbers import several


@dataclass(frozen=True)
class NumberedLabelling:
    """Counts the ways to give the elements different labels from 0 to `labels` - 1, such that each
    arc leads to a higher label. With as many labels as elements, these are the linear extensions.
    """

    size: int
    arcs: Sequence[tuple[int, int]]
    """They may repeat, or be implied by others. A cycle makes the count 0."""
    labels: int
    allowed: Sequence[int] | None = None
    """For each element, a bit for each label that it may take. None allows all."""

    def __str__(self) -> str:
        elements, arcs = several(self.size, "element"), several(len(self.arcs), "precedence")
        labels = f", {several(self.labels, 'label')}" * (self.labels != self.size)
        domains = ", and sets of allowed labels" * (self.allowed is not None)
        return f"{elements} with {arcs}{labels}{domains}"
