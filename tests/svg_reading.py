"""Reads a picture back, as a viewer would see it."""

import re
from xml.etree import ElementTree

import symcount

NUMBER = r"-?[\d.]+"


def parse(text):
    root = ElementTree.fromstring(text.encode())
    for element in root.iter():
        element.tag = element.tag.removeprefix("{http://www.w3.org/2000/svg}")
    return root


def picture(model, **options):
    return parse(symcount.explain(model, **options)._repr_svg_())


def marked(svg, kind):
    return svg.findall(f".//*[@class='{kind}']")


def texts(svg, kind=None):
    groups = marked(svg, kind) if kind else [svg]
    return [text.text for group in groups for text in group.iter("text")]


def words(svg):
    return " ".join(texts(svg))


def legend(svg):
    return {key.find("text").text: key.find("rect").get("fill") for key in marked(svg, "key")}


def cells(svg):
    """The colour at each row and column of the grid."""
    return {
        (int(y), int(x) + k): path.get("stroke")
        for path in marked(svg, "cells")[0]
        for x, y, run in re.findall(r"M(\d+) (\d+)h(\d+)", path.get("d"))
        for k in range(int(run))
    }


def named_cells(svg):
    rows, columns = texts(svg, "rows"), texts(svg, "columns")
    return {(rows[y], columns[x]): colour for (y, x), colour in cells(svg).items()}


def points(text):
    values = [float(value) for value in re.findall(NUMBER, text)]
    return [complex(x, y) for x, y in zip(values[::2], values[1::2], strict=True)]


def nodes(svg):
    """The point and the colour of each node, by its name if it has one."""
    found = {}
    for number, node in enumerate(marked(svg, "nodes")[0]):
        if node.tag == "circle":
            at = complex(float(node.get("cx")), float(node.get("cy")))
            found[node.findtext("title", number)] = at, node.get("fill")
        else:
            (at,) = points(node.get("transform"))
            found[node.findtext("text")] = at, node.find("rect").get("fill")
    return found


def strokes(svg, kind):
    return [points(stroke) for stroke in marked(svg, kind)[0].get("d").split("M")[1:]]


def nearest(svg):
    """A function from a point to the name of the node there."""
    places = nodes(svg)
    return lambda point: min(places, key=lambda name: abs(places[name][0] - point))


def links(svg):
    node_at = nearest(svg)
    return sorted((node_at(stroke[0]), node_at(stroke[-1])) for stroke in strokes(svg, "links"))
