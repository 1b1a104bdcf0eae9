"""Solutions that engines have compiled, in the terms of whoever asked for them.

A solution is a set of choices, which are numbers from 0. An engine leaves a circuit or the layers
of a sweep. Reductions rename its choices, add those that they forced, and join independent parts.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import chain
from math import prod
from random import Random
from typing import NamedTuple, Protocol

from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import OUT_OF_REACH, run_candidates
from symcount.support.limits import Budget, metered
from symcount.support.odometer import odometer

Meanings = Sequence[Sequence[int]]
"""For each choice, those that it stands for: any number, but none twice in one solution."""

_FIRST_PAGE, _PAGE_CHOICES = 64, 1_000_000
_LEAST_PATIENCE = 2.5
"""Seconds. Recounting is never taken to be quicker, so a small problem has but one route."""


class Compiled(Protocol):
    """As `symcount._native.compiled` tells. A question that it cannot answer raises `Recount`."""

    @property
    def count(self) -> int: ...
    def count_without(self, barred: Sequence[int], budget: Budget, /) -> int: ...
    def through(self, budget: Budget, /) -> list[int]: ...
    def samples(self, count: int, seed: int, budget: Budget, /) -> list[list[int]]: ...
    def page(
        self, bookmark: Sequence[int], size: int, budget: Budget, /
    ) -> tuple[list[list[int]], list[int]]: ...


class _Part(NamedTuple):
    compiled: Compiled
    meanings: Meanings

    def spelled(self, solutions: Iterable[list[int]]) -> Iterator[list[int]]:
        meaning = self.meanings.__getitem__
        return (list(chain.from_iterable(map(meaning, made))) for made in metered(solutions))

    def listing(self, budget: Budget) -> Iterator[list[int]]:
        """A page of a sweep costs a pass, so the pages grow."""
        bookmark: list[int] = []
        size = _FIRST_PAGE
        while True:
            page, bookmark = self.compiled.page(bookmark, size, budget)
            yield from self.spelled(page)
            if len(page) < size:
                return
            size = max(_FIRST_PAGE, min(8 * size, _PAGE_CHOICES // (len(page[0]) + 8)))


@dataclass(frozen=True)
class Solved:
    """No part weighs 0. Only shares are told, so weights may have been scaled on the way."""

    parts: Sequence[_Part] = ()
    forced: Sequence[int] = ()

    @classmethod
    def of(cls, compiled: Compiled, meanings: Meanings) -> "Solved":
        return cls([_Part(compiled, meanings)])

    @classmethod
    def joint(cls, each: Sequence["Solved"]) -> "Solved":
        """Of independent problems."""
        return cls([p for one in each for p in one.parts], [c for one in each for c in one.forced])

    def renamed(self, meanings: Meanings) -> "Solved":
        def outer(choices: Sequence[int]) -> list[int]:
            return [each for choice in choices for each in meanings[choice]]

        parts = [_Part(compiled, list(map(outer, inner))) for compiled, inner in self.parts]
        return Solved(parts, outer(self.forced))

    def shares(self, budget: Budget) -> dict[int, Fraction]:
        """A choice that is absent has none."""
        found = dict.fromkeys(self.forced, Fraction(1))
        for compiled, meanings in self.parts:
            sums: dict[int, int] = defaultdict(int)
            for choices, weight in zip(meanings, compiled.through(budget), strict=True):
                for choice in choices if weight else ():
                    sums[choice] += weight
            total = compiled.count
            found |= {choice: Fraction(weight, total) for choice, weight in metered(sums.items())}
        return found

    def share_without(self, barred: Collection[int], budget: Budget) -> Fraction:
        meets = set(barred).intersection
        shares = [
            Fraction(compiled.count_without(own, budget), compiled.count)
            for compiled, meanings in self.parts
            if (own := [k for k, choices in enumerate(meanings) if meets(choices)])
        ]
        return prod(shares, start=Fraction(not meets(self.forced)))

    def samples(self, count: int, rng: Random, budget: Budget) -> list[list[int]]:
        found = [list(self.forced) for _ in metered(range(count))]
        for part in self.parts:
            drawn = part.spelled(part.compiled.samples(count, rng.getrandbits(64), budget))
            for made, more in zip(found, drawn, strict=True):
                made += more
        return found

    def listing(self, budget: Budget) -> Iterator[list[int]]:
        for each in odometer([partial(part.listing, budget) for part in self.parts]):
            yield [*self.forced, *chain.from_iterable(each)]


@dataclass(frozen=True)
class Compilation(Tally):
    """What the job of an engine gives, if it was asked to compile."""

    solved: Solved = field(default=Solved(), repr=False)


def compilation(compiled: Compiled, meanings: Meanings) -> Compilation:
    return Compilation(compiled.count, solved=Solved.of(compiled, meanings))


def plainly(choices: int) -> Meanings:
    """Each choice stands for itself."""
    return [(choice,) for choice in range(choices)]


class Recount(Exception):
    """No engine compiles this as fast as counts would answer the question."""


Race = Callable[[Iterable[Job]], Solved]
"""Runs the candidates that compile one problem, until one finishes. Else raises `Recount`."""


def against_recounting(seconds: float, budget: Budget) -> Race:
    """Counts would take so many seconds. They are the last candidate, and compile nothing."""
    cost = min(max(seconds * budget.threads, _LEAST_PATIENCE), OUT_OF_REACH / 2)

    def race(candidates: Iterable[Job]) -> Solved:
        tally = run_candidates(chain(candidates, [Job("counts", lambda _: Tally(0), cost)]), budget)
        if not isinstance(tally, Compilation):
            raise Recount
        return tally.solved

    return race
