"""Integer models in their authors' terms: a solution is a list of pairs (name, value)."""

import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from numbers import Integral
from typing import Any

from symcount.constraints.among import Among
from symcount.constraints.domain import BOOLEAN
from symcount.constraints.terms import NEVER, Condition, Term, Values
from symcount.model.draft import IntegerDraft
from symcount.model.problem import AUXILIARY, COUNTED, Given, Problem, pack
from symcount.model.projection import flattened
from symcount.model.quantity import Quantity, weighted_sum
from symcount.model.query import Query
from symcount.model.vocabulary import Marginals, Vocabulary, whole_number
from symcount.support.errors import InputError, InputWarning
from symcount.support.numbers import Number, exact

_MOST_ZEROS = 10_000
"""Up to this size, marginals list a variable's whole domain."""


class Names(Vocabulary):
    def __init__(self, draft: IntegerDraft, query: Query) -> None:
        if query.nvars is not None:
            raise InputError("nvars does not apply to a model over integers")
        self._draft = draft
        self._domains = list(draft.store.domains)
        self._names = dict(draft.names)
        named = {term.variable for term in draft.names.values()} | draft.parts.keys()
        self._indexed = {v - 1: Term(v) for v in range(1, len(draft.roles)) if v not in named}
        roles = bytearray(draft.roles)
        if query.over is None:
            pairs = (self._indexed | self._names).items()
            self._shown = {n: t for n, t in pairs if not t.variable or roles[t.variable] == COUNTED}
        else:
            self._shown = dict(self._projection(query.over))
            roles = roles.replace(bytes([COUNTED]), bytes([AUXILIARY]))
        self.variables = sorted({term.variable for term in self._shown.values()} - {0})
        for variable in self.variables:
            roles[variable] = COUNTED
        weights = self._weights({} if query.weights is None else query.weights, roles)
        self.factor = draft.factor * weights.pop(0, {}).get(0, 1)
        self._roles, self._weighed = bytes(roles), weights
        self._given = self.given(query.assumptions)

    @property
    def problem(self) -> Problem:
        """With the variables that quantities have added to the draft."""
        draft, given = self._draft, dict(self._given)
        impossible = [Among.requiring(NEVER)] * (0 not in given.pop(0, BOOLEAN))
        labels = draft.parts | {t.variable: name for name, t in reversed(self._names.items())}
        return Problem(
            pack([]),
            self._roles + draft.roles[len(self._roles) :],
            self._weighed,
            {v: domain for v, domain in enumerate(draft.store.domains) if v and domain != BOOLEAN},
            (*draft.constraints, *impossible),
            {variable: _label(name) for variable, name in labels.items() if variable},
        ).restricted(given)

    @property
    def has_objective(self) -> bool:
        return self._draft.objective is not None

    def objective(self) -> Quantity | None:
        try:
            return self._draft.objective() if self._draft.objective else None
        except InputError as error:
            raise InputError(f"the objective: {error}") from None

    def condition(self, choice: Any, place: str) -> Condition:
        """A Boolean variable or a literal by itself is true."""
        if not isinstance(choice, tuple | list):
            term = self._term(choice, place)
            if not {term.at(end) for end in self._ends(term)} <= {0, 1}:
                raise InputError(f"{place}: {choice!r} is not Boolean; pass a pair (name, value)")
            return term.equals(1)
        if len(choice) != 2:
            raise InputError(f"{place}: expected a name and an integer, not {choice!r}")
        term, value = self._term(choice[0], place), choice[1]
        absent = self._draft.absent.get(term.variable)
        if value is None and absent is not None:
            return term.equals(absent)
        if (number := whole_number(value)) is None:
            raise InputError(f"{place}: expected a name and an integer, not {choice!r}")
        return NEVER if number == absent else term.equals(number)

    def solution(self, values: Values) -> list[Any]:
        return [
            (name, self._value(term, values[term.variable] if term.variable else 0))
            for name, term in self._shown.items()
        ]

    def marginals(self, shares: Marginals) -> dict[Any, Fraction]:
        shares = {**shares, 0: {0: Fraction(1)}}
        found = {}
        for name, term in self._shown.items():
            known, domain = shares[term.variable], self._domains[term.variable]
            for value in sorted(domain if domain.size <= _MOST_ZEROS else known, key=term.at):
                found[name, self._value(term, value)] = known.get(value, Fraction(0))
        return found

    def share(self, choice: Any, shares: Marginals) -> Fraction:
        variable, values = self.condition(choice, "marginals")
        own = shares[variable] if variable else {0: Fraction(1)}
        return sum((share for value, share in own.items() if value in values), Fraction(0))

    def given(self, assumptions: Iterable[Any]) -> Given:
        match assumptions:
            case tuple((name, Integral() as value)) if not isinstance(name, Integral | tuple):
                raise InputError(f"assumptions: expected a list, as in [({name!r}, {value!r})]")
        return super().given(assumptions)

    def _entry(self, key: Any, value: Any) -> Condition:
        return self.condition((key, value), "assumptions")

    def _is_summand(self, items: tuple[Any, ...]) -> bool:
        return len(items) == 2 and (items[1] is None or whole_number(items[1]) is not None)

    def _summand(self, item: Any) -> Quantity:
        if isinstance(item, tuple):
            return super()._summand(item)
        try:
            if (quantity := self._draft.express(item)) is not None:
                return quantity
        except InputError as error:
            raise InputError(f"of: {error}") from None
        terms = [term for _, term in self._members(item)] or [self._term(item, "of")]
        parts = [replace(Quantity.of(t), absent=self._draft.absent.get(t.variable)) for t in terms]
        return parts[0] if len(parts) == 1 else weighted_sum((1, part) for part in parts)

    def _value(self, term: Term, value: int) -> int | None:
        return None if value == self._draft.absent.get(term.variable) else term.at(value)

    def _ends(self, term: Term) -> tuple[int, int]:
        return self._domains[term.variable].low, self._domains[term.variable].high

    def _term(self, item: Any, place: str) -> Term:
        if term := self._by_name(item, self._names) or self._by_name(item, self._indexed):
            return term
        try:
            term = None if isinstance(item, bool) else self._draft.find(item)
        except InputError as error:
            raise InputError(f"{place}: {str(error).removeprefix('over: ')}") from None
        if term is None:
            raise InputError(f"{place}: {item!r} is not a variable of the model")
        return term

    @staticmethod
    def _by_name(item: Any, names: Mapping[Any, Term]) -> Term | None:
        """A toolchain's own objects may hash as their names do, and take `==` for a constraint."""
        if isinstance(item, str | Integral):
            return None if isinstance(item, bool) else names.get(item)
        return None

    def _projection(self, over: Any) -> Iterator[tuple[Hashable, Term]]:
        by_variable: dict[int, list[tuple[Hashable, Term]]] = {}
        for name, term in (self._indexed | self._names).items():
            by_variable.setdefault(term.variable, []).append((name, term))
        for item in flattened(over, self._is_variable):
            if members := self._members(item):
                yield from members
            elif variable := self._variable(item).variable:
                yield from by_variable[variable]
            else:
                raise InputError(f"over: {item!r} is not a variable of the model")

    def _members(self, item: Any) -> list[tuple[Hashable, Term]]:
        """The variable of this name, or else the elements of an array or the fields of a record."""
        if not isinstance(item, str):
            return []
        if item in self._names:
            return [(item, self._names[item])]
        openings = f"{item}[", f"{item}."
        return [(n, t) for n, t in self._names.items() if str(n).startswith(openings)]

    def _variable(self, item: Any) -> Term:
        """In `over`, an adapter's own reading of a number comes before the index."""
        with suppress(InputError):
            if term := self._draft.find(item):
                return term
        return self._term(item, "over")

    def _is_variable(self, item: Any) -> bool:
        with suppress(InputError):
            return bool(self._members(item) or self._variable(item))
        return False

    def _weights(self, weights: Any, roles: bytearray) -> dict[int, dict[int, Number]]:
        """Where several choices come to the same, their weights multiply."""
        if not isinstance(weights, Mapping):
            raise InputError("weights must be a mapping from pairs (name, value) to numbers")
        found: dict[int, dict[int, Number]] = {}
        hidden = []
        for choice, given in weights.items():
            variable, values = self.condition(choice, "weights")
            try:
                weight = exact(given)
            except ValueError as error:
                raise InputError(f"weights, {choice!r}: {error}") from None
            if weight != 1 and variable and roles[variable] != COUNTED:
                hidden.append(choice)
            elif weight != 1:
                for value in values & self._domains[variable]:
                    by_value = found.setdefault(variable, {})
                    by_value[value] = by_value.get(value, 1) * weight
        if hidden:
            message = f"weights outside the projection, as on {hidden[0]!r}, are ignored"
            warnings.warn(message, InputWarning, stacklevel=2)
        return found


def _label(name: Hashable) -> str:
    return name if isinstance(name, str) else f"variable {name}"
