"""Pictures of plans and answers, as SVG. Nothing here is loaded until one is asked for.

`matrix`, `cover`, `order` and `graph` each make the Figure of one kind of structure. The first two
are a `grid` of cells in the order that `seriation` finds. The last two are a `network` of nodes,
placed by `layers` or by `stress`. `sheet` draws a plan with them, `heat` draws marginals, and
`histogram` a distribution. `page` sets figures side by side under their captions.
"""
