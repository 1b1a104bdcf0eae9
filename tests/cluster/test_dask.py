"""Counts on a real cluster: a scheduler and two worker processes on loopback."""

import asyncio
import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import factorial
from operator import attrgetter
from random import Random

import cloudpickle
import pytest
from distributed import Client, LocalCluster
from pretend_cluster import split_everything
from slow_counts import count_models, permanent
from waiting import eventually

import symcount
from symcount.cli import main
from symcount.engines.paths import spread
from symcount.engines.paths.prefixes import Prefix
from symcount.scheduling import hedge
from symcount.scheduling.cluster import dask_cluster, worker
from symcount.scheduling.job import Job
from symcount.scheduling.options import Options
from symcount.structures import NumberedPaths
from symcount.support.limits import OutOfMemory

LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
    "silence_logs": 50,
}
WORKER_MEMORY = 2**31


@pytest.fixture(scope="module")
def client():
    sizes = {"n_workers": 2, "threads_per_worker": 1, "memory_limit": WORKER_MEMORY}
    with LocalCluster(**sizes, **LOOPBACK) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def no_workers():
    with LocalCluster(n_workers=0, **LOOPBACK) as cluster:
        yield cluster


@pytest.fixture
def eager(monkeypatch):
    """Every job is split, and this machine never wins a race against the cluster."""

    def stuck(budget):
        while True:
            budget.tick()
            time.sleep(0.01)

    split_everything(monkeypatch)
    race = hedge._Race.run
    monkeypatch.setattr(hedge._Race, "run", lambda self, _: race(self, Job("stuck", stuck)))


def random_matrix(order, low, high):
    rng = Random(order)
    return [[rng.randint(low, high) for _ in range(order)] for _ in range(order)]


def written(path, rows, head=""):
    path.write_text(head + "".join(" ".join(map(str, row)) + "\n" for row in rows))
    return str(path)


def by_ranges(folder):
    rows = random_matrix(13, -9, 9)
    return "permanent", written(folder / "a.txt", rows), "glynn", permanent(rows)


def by_moduli(folder):
    rows = random_matrix(12, 10**40, 10**41)
    return "permanent", written(folder / "a.txt", rows), "glynn", permanent(rows)


def queens_file(folder, n):
    options = [(f"r{i}", f"c{j}", f"a{i + j}", f"b{i - j}") for i in range(n) for j in range(n)]
    items = sorted({item for option in options for item in option}, reverse=True)
    rows = [[*items[: 2 * n], "|", *items[2 * n :]], *options]
    return written(folder / "queens.dlx", rows)


def by_branches(folder):
    return "covers", queens_file(folder, 9), "bitset", 352


