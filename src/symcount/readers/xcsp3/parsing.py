"""A program that has pycsp3 parse the XCSP3 on standard input, and pickles it as plain values.

It is a process of its own because importing pycsp3 reads the command line, changes Python's lists
and tuples, and compiles a model at exit.

A variable is its name, a symbol is a number, an expression is a tuple of an operator and operands,
a condition is a dict from its operator to its operand, and a wildcard is None.
"""

import pickle
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from typing import Any

_COMMENTS = {"id", "class", "note"}
_DEFAULTS = {"startIndex": "0", "startRowIndex": "0", "startColIndex": "0", "rank": "any"}
_EXPANDED = {"circular", "offset", "collect"}
_STATES = {"start", "final", "transitions"}


class Refusal(Exception):
    pass


def parse() -> dict[str, Any]:
    sys.argv = ["parsing.py", "-nocompile"]
    from pycsp3.parser import xentries, xparser

    class Parser(xparser.ParserXCSP3):  # type: ignore[misc]
        """It reads only the variables by itself."""

        def parse_variables(self, elements: list[Any]) -> None:
            for element in elements:
                kind, text = element.get("type", "integer"), "".join(element.itertext())
                if kind not in ("integer", "symbolic"):
                    raise Refusal(f"{element.get('id')}: {kind} variables are not supported")
                if kind == "integer" and "infinity" in text:
                    raise Refusal(f"{element.get('id')} is an unbounded integer: give it a domain")
            super().parse_variables(elements)

        def skip(self, *_: Any) -> None:
            pass

        parse_constraints = parse_objectives = parse_annotations = compute_var_degrees = skip

    # pycsp3 leaves the offsets of a slide as text.
    scopes = xentries.XSlide.build_scopes
    xentries.XSlide.build_scopes = lambda lists, offsets, collects, circular: scopes(
        lists, list(map(int, offsets)), list(map(int, collects)), circular
    )
    parser = Parser(sys.stdin.buffer)
    root, plain = parser.tree.getroot(), _Plain(parser)
    if root.get("type", "CSP") not in ("CSP", "COP"):
        raise Refusal(f"instances of the type {root.get('type')} are not supported")
    for section in root:
        if section.tag not in ("variables", "constraints", "objectives", "annotations"):
            raise Refusal(f"<{section.tag}> is not supported")
    return {
        "variables": plain.variables(),
        "constraints": list(plain.constraints(root.findall("constraints/*"))),
        "objectives": list(map(plain.objective, root.findall("objectives/*"))),
    }


class _Plain:
    def __init__(self, parser: Any) -> None:
        self._parser, self._number = parser, 0
        self._symbols: dict[str, int] = {}

    def variables(self) -> dict[str, list[int | range]]:
        return {
            name: [
                self._symbols.setdefault(x, len(self._symbols)) if isinstance(x, str) else x
                for x in variable.domain
            ]
            for name, variable in self._parser.map_for_vars.items()
        }

    def constraints(self, elements: Any) -> Iterator[tuple[str, str, list[tuple[str, Any]]]]:
        """Each has a place for messages, a kind, and its children and attributes by name."""
        for element in elements:
            if element.tag == "block" and _COMMENTS.issuperset(element.keys()):
                yield from self.constraints(element)
                continue
            self._number += 1
            place = f"constraint {element.get('id', self._number)}"
            try:
                yield from ((place, *each) for each in self._expanded(element))
            except Refusal as error:
                raise Refusal(f"{place}: {error}") from None
            except Exception as error:
                raise Refusal(f"{place}: pycsp3 cannot read <{element.tag}>: {error!r}") from None

    def objective(self, element: Any) -> tuple[str, list[Any], list[Any] | None] | str:
        """Its type, terms and coefficients, or why it cannot be read, which stops no count."""
        from pycsp3.parser.xparser import parse_expression, parse_sequence

        try:
            if extra := set(element.keys()) - _COMMENTS - {"type"}:
                raise Refusal(f"{min(extra)} is not supported")
            if (kind := element.get("type", "expression")) == "expression":
                return (
                    "sum",
                    [self._value(parse_expression(self._parser, element.text.strip()))],
                    None,
                )
            lists = {x.tag: self._value(parse_sequence(self._parser, x)) for x in element}
            terms = lists["list"] if lists else self._value(parse_sequence(self._parser, element))
            return kind, terms, lists.get("coeffs")
        except Refusal as refusal:
            return str(refusal)
        except Exception as error:
            return f"pycsp3 cannot read <{element.tag}>: {error!r}"

    def _expanded(self, element: Any) -> Iterator[tuple[str, list[tuple[str, Any]]]]:
        attributes = [
            (key, value)
            for part in element.iter()
            for key, value in part.items()
            if key not in _COMMENTS | _EXPANDED and value != _DEFAULTS.get(key)
        ]
        for part in element.iter():
            part.text = part.text or ""
        entry = self._parser.parsing_of_constraints_outer(element, None)
        template = getattr(entry, "template", entry)
        kind = {"group": element[:1], "slide": element[-1:]}.get(element.tag, [element])[0].tag
        for arguments in getattr(entry, "all_args", getattr(entry, "scopes", [None])):
            if arguments is not None:
                template.abstraction.concretize(arguments)
            children = [(child.type.name.lower(), child.value) for child in template.ctr_args]
            plain = [(tag, x if tag in _STATES else self._value(x)) for tag, x in children]
            yield kind, plain + attributes

    def _value(self, item: Any) -> Any:
        if isinstance(item, int | range):
            return item
        if item is None or isinstance(item, list | tuple | set):
            return list(map(self._value, item or ()))
        if isinstance(item, str):
            if item != "*" and item not in self._symbols:
                raise Refusal(f"{item} is not declared")
            return self._symbols.get(item)
        match type(item).__name__:
            case "XVar":
                return item.id
            case "Node" if isinstance(item.cnt, list):
                return item.type.name.lower(), *map(self._value, item.cnt)
            case "Node" if item.type.name != "PAR":
                return self._value(item.cnt)
            case "TypeOrderedOperator":
                return {item.name.lower(): None}
            case "ConditionInterval":
                return {item.operator.name.lower(): [range(item.min, item.max + 1)]}
            case "ConditionValue" | "ConditionVariable" | "ConditionSet" | "ConditionNode":
                [operand] = (value for key, value in vars(item).items() if key != "operator")
                return {item.operator.name.lower(): self._value(operand)}
        if str(item) != "*":
            raise Refusal(f"{item} is not supported here")
        return None


if __name__ == "__main__":
    result: object
    try:
        with redirect_stdout(sys.stderr):
            result = parse()
    except Refusal as refusal:
        result = str(refusal)
    except Exception as failure:
        result = f"pycsp3 cannot read this as XCSP3: {failure!r}"
    pickle.dump(result, sys.stdout.buffer)
