"""Lets `symcount.count` take CPMpy models. Registered as an entry point."""

from typing import Any

from symcount import InputError
from symcount.model.draft import IntegerDraft


def adapt(model: Any) -> IntegerDraft:
    # CPMpy is an extra, so nothing imports it until one of its objects arrives.
    import cpmpy

    from symcount_cpmpy.translation import translate

    if not isinstance(model, cpmpy.Model):
        raise InputError(f"CPMpy's {type(model).__name__} is not supported: pass a Model")
    return translate(model)
