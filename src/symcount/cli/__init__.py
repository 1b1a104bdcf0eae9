"""The `symcount` command."""

import json
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence

from symcount.api import counting, run_by_length, with_lengths
from symcount.cli import relation, solutions
from symcount.cli.arguments import parse
from symcount.cli.verbs import VERBS
from symcount.errors import InputError, InputWarning, LimitError
from symcount.intake import take
from symcount.model.query import Query
from symcount.numbers import digits
from symcount.options import OPTIONS
from symcount.planner import make_plan
from symcount.readers.text import load
from symcount.result import Result

BAD_INPUT, NO_COUNT, INTERRUPTED, OUTPUT_CLOSED = 2, 3, 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command, and returns its exit status."""
    flags = parse(sys.argv[1:] if arguments is None else arguments)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            if answer := _answer(flags):
                print(answer, flush=True)
    except InputError as error:
        _say(str(error))
        return BAD_INPUT
    except LimitError as error:
        _say(f"no count: {error}")
        return NO_COUNT
    except KeyboardInterrupt:
        _say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return OUTPUT_CLOSED
    return 0


def _answer(flags: Namespace) -> str:
    with counting({name: getattr(flags, name) for name in OPTIONS}) as (options, budget):
        model = VERBS[flags.verb].read(load(flags.file), flags, budget)
        if flags.verb == "relation":
            return relation.answer(model, flags, options.engine, budget)
        if flags.verb in ("marginals", "sample") and not flags.explain:
            return solutions.answer(model, flags, budget)
        problem = take(model, Query(), budget)
        plan = make_plan(with_lengths(problem) if flags.by_length else problem, options, budget)
        if flags.explain:
            return json.dumps(plan._as_json()) if flags.json else str(plan)
        result, lengths = (
            run_by_length(plan, budget) if flags.by_length else (plan._run(budget), {})
        )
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


def _say(message: str) -> None:
    """A message can quote a file, so what would steer a terminal is escaped."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
    print(f"symcount: {shown}", file=sys.stderr)
