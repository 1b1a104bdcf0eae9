"""The commands that read a file: what each takes, and how it reads it."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from symcount.model.draft import MAX_VARIABLES
from symcount.readers.cover import read_cover
from symcount.readers.kinds import read_any
from symcount.readers.layout import Layout
from symcount.readers.matrix import read_matrix
from symcount.readers.minizinc.compiler import read_minizinc
from symcount.readers.numerals import parse_number
from symcount.readers.order import read_order
from symcount.readers.paths import Question, read_paths
from symcount.readers.text import Source, load
from symcount.support.limits import Budget
from symcount.support.numbers import Number


@dataclass(frozen=True)
class Verb:
    help: str
    read: Callable[[Source, Namespace, Budget], object]
    add_own_flags: Callable[[ArgumentParser], object] = lambda parser: None
    picture: str | None = "with explain: save a picture of what is found"
    """The help for --draw."""
    reads_tables: bool = True
    exact_switches: Mapping[str, str] = field(default_factory=dict)
    """Flags that an estimate does not take, with their help."""

    def add_flags(self, parser: ArgumentParser) -> None:
        self.add_own_flags(parser)
        for switch, purpose in self.exact_switches.items():
            parser.add_argument(switch, action="store_true", help=purpose)
        if self.read is _read_any:
            _add_data_flags(parser)
        if self.reads_tables:
            _add_table_flags(parser)
        if self.picture:
            parser.add_argument("--draw", metavar="OUT.svg", help=self.picture)


def _add_data_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("data", nargs="*", metavar="DATA", help="for a MiniZinc model: its .dzn or .json files")
    add("-D", dest="definitions", action="append", default=[], metavar="TEXT", help="data, as text")
    add("-I", dest="folders", action="append", default=[], metavar="DIR", help="of included files")


def _add_table_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--header", action=BooleanOptionalAction, help="a table's first row names its columns")
    add("--index", action=BooleanOptionalAction, help="a table's first column names its rows")


def _add_edge_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--columns", type=_columns, metavar="A,B", help="where edges start and end in a table"
    )


def _columns(text: str) -> tuple[str, str]:
    match [title.strip() for title in text.split(",")]:
        case [tail, head] if tail and head and tail != head:
            return tail, head
    raise ArgumentTypeError(f"expected two titles or numbers, as in from,to or 2,3, found {text!r}")


def _layout(flags: Namespace) -> Layout:
    return Layout(flags.header, flags.index, getattr(flags, "columns", None))


def _read_any(source: Source, flags: Namespace, budget: Budget) -> object:
    words = [word for text in flags.definitions for word in ("-D", text)]
    words += [word for folder in flags.folders for word in ("-I", folder)]
    if flags.data or words:
        return read_minizinc([source, *map(load, flags.data)], words, budget)
    return read_any(source, budget, _layout(flags))


def _add_path_flags(parser: ArgumentParser) -> None:
    _add_edge_flags(parser)
    add = parser.add_argument
    add("--from", dest="source", metavar="VERTEX", help="where paths start (default: all pairs)")
    add("--to", dest="target", metavar="VERTEX", help="where paths end (default: anywhere)")
    add("--directed", action="store_true", help="an edge `a b` leads only from a to b")
    add("--cycles", action="store_true", help="count simple cycles instead")
    add("--hamiltonian", action="store_true", help="only those that visit every vertex")
    add("--max-length", type=_length, metavar="K", help="only those with at most K edges")
    add("--min-length", type=_length, metavar="K", help="only those with at least K edges")
    add("--max-cost", type=_cost, metavar="C", help="only those that cost at most C in all")
    add("--cost-attribute", metavar="NAME", help="the costs' name (default: the third column)")
    add("--weights", action="store_true", help="a path weighs the product of its edges' weights")
    add("--weight-attribute", metavar="NAME", help="like --weights, from this attribute of edges")


def _length(word: str) -> int:
    if not word.isdecimal():
        raise ArgumentTypeError(f"expected a number of edges, found {word!r}")
    return int(word)


def _cost(word: str) -> Number:
    with suppress(ValueError):
        if (cost := parse_number(word)) >= 0:
            return cost
    raise ArgumentTypeError(f"expected a number that is not negative, found {word!r}")


def _add_relation_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--by",
        type=variable_list,
        required=True,
        metavar="LIST",
        help="the arguments, as in 1-8,12",
    )
    add("--over", type=variable_list, metavar="LIST", help="what is counted (default: the others)")


def _add_sample_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-n", "--samples", type=int, default=1, metavar="K", help="how many (default: 1)"
    )
    parser.add_argument("--seed", type=int, metavar="N", help="makes the samples repeatable")


def _add_distribution_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--of",
        action="append",
        metavar="NAME",
        help="a variable, an array or a choice; repeat it for a sum (default: the objective)",
    )


def variable_list(text: str) -> list[int]:
    variables: list[int] = []
    for word in text.split(","):
        ends = [int(end) if end.strip().isdecimal() else 0 for end in word.split("-", 1)]
        if not 0 < ends[0] <= ends[-1] <= MAX_VARIABLES:
            raise ArgumentTypeError(f"expected a variable or a range such as 1-8, found {word!r}")
        variables += range(ends[0], ends[-1] + 1)
    return variables


def _question(flags: Namespace) -> Question:
    return Question(
        source=flags.source,
        target=flags.target,
        directed=flags.directed,
        cycles=flags.cycles,
        hamiltonian=flags.hamiltonian,
        max_length=flags.max_length,
        weights=flags.weights or flags.weight_attribute is not None,
        attribute=flags.weight_attribute,
        min_length=flags.min_length,
        max_cost=flags.max_cost,
        cost_attribute=flags.cost_attribute,
    )


VERBS = {
    "count": Verb(
        "count the solutions of a model in DIMACS, OPB, MiniZinc or CP-SAT (the default command)",
        _read_any,
        exact_switches={"--competition": "answer as in the Model Counting Competition"},
    ),
    "permanent": Verb(
        "the permanent of a matrix in MatrixMarket, text, CSV or TSV",
        lambda source, flags, _: read_matrix(source, flags.pattern, _layout(flags)),
        lambda parser: parser.add_argument(
            "--pattern", action="store_true", help="take each non-zero entry as 1"
        ),
    ),
    "covers": Verb(
        "count exact covers, in Knuth's format (.dlx, .xcc), as numbered rows or as a 0/1 matrix",
        lambda source, flags, _: read_cover(source, _layout(flags)),
    ),
    "labellings": Verb(
        "count the linear extensions of an order, given as a directed graph",
        lambda source, flags, _: read_order(source, _layout(flags)),
        _add_edge_flags,
    ),
    "paths": Verb(
        "count simple paths or cycles in a graph, as a list of edges, a matrix, GraphML and more",
        lambda source, flags, _: read_paths(source, _question(flags), _layout(flags)),
        _add_path_flags,
        exact_switches={"--by-length": "print a line `length count` for each length"},
    ),
    "marginals": Verb(
        "for each variable, or each choice of a structure, its share of the solutions",
        _read_any,
        picture="save the heat map; with explain, a picture of what is found",
    ),
    "sample": Verb(
        "exactly uniform solutions, or weighted ones, one a line",
        _read_any,
        _add_sample_flags,
    ),
    "distribution": Verb(
        "the count for each value of a variable, a sum or the objective",
        _read_any,
        _add_distribution_flags,
        picture="save the histogram; with explain, a picture of what is found",
    ),
    "relation": Verb(
        "count for each assignment to some variables: the total, the extremes and the histogram",
        _read_any,
        _add_relation_flags,
        picture=None,
        reads_tables=False,
    ),
}


def _estimated(verb: Verb, subject: str) -> Verb:
    def add_flags(parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("--epsilon", type=float, default=0.1, help="the relative error (default: 0.1)")
        add("--delta", type=float, default=0.05, help="the chance of a larger one (default: 0.05)")
        add("--seed", type=int, metavar="N", help="makes the estimate repeatable")
        verb.add_own_flags(parser)

    purpose = f"estimate {subject}, with an interval and certain bounds"
    return replace(verb, help=purpose, add_own_flags=add_flags, picture=None, exact_switches={})


ESTIMATED_VERBS = {
    name: _estimated(VERBS[name], subject)
    for name, subject in {
        "count": "the count of a model or, after permanent, covers, labellings or paths, of those",
        "permanent": "the permanent of a matrix",
        "covers": "the number of exact covers",
        "labellings": "the number of linear extensions",
        "paths": "the number of simple paths or cycles",
    }.items()
}
