"""What the structures that users build have in common."""

from typing import Protocol, runtime_checkable

from symcount.structures import Structure
from symcount.structures.names import Names


@runtime_checkable
class PublicStructure(Protocol):
    """A checked problem in the user's own terms, such as `Permanent` or `ExactCover`."""

    def _structure(self) -> Structure:
        """The numbered form that engines take, with the same count but for multiplicities."""

    def _names(self) -> Names:
        """What the user calls its parts."""


def names_of(model: object) -> Names:
    return model._names() if isinstance(model, PublicStructure) else Names()
