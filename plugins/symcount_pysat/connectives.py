"""A PySAT `Formula` as a model over its atoms.

The formula is read as written. PySAT's own clauses would bring Tseitin variables, and gaps where
other formulas of the same pool have theirs, which must not count.
"""

from collections.abc import Hashable, Sequence
from typing import Any

from pysat import formula as pysat

from symcount import InputError
from symcount.toolkit import IntegerModel, IntegerTerm

Truth = IntegerTerm | int
"""A term that is 0 or 1."""


def translate(formula: Any) -> IntegerModel:
    translation = _Translation()
    pending = [formula]
    while pending:
        part = pending.pop()
        if isinstance(part, pysat.And):
            pending += reversed(part.subformulas)
        else:
            translation.model.add_among([(translation.truth(part), 1)], [1])
    return translation.model


def _operands(formula: Any) -> Sequence[Any]:
    match formula:
        case pysat.Atom() | pysat.CNF():
            return ()
        case pysat.Neg():
            return [formula.subformula]
        case pysat.Implies():
            return [formula.left, formula.right]
        case pysat.ITE():
            return [formula.cond, formula.cons1, formula.cons2]
        case pysat.And() | pysat.Or() | pysat.XOr() | pysat.Equals():
            return list(formula.subformulas)
    raise InputError(f"a formula cannot hold a {type(formula).__name__}")


class _Translation:
    def __init__(self) -> None:
        self.model = IntegerModel(find=self._find)
        self._atoms: dict[Hashable, IntegerTerm] = {}
        self._truths: dict[int, Truth] = {}
        """By id, as a formula's hash takes as long as printing it."""

    def truth(self, formula: Any) -> Truth:
        """Without recursion, since `a & b & c & ...` nests as deep as it is long."""
        pending = [formula]
        while pending:
            operands = _operands(top := pending[-1])
            if unknown := [operand for operand in operands if id(operand) not in self._truths]:
                pending += reversed(unknown)
            elif id(pending.pop()) not in self._truths:
                self._truths[id(top)] = self._apply(top, [self._truths[id(x)] for x in operands])
        return self._truths[id(formula)]

    def _apply(self, formula: Any, truths: list[Truth]) -> Truth:
        match formula:
            case pysat.Atom():
                name = formula.object
                return int(name) if isinstance(name, bool) else self._atom(name)
            case pysat.CNF():
                return self._clauses(formula)
            case pysat.Neg():
                return 1 - truths[0]
            case pysat.Implies():
                return self._any([1 - truths[0], truths[1]])
            case pysat.ITE():
                test, then, otherwise = truths
                return self._all([self._any([1 - test, then]), self._any([test, otherwise])])
            case pysat.XOr():
                return self._gate(truths, range(1, len(truths) + 1, 2))
            case pysat.Equals():
                return self._gate(truths, [0, len(truths)])
        return self._all(truths) if isinstance(formula, pysat.And) else self._any(truths)

    def _clauses(self, cnf: Any) -> Truth:
        if getattr(cnf, "atmosts", None):
            raise InputError("a CNFPlus with native constraints cannot be part of a formula")
        true = {v: self._atom(v) for v in range(1, cnf.nv + 1)}
        clauses = ([true[x] if x > 0 else 1 - true[-x] for x in clause] for clause in cnf.clauses)
        return self._all([self._any(clause) for clause in clauses])

    def _all(self, truths: Sequence[Truth]) -> Truth:
        return self._gate(truths, [len(truths)])

    def _any(self, truths: Sequence[Truth]) -> Truth:
        return self._gate(truths, range(1, len(truths) + 1))

    def _gate(self, truths: Sequence[Truth], counts: Sequence[int]) -> Truth:
        """Whether the number of true operands is one of the counts."""
        output = self.model.new_variable(range(2), defined=True)
        conditions = [(truth, 1) for truth in truths]
        others = set(range(len(truths) + 1)).difference(counts)
        self.model.add_among(conditions, counts, only_if=[(output, 1)])
        self.model.add_among(conditions, others, only_if=[(output, 0)])
        return output

    def _atom(self, name: Hashable) -> IntegerTerm:
        if name not in self._atoms:
            self._atoms[name] = self.model.new_variable(range(2))
        return self._atoms[name]

    def _find(self, item: Any) -> IntegerTerm:
        name = item.object if isinstance(item, pysat.Atom) else item
        if not isinstance(name, Hashable) or name not in self._atoms:
            raise InputError(f"over: {item!r} is not an atom of the formula")
        return self._atoms[name]
