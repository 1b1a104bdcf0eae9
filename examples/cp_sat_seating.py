"""Counts the ways to seat 25 guests in a row, stated as a CP-SAT model."""

from ortools.sat.python import cp_model

import symcount

model = cp_model.CpModel()
seats = [model.new_int_var(1, 25, f"guest {k}") for k in range(25)]
model.add_all_different(seats)
model.add(seats[0] <= 3)  # The speaker sits near the door,
for left, right in [(1, 2), (2, 3), (4, 5)]:  # and some guests to the left of others.
    model.add(seats[left] < seats[right])

print(symcount.explain(model))
print("seatings:", symcount.count(model))
