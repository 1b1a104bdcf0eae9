"""The answer of `symcount distribution`."""

import json
from argparse import ArgumentTypeError, Namespace
from contextlib import suppress
from typing import Any

from symcount.cli.verbs import variable_list
from symcount.model.draft import BooleanDraft
from symcount.model.query import Query
from symcount.questions.distributions import distribute
from symcount.scheduling.options import Options
from symcount.support.limits import Budget
from symcount.support.numbers import digits, lowest


def answer(model: object, flags: Namespace, options: Options, budget: Budget) -> str:
    parts = [_meaning(word, model) for word in flags.of or ()]
    of = parts[0] if len(parts) == 1 else parts or None
    found = distribute(model, of, Query(), options, budget)
    if flags.draw is not None:
        found.draw(flags.draw)
    counts = {"null" if x is None else digits(x): digits(count) for x, count in found.items()}
    if flags.json:
        return json.dumps({"count": digits(lowest(sum(found.values()))), "distribution": counts})
    return "\n".join(f"{value} {count}" for value, count in counts.items())


def _meaning(word: str, model: object) -> Any:
    """A name, a choice as `marginals` prints it, or for clauses a list such as 1-8,12."""
    if isinstance(model, BooleanDraft):
        with suppress(ArgumentTypeError):
            return variable_list(word)
    elif word in getattr(model, "names", ()):
        return word
    with suppress(ValueError, RecursionError):
        if isinstance(choice := json.loads(word), int | str | list):
            return tuple(choice) if isinstance(choice, list) else choice
    return word
