"""Pictures of a Schedule, as SVG. Nothing here is loaded until one is asked for.

`matrix`, `cover`, `order` and `graph` each make the Figure of one kind of structure. The first two
are a `grid` of cells in the order that `seriation` finds. The last two are a `network` of nodes,
placed by `layers` or by `stress`. `sheet` sets the figures side by side under their captions.
"""
