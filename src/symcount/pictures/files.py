"""Saves a picture. What is at the path stays as it is until the whole picture is written."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from symcount.support.errors import InputError

AnyPath = str | os.PathLike[str]


def check(path: AnyPath, source: AnyPath | None) -> None:
    """Refuses a path that is not fit for a picture. `source` is the input file, if there is one."""
    with _reported(path):
        target = Path(path)
        if target.suffix.lower() != ".svg":
            raise OSError("pictures are SVG, so the name must end in .svg")
        if not target.parent.is_dir():
            raise OSError(f"there is no folder {target.parent}")
        if not target.exists():
            return
        if not target.is_file():
            raise OSError("it is a folder" if target.is_dir() else "it is not a regular file")
        if source is not None and _same(target, source):
            raise OSError("it is the input file")
        if not os.access(target, os.W_OK):
            raise OSError("it is read-only")


def save(picture: str, path: AnyPath) -> None:
    with _reported(path):
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".symcount-{os.urandom(8).hex()}")
        try:
            draft.write_bytes(picture.encode())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _same(target: Path, source: AnyPath) -> bool:
    try:
        return os.path.samestat(target.stat(), os.fstat(0) if source == "-" else os.stat(source))
    except OSError:
        return False


@contextmanager
def _reported(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot draw to {os.fspath(path)}: {cause}") from None
