"""Families of sets as ZDDs, in any order: the way out for the diagrams of paths and covers."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from symcount._native.compiled import Circuit
from symcount.support.limits import Budget

EMPTY, UNIT = 0, 1
"""The family of no set, and that of the empty set alone."""


@dataclass(frozen=True)
class Zdd:
    """Its variables are ranks from 0, and the highest is nearest the root."""

    root: int
    table: "array[int]"
    """The rank, low child and high child of each node from 2, which come after their children."""

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        entries = iter(self.table)
        return zip(entries, entries, entries, strict=True)

    def without_empty_set(self) -> "Zdd":
        """Copies the path of low children from the root, and ends it in EMPTY."""
        path, node = [], self.root
        while node > UNIT:
            rank, node, high = self.table[3 * (node - 2) : 3 * (node - 1)]
            path.append((rank, high))
        table, root = self.table[:], EMPTY
        for rank, high in reversed(path):
            table.extend((rank, root, high))
            root = len(table) // 3 + 1
        return Zdd(root, table)


@dataclass(frozen=True)
class Family:
    """Sets of members, which are numbers: one set for each solution of a circuit."""

    circuit: Circuit
    members: Sequence[int | None]
    """What each of the circuit's choices stands for, if anything."""
    with_empty_set: bool = True
    """Whether a solution without members is one of the sets."""

    def zdd(self, order: Sequence[int], budget: Budget) -> Zdd:
        """In an order from the root down. A member that it lacks is left out of the sets."""
        rank: dict[int | None, int] = {member: k for k, member in enumerate(reversed(order))}
        flat = self.circuit.zdd(array("i", [rank.get(each, -1) for each in self.members]), budget)
        zdd = Zdd(flat.pop(0), flat)
        return zdd if self.with_empty_set else zdd.without_empty_set()

    @property
    def order(self) -> list[int]:
        """The members in the order of the choices, which engines make a good one."""
        return [member for member in self.members if member is not None]
