"""Exact covers by a search that splits into components and remembers their counts.

Idea: take forced options, split what is open into connected components, and multiply their
counts. In a component, branch on an item with few options, next to what is already decided.
The memo's key is the set of items and colours that the remaining options use, so a secondary
item that none of them holds does not tell two subproblems apart. Threads share the memo, which
forgets its cheapest entries when memory runs short. A bounded attempt hands it on to the next.
To compile, the same search remembers nodes of a circuit in place of counts.

Cost: a pass over the component's bit sets for each distinct subproblem; exponential at worst.
Source: memoisation as in Nishino, Yasuda, Minato and Nagata, "Dancing with Decision Diagrams";
components as in Bayardo and Pehoushek, "Counting Models Using Connected Components".

>>> pairs = CoverProblem(4, 4, [[0, 1], [2, 3], [0, 2], [1, 3]], weights=[1, 1, 2, 5])
>>> prepare(pairs, Budget()).run(Budget()).count
11
"""

from collections.abc import Sequence

from symcount._native import memo_search
from symcount.engines.cover.problem import CoverProblem
from symcount.engines.solved import compilation, plainly
from symcount.scheduling.finished import Finished
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    """The job has no cost: only running it shows how often subproblems recur."""
    notes, finished = memo_search.Notes(), Finished(problem.weights)

    def run(budget: Budget) -> Tally:
        with finished.attempt():
            count, entries, evictions = memo_search.count(*_arguments(problem), notes, budget)
        return Tally(count, {"memo_entries": entries, "evictions": evictions})

    return Job("memo-search", run).telling(finished)


def compiler(problem: CoverProblem, budget: Budget) -> Job:
    def run(budget: Budget) -> Tally:
        circuit = memo_search.compile(*_arguments(problem), budget)
        return compilation(circuit, plainly(len(problem.options)))

    return Job("memo-search", run)


def _arguments(
    problem: CoverProblem,
) -> tuple[int, int, Sequence[Sequence[int]], Sequence[int], list[tuple[int, int, int]]]:
    colours = [(option, item, colour) for (option, item), colour in problem.colours.items()]
    return problem.primary, problem.items, problem.options, problem.weights, colours
