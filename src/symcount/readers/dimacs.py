r"""DIMACS CNF as people write it, with projection, weights, XOR clauses and sums.

Idea: a native scan takes the lines of literals. The few others are interpreted here, and each is
understood, known to be a comment, or refused. The header is checked against the content last.

Source: the DIMACS challenge format, the formats of the model counting competition since 2020, and
PySAT's CNF+.

>>> formula = read_dimacs(Source("f", "", b"p cnf 3 1\nc p show 1 0\n1 -2 0"), Budget())
>>> formula.variables, list(formula.clauses), formula.shown
(3, [1, -2, 0], {1})
"""

import re
from typing import NamedTuple

from symcount._native import dimacs as native
from symcount.constraints.among import Among
from symcount.constraints.domain import INFINITY, Domain
from symcount.constraints.parity import Parity
from symcount.constraints.terms import Condition
from symcount.model.draft import MAX_VARIABLES, BooleanDraft
from symcount.model.sums import add_sum
from symcount.readers import cachet
from symcount.readers.annotations import Annotations
from symcount.readers.numerals import parse_coefficient, parse_integer, parse_number, parse_size
from symcount.readers.text import Source, quote
from symcount.support.limits import Budget, metered, reserve

MAX_CLAUSES = 1_000_000_000

_MAXSAT = "MaxSAT files (wcnf) are not supported"
_QDIMACS = "quantified formulas (QDIMACS) are not supported"
_KNF = "KNF is not supported; write cardinality lines as `1 2 3 >= 2`"
_HEADERS = ("cnf", "cnf+", "pcnf", "wcnf", "wpcnf")
_OTHER_HEADERS = {
    "pwcnf": _MAXSAT,
    "wcnf+": _MAXSAT,
    "knf": _KNF,
    "inccnf": "incremental formulas (inccnf) are not supported",
    "gcnf": "grouped formulas (gcnf) are not supported",
    "edge": "this is a graph (`p edge`), not a CNF",
}
_OTHER_LINES = {
    "h": _MAXSAT,
    "a": _QDIMACS,
    "e": _QDIMACS,
    "d": _QDIMACS,
    "k": _KNF,
}
_OTHER_COUNTERS_COMMENT = re.compile(
    r"(p )?(w|weights?|show|projection|vp)( [-+.0-9][-+*/.0-9e]*)+"
)
_START = re.compile(r"p\s+(\w*cnf|knf)|c\s+p\s+(show|weight)\b", re.I)
_CLAUSE = re.compile(r"(x\s*)?([-+]?[1-9]\d*\s+)+0", re.I)
_WEIGHT_LINE = re.compile(r"^[ \t]*w[ \t][^*\n]*$", re.I | re.M)
_ENOUGH_CLAUSES = 10_000
_BYTES_A_CHARACTER = 2
"""What the scan and its copy take, at about four characters a literal."""
_BYTES_A_LINE = 12
_BYTES_A_WORD = 250
_LONG_LINE = 100_000


def read_dimacs(source: Source, budget: Budget) -> BooleanDraft:
    reserve(_BYTES_A_CHARACTER * len(source.text) + _BYTES_A_LINE * source.text.count("\n"))
    scan = native.scan(source.text, MAX_VARIABLES, budget)
    reader = _Reader(source, scan)
    lines = re.finditer(r"(.*)\n", scan.other_lines())
    for number, line in metered(zip(scan.other_numbers(), lines, strict=True)):
        try:
            if len(line[1]) > _LONG_LINE:
                reserve(_BYTES_A_WORD * line[1].count(" "))
            reader.read_line(line[1], abs(number), inside_clause=number < 0)
        except ValueError as error:
            raise source.error(str(error), abs(number)) from None
    return reader.finish()


def looks_like_dimacs(source: Source) -> bool:
    """Whether the file opens with a CNF header, or with lines that are each a clause."""
    clauses = 0
    try:
        for _, line in source.lines():
            if _START.match(line) or clauses == _ENOUGH_CLAUSES:
                return True
            if _CLAUSE.fullmatch(line):
                clauses += 1
            elif line[0] not in "cC#":
                return False
    except ValueError:
        return False
    return clauses > 0


class _Header(NamedTuple):
    line: int
    kind: str
    variables: int
    clauses: int
    shown: int | None


