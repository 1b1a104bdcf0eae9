"""Count the running orders of twenty talks, modelled in CPMpy. There are too many to list."""

import cpmpy as cp

import symcount

slot = cp.intvar(1, 20, shape=20, name="slot")
keynote, tutorial, sequel, panel = slot[:4]

model = cp.Model(cp.AllDifferent(slot))
model += [keynote < tutorial, tutorial < sequel, keynote < panel]

print(symcount.explain(model))
print("running orders:", symcount.count(model))
