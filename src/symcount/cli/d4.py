"""The `symcount-d4` command, for programs that call `d4`."""

import os
import re
import sys
from collections.abc import Sequence

from symcount.cli.competition import rounded, solve
from symcount.cli.dialect import Dialect
from symcount.cli.reporting import report
from symcount.model.draft import BooleanDraft
from symcount.model.literals import Literals
from symcount.model.query import Query
from symcount.questions.counts import counting
from symcount.readers.dimacs import read_dimacs
from symcount.readers.numerals import parse_integer, parse_number
from symcount.readers.text import Source, load
from symcount.scheduling.options import Options
from symcount.support.errors import InputError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, digits

_HELP = """\
usage: symcount-d4 FILE -mc [-wFile=WEIGHTS] [-fpv=VARIABLES]
       symcount-d4 FILE -dDNNF -out=CIRCUIT
       symcount-d4 -i FILE -m counting

Counts a DIMACS file with symcount, and prints `s COUNT` as d4 does.
WEIGHTS has lines `LITERAL WEIGHT`. VARIABLES lists those to count over, as in 1,2,5.
CIRCUIT receives the formula as a d-DNNF, in d4's format.
The flags that tune d4's search have no effect. Others, such as -query, are refused."""
_DIALECT = Dialect(
    honoured={
        **dict.fromkeys(["-i", "--input"], "file"),
        **dict.fromkeys(["-m", "--method"], "method"),
        "-wFile": "weight file",
        "-fpv": "projection file",
        "-out": "circuit file",
    },
    switches=r"-mc|-dDNNF|-(no-)?(optAnd|rp|rpg|eqs)",
    tuning=r"-(cs|cr|vh|ph|pv|preproc|optCache|precision|(strategy-)?reduce-cache|p|s|f)"
    r"|-frequence-update-limit"
    r"|--(cache|partitioning|phase|preproc|scoring|occurrence|solver|float)[-a-z]*",
)
_COMMENTS_TO_D4 = {
    "c ind": r"\bc[ \t]+ind[ \t]+[-+0-9]",
    "c MUST MULTIPLY BY": r"\bc[ \t]+must[ \t]+multiply[ \t]+by\b",
}
_SIGNIFICANT_DIGITS = 50


def main(arguments: Sequence[str] | None = None) -> int:
    return report(lambda: _answer(sys.argv[1:] if arguments is None else arguments))


def _answer(arguments: Sequence[str]) -> str:
    if {"-h", "--help"} & {*arguments}:
        return _HELP
    given = _DIALECT.parse(arguments)
    if "file" not in given:
        raise InputError("expected a DIMACS file; see --help")
    if given.get("method", "counting") != "counting":
        raise InputError(f"--method {given['method']} is not supported; only counting is")
    with counting({}) as (options, budget):
        formula = read_dimacs(source := load(given["file"]), budget)
        _warn_of_differences(source)
        if path := given.get("weight file"):
            _weigh(formula, load(path))
        if path := given.get("projection file"):
            _project(formula, load(path))
        if "circuit file" in given:
            _write_dnnf(formula, given["circuit file"], options, budget)
        result = solve(formula, options, budget)
    note = "" if result.exact else "c the general counter rounded this count\n"
    return f"{note}s {_decimal(result.count)}"


def _write_dnnf(formula: BooleanDraft, path: str, options: Options, budget: Budget) -> None:
    """The file is not touched until its text is whole."""
    from symcount.questions.dnnf import dnnf_lines

    if not os.path.basename(path) or not os.path.isdir(os.path.dirname(path) or os.curdir):
        raise InputError(f"-out: {path!r} is not a file in a folder that exists")
    lines = list(dnnf_lines(Literals(formula, Query()).problem, options, budget))
    try:
        with open(path, "w", encoding="ascii") as file:
            file.writelines(lines)
    except OSError as error:
        raise InputError(f"-out: cannot write {path}: {error.strerror}") from None


def _warn_of_differences(source: Source) -> None:
    for name, pattern in _COMMENTS_TO_D4.items():
        if found := re.search(pattern, source.text, re.IGNORECASE):
            line = source.text.count("\n", 0, found.start()) + 1
            source.warn(f"`{name}` applies to this count, although d4 would ignore it", line)


def _decimal(count: Number) -> str:
    return digits(count) if count.denominator == 1 else f"{rounded(count, _SIGNIFICANT_DIGITS):f}"


def _weigh(formula: BooleanDraft, source: Source) -> None:
    if formula.weights:
        raise source.error("-wFile gives weights, and so does the DIMACS file; keep one of them")
    for number, line in source.lines():
        try:
            if len(words := line.split()) != 2:
                raise ValueError("expected `LITERAL WEIGHT`")
            literal, weight = _literal(words[0], formula), parse_number(words[1])
            if formula.weights.setdefault(literal, weight) != weight:
                raise ValueError(f"literal {literal} has a different weight above")
        except ValueError as error:
            raise source.error(str(error), number) from None


def _project(formula: BooleanDraft, source: Source) -> None:
    if formula.shown is not None:
        raise source.error("-fpv gives a projection, and so does the DIMACS file; keep one of them")
    formula.shown = set()
    for number, line in source.lines():
        try:
            variables = [_literal(word, formula) for word in line.replace(",", " ").split()]
            if min(variables, default=0) < 0:
                raise ValueError(f"a projection lists variables, but {min(variables)} is negative")
        except ValueError as error:
            raise source.error(str(error), number) from None
        formula.shown.update(variables)


def _literal(word: str, formula: BooleanDraft) -> int:
    literal = parse_integer(word, "a literal", sys.maxsize)
    if not 1 <= abs(literal) <= formula.variables:
        raise ValueError(f"found {literal}, but the variables are 1 to {formula.variables}")
    return literal
