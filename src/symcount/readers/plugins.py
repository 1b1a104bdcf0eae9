"""Finds the functions that other packages register by entry point."""

from collections.abc import Callable
from functools import cache

from symcount.model.boolean_model import BooleanModel
from symcount.model.draft import BooleanDraft, IntegerDraft
from symcount.model.integer_model import IntegerModel

Built = BooleanModel | IntegerModel | BooleanDraft | IntegerDraft


@cache
def plugin(group: str, name: str) -> Callable[..., Built] | None:
    """Imports only the one that is asked for."""
    from importlib.metadata import entry_points

    return next((entry.load() for entry in entry_points(group=group, name=name)), None)