def by_prefixes(folder):
    rows = [("e", *edge) for edge in combinations(range(1, 9), 2)] + [("t", 1, 8)]
    paths = sum(factorial(6) // factorial(k) for k in range(7))
    return "paths", written(folder / "a.col", rows, "p edge 8 28\n"), "path-search", paths


@pytest.mark.parametrize("case", [by_ranges, by_moduli, by_branches, by_prefixes])
def test_function_and_command(case, client, eager, tmp_path, capsys):
    verb, file, engine, expected = case(tmp_path)
    address = client.scheduler.address
    assert main([verb, file, "--json", "--engine", engine, "--scheduler", address]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["count"] == str(expected)
    assert answer["parts"][0]["details"]["tasks"] > 8

    if verb == "permanent":
        with open(file) as lines:
            file = symcount.Permanent([list(map(int, line.split())) for line in lines])
    result = symcount.run(file, engine=engine, client=client)
    assert result.count == expected
    assert result.parts[0].details["tasks"] > 8


def test_cubes_under_projection_and_weights(client, eager, monkeypatch):
    monkeypatch.setattr("symcount.engines.cnf.cubes._CUBES_A_CORE", 2)
    monkeypatch.setattr("symcount.engines.cnf.in_process.count_if_easy", lambda *_: None)
    rng = Random(3)
    clauses = [[v * rng.choice((1, -1)) for v in rng.sample(range(1, 19), 3)] for _ in range(40)]
    query = {"over": range(1, 13), "weights": {1: Fraction(1, 3), -1: 5, 7: 2, -7: 1}}
    result = symcount.run(clauses, **query, client=client)
    assert (result.count, result.exact) == (count_models(clauses, *query.values()), True)
    assert (result.parts[-1].structure, result.parts[-1].details["tasks"]) == ("cnf", 4)


def test_an_estimate(client, eager, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("symcount.questions.estimation.attempt", lambda *_: None)
    sent, run = [], dask_cluster.DaskCluster.run
    monkeypatch.setattr(
        dask_cluster.DaskCluster, "run", lambda *given: sent.append(given[1]) or run(*given)
    )
    line = ["estimate", "covers", queens_file(tmp_path, 16), "--seed", "1", "--epsilon", "0.3"]
    assert main(line) == 0
    here = capsys.readouterr().out
    assert main([*line, "--scheduler", client.scheduler.address]) == 0
    assert capsys.readouterr().out == here
    assert sent and "kind statistical" in here


def test_densities(client, eager):
    domains = [dict(enumerate(row)) for row in random_matrix(9, 1, 10**4)]
    assert symcount.densities(domains, engine="glynn", client=client) == symcount.densities(domains)


def test_an_easy_count_sends_no_task(client):
    result = symcount.run(symcount.Permanent(random_matrix(16, 1, 9)), client=client)
    assert "tasks" not in result.parts[0].details


def with_progress(monkeypatch, show):
    monkeypatch.setattr("symcount.questions.counts.progress_bar", partial(nullcontext, show))


def run_on(client, *batch, **options):
    budget = Options.parse({"client": client, **options}).budget()
    return budget.cluster.run(batch, budget)


def test_a_task_has_its_share_of_a_worker(client):
    limits = attrgetter("threads", "memory", "cluster")
    assert run_on(client, limits, threads=2) == [(1, int(0.6 * WORKER_MEMORY), None)]
    assert run_on(client, limits, memory="5M") == [(1, 5 * 2**20, None)]


def test_a_task_that_fails_ends_the_count(client):
    with pytest.raises(symcount.LimitError, match="the cluster failed: TypeError"):
        run_on(client, bool, len)
    edges = [edge for edge in combinations(range(30), 2) if sum(edge) * edge[0] % 7 > 2]
    ones = [1] * len(edges)
    starving = partial(
        spread._count, NumberedPaths(30, edges, ones), "path-search", [Prefix((1,), ())]
    )
    with pytest.raises(OutOfMemory, match="limit of 1 MiB"):
        run_on(client, starving, memory="1M")


def test_a_count_that_ends_in_mid_fetch_leaves_the_client_sound(client, monkeypatch):
    """Dask serves all of a client's fetches by one request, which a count must not cancel."""
    turnstile = asyncio.Semaphore(0)
    monkeypatch.setattr(client, "_gather_semaphore", turnstile)

    def interrupt_a_fetch(_):
        if turnstile._waiters:
            raise KeyboardInterrupt

    budget = replace(Options.parse({"client": client}).budget(), progress=interrupt_a_fetch)
    with pytest.raises(KeyboardInterrupt):
        budget.cluster.run([bool], budget)
    client.loop.add_callback(turnstile.release)
    assert client.submit(abs, -7).result() == 7
    assert run_on(client, bool) == [True]


ENDLESS = symcount.Permanent(random_matrix(42, 1, 99))


def executing(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executing_count).values())


def test_a_timeout_stops_the_kernels(client, monkeypatch):
    busy = []
    with_progress(monkeypatch, lambda _: busy.append(executing(client)))
    with pytest.raises(symcount.LimitError, match="time limit"):
        symcount.count(ENDLESS, engine="glynn", client=client, timeout=1.5)
    assert any(busy)
    eventually(lambda: not executing(client))


def test_ctrl_c_stops_the_kernels(client, tmp_path):
    file = written(tmp_path / "a.txt", random_matrix(42, 1, 99))
    flags = ["permanent", file, "--engine", "glynn", "--scheduler", client.scheduler.address]
    with subprocess.Popen(
        [sys.executable, "-m", "symcount", *flags], stderr=subprocess.PIPE
    ) as run:
        try:
            eventually(lambda: executing(client) == 2)
        finally:
            run.send_signal(signal.SIGINT)
        assert (run.stderr.read(), run.wait()) == (b"symcount: interrupted\n", 130)
    eventually(lambda: not executing(client))


def test_another_version_is_refused(client, eager, monkeypatch):
    monkeypatch.setattr(worker, "installed_version", lambda: "0.0.0")
    with pytest.raises(symcount.LimitError, match=r"has symcount \S+ and the client has 0\.0\.0"):
        symcount.permanent(random_matrix(12, 1, 9), engine="glynn", client=client)


def test_a_worker_without_symcount_says_so():
    """The call arrives by value, in an interpreter that cannot import symcount."""
    call = cloudpickle.dumps(worker.entry_point(None))
    script = "import pickle, sys; sys.modules['symcount'] = None; "
    script += "print(pickle.load(sys.stdin.buffer)(b''))"
    said = subprocess.check_output([sys.executable, "-c", script], input=call)
    assert b"cannot load symcount" in said


def test_a_worker_dies_in_mid_run(client, eager, monkeypatch):
    rows = random_matrix(27, 1, 99)
    victim, pid = min(client.run(os.getpid).items())
    lost = {}

    def kill_once(done):
        if 0 < done < 1 and not lost:
            os.kill(pid, signal.SIGSTOP)
            lost.update(done=done, tasks=client.processing([victim])[victim])
            os.kill(pid, signal.SIGKILL)

    expected = symcount.permanent(rows, engine="glynn")
    with_progress(monkeypatch, kill_once)
    assert symcount.permanent(rows, engine="glynn", client=client) == expected
    assert lost["tasks"], "it died with tasks in hand, after others were done"
    assert victim not in client.nthreads()


def test_no_workers(no_workers, monkeypatch):
    monkeypatch.setattr(dask_cluster, "PATIENCE_SECONDS", 0.3)
    with pytest.raises(symcount.LimitError, match="no worker"):
        symcount.count(ENDLESS, engine="glynn", scheduler=no_workers.scheduler_address)


@pytest.mark.parametrize("how", ["scheduler", "client"])
def test_the_scheduler_goes_away(how, no_workers, monkeypatch):
    address = no_workers.scheduler_address
    with_progress(monkeypatch, lambda _: no_workers.scheduler.tasks and no_workers.close())
    with (
        Client(no_workers, set_as_default=False) if how == "client" else nullcontext(address) as at,
        pytest.raises(symcount.LimitError, match=r"scheduler was lost|client was closed"),
    ):
        symcount.count(ENDLESS, engine="glynn", timeout=30, **{how: at})


@contextmanager
def deaf_port():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{unused.getsockname()[1]}"


def test_bad_addresses(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(dask_cluster, "CONNECT_SECONDS", 0.3)
    file = written(tmp_path / "a.txt", [[1]])
    with deaf_port() as deaf:
        for address in deaf, deaf.replace("tcp", "pigeon"), "127.0.0.1:port":
            assert main(["permanent", file, "--scheduler", address]) == 2
            assert f"cannot reach a Dask scheduler at {address!r}" in capsys.readouterr().err


def test_bad_options(no_workers, monkeypatch):
    address = no_workers.scheduler_address
    with Client(address, set_as_default=False) as closed:
        pass
    for options, complaint in [
        ({"client": address}, "must be a distributed.Client"),
        ({"scheduler": " "}, "must be an address"),
        ({"client": closed}, "is closed"),
        ({"client": closed, "scheduler": address}, "not both"),
    ]:
        with pytest.raises(symcount.InputError, match=complaint):
            symcount.count([[1]], **options)
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, dask_cluster.__name__)
    with pytest.raises(symcount.InputError, match="pip install distributed"):
        symcount.count([[1]], scheduler=address)
