"""A cup draw in which every valid pairing of winners with runners-up is equally likely.

No team meets one from its own group or country. Drawing one ball after another, and skipping those
that do not fit, would favour some pairings.
"""

import symcount

# By group, each with its country.
WINNERS = {"Leeds": "ENG", "Porto": "POR", "Turin": "ITA", "Derby": "ENG", "Vigo": "ESP"}
RUNNERS_UP = {"Parma": "ITA", "Hull": "ENG", "Cadiz": "ESP", "Lille": "FRA", "Bari": "ITA"}

winners, runners_up = list(WINNERS), list(RUNNERS_UP)
allowed = [
    [i != j and WINNERS[a] != RUNNERS_UP[b] for j, b in enumerate(runners_up)]
    for i, a in enumerate(winners)
]
draws = symcount.compile(symcount.Permanent(allowed))
print(draws.count(), "valid draws")

chances = draws.marginals()
print(" " * 6, *(name.rjust(6) for name in runners_up))
for i, name in enumerate(winners):
    print(name.ljust(6), *(f"{float(chances.get((i, j), 0)):6.0%}" for j in range(len(runners_up))))

# Publish the seed, and anyone with the same release can repeat the draw.
[draw] = draws.sample(1, seed=2024)
for i, j in draw:
    print(winners[i], "meets", runners_up[j])
