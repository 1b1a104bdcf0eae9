"""Random rosters for a week, and how many wishes they grant. Give a file name to also draw that."""

import sys

from ortools.sat.python import cp_model

import symcount

NURSES = ["Ada", "Bo", "Cy", "Di", "Ed"]
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
WISHED_OFF = {"Ada": [5, 6], "Bo": [0, 1], "Cy": [4, 5], "Di": [2, 6], "Ed": [3, 5]}

model = cp_model.CpModel()
works = {nurse: [model.new_bool_var(f"works[{nurse},{day}]") for day in DAYS] for nurse in NURSES}
for day in range(len(DAYS)):
    model.add(sum(week[day] for week in works.values()) == (3 if day < 5 else 2))
for week in works.values():
    model.add_linear_constraint(sum(week), 3, 4)
    for day in range(len(DAYS) - 3):
        model.add(sum(week[day : day + 4]) <= 3)  # Nobody works four days in a row.

granted = sum(~works[nurse][day] for nurse, days in WISHED_OFF.items() for day in days)
spread = symcount.distribution(model, granted)  # In a notebook, this shows as a histogram.
for wishes, rosters in spread.items():
    print(f"{wishes:2} of the wishes: {rosters:6,} rosters")
if sys.argv[1:]:
    spread.draw(sys.argv[1])

# Each of the best rosters is equally likely, so the order of the names favours nobody.
model.add(granted == max(spread))
for roster in map(dict, symcount.compile(model).sample(2, seed=1)):
    print()
    for nurse, week in works.items():
        print(
            nurse.ljust(4),
            *(d if roster[x.name] else " . " for d, x in zip(DAYS, week, strict=True)),
        )
