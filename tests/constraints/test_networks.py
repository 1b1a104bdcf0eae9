"""Any constraints as a network: the lowering, each rewrite, and both engines by name."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb, prod

import pytest
from brute_force import check_counts
from random_models import RandomModel

import symcount
from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.circuit import Circuit
from symcount.constraints.conditional import Conditional
from symcount.constraints.connected import Connected
from symcount.constraints.domain import BOOLEAN, ONE, Domain
from symcount.constraints.element import Element
from symcount.constraints.function import Function
from symcount.constraints.inverse import Inverse
from symcount.constraints.linear import Linear
from symcount.constraints.maximum import Maximum
from symcount.constraints.operations import ABSOLUTE, POWER, PRODUCT, QUOTIENT, REMAINDER
from symcount.constraints.parity import Parity
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.constraints.reified import Reified
from symcount.constraints.store import Conflict
from symcount.constraints.table import Table
from symcount.constraints.terms import Condition, Term
from symcount.engines.constraints import plan, search, sweep
from symcount.engines.constraints.reductions.numbering import networks
from symcount.engines.constraints.reductions.rewrites import rewrite
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED, Problem, pack
from symcount.rules.network import arithmetic, lowering, tabulation, writer
from symcount.support.limits import Budget
from symcount.toolkit import IntegerModel

OPERATIONS = [(ABSOLUTE, 1), (PRODUCT, 2), (PRODUCT, 3), (QUOTIENT, 2), (REMAINDER, 2), (POWER, 2)]


class Flattened:
    """A model as compilers write them: a few variables, and others that are defined from those.

    Most constraints are drawn until a hidden assignment satisfies them.
    """

    def __init__(self, rng):
        self.rng, self.domains, self.hidden, self.constraints = rng, {}, {0: 0}, []
        for _ in range(rng.randint(2, 4)):
            self.variable()
        for _ in range(rng.randint(1, 6)):
            self.add(rng.choice([name for name in dir(self) if name.startswith("a_")]))
        roles = [COUNTED] * len(self.domains)
        if rng.random() < 0.4:
            roles = rng.choices([COUNTED, AUXILIARY], k=len(roles))
        weights = {
            v: {x: rng.choice([0, 2, -1, Fraction(1, 3)]) for x in domain if rng.random() < 0.5}
            for v, domain in self.domains.items()
            if roles[v - 1] == COUNTED and rng.random() < 0.1
        }
        self.problem = Problem(
            pack([]), bytes([AUXILIARY, *roles]), weights, self.domains, self.constraints
        )

    def add(self, kind):
        for _ in range(12):
            before = len(self.domains)
            constraint = getattr(self, kind)()
            if self.rng.random() < 0.2:
                constraint = Conditional(self.conditions(self.rng.randint(1, 2)), constraint)
            if constraint.holds(self.hidden) or self.rng.random() < 0.01:
                self.constraints.append(constraint)
                return
            for variable in range(before + 1, len(self.domains) + 1):
                del self.domains[variable]

    def variable(self, domain=None):
        size = self.rng.choice([2, 2, 3, 4, 6])
        domain = domain or Domain.of(
            self.rng.choice([range(size), self.rng.sample(range(-3, 6), size)])
        )
        self.domains[variable := len(self.domains) + 1] = domain
        self.hidden[variable] = self.rng.choice(list(domain))
        return variable

    def result(self):
        return Term(self.variable()) if len(self.domains) < 8 else self.terms(1)[0]

    def terms(self, count):
        scales, offsets = (1, 1, 1, 1, 1, -1, 2, 0), (0, 0, 0, 1, -2)
        variables = self.rng.choices(list(self.domains), k=count)
        return tuple(
            Term(v).times(self.rng.choice(scales), self.rng.choice(offsets)) for v in variables
        )

    def values(self):
        low = self.rng.randint(-2, 4)
        return Domain.of(self.rng.choice([[low], range(low, 99), range(-99, low), [low, low + 2]]))

    def conditions(self, count):
        return tuple(term.within(self.values()) for term in self.terms(count))

    def a_linear(self):
        return Linear(self.terms(self.rng.randint(1, 4)), self.values())

    def a_total(self):
        return Linear((*self.terms(self.rng.randint(1, 3)), -self.result()), Domain.only(0))

    def a_count(self):
        return Among(self.conditions(self.rng.randint(1, 5)), self.values())

    def a_one_hot(self):
        fresh = [self.variable(BOOLEAN) for _ in range(3 if len(self.domains) < 7 else 0)]
        counts = self.rng.choice([ONE, ONE, ONE, BOOLEAN, Domain.only(2)])
        return Among.of_literals([self.rng.choice([v, v, v, -v]) for v in fresh], counts)

    def a_load(self):
        weights = tuple(self.rng.choices(range(-2, 4), k=4))
        return PseudoBoolean(self.conditions(4), weights, self.values())

    def a_parity(self):
        return Parity(self.conditions(self.rng.randint(1, 4)))

    def a_flag(self):
        inner = self.rng.choice([self.a_linear, self.a_count, self.a_load, self.a_parity])()
        flag = Condition(self.variable(BOOLEAN), ONE) if len(self.domains) < 8 else None
        return Reified(flag or self.conditions(1)[0], inner)

    def a_different(self):
        return AllDifferent(self.terms(self.rng.randint(2, 4)))

    def a_table(self):
        width, negated = self.rng.randint(1, 3), self.rng.random() < 0.4
        rows = (tuple(self.rng.choices(range(-1, 4), k=width)) for _ in range(3**width))
        return Table(self.terms(width), frozenset(rows), negated)

    def a_lookup(self):
        constants = tuple(map(Term.constant, self.rng.choices(range(-1, 4), k=4)))
        [index] = self.terms(1)
        return Element(self.result(), self.rng.choice([constants, self.terms(3)]), index)

    def a_maximum(self):
        terms = self.terms(self.rng.randint(1, 3))
        return Maximum(self.result().times(self.rng.choice([1, 1, -1, 2])), terms)

    def a_function(self):
        operation, operands = self.rng.choice(OPERATIONS)
        terms = self.terms(operands)
        return Function(self.result().times(self.rng.choice([1, 1, -1, 2, 0])), terms, operation)

    def a_pair_of_inverses(self):
        return Inverse(self.terms(2), (self.result(), self.result()))

    def a_circuit(self):
        arcs = tuple(tuple(self.rng.choices(range(3), k=2)) for _ in range(self.rng.randint(1, 6)))
        return Circuit(arcs, self.conditions(len(arcs)))

    def a_region(self):
        edges = tuple(tuple(self.rng.choices(range(4), k=2)) for _ in range(self.rng.randint(0, 4)))
        return Connected(self.conditions(4), edges, self.conditions(len(edges)))


def brute_force(problem):
    """Over the variables that some constraint holds."""
    rows, held = [{0: 0}], sorted({v for each in problem.constraints for v in each.variables})
    for variable in [0, *held]:
        due = [each for each in problem.constraints if max(each.variables, default=0) == variable]
        longer = ({**row, variable: x} for row in rows for x in problem.domain(variable))
        rows = [row for row in longer if all(each.holds(row) for each in due)]
    shown = {tuple((v, row[v]) for v in held if problem.counted[v]) for row in rows}
    return sum(prod(problem.weight(*pair) for pair in row) for row in shown)


def counts(problem, seen):
    """By the search and, where it applies, the sweep."""
    try:
        rewrite(draft := lowering.lowered(problem))
        factor, parts = networks(draft)
    except Conflict:
        return {0}
    seen["rewritten"] += len(draft.domains) < len(draft.places)
    seen["counted"] += bool(parts)
    engines = [search] if any(part.auxiliary for part in parts) else [search, sweep]
    budget = Budget()
    return {
        factor * prod(engine.prepare(part, budget).run(budget).count for part in parts)
        for engine in engines
    }


@pytest.mark.parametrize("as_if_wide", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_flattened_models(seed, as_if_wide, monkeypatch):
    if as_if_wide:
        monkeypatch.setattr(lowering, "WIDE", 3)
        monkeypatch.setattr(lowering, "_FEW_CELLS", 0)
        monkeypatch.setattr(tabulation, "_SMALL_BOX", 1)
        for name in ("WIDE", "_FEW_CELLS", "_SPARE_CELLS", "_MOST_DIFFERENT"):
            monkeypatch.setattr(arithmetic, name, 5)
        monkeypatch.setattr(writer, "_DIGIT_BITS", 2)
        monkeypatch.setattr(writer, "_MOST_FACTOR_VALUES", 2)
    rng, seen = random.Random(seed), Counter()
    for _ in range(100):
        problem = Flattened(rng).problem
        assert counts(problem, seen) == {brute_force(problem)}, problem
    assert min(seen.values()) > 20


@pytest.mark.parametrize("engine", [None, "constraint-search"])
def test_queries(engine):
    rng = random.Random(5)
    for _ in range(150):
        check_counts(RandomModel(rng).case(), rng, engine=engine)


@pytest.mark.parametrize("engine", ["constraint-sweep", "constraint-search"])
def test_clauses_by_name(engine):
    rng = random.Random(2)
    for _ in range(30):
        literals = [*range(-8, 0), *range(1, 9)]
        clauses = [rng.choices(literals, k=rng.choice([1, 2, 3, 3, 4])) for _ in range(12)]
        rows = product(*((-v, v) for v in range(1, 9)))
        expected = sum(all(set(clause) & set(row) for clause in clauses) for row in rows)
        assert symcount.count(clauses, nvars=8, engine=engine) == expected


def test_wide_integers_are_counted_by_their_digits():
    model = IntegerModel()
    model.add_linear([model.new_variable(range(10**12)) for _ in range(5)], [10**12 - 1])
    result = symcount.run(model, fallback="none")
    assert result.count == comb(10**12 + 3, 4)
    assert [part.structure for part in result.parts] == ["constraints"]


def test_the_sweep_keeps_its_rivals_where_derived_variables_make_its_price_too_low():
    """The sum of two variables takes the place of the second, and so has more than one value."""
    spans = {1: (2100, 2399), 2: (2, 601), 3: (0, 6), 4: (2102, 3000), 5: (2102, 3000)}
    large = Term(5).within(Domain.between(2555, 3000))
    constraints = [
        Linear((Term(1), Term(2), -Term(4)), Domain.of([0])),
        Maximum(Term(5), (Term(4), Term(1))),
        Among((large, Term(3).equals(1)), Domain.between(1, 2)),
    ]
    problem = Problem(
        clauses=pack([]),
        roles=bytes([AUXILIARY, COUNTED, COUNTED, COUNTED, DEFINED, DEFINED]),
        domains={variable: Domain.between(*span) for variable, span in spans.items()},
        constraints=constraints,
    )
    factor, [network] = lowering.as_networks(problem)
    jobs = {job.engine: job for job in plan.candidates(network, None, Budget())}
    expected = sum(7 if a + b >= 2555 else 1 for a in range(2100, 2400) for b in range(2, 602))
    assert factor * jobs[search.NAME].run(Budget()).count == expected
