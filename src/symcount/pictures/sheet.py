"""The picture of a plan: a panel for each leaf."""

from symcount.pictures import cover, graph, matrix, order
from symcount.pictures.page import MOST_PANELS, Panel, compose, side_among
from symcount.pictures.svg import Figure
from symcount.plan.leaf import Leaf
from symcount.plan.schedule import Schedule
from symcount.structures import Cover, Diagram, Matchings, NumberedLabelling, NumberedPaths
from symcount.structures.names import Names


def render(schedule: Schedule, names: Names) -> str:
    leaves, rest = schedule.overview(MOST_PANELS)
    panels = []
    for leaf in leaves:
        figure = _figure(leaf, names, side_among(len(leaves)))
        if isinstance(leaf.subject, Cover) and leaf.subject.side:
            figure.notes.append("the further clauses are not drawn")
        engine = f"engine: {leaf.outlook(schedule.threads)}"
        panels.append(Panel(schedule.heading(leaf), engine, figure))
    return compose(panels, rest)


def _figure(leaf: Leaf, names: Names, side: int) -> Figure:
    match leaf.subject:
        case Matchings():
            return matrix.draw(leaf.subject, names, side)
        case Cover() if leaf.structure == "permanent":
            return matrix.draw_cover(leaf.subject, names, side)
        case Cover():
            return cover.draw(leaf.subject, names, side)
        case NumberedLabelling() if leaf.structure == "permanent":
            return matrix.draw_order(leaf.subject, names, side)
        case NumberedLabelling():
            return order.draw(leaf.subject, names, side)
        case NumberedPaths():
            return graph.draw(leaf.subject, names, side)
        case Diagram():
            return Figure(notes=["a BDD has no picture"])
        case None:
            reasons = [f"not recognised: {reason}" for reason in leaf.reasons]
            return Figure(notes=reasons or ["no structure was sought, as this counter was named"])
