"""What is known of the variables while a problem is simplified."""

from collections.abc import Iterable

from symcount.constraints.domain import Domain, Interval
from symcount.constraints.terms import Condition, Term


class Conflict(Exception):
    """There is no solution."""


class Store:
    """The variables' domains, and a view of another variable for each that is eliminated.

    A variable with a single value is eliminated too, in favour of that constant.
    """

    def __init__(self, domains: Iterable[Domain]) -> None:
        self.domains = list(domains)
        self.views: dict[int, Term] = {}
        self.changed: list[int] = []
        for variable, domain in enumerate(self.domains[1:], 1):
            if not domain or domain.low == domain.high:
                self._narrow_to(variable, domain)

    def view(self, variable: int) -> Term | None:
        """Over a variable that is not eliminated. None if this one is not."""
        chain = []
        while variable in self.views:
            chain.append(variable)
            variable = self.views[variable].variable
        view = None
        for link in reversed(chain):
            view = self.views[link] = self.views[link].through(view) if view else self.views[link]
        return view

    def bounds(self, term: Term) -> Interval:
        intervals = self.domains[term.variable].intervals
        first, last = term.at(intervals[0][0]), term.at(intervals[-1][1])
        return (first, last) if first <= last else (last, first)

    def truth(self, condition: Condition) -> bool | None:
        """None while it is open."""
        domain = self.domains[condition.variable]
        common = domain & condition.values
        return (common == domain or None) if common else False

    def require(self, condition: Condition) -> None:
        variable, allowed = condition
        if (domain := self.domains[variable] & allowed) != self.domains[variable]:
            self._narrow_to(variable, domain)

    def confine(self, term: Term, low: int, high: int) -> None:
        self.require(term.within(Domain.between(low, high)))

    def eliminate(self, variable: int, view: Term) -> None:
        self.require(view.within(self.domains[variable]))
        self.views[variable] = view
        self.changed.append(variable)

    def _narrow_to(self, variable: int, domain: Domain) -> None:
        if not domain:
            raise Conflict
        self.domains[variable] = domain
        self.changed.append(variable)
        if domain.low == domain.high:
            self.views[variable] = Term.constant(domain.low)
