"""A PySAT `Formula` as a model over its atoms.

The formula is read as written. PySAT's own clauses would bring Tseitin variables, and gaps where
other formulas of the same pool have theirs, which must not count.
"""

from collections.abc import Hashable, Sequence
from typing import Any

from pysat import formula as pysat

from symcount import InputError
from symcount.constraints.parity import Parity
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.expressions import Flattener, Form, holds, one_of, some, total
from symcount.model.quantity import Quantity


def translate(formula: Any) -> IntegerDraft:
    translation = _Translation()
    translation.require(formula)
    return translation.draft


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
        self.draft = IntegerDraft(find=self._find, express=self._express)
        self._build = Flattener(self.draft)
        self._truths: dict[int, Form] = {}
        """By id, as a formula's hash takes as long as printing it."""
        self._kept: list[Any] = []
        """The formulas that were read, so that their ids stay taken."""

    def require(self, formula: Any) -> None:
        self._kept.append(formula)
        pending = [formula]
        while pending:
            if isinstance(part := pending.pop(), pysat.And):
                pending += reversed(part.subformulas)
            else:
                self._build.require(holds(self._truth(part)))

    def _truth(self, formula: Any) -> Form:
        """Without recursion, since `a | b | c | ...` nests as deep as it is long."""
        pending = [formula]
        while pending:
            operands = _operands(top := pending[-1])
            if unknown := [operand for operand in operands if id(operand) not in self._truths]:
                pending += reversed(unknown)
            elif id(pending.pop()) not in self._truths:
                self._truths[id(top)] = self._apply(top, [self._truths[id(x)] for x in operands])
        return self._truths[id(formula)]

    def _apply(self, formula: Any, truths: list[Form]) -> Form:
        build = self._build
        match formula:
            case pysat.Atom():
                name = formula.object
                return Form(int(name)) if isinstance(name, bool) else self._atom(name)
            case pysat.CNF():
                return self._clauses(formula)
            case pysat.Neg():
                return ~truths[0]
            case pysat.Implies():
                return build.truth(some([~truths[0], truths[1]]))
            case pysat.ITE():
                test, then, otherwise = truths
                return build.all([some([~test, then]), some([test, otherwise])])
            case pysat.XOr():
                return build.reified(Parity(tuple(map(build.condition, truths))))
            case pysat.Equals():
                return build.truth(one_of(total(truths), [0, len(truths)]))
        return (build.all if isinstance(formula, pysat.And) else build.any)(map(holds, truths))

    def _clauses(self, cnf: Any) -> Form:
        if getattr(cnf, "atmosts", None):
            raise InputError("a CNFPlus with native constraints cannot be part of a formula")
        true = {v: self._atom(v) for v in range(1, cnf.nv + 1)}
        clauses = ([true[x] if x > 0 else ~true[-x] for x in clause] for clause in cnf.clauses)
        return self._build.all(map(some, clauses))

    def _atom(self, name: Hashable) -> Form:
        return self._build.form(self.draft.names.get(name) or self.draft.new_variable(name=name))

    def _express(self, item: Any) -> Quantity | None:
        """A formula is 1 where it holds."""
        if not isinstance(item, pysat.Formula):
            return None
        self._kept.append(item)
        atoms, truth = len(self.draft.names), self._truth(item)
        for name in list(self.draft.names)[atoms:]:
            raise InputError(f"{name!r} is not a variable of the model")
        return self._build.quantity(truth)

    def _find(self, item: Any) -> Term | None:
        if isinstance(item, pysat.Neg):
            return (term := self._find(item.subformula)) and term.times(-1, 1)
        name = item.object if isinstance(item, pysat.Atom) else item
        return self.draft.names.get(name) if isinstance(name, Hashable) else None
