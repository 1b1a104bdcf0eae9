"""Random integer models over every kind of constraint."""

from brute_force import Case

from symcount.toolkit import IntegerModel


class RandomModel:
    """Builds a model and, beside it, a plain test of each constraint."""

    def __init__(self, rng):
        self.rng, self.model, self.tests = rng, IntegerModel(), []
        sizes = rng.choices((1, 2, 2, 3, 4, 5), k=rng.randint(1, 5))
        self.domains = [
            rng.sample(range(-2, 4), n) if rng.random() < 0.5 else range(n) for n in sizes
        ]
        self.variables = [self.model.new_variable(domain) for domain in self.domains]
        for _ in range(rng.randint(1, 3)):
            conditions, hold = self.conditions(rng.choice((0, 0, 0, 1, 2)))
            kind = rng.choice([name for name in dir(self) if name.startswith("add_")])
            test = getattr(self, kind)(
                lambda *a, k=kind, c=conditions, **kw: getattr(self.model, k)(*a, only_if=c, **kw)
            )
            self.tests.append(lambda x, test=test, hold=hold: not all(hold(x)) or test(x))

    def case(self):
        """The variables have no names, so solutions call them by their indices."""
        domains = dict(enumerate(self.domains))
        holds = lambda x: all(test(x) for test in self.tests)  # noqa: E731
        return Case.of(self.model, domains, holds, dict(enumerate(self.variables)))

    def terms(self, count):
        shapes = [
            (
                self.rng.randrange(len(self.domains)),
                self.rng.choice((1, 1, 1, -1, 2, 0)),
                self.rng.choice((0, 0, 1, -2)),
            )
            for _ in range(count)
        ]
        terms = [self.variables[v] * a + b for v, a, b in shapes]
        return terms, lambda x: [x[v] * a + b for v, a, b in shapes]

    def conditions(self, count):
        terms, at = self.terms(count)
        values = self.rng.choices((0, 1, 1, 2), k=count)
        return list(zip(terms, values, strict=True)), lambda x: [
            a == b for a, b in zip(at(x), values, strict=True)
        ]

    def values(self):
        low = self.rng.randint(-2, 3)
        return self.rng.choice([[low], range(low, 99), range(-99, low), [low, low + 2], [0, 1]])

    def add_linear(self, add):
        (terms, at), values = self.terms(self.rng.randint(0, 4)), self.values()
        add(terms, values)
        return lambda x: sum(at(x)) in values

    def add_among(self, add):
        (conditions, hold), values = self.conditions(self.rng.randint(0, 5)), self.values()
        add(conditions, values)
        return lambda x: sum(hold(x)) in values

    def add_all_different(self, add):
        terms, at = self.terms(self.rng.randint(0, 4))
        add(terms)
        return lambda x: len(set(at(x))) == len(terms)

    def add_table(self, add):
        (terms, at), negated = self.terms(self.rng.randint(0, 2)), self.rng.random() < 0.5
        rows = [self.rng.choices(range(-1, 3), k=len(terms)) for _ in range(self.rng.randint(0, 9))]
        add(terms, rows, negated=negated)
        return lambda x: (at(x) in rows) != negated

    def add_element(self, add):
        terms, at = self.terms(self.rng.randint(2, 5))
        add(terms[1], terms[2:], terms[0])
        return lambda x: 0 <= at(x)[0] < len(terms) - 2 and at(x)[2 + at(x)[0]] == at(x)[1]

    def add_maximum(self, add):
        terms, at = self.terms(self.rng.randint(1, 4))
        add(terms[0], terms[1:])
        return lambda x: at(x)[0] == max(at(x)[1:], default=None)

    def add_inverse(self, add):
        (forward, f), (backward, b) = self.terms(2), self.terms(2)
        add(forward, backward)
        return lambda x: f(x) == b(x) in ([0, 1], [1, 0])

    def add_circuit(self, add):
        ends = [self.rng.choices(range(3), k=2) for _ in range(self.rng.randint(0, 6))]
        conditions, hold = self.conditions(len(ends))
        add([(a, b, condition) for (a, b), condition in zip(ends, conditions, strict=True)])
        return lambda x: is_circuit(ends, hold(x))

    def add_function(self, add):
        terms, at = self.terms(3)
        add(terms[0], terms[1:], lambda a, b: a // b if b else None, name="quotient")
        return lambda x: at(x)[2] != 0 and at(x)[0] == at(x)[1] // at(x)[2]


def is_circuit(ends, chosen):
    nodes = sorted({node for arc in ends for node in arc})
    arcs = [arc for arc, flag in zip(ends, chosen, strict=True) if flag]
    if not sorted(a for a, _ in arcs) == sorted(b for _, b in arcs) == nodes:
        return False
    after = {a: b for a, b in arcs if a != b}
    node = next(iter(after), None)
    while node in after:
        node = after.pop(node)
    return not after
