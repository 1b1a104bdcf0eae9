"""A Cluster without Dask, for which every job is long enough to split."""

import pickle

from symcount.scheduling import tasks
from symcount.support.limits import Budget


class PretendCluster:
    """Runs the tasks here and last to first, through pickles."""

    def __init__(self, cores):
        self.cores = cores
        self.finished = 0

    def run(self, batch, budget):
        alone = Budget(progress=budget.tick)
        results = [pickle.loads(pickle.dumps(task))(alone) for task in reversed(batch)]
        self.finished += len(batch)
        return pickle.loads(pickle.dumps(results[::-1]))


def split_everything(monkeypatch):
    monkeypatch.setattr(tasks, "SHORTEST_JOB", 1e-12)
    monkeypatch.setattr(tasks, "_SHORTEST_TASK", 1e-12)
