"""A working folder for a child that runs other programs, cleared away however the child ends.

Idea: a janitor waits, outside the child's process group, on a pipe that only the child holds open.
When the child dies, the janitor kills the group and removes the folder. It keeps the child's output
open until then, so the parent can wait for it.
"""

import os
import shutil
import signal
import tempfile
import time
from contextlib import suppress
from pathlib import Path

_ATTEMPTS = 100


def enter_scratch_folder() -> None:
    folder = Path(tempfile.gettempdir(), f"symcount-{os.urandom(12).hex()}").absolute()
    group = os.getpid()
    lifeline, held = os.pipe()
    janitor = os.fork()
    if not janitor:
        try:
            os.close(held)
            os.read(lifeline, 1)
            _clear_away(group, folder)
        finally:
            os._exit(0)
    os.setpgid(janitor, janitor)
    os.kill(janitor, signal.SIGCONT)  # In case the group was paused just as it left.
    folder.mkdir(0o700)
    os.chdir(folder)


def _clear_away(group: int, folder: Path) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
    for _ in range(_ATTEMPTS):  # A dying program can still add a file.
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        time.sleep(0.01)
