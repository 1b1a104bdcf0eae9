"""Counts the walks through a small town that pass no place twice."""

from fractions import Fraction

import symcount

STREETS = [
    ("station", "market"),
    ("station", "park"),
    ("market", "park"),
    ("market", "church"),
    ("park", "bridge"),
    ("church", "bridge"),
    ("church", "harbour"),
    ("bridge", "harbour"),
]

routes = symcount.Paths(STREETS, "station", "harbour")
print("routes:", symcount.count(routes))
for streets, count in symcount.count_by_length(routes).items():
    print(f"  of {streets} streets: {count}")

tours = symcount.Paths(STREETS, cycles=True, hamiltonian=True)
print("round trips that see everything:", symcount.count(tours))

# Weights multiply along a route. Here each street is open on nine days out of ten.
chances = dict.fromkeys(STREETS, Fraction(9, 10))
open_routes = symcount.count(symcount.Paths(STREETS, "station", "harbour", weights=chances))
print("routes that are open on an average day:", float(open_routes))