class _Reader:
    """Completes a scan. While it reads a line, a ValueError states what is wrong with that line."""

    def __init__(self, source: Source, scan: native.Scan) -> None:
        self.source = source
        self.scan = scan
        self.formula = BooleanDraft(scan.highest_variable, scan.literals())
        self.header: _Header | None = None
        self.multiplier_line = 0
        self.annotations = Annotations(source, self.formula)
        self.weight_syntax = ""
        self.constraint_lines = 0
        self.sums: list[tuple[list[tuple[int, int]], Domain]] = []
        """They wait for the last clause to be closed, as some of them are clauses."""

    def read_line(self, line: str, number: int, inside_clause: bool) -> None:
        words = line.lower().split()
        if not words or words[0][0] == "#":
            return
        if words[0][0] == "c":
            self._read_comment(words, number)
        elif words[0] == "p":
            self._read_header(words, number)
        elif words[0] == "vp":
            self.annotations.show(words[1:])
        elif words[0] == "w" and not any(sign in line for sign in "*<=>"):
            self._weigh("w", words[1:], number)
        elif words[0] in _OTHER_LINES:
            raise ValueError(_OTHER_LINES[words[0]])
        else:
            self._read_constraint(line.split())
            self.constraint_lines += 1
            if inside_clause:
                raise ValueError("the clause before this line lacks its closing 0")

    def finish(self) -> BooleanDraft:
        if self.source.suffix == ".wcnf" and not self.header:
            raise self.source.error(_MAXSAT)
        self._check_clauses()
        self._close_last_clause()
        self._check_trailer()
        self._check_variables()
        self._check_projection()
        self._check_task()
        self._complete_weights()
        for terms, sums in metered(self.sums):
            add_sum(self.formula, terms, sums)
        return self.formula

    def _read_header(self, words: list[str], number: int) -> None:
        match words:
            case [_, kind, *_] if kind in _OTHER_HEADERS:
                raise ValueError(_OTHER_HEADERS[kind])
            case _ if self.header:
                raise ValueError(f"a second header; the first is on line {self.header.line}")
            # The competition of 2020 took MaxSAT's header, where clauses open with their weights.
            case [_, "wcnf", *sizes] if sizes[2:] or not _WEIGHT_LINE.search(self.source.text):
                raise ValueError(f"{_MAXSAT}; a `p wcnf` file to count has `w` lines and no top")
            # The competition's formats allow a third number, that of the variables shown.
            case [_, kind, variables, clauses, *shown] if kind in _HEADERS and len(shown) <= 1:
                what = "the number of variables shown"
                self.header = _Header(
                    number,
                    kind,
                    parse_size(variables, "the number of variables", MAX_VARIABLES),
                    parse_size(clauses, "the number of clauses", MAX_CLAUSES),
                    parse_size(shown[0], what, MAX_VARIABLES) if shown else None,
                )
            case _:
                found = quote(" ".join(words))
                raise ValueError(f"expected `p cnf VARIABLES CLAUSES`, found {found}")

    def _read_comment(self, words: list[str], number: int) -> None:
        match words:
            case ["c", "p", "show", *variables]:
                self.annotations.show(variables)
            case ["c", "ind", first, *rest] if first[0] in "+-0123456789":
                self.annotations.show([first, *rest])
            case ["c", "p", "weight", *rest]:
                self._weigh("c p weight", rest, number)
            case ["c", "t", "mc" | "wmc" | "pmc" | "pwmc" | "wpmc" as task]:
                self.formula.task = task.replace("wp", "pw")
            case ["c", "must", "multiply", "by", *rest]:
                self._multiply(rest, number)
            case ["c", *rest] if _OTHER_COUNTERS_COMMENT.fullmatch(" ".join(rest)):
                cause = "is taken as a comment; only `c p show`, `c ind` and `c p weight` count"
                self.source.warn(f"{quote(' '.join(words))} {cause}", number)

    def _read_constraint(self, words: list[str]) -> None:
        match words:
            case [first, *rest] if first[0] in "xX":
                words = first[1:].split() + rest
                if words[-1:] != ["0"]:
                    self.annotations.literals(words)
                    raise ValueError("the XOR clause lacks its closing 0")
                conditions = map(Condition.of_literal, self.annotations.literals(words[:-1]))
                self.formula.constraints.append(Parity(tuple(conditions)))
            case ["w" | "W", *terms, "<=" | ">=" as relation, last]:
                bound = parse_coefficient(last)
                ends = (bound, INFINITY) if relation == ">=" else (-INFINITY, bound)
                self.sums.append((self._terms(terms), Domain.between(*ends)))
            case ["w" | "W", *_]:
                raise ValueError("expected a sum such as `w 2*1 3*-2 <= 4`, with `<=` or `>=`")
            case [*terms, "<=" | ">=" as relation, last]:
                literals = self.annotations.literals(terms)
                bound = parse_integer(last, "a bound", MAX_CLAUSES)
                ends = (bound, len(literals)) if relation == ">=" else (0, bound)
                self.formula.constraints.append(Among.of_literals(literals, Domain.between(*ends)))
            case _:
                self.annotations.literals(word for word in words if word != "0")
                raise ValueError("literals must be separated by plain spaces or tabs")

    def _terms(self, words: list[str]) -> list[tuple[int, int]]:
        if odd := [word for word in words if word.count("*") != 1]:
            raise ValueError(f"expected `WEIGHT*LITERAL`, found {quote(odd[0])}")
        pairs = [word.split("*") for word in words]
        weights = [parse_coefficient(weight) for weight, _ in metered(pairs)]
        literals = self.annotations.literals(literal for _, literal in pairs)
        return list(zip(weights, literals, strict=True))

    def _weigh(self, syntax: str, words: list[str], number: int) -> None:
        if len(words) < 2 or words[2:] not in ([], ["0"]):
            raise ValueError(f"expected `{syntax} LITERAL WEIGHT 0`, with a real weight")
        if self.weight_syntax not in ("", syntax):
            raise ValueError("`w` and `c p weight` lines follow different rules; keep one kind")
        self.weight_syntax = syntax
        self.annotations.weigh(words[0], words[1], number)

    def _multiply(self, words: list[str], number: int) -> None:
        """Arjun's line. Its older versions write a power of two."""
        if self.multiplier_line:
            raise ValueError(f"a second multiplier; the first is on line {self.multiplier_line}")
        if not words or words[1:] not in ([], ["0"]):
            raise ValueError("expected `c MUST MULTIPLY BY NUMBER`, with a real number")
        self.multiplier_line = number
        if words[0].startswith("2**"):
            self.formula.factor = 1 << parse_size(words[0][3:], "an exponent", MAX_VARIABLES)
        else:
            self.formula.factor = parse_number(words[0])

    def _check_clauses(self) -> None:
        plain = self.scan.clauses + bool(self.scan.open_line)
        found = plain + self.constraint_lines
        if not self.header:
            if not found:
                raise self.source.error("found neither a `p cnf` header nor any clauses")
            if 0 < self.scan.open_line < self.scan.last_line:
                cause = "no 0 follows the literals from here on; each clause must end in 0"
                raise self.source.error(cause, self.scan.open_line)
            return
        line, announced = self.header.line, self.header.clauses
        cause = f"the header announces {announced} clauses, but the file has {found}"
        if found < announced:
            raise self.source.error(f"{cause}; it is cut off, or clauses lack their 0", line)
        if announced not in (plain, found):  # Writers differ on whether XOR clauses are included.
            stray = self.formula.clauses[-2:].tolist() == [0, 0]
            note = "; the last is a lone 0, which nothing satisfies" if stray else ""
            self.source.warn(f"{cause}; all of them count{note}", line)

    def _close_last_clause(self) -> None:
        if self.scan.open_line:
            self.source.warn("the last clause lacks its closing 0", self.scan.last_line)
            self.formula.clauses.append(0)

    def _check_trailer(self) -> None:
        end = self.scan.end_line
        if end and any(number > end and line != "0" for number, line in self.source.lines()):
            self.source.warn("a `%` line ends the file; what follows it is ignored", end)

    def _check_variables(self) -> None:
        if self.header:
            self.annotations.settle_variables(self.header.variables, self.header.line)
        else:
            used = self.formula.variables
            self.source.warn(f"there is no `p cnf` header; the variables are taken as 1 to {used}")

    def _check_projection(self) -> None:
        """A `vp` line may be the last of the file, and so be lost without a trace."""
        if not self.header or not self.header.kind.endswith("pcnf"):
            return
        line, kind, _, _, announced = self.header
        if self.formula.shown is None:
            raise self.source.error(f"`p {kind}` needs a line `vp VARIABLES 0`", line)
        found = len(self.formula.shown)
        cause = f"the header announces {announced} variables to count over, but `vp` has {found}"
        if announced is not None and found < announced:
            raise self.source.error(f"{cause}; it is cut off", line)
        if announced is not None and found > announced:
            self.source.warn(f"{cause}; all of them count", line)

    def _check_task(self) -> None:
        if not (task := self.formula.task):
            return
        projected = self.formula.shown is not None
        if "p" in task and not projected:
            self.source.warn(f"`c t {task}` has no `c p show` line; all variables count")
        if "p" not in task and projected:
            self.source.warn(f"the file's projection applies, although it says `c t {task}`")
        if "w" not in task and self.formula.weights:
            self.source.warn(f"the file's weights apply, although it says `c t {task}`")

    def _complete_weights(self) -> None:
        if self.weight_syntax != "w":
            self.annotations.complement_probabilities()
        elif not (self.header and self.header.kind.startswith("w")):
            cachet.complete_weights(self.annotations)
        self.annotations.warn_of_lone_weights()
