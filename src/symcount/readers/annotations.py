"""The lines that give a formula its projection and weights, which DIMACS and OPB share.

While a line is read, a ValueError states what is wrong with it.
"""

from collections.abc import Iterable

from symcount.model.draft import MAX_VARIABLES, BooleanDraft
from symcount.readers.numerals import parse_integer, parse_number
from symcount.readers.text import Source
from symcount.support.limits import metered


class Annotations:
    def __init__(self, source: Source, formula: BooleanDraft) -> None:
        self.source = source
        self.formula = formula
        self.weight_lines: dict[int, int] = {}
        """By literal."""

    def literals(self, words: Iterable[str]) -> list[int]:
        """Their variables become the formula's."""
        literals = [parse_integer(word, "a literal", MAX_VARIABLES) for word in metered(words)]
        if 0 in literals:
            raise ValueError("expected a literal, found 0")
        self.formula.variables = max([self.formula.variables, *map(abs, literals)])
        return literals

    def show(self, words: list[str]) -> None:
        variables = self.literals(words[:-1] if words[-1:] == ["0"] else words)
        if variables and min(variables) < 0:
            raise ValueError(f"a projection lists variables, but {min(variables)} is negative")
        if self.formula.shown is None:
            self.formula.shown = set()
        self.formula.shown.update(variables)

    def weigh(self, literal_word: str, weight_word: str, number: int) -> None:
        [literal], weight = self.literals([literal_word]), parse_number(weight_word)
        first = self.weight_lines.setdefault(literal, number)
        if self.formula.weights.setdefault(literal, weight) != weight:
            raise ValueError(f"literal {literal} has a different weight on line {first}")

    def lone_literals(self) -> list[int]:
        """Those that have a weight while their opposites have none."""
        return [literal for literal in self.formula.weights if -literal not in self.formula.weights]

    def complement_probabilities(self) -> None:
        weights = self.formula.weights
        weights.update({-x: 1 - weights[x] for x in self.lone_literals() if 0 < weights[x] < 1})

    def warn_of_lone_weights(self) -> None:
        if lone := self.lone_literals():
            cause = f"literal {-lone[0]} has no weight, and weighs 1"
            others = f", as do {len(lone) - 1} more of its kind" if lone[1:] else ""
            self.source.warn(cause + others, self.weight_lines[lone[0]])

    def settle_variables(self, announced: int, line: int) -> None:
        """Given the number in the header on this line."""
        if (used := self.formula.variables) > announced:
            cause = f"the header announces {announced} variables, but {used} is used"
            self.source.warn(f"{cause}; the variables are taken as 1 to {used}", line)
        self.formula.variables = max(used, announced)
