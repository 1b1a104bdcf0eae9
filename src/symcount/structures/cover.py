"""Weighted exact covers over numbered items: the form that recognisers give and engines take."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from symcount.support.numbers import Number, several


@dataclass(frozen=True)
class Cover:
    """A sum over the sets of options of which no two share an item.

    A set weighs the product of its options' weights and of the spare weights of the items that it
    leaves. So a primary item has a spare weight of 0, and a secondary item has 1.
    """

    options: Sequence[Sequence[int]]
    """The items of each option: at least one, and none twice."""
    weights: Sequence[Number]
    spare: Sequence[Number]
    colours: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """From 1, by option and item. Options that give an item the same colour may share it. Such an
    item has a spare weight of 1, and each option of a cover with colours has a primary item."""
    side: Sequence[Sequence[tuple[int, bool]]] = ()
    """Further clauses, for a cover without colours. Each asks that one of its options is chosen
    (True) or not chosen (False)."""

    def options_by_item(self) -> list[list[int]]:
        holders: list[list[int]] = [[] for _ in self.spare]
        for number, option in enumerate(self.options):
            for item in option:
                holders[item].append(number)
        return holders

    def __str__(self) -> str:
        primary = self.spare.count(0)
        secondary = f" and {len(self.spare) - primary} secondary" * (primary < len(self.spare))
        items = "item" if primary == len(self.spare) == 1 else "items"
        return f"{several(len(self.options), 'option')} over {primary} primary{secondary} {items}"
