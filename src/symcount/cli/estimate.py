"""The answer of `symcount estimate`."""

import json
from argparse import Namespace
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context
from time import monotonic

from symcount.cli.verbs import VERBS
from symcount.model.query import Query
from symcount.questions.estimates import Estimate, estimate_of
from symcount.questions.intake import Statement, take
from symcount.readers.text import load
from symcount.scheduling.options import OPTIONS
from symcount.support.limits import Budget
from symcount.support.numbers import Number, digits

_ROUNDINGS = {
    "value": ROUND_HALF_EVEN,
    "low": ROUND_FLOOR,
    "high": ROUND_CEILING,
    "at_least": ROUND_FLOOR,
    "at_most": ROUND_CEILING,
}
_FEWEST_DIGITS, _MOST_DIGITS = 5, 20


def answer(flags: Namespace) -> str:
    def read(budget: Budget) -> Statement:
        return take(VERBS[flags.verb].read(load(flags.file), flags, budget), Query(), budget)

    options, start = {name: getattr(flags, name) for name in OPTIONS}, monotonic()
    fields = _fields(estimate_of(read, flags.epsilon, flags.delta, flags.seed, options))
    if flags.json:
        return json.dumps({**fields, "seconds": round(monotonic() - start, 6)})
    return "\n".join(f"{name} {text}" for name, text in fields.items())


def _fields(found: Estimate) -> dict[str, str]:
    """Rounded outwards and all alike, so that the bounds still hold and the order is kept."""
    if found.kind == "exact":
        return {**dict.fromkeys(_ROUNDINGS, digits(found.value)), "kind": found.kind}
    places = _places(found)
    figures = {name: _rounded(getattr(found, name), places, r) for name, r in _ROUNDINGS.items()}
    return {**figures, "kind": found.kind}


def _places(found: Estimate) -> int:
    """So many digits that rounding moves each end by at most a tenth of the interval."""
    width, size = found.high - found.low, max(-found.low, found.high)
    enough = (n for n in range(_FEWEST_DIGITS, _MOST_DIGITS) if width * 10 ** (n - 2) >= size)
    return next(enough, _MOST_DIGITS)


def _rounded(number: Number, places: int, rounding: str) -> str:
    context = Context(places, rounding, MIN_EMIN, MAX_EMAX)
    return f"{context.divide(number.numerator, number.denominator):g}"
