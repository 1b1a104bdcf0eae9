"""What `symcount explain` prints and draws."""

import json
from argparse import Namespace

from symcount.plan.schedule import Schedule
from symcount.questions.plan import Plan
from symcount.structures.public import names_of
from symcount.support.errors import InputError


def check_drawing(flags: Namespace) -> None:
    """Refuses a bad --draw before the input is read, which may take long."""
    if getattr(flags, "draw", None) is None:
        return
    if not flags.explain and flags.verb not in ("marginals", "distribution"):
        raise InputError("--draw goes with explain: put the word explain right after symcount")
    from symcount.pictures import files

    files.check(flags.draw, flags.file)


def answer(model: object, schedule: Schedule, flags: Namespace) -> str:
    plan = Plan(schedule, names_of(model))
    if flags.draw is not None:
        plan.draw(flags.draw)
    return json.dumps(_as_json(schedule)) if flags.json else str(plan)


def _as_json(schedule: Schedule) -> dict[str, object]:
    parts = [
        {
            "structure": leaf.structure,
            "engine": leaf.job and leaf.job.engine,
            "description": leaf.description,
            "reasons": list(leaf.reasons),
        }
        for leaf in schedule.leaves
    ]
    return {"parts": parts}
