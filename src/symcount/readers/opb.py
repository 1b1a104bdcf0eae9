r"""OPB: sums of literals and of their products, with an objective, a projection and weights.

Source: Roussel and Manquinho's format for the pseudo-Boolean competitions, and PBCount's comments.

>>> formula = read_opb(Source("f", "", b"* #variable= 3 #constraint= 1\n+1 x1 +1 ~x2 >= 1 ;"))
>>> formula.variables, list(formula.clauses)
(3, [1, -2, 0])
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from symcount.constraints.domain import INFINITY, Domain
from symcount.constraints.terms import Condition
from symcount.model.draft import MAX_VARIABLES, BooleanDraft
from symcount.model.quantity import Quantity, weighted_sum
from symcount.model.sums import add_sum
from symcount.readers.annotations import Annotations
from symcount.readers.dimacs import MAX_CLAUSES
from symcount.readers.numerals import parse_coefficient, parse_size
from symcount.readers.text import Source, quote
from symcount.support.errors import InputError
from symcount.support.limits import metered, reserve

_SUFFIXES = (".opb", ".pbo", ".wbo")
_OPENING = re.compile(
    r"(?:\s|\*(?!\s*#variable\s*=).*)*+"
    r"(\*|(min|max|soft):[^;]*+;|([-+]?[0-9]+[ \t*]+(~?x[0-9]+\s*)++)++[<>]?=)"
)
_WORD = re.compile(r"(?:[-+] *)?[0-9][0-9.,/]*|~?\w+:?|[<>!=]=?|\S")
_COMMENT_AT_THE_END = re.compile(r"(?<=;)\s*\*")
_HEADER = re.compile(r"#variable\s*=\s*([^\s#]*)(?:\s*#constraint\s*=\s*([^\s#]*))?")
_LITERAL_IN_A_COMMENT = re.compile(r"[-+~]?x?[0-9]")
_RELATIONS: dict[str, Callable[[int], Domain]] = {
    ">=": lambda bound: Domain.between(bound, INFINITY),
    "<=": lambda bound: Domain.between(-INFINITY, bound),
    ">": lambda bound: Domain.between(bound + 1, INFINITY),
    "<": lambda bound: Domain.between(-INFINITY, bound - 1),
    "=": Domain.only,
    "!=": lambda bound: ~Domain.only(bound),
}
_OTHER_SPELLINGS = {"≥": ">=", "≤": "<=", "≠": "!=", "==": "="}
_END = "\n"
"""Stands for the end of the file, as no word is this."""
_BYTES_A_CHARACTER = 20


def read_opb(source: Source) -> BooleanDraft:
    reserve(_BYTES_A_CHARACTER * len(source.text))
    reader = _Reader(source)
    try:
        reader.read()
    except ValueError as error:
        raise source.error(str(error), reader.line) from None
    return reader.finish()


def is_opb(source: Source) -> bool:
    """By its suffix, or as it opens with a header, an objective or a constraint."""
    try:
        return source.suffix in _SUFFIXES or bool(_OPENING.match(source.text))
    except InputError:
        return False


class _Header(NamedTuple):
    line: int
    variables: int
    constraints: int | None


class _Reader:
    """Looks one word ahead. A ValueError states what is wrong on `line`."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.formula = BooleanDraft()
        self.annotations = Annotations(source, self.formula)
        self.header: _Header | None = None
        self.constraints = 0
        self.line = 0
        self.word = _END
        self.words = self._words()
        self.literals: dict[str, int] = {}
        self.products: dict[frozenset[int], int] = {}

    def read(self) -> None:
        self._advance()
        while self.word != _END:
            if self.word in ("min:", "max:"):
                self._read_objective()
            elif self.word in ("soft:", "["):
                raise ValueError("soft constraints (WBO) are not supported")
            else:
                self._read_constraint()

    def finish(self) -> BooleanDraft:
        if self.header:
            line, variables, announced = self.header
            found = self.constraints
            cause = f"the header announces {announced} constraints, but the file has {found}"
            if announced is not None and found < announced:
                raise self.source.error(f"{cause}; it is cut off", line)
            if announced is not None and found > announced:
                self.source.warn(f"{cause}; all of them count", line)
            self.annotations.settle_variables(variables, line)
        elif self.constraints or self.formula.objective:
            taken = f"the variables are taken as x1 to x{self.formula.variables}"
            self.source.warn(f"there is no `* #variable=` header; {taken}")
        else:
            raise self.source.error("found neither a `* #variable=` header nor any constraints")
        self.annotations.complement_probabilities()
        self.annotations.warn_of_lone_weights()
        return self.formula

    def _words(self) -> Iterator[str]:
        """Reads the comments on its way."""
        for self.line, text in self.source.lines():  # noqa: B020
            if text[0] == "*":
                self._read_comment(text[1:].strip().lower())
            else:
                yield from metered(_WORD.findall(_COMMENT_AT_THE_END.split(text, 1)[0]))

    def _advance(self) -> str:
        """Returns the word that it passes."""
        passed, self.word = self.word, next(self.words, _END)
        return passed

    def _expected(self, what: str) -> ValueError:
        found = "the end of the file" if self.word == _END else quote(self.word)
        return ValueError(f"expected {what}, found {found}")

    def _read_comment(self, text: str) -> None:
        if header := _HEADER.match(text):
            if self.header:
                raise ValueError(f"a second header; the first is on line {self.header.line}")
            variables = parse_size(header[1], "the number of variables", MAX_VARIABLES)
            what = "the number of constraints"
            announced = None if header[2] is None else parse_size(header[2], what, MAX_CLAUSES)
            self.header = _Header(self.line, variables, announced)
            return
        match text.split():
            case ["p", "show", *words]:
                self.annotations.show(list(map(_as_in_dimacs, words)))
            case ["ind", *words] if words and _LITERAL_IN_A_COMMENT.match(words[0]):
                self.annotations.show(list(map(_as_in_dimacs, words)))
            case ["p", "weight", *words]:
                self._weigh(words)
            case ["w", *words] if words and _LITERAL_IN_A_COMMENT.match(words[0]):
                self._weigh(words)

    def _weigh(self, words: list[str]) -> None:
        if len(words) < 2 or words[2:] not in ([], ["0"]):
            raise ValueError("expected `* w LITERAL WEIGHT`, with a real weight")
        self.annotations.weigh(_as_in_dimacs(words[0]), words[1], self.line)

    def _read_objective(self) -> None:
        if self.formula.objective is not None:
            raise ValueError("a second objective")
        self._advance()
        self.formula.objective = weighted_sum(
            (coefficient, Quantity.of(Condition.of_literal(literal)))
            for coefficient, literal in self._terms()
        )
        if self.word != ";":
            raise self._expected("a coefficient or `;`")
        self._advance()

    def _read_constraint(self) -> None:
        terms = self._terms()
        if not (relation := _RELATIONS.get(_OTHER_SPELLINGS.get(self.word, self.word))):
            raise self._expected("a coefficient or one of `>=`, `=` and `<=`")
        self._advance()
        if not self._at_a_number():
            raise self._expected("a bound")
        line, sums = self.line, relation(self._number())
        if self.word != ";":
            self.line = line
            raise self._expected("`;` after the bound")
        add_sum(self.formula, terms, sums)
        self.constraints += 1
        self._advance()

    def _terms(self) -> list[tuple[int, int]]:
        terms = []
        while self._at_a_number():
            coefficient = self._number()
            factors = [self._literal()]
            while self.word[0] in "x~*":
                factors.append(self._literal())
            terms.append((coefficient, self._product(factors) if factors[1:] else factors[0]))
        return terms

    def _at_a_number(self) -> bool:
        return self.word.lstrip("+- ")[:1].isdigit()

    def _number(self) -> int:
        number = parse_coefficient(self.word.replace(" ", ""))
        self._advance()
        return number

    def _literal(self) -> int:
        if self.word == "*":  # The first competition wrote `3*x1`.
            self._advance()
        if self.word not in self.literals:
            if not re.fullmatch(r"~?x[1-9][0-9]*", self.word):
                raise self._expected("a literal such as x1 or ~x1")
            [self.literals[self.word]] = self.annotations.literals([_as_in_dimacs(self.word)])
        return self.literals[self._advance()]

    def _product(self, factors: list[int]) -> int:
        if (key := frozenset(factors)) not in self.products:
            self.products[key] = self.formula.new_product(sorted(key, key=abs))
        return self.products[key]


def _as_in_dimacs(literal: str) -> str:
    return re.sub(r"^([-~]?)x?(?=[0-9])", lambda sign: "-" if sign[1] else "", literal)
