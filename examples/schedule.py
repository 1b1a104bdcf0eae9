"""Counts the schedules of one cook, who does one task in each time slot.

Each task is an element, each "this before that" an arc, and each slot a label.
"""

from fractions import Fraction

import symcount

STEPS = [
    ("shop", "chop"),
    ("chop", "fry"),
    ("boil water", "cook pasta"),
    ("shop", "cook pasta"),
    ("fry", "serve"),
    ("cook pasta", "serve"),
    ("lay the table", "serve"),
]

orders = symcount.count(symcount.Labelling(STEPS))
print("orders:", orders)

# One more arc gives the share of the orders in which it holds.
fried_first = symcount.count(symcount.Labelling([*STEPS, ("fry", "cook pasta")]))
print("frying comes before the pasta in:", Fraction(fried_first, orders))

# Ten slots leave room for breaks. The shop closes early, and the guests come late.
evening = symcount.Labelling(STEPS, labels=10, allowed={"shop": [1, 2], "serve": [9, 10]})
print("timetables:", symcount.count(evening))
