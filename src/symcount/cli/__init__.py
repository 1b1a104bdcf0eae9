"""The `symcount` command."""

import json
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import nullcontext

from symcount.cli import competition, distribution, estimate, explain, relation, solutions
from symcount.cli.arguments import parse
from symcount.cli.reporting import report, without_logs
from symcount.cli.verbs import VERBS
from symcount.model.query import Query
from symcount.plan.result import Result
from symcount.questions.counts import counting, with_lengths
from symcount.questions.intake import take_to_count
from symcount.readers.text import load
from symcount.scheduling.options import OPTIONS
from symcount.support.numbers import digits

_SECONDS_A_BIT = 4e-8
"""To write out a long count, which nothing can interrupt."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command, and returns its exit status."""

    def work() -> str:
        flags = parse(sys.argv[1:] if arguments is None else arguments)
        with without_logs() if flags.scheduler else nullcontext():
            return _answer(flags)

    return report(work)


def _answer(flags: Namespace) -> str:
    if flags.estimate:
        return estimate.answer(flags)
    explain.check_drawing(flags)
    with counting({name: getattr(flags, name) for name in OPTIONS}) as (options, budget):
        model = VERBS[flags.verb].read(load(flags.file), flags, budget)
        if flags.verb == "relation":
            return relation.answer(model, flags, options.engine, budget)
        if flags.verb in ("marginals", "sample") and not flags.explain:
            return solutions.answer(model, flags, budget)
        if flags.verb == "distribution" and not flags.explain:
            return distribution.answer(model, flags, options, budget)
        if flags.competition and not flags.explain:
            return competition.answer(model, options, budget)
        statement = take_to_count(model, Query(), options, budget)
        statement = with_lengths(statement) if flags.by_length else statement
        schedule = statement.schedule(options, budget)
        if flags.explain:
            return explain.answer(model, schedule, flags)
        result, lengths = statement.run(schedule, options, budget)
        budget.foresee(_SECONDS_A_BIT * max(result.count.real.as_integer_ratio()).bit_length())
    if not flags.by_length:
        return json.dumps(_as_json(result)) if flags.json else digits(result.count)
    counts = {length: digits(count) for length, count in lengths.items()}
    if flags.json:
        return json.dumps({**_as_json(result), "by_length": counts})
    return "\n".join(f"{length} {count}" for length, count in counts.items())


def _as_json(result: Result) -> dict[str, object]:
    parts = [{**vars(part), "seconds": round(part.seconds, 6)} for part in result.parts]
    count, seconds = digits(result.count), round(result.seconds, 6)
    return {"count": count, "exact": result.exact, "parts": parts, "seconds": seconds}
