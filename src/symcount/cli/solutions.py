"""The answers of `symcount marginals` and `symcount sample`."""

import json
from argparse import Namespace

from symcount.model.draft import BooleanDraft
from symcount.model.query import Query
from symcount.questions.intake import take
from symcount.questions.solutions import Solutions
from symcount.scheduling.options import OPTIONS
from symcount.support.errors import InputError
from symcount.support.limits import Budget
from symcount.support.numbers import digits, lowest


def answer(model: object, flags: Namespace, budget: Budget) -> str:
    options = {name: getattr(flags, name) for name in OPTIONS}
    if flags.engine:
        raise InputError(f"{flags.verb} chooses its own engines, so it takes no engine")
    solutions = Solutions(take(model, Query(for_solutions=True), budget), options, budget)
    total = digits(solutions.count())
    if flags.verb == "marginals":
        marginals = solutions.marginals()
        if flags.draw is not None:
            marginals.draw(flags.draw)
        shares = {_word(key): digits(lowest(share)) for key, share in marginals.items()}
        if flags.json:
            return json.dumps({"count": total, "marginals": shares})
        return "\n".join(f"{key} {share}" for key, share in shares.items())
    samples = solutions.sample(flags.samples, flags.seed)
    if flags.json:
        return json.dumps({"count": total, "samples": samples})
    end = [0] if isinstance(model, BooleanDraft) else []
    return "\n".join(" ".join(map(_word, sample + end)) for sample in samples)


def _word(choice: object) -> str:
    """As JSON, which escapes the names that come from a file."""
    return json.dumps(choice, separators=(",", ":"))
