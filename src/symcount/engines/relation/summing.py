"""The summing part of the published algorithms: one adder tree, its subtrees in parallel.

A `dd` manager serves one thread, so each further subtree goes to a child process with a manager
of its own. BDDs travel as tables. The sums of the subtrees are added here.

Source: Doering, "Parallel Symbolic Relationship-Counting", section 2.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from symcount.engines.relation.adders import add, weighted_sum
from symcount.engines.relation.tables import Table, read_table, rows
from symcount.structures.relation import Function
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfMemory

Term = tuple[int, int]
"""A row of a table, and its weight."""

WORK_PER_PROCESS = 2**22
"""In terms times rows. Less does not repay starting a child and copying its sum."""

_POLL_SECONDS = 0.02
_BOOTSTRAP = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def sum_terms(table: Table, terms: list[Term], order: list[str], budget: Budget) -> list[Table]:
    """The bits of the weighted sum. The levels of all tables are places in `order`."""
    work = len(terms) * len(table.cells) // 3
    parts = max(1, min(budget.threads, len(terms), work // WORK_PER_PROCESS))
    own, *others = (
        terms[len(terms) * part // parts : len(terms) * (part + 1) // parts]
        for part in range(parts)
    )
    share, names = replace(budget, memory=budget.memory // parts), dict(enumerate(order))
    try:
        with ExitStack() as stack:
            waits = [stack.enter_context(_child(table, part, order, share)) for part in others]
            manager = stack.enter_context(private_manager(order, share))
            functions = build(manager, names, table, budget)
            bits = weighted_sum(manager, [(functions[r], w) for r, w in own], budget.tick)
            for wait in waits:
                subtotal = [build(manager, names, bit, budget)[bit.root] for bit in wait()]
                bits = add(manager, bits, subtotal, budget.tick)
            return [read_table(bit, budget) for bit in bits]
    except OutOfMemory:
        raise budget.out_of_memory() from None  # Names the whole limit, not a share.


def build(manager: Any, names: Mapping[int, str], table: Table, budget: Budget) -> list[Function]:
    """The function of each row, in a manager of any order. `names` has each level's variable."""
    functions = [manager.false, manager.true]
    variables = {level: manager.var(names[level]) for level in set(table.cells[::3])}
    for level, low, high in rows(table.cells):
        budget.tick()
        functions.append(manager.ite(variables[level], functions[high], functions[low]))
    return functions


@contextmanager
def private_manager(order: list[str], budget: Budget) -> Iterator[Any]:
    """A manager that keeps to the order and, where `dd` comes with CUDD, to the memory limit."""
    try:
        from dd import cudd
    except ImportError:
        from dd import autoref

        manager = autoref.BDD()
    else:
        manager = cudd.BDD(memory_estimate=min(budget.memory, 2**29), initial_cache_size=2**12)
        manager.configure(max_memory=budget.memory)
    manager.configure(reordering=False)
    manager.declare(*order)
    try:
        yield manager
    except (ValueError, RuntimeError) as error:
        if "NULL" not in str(error):  # CUDD's answer when it may allocate no more.
            raise
        raise budget.out_of_memory() from None


@contextmanager
def _child(
    table: Table, terms: list[Term], order: list[str], budget: Budget
) -> Iterator[Callable[[], list[Table]]]:
    """Starts a child on a sum, gives the call that waits for it, and ends the child on leaving."""
    path = sorted(sys.path, key=lambda folder: os.path.realpath(folder) == os.getcwd())
    with tempfile.TemporaryFile() as task:
        pickle.dump((os.getpid(), table, terms, order, budget.memory), task)
        task.seek(0)
        child = subprocess.Popen(
            [sys.executable, "-I", "-c", _BOOTSTRAP, *path],
            stdin=task,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is ours to handle.
        )
    with child:
        try:
            yield partial(_wait, child, budget)
        finally:
            child.kill()
            child.wait()


def _wait(child: "subprocess.Popen[bytes]", budget: Budget) -> list[Table]:
    answer = None
    while answer is None:
        budget.tick()
        with suppress(subprocess.TimeoutExpired):
            answer, _ = child.communicate(timeout=_POLL_SECONDS)
    if child.returncode != 0:
        raise LimitError(f"a process that was summing ended with status {child.returncode}")
    bits: list[Table] | None = pickle.loads(answer)
    if bits is None:
        raise budget.out_of_memory()
    return bits


def serve() -> None:
    """The child's side. It looks for its parent between BDD operations, and ends without one."""
    parent, table, terms, order, memory = pickle.load(sys.stdin.buffer)

    def end_if_orphaned(done: float) -> None:
        if os.getppid() != parent:
            os._exit(1)

    try:
        bits = sum_terms(table, terms, order, Budget(memory=memory, progress=end_if_orphaned))
    except OutOfMemory:
        bits = None
    pickle.dump(bits, sys.stdout.buffer)
