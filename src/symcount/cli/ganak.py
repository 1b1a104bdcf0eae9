"""The `symcount-ganak` command, for programs that call `ganak`."""

import re
import sys
from collections.abc import Sequence

from symcount.api import counting
from symcount.cli import competition
from symcount.cli.dialect import Dialect
from symcount.cli.reporting import report
from symcount.errors import InputError
from symcount.readers.dimacs import read_dimacs
from symcount.readers.text import load

_HELP = """\
usage: symcount-ganak [--mode 0|1] [--threads N] [FILE]

Counts a DIMACS file, or standard input, with symcount, and answers as ganak does.
Mode 0 counts without weights, and mode 1 with rational ones. By default the file decides.
The flags that tune ganak's search have no effect. Others, such as --compile, are refused."""
_DIALECT = Dialect(
    honoured={"--mode": "mode", "--threads": "number of threads"},
    switches=r"--fast",
    tuning=r"-[vs]|--(verb|seed|prob|delta|epsilon|appmct|chronobt|prebackbone|polar|decide|lbd"
    r"|lru|shrink|restart|maxcache|maxrst|bitsjobs|mpfrprec)"
    r"|--(arjun|puura|bve|iter2|td|rdb|cache|buddy|vivif|sbva|sat|rst|cube)[a-z0-9]*",
)
_MULTIPLIER = re.compile(r"^c must multiply by", re.IGNORECASE | re.MULTILINE)


def main(arguments: Sequence[str] | None = None) -> int:
    return report(lambda: _answer(sys.argv[1:] if arguments is None else arguments))


def _answer(arguments: Sequence[str]) -> str:
    if {"-h", "--help"} & {*arguments}:
        return _HELP
    given = _DIALECT.parse(arguments)
    mode, threads = given.get("mode"), given.get("number of threads")
    if mode not in (None, "0", "1"):
        raise InputError(f"--mode {mode} is not supported; only 0 (integers) and 1 (rationals) are")
    chosen = {"threads": None if threads == "-1" else threads, "fallback": "exact"}
    with counting(chosen) as (options, budget):
        source = load(given.get("file", "-"))
        if _MULTIPLIER.search(source.text):
            raise source.error("`c MUST MULTIPLY BY` is not supported; count the original formula")
        formula = read_dimacs(source, budget)
        if mode == "0" and formula.weights:
            raise source.error("--mode 0 counts without weights, but the file has some; use mode 1")
        return competition.answer(formula, options, budget, weighted=mode == "1")
