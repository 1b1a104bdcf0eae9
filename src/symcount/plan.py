"""A Plan: a Schedule as users see it."""

from symcount.schedule import Schedule

_MOST_STEPS_SHOWN = 40


class Plan:
    """What was recognised and what was not, and which engines would run. Print it."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule

    def __str__(self) -> str:
        steps, rest = self._schedule.overview(_MOST_STEPS_SHOWN)
        lines = []
        for step in steps:
            lines.append(step.heading())
            lines += [f"  not recognised: {reason}" for reason in step.reasons]
            lines.append(f"  engine: {step.outlook(self._schedule.threads)}")
        return "\n".join(lines + rest)

    __repr__ = __str__
