"""The answers of `symcount marginals` and `symcount sample`."""

import json
from argparse import Namespace

from symcount.limits import Budget
from symcount.model.formula import Formula
from symcount.numbers import digits, lowest
from symcount.options import OPTIONS
from symcount.solutions.api import compile


def answer(model: object, flags: Namespace, budget: Budget) -> str:
    options = {name: getattr(flags, name) for name in OPTIONS}
    solutions = compile(model, **options)
    budget.tick()
    total = digits(solutions.count())
    if flags.verb == "marginals":
        shares = {_word(key): digits(lowest(share)) for key, share in solutions.marginals().items()}
        if flags.json:
            return json.dumps({"count": total, "marginals": shares})
        return "\n".join(f"{key} {share}" for key, share in shares.items())
    samples = solutions.sample(flags.samples, flags.seed)
    if flags.json:
        return json.dumps({"count": total, "samples": samples})
    end = [0] if isinstance(model, Formula) else []
    return "\n".join(" ".join(map(_word, sample + end)) for sample in samples)


def _word(choice: object) -> str:
    """As JSON, which escapes the names that come from a file."""
    return json.dumps(choice, separators=(",", ":"))
