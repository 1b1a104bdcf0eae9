"""The global constraints that library/ declares, with signatures as in predicates.py.

Each takes a Flattener and the arguments, with forms for those that need not be fixed.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from symcount.constraints.domain import Domain
from symcount.model.expressions import (
    Claim,
    Flattener,
    Form,
    Forms,
    Statements,
    at_most,
    between,
    equal,
)
from symcount.model.globals import automata, counting, graphs, orders, permutations, scheduling
from symcount.model.globals.tables import table
from symcount.support.errors import InputError
from symcount.support.limits import metered

Numbers = Sequence[int]


def _together(*arrays: Sequence[Any]) -> Iterator[Any]:
    if len(set(map(len, arrays))) > 1:
        raise InputError("needs arrays of one length")
    return zip(*arrays, strict=True)


def _from_zero(forms: Forms, start: int) -> Forms:
    """An array of indices comes with the first index, which FlatZinc would lose."""
    return [form - Form(start) for form in forms]


def _table(build: Flattener, forms: Forms, cells: Numbers) -> Statements:
    if not forms or len(cells) % len(forms):
        raise InputError("needs at least one variable, and in each row a value for each")
    starts = range(0, len(cells), len(forms))
    return table(build, forms, (cells[k : k + len(forms)] for k in starts))


def _regular(build: Flattener, word: Forms, *arguments: Any) -> Statements:
    """With costs or without."""
    tails, labels, heads, start, accepting, *priced = arguments
    letters = build.union(word)
    arcs: Any = (
        (tail, letter, *rest)
        for tail, label, *rest in _together(tails, labels, heads, *priced[:1])
        for letter in metered(label & letters)
    )
    final = {state for state in {start, *heads} if state in accepting}
    if priced:
        return automata.cost_regular(build, word, arcs, start, final, priced[1])
    return automata.regular(build, word, arcs, start, final)


def _cardinalities(build: Flattener, forms: Forms, cover: Numbers, *bounds: Any) -> Statements:
    """Each value has a count, or a least and a greatest one."""
    counts = counting.cardinalities(build, forms, list(map(Form, cover)))
    return [(between if bounds[1:] else equal)(*each) for each in _together(counts, *bounds)]


def _loads(
    build: Flattener, places: Forms, weights: Forms, bins: Domain, limits: Forms, exact: bool
) -> Statements:
    loads = counting.loads(build, places, weights, bins)
    yield from (Claim(place, bins) for place in places)
    yield from ((equal if exact else at_most)(*pair) for pair in _together(loads, limits))


def _choice(build: Flattener, conditions: Forms, values: Forms, result: Form) -> Statements:
    *earlier, (_, chosen) = _together(conditions, values)
    for condition, value in reversed(earlier):
        chosen = build.element([chosen, value], condition)
    return [equal(result, chosen)]


def _boxes(starts: Forms, sizes: Forms, present: Forms) -> list[scheduling.Box]:
    axes = len(starts) // max(len(present), 1)
    if not len(starts) == len(sizes) == axes * len(present):
        raise InputError("needs a start and a size for each box on each axis")
    spans = (slice(k * axes, (k + 1) * axes) for k in range(len(present)))
    return [scheduling.Box(starts[s], sizes[s], p) for s, p in zip(spans, present, strict=True)]


def _no_overlap(
    build: Flattener, starts: Forms, sizes: Forms, present: Forms, strict: bool
) -> Statements:
    boxes = _boxes(starts, sizes, present)
    return scheduling.no_overlap(build, boxes if strict else [b.unless_empty(build) for b in boxes])


def _subgraph(build: Flattener, shape: str, tails: Numbers, heads: Numbers, *rest: Any) -> Any:
    ends, nodes, chosen, start = rest
    edges = [(tail - start, head - start) for tail, head, _ in _together(tails, heads, chosen)]
    if not all(0 <= end < len(nodes) for edge in edges for end in edge):
        raise InputError("has an edge whose end is not a node")
    graph = graphs.Subgraph(nodes, edges, chosen)
    match shape, _from_zero(ends, start):
        case "reachable" | "dreachable", [] | [_] as roots:
            return graphs.reachable(build, graph, *roots, directed=shape == "dreachable")
        case "tree", [] | [_] as roots:
            return graphs.tree(build, graph, *roots)
        case "dtree", [root]:
            return graphs.arborescence(build, graph, root)
        case "path" | "dpath", [source, sink]:
            return graphs.path(build, graph, source, sink, directed=shape == "dpath")
        case "dag", []:  # MiniZinc asks only that the head of a chosen edge is chosen.
            heads_chosen = map(at_most, chosen, (nodes[head] for _, head in edges))
            return [*heads_chosen, *graphs.acyclic(build, graph)]
    raise InputError(f"knows no shape {shape} with {len(ends)} ends")


def _inverse(build: Flattener, f: Forms, f_start: int, g: Forms, g_start: int) -> Statements:
    return permutations.inverse(build, _from_zero(f, g_start), _from_zero(g, f_start))


def _equals(first: Forms, second: Forms) -> Statements:
    return [equal(*pair) for pair in _together(first, second)]


GLOBALS: dict[str, tuple[str, Callable[..., Statements]]] = {
    "fzn_table_int": ("IC", _table),
    "fzn_table_bool": ("BC", _table),
    "symcount_table_int": ("IC", _table),
    "symcount_table_bool": ("BC", _table),
    "symcount_regular": ("ICSCcs", _regular),
    "symcount_cost_regular": ("ICSCcsCi", _regular),
    "all_different_int": ("I", counting.all_different),
    "fzn_all_different_int": ("I", counting.all_different),
    "fzn_alldifferent_except": ("Is", counting.all_different),
    "fzn_among": ("iIs", lambda b, n, x, values: [equal(counting.among(b, x, values), n)]),
    "fzn_count_eq": ("Iii", lambda b, x, value, n: [equal(counting.count(b, x, value), n)]),
    "fzn_nvalue": ("iI", lambda b, n, x: [equal(counting.distinct(b, x), n)]),
    "fzn_global_cardinality": ("ICI", _cardinalities),
    "fzn_global_cardinality_low_up": ("ICCC", _cardinalities),
    "fzn_bin_packing": ("iII", lambda b, most, x, w: counting.bin_packing(b, x, w, most)),
    "symcount_loads": ("IIsIc", _loads),
    "symcount_lex": ("IIc", orders.lexicographic),
    "fzn_value_precede_chain_int": ("CI", lambda b, chain, x: orders.precedence(b, x, chain)),
    "fzn_sort": ("II", lambda b, x, y: _equals(orders.in_order(b, x), y)),
    "symcount_arg_sort": ("II", lambda b, x, p: _equals(orders.places_in_order(b, x), p)),
    "symcount_arg_max": ("Ii", lambda b, x, place: [equal(orders.first_greatest(b, x), place)]),
    "symcount_choice_int": ("BIi", _choice),
    "symcount_choice_bool": ("BBb", _choice),
    "symcount_no_overlap": ("IIBc", _no_overlap),
    "symcount_cumulative": (
        "IIBIi",
        lambda b, s, d, p, *rest: scheduling.cumulative(b, _boxes(s, d, p), *rest),
    ),
    "symcount_circuit": ("Ic", lambda b, x, k: permutations.circuit(b, _from_zero(x, k))),
    "symcount_subcircuit": ("Ic", lambda b, x, k: permutations.subcircuit(b, _from_zero(x, k))),
    "symcount_inverse": ("IcIc", _inverse),
    "symcount_subgraph": ("tCCIBBc", _subgraph),
}
"""Each also has the forms `_reif` and `_imp`."""
