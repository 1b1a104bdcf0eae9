"""What `symcount explain` prints."""

import json
from argparse import Namespace

from symcount.plan import Plan
from symcount.schedule import Schedule


def answer(schedule: Schedule, flags: Namespace) -> str:
    return json.dumps(_as_json(schedule)) if flags.json else str(Plan(schedule))


def _as_json(schedule: Schedule) -> dict[str, object]:
    parts = [
        {
            "structure": step.structure,
            "engine": step.job and step.job.engine,
            "description": step.description,
            "reasons": list(step.reasons),
        }
        for step in schedule.steps
    ]
    return {"parts": parts}
