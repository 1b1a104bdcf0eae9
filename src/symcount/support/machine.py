"""The cores and memory that this process may use, also inside a container."""

import os
import re
import resource
import sys
import time
from functools import lru_cache

_CGROUP = "/sys/fs/cgroup"
_SECONDS_A_READING = 0.05


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    available = len(affinity(0)) if affinity else os.cpu_count() or 1
    if quota := re.match(r"(\d+) (\d+)", _read_lately(f"{_CGROUP}/cpu.max")):
        return min(available, -(-int(quota[1]) // int(quota[2])))
    return available


def free_memory() -> int:
    bounds = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    if available := re.search(r"MemAvailable: *(\d+) kB", _read_lately("/proc/meminfo")):
        bounds.append(1024 * int(available[1]))
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        if (limit := _read_lately(f"{_CGROUP}/{name}").strip()).isdigit():
            bounds.append(int(limit))
    return min(bounds)


def resident_memory_of(process: int | str) -> int:
    """In bytes, or 0 where there is no /proc to tell."""
    pages = _read(f"/proc/{process}/statm").split()
    return int(pages[1]) * resource.getpagesize() if pages else 0


def resident_memory() -> int:
    """Of this process. Without /proc, it is the most that the process has had."""
    if size := resident_memory_of("self"):
        return size
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def _read_lately(path: str) -> str:
    """To read these files takes longer than a small count, so counts in a loop share a reading."""
    return _read_once(path, time.monotonic() // _SECONDS_A_READING)


@lru_cache(maxsize=8)
def _read_once(path: str, _period: float) -> str:
    return _read(path)


def _read(path: str) -> str:
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read(2**14).decode("ascii")
    except OSError:
        return ""
