"""The `symcount-ganak` command, for programs that call `ganak`."""

import sys
from collections.abc import Sequence

from symcount.cli import competition
from symcount.cli.dialect import Dialect
from symcount.cli.reporting import report, version
from symcount.questions.counts import counting
from symcount.readers.dimacs import read_dimacs
from symcount.readers.text import load
from symcount.support.errors import InputError

_HELP = """\
usage: symcount-ganak [--mode 0|1] [--threads N] [--version] [FILE]

Counts a DIMACS file, or standard input, with symcount, and answers as ganak does.
Mode 0 counts without weights, and mode 1 with rational ones. By default the file decides.
The flags that tune ganak's search have no effect. Others, such as --compile, are refused."""
_DIALECT = Dialect(
    honoured={"--mode": "mode", "--threads": "number of threads"},
    switches=r"--fast",
    tuning=r"-[vs]|--(verb|seed|prob|delta|epsilon|appmct|chronobt|prebackbone|polar|decide|lbd"
    r"|lru|shrink|restart|maxcache|maxrst|maxcubesperrst|bitsjobs|mpfrprec|xorgatemaxsize"
    r"|distillremlevel|extraoracle|resolvsub|consolidateeveryn|updatelbdcutoff|initact"
    r"|vsadsadjust|(act|freq)scorediv|bumpreason|totusedcutoffvivif|stripoptindep|shufflevars"
    r"|analyzecand|extendcubes|smallcubedisable|debugthreads)"
    r"|--(arjun|puura|bve|iter2|td|rdb|cache|buddy|vivif|sbva|sat|rst|cube)[a-z0-9]*",
)


def main(arguments: Sequence[str] | None = None) -> int:
    return report(lambda: _answer(sys.argv[1:] if arguments is None else arguments))


def _answer(arguments: Sequence[str]) -> str:
    if {"-h", "--help"} & {*arguments}:
        return _HELP
    if "--version" in arguments or list(arguments) == ["-v"]:
        return f"c o {version()}, in place of Ganak"
    given = _DIALECT.parse(arguments)
    mode, threads = given.get("mode"), given.get("number of threads")
    if mode not in (None, "0", "1"):
        raise InputError(f"--mode {mode} is not supported; only 0 (integers) and 1 (rationals) are")
    chosen = {"threads": None if threads == "-1" else threads, "fallback": "exact"}
    with counting(chosen) as (options, budget):
        source = load(given.get("file", "-"))
        formula = read_dimacs(source, budget)
        if mode == "0" and formula.weights:
            raise source.error("--mode 0 counts without weights, but the file has some; use mode 1")
        return competition.answer(formula, options, budget, weighted=mode == "1")
