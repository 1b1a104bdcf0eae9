"""A leaf of the plan tree: a structure or a set of clauses, with the job that counts it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from random import Random

from symcount.model.problem import Given, Problem
from symcount.model.vocabulary import Marginals
from symcount.plan.node import Doubt, Node
from symcount.plan.spaces.space import Solution, Space
from symcount.scheduling.job import Job
from symcount.structures import Structure
from symcount.structures.network import Network
from symcount.support.limits import Budget
from symcount.support.numbers import Number

Opener = Callable[[float, Budget], Space]
"""It is told the seconds that a count took."""
Piece = Number | Structure | Network | Problem | Node


class Leaf(Node):
    """Its count is the factor times the job's. Other questions go to a space, opened when asked.

    Without a job, the factor is the count, unless there are `clauses` for the general counter.
    """

    def __init__(
        self,
        open_space: Opener,
        factor: Number = 1,
        job: Job | None = None,
        *,
        subject: Structure | None = None,
        clauses: Problem | None = None,
        source: Problem | None = None,
        reasons: Sequence[str] = (),
        doubt: Doubt = Doubt.NONE,
    ) -> None:
        super().__init__(factor)
        self.job, self.subject, self.clauses, self.doubt = job, subject, clauses, doubt
        self.source = source
        """The problem in which its structure was recognised."""
        self.find_pieces: Callable[[Budget], Sequence[Piece]] | None = None
        """Set by a rule whose job counts something other than the subject or the clauses."""
        self.structure = job.structure if job else "cnf"
        self.description = job.description if job else ""
        self.reasons = reasons
        """Why no recogniser took it."""
        self.took = 0.0
        """The seconds of its job, once that has run."""
        self.open_space = open_space
        self._space: Space | None = None

    @property
    def seconds(self) -> float:
        return self.took + super().seconds

    def pieces(self, budget: Budget) -> Sequence[Piece]:
        """For an estimate: things whose counts multiply to that of its job."""
        if self.find_pieces:
            return self.find_pieces(budget)
        if piece := self.subject or self.clauses:
            return [piece]
        return [self.job.count(budget)] if self.job else []

    def hand_over(self, node: Node) -> None:
        """From now on, it only stands for this better plan of its clauses."""
        self.clauses, self.children, self._space = None, [node], node

    def obstacle(self, threads: int) -> str | None:
        if self.job:
            return self.job.obstacle(threads)
        causes = "; ".join(self.reasons)
        return f"the fallback is off, and {self.description} are not recognised: {causes}"

    def outlook(self, threads: int) -> str:
        return self.job.outlook(threads) if self.job else "none, as the fallback is off"

    def space(self, budget: Budget) -> Space:
        self._space = self._space or self.open_space(self.took, budget)
        return self._space

    def share(self, given: Given, budget: Budget) -> Fraction:
        return self.space(budget).share(given, budget)

    def marginals(self, variables: Collection[int], budget: Budget) -> Marginals:
        return self.space(budget).marginals(variables, budget)

    def samples(self, count: int, rng: Random, budget: Budget) -> list[Solution]:
        return self.space(budget).samples(count, rng, budget)

    def listing(self, budget: Budget) -> Iterator[Solution]:
        return self.space(budget).listing(budget)
