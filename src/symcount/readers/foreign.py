"""Files that a plugin reads. It registers a function from the file's bytes, under the suffix."""

from symcount.errors import InputError
from symcount.plugins import Built, plugin
from symcount.readers.text import Source


def read_foreign(source: Source) -> Built | None:
    """None if no plugin has claimed the suffix."""
    read = plugin("symcount.readers", source.suffix.removeprefix(".")) if source.suffix else None
    try:
        return read(source.data) if read else None
    except InputError as error:
        raise source.error(str(error)) from None
