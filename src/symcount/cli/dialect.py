"""The command line of another counter: flags that we honour, flags that only tune, and the rest.

A flag that is not listed is refused, since it might change what is counted.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from symcount.support.errors import InputError


@dataclass(frozen=True)
class Dialect:
    honoured: Mapping[str, str]
    """The flags with a value that matters, each with the key under which `parse` returns it."""
    switches: str
    """A pattern for the flags that leave the count alone, and take no value."""
    tuning: str
    """A pattern for the flags that leave the count alone, and take a value."""

    def parse(self, arguments: Sequence[str]) -> dict[str, str]:
        """A value follows `=` or is the next word. A word that is no flag has the key "file"."""
        given: dict[str, str] = {}
        words = iter(arguments)
        for word in words:
            if word == "-" or not word.startswith("-"):
                _set_once(given, "file", word)
            elif not re.fullmatch(self.switches, word):
                flag, equals, attached = word.partition("=")
                if flag not in self.honoured and not re.fullmatch(self.tuning, flag):
                    raise InputError(f"the flag {flag} is not supported; see --help")
                value = attached if equals else next(words, None)
                if value is None:
                    raise InputError(f"the flag {flag} needs a value")
                if flag in self.honoured:
                    _set_once(given, self.honoured[flag], value)
        return given


def _set_once(given: dict[str, str], key: str, value: str) -> None:
    if given.setdefault(key, value) != value:
        raise InputError(f"expected one {key}, found {given[key]!r} and {value!r}")
