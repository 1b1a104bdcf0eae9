"""Lets `symcount.count` take CPMpy models. Registered as an entry point."""

import warnings
from typing import Any

from symcount import InputError, InputWarning
from symcount.model.draft import IntegerDraft


def adapt(model: Any) -> IntegerDraft:
    # CPMpy is an extra, so nothing imports it until one of its objects arrives.
    import cpmpy

    from symcount_cpmpy.translation import translate

    if not isinstance(model, cpmpy.Model):
        raise InputError(f"CPMpy's {type(model).__name__} is not supported: pass a Model")
    if model.objective_ is not None:
        warnings.warn("the objective is ignored: all solutions count", InputWarning, stacklevel=2)
    return translate(model)
