"""A Plan: a Schedule as users see it, in words or as a picture."""

import os

from symcount.plan.schedule import Schedule
from symcount.structures.names import Names

_MOST_PARTS_SHOWN = 40


class Plan:
    """What was recognised and what was not, and which engines would run.

    Print it, or `draw` it. A notebook shows the picture.
    """

    def __init__(self, schedule: Schedule, names: Names, source: str | None = None) -> None:
        self._schedule = schedule
        self._names = names
        self._source = source

    def __str__(self) -> str:
        leaves, rest = self._schedule.overview(_MOST_PARTS_SHOWN)
        lines = []
        for leaf in leaves:
            lines.append(self._schedule.heading(leaf))
            lines += [f"  not recognised: {reason}" for reason in leaf.reasons]
            lines.append(f"  engine: {leaf.outlook(self._schedule.threads)}")
        return "\n".join(lines + rest)

    __repr__ = __str__

    def draw(self, path: str | os.PathLike[str]) -> None:
        """Saves a picture of each part: its matrix, cover, order or graph. The name ends in .svg.

        Raises InputError if the file cannot be written, and then leaves it as it was.
        """
        from symcount.pictures import files

        files.check(path, self._source)
        files.save(self._repr_svg_(), path)

    def _repr_svg_(self) -> str:
        from symcount.pictures.sheet import render

        return render(self._schedule, self._names)
