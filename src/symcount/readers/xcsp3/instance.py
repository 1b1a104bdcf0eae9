"""An XCSP3 instance as a model that counts all of its variables."""

import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from importlib.util import find_spec
from inspect import signature
from pathlib import Path
from subprocess import PIPE, Popen, TimeoutExpired
from tempfile import TemporaryFile
from typing import Any

from symcount.constraints.domain import Domain
from symcount.model.draft import IntegerDraft
from symcount.model.expressions import Claim, Flattener, Form, Forms, total
from symcount.model.globals.counting import distinct
from symcount.model.quantity import Quantity
from symcount.readers.text import Source
from symcount.readers.xcsp3.intension import Expressions
from symcount.readers.xcsp3.meanings import CONSTRAINTS
from symcount.support.errors import InputError
from symcount.support.limits import metered, reserve

_TICK_SECONDS = 0.05
_PARAMETERS = {"list": "items", "except": "exempt", "zeroIgnored": "zero_ignored"}
_PARAMETERS |= {"startIndex": "first"}
_VERBATIM = {"function", "supports", "conflicts", "transitions", "start", "final"}
_VERBATIM |= {"startIndex", "rank", "closed", "covered", "zeroIgnored"}
_OBJECTIVES: dict[str, Callable[[Flattener, Forms], Form]] = {
    "sum": lambda _, forms: total(forms),
    "product": lambda build, forms: reduce(build.product, forms),
    "minimum": Flattener.minimum,
    "maximum": Flattener.maximum,
    "nValues": distinct,
}


def read_xcsp3(source: Source) -> IntegerDraft:
    try:
        instance = _parsed(source.data)
    except InputError as error:
        raise source.error(str(error)) from None
    build = Flattener(draft := IntegerDraft())
    variables = {
        name: build.form(draft.new_variable(Domain.of(values), name=name))
        for name, values in instance["variables"].items()
    }
    read = Expressions(build, variables)
    for place, kind, children in metered(instance["constraints"]):
        try:
            _add(read, kind, children)
        except InputError as error:
            raise source.error(f"{place}: <{kind}> {error}") from None
        except (ValueError, TypeError, AttributeError, IndexError):
            raise source.error(f"{place}: the parts of <{kind}> do not fit together") from None
    if instance["objectives"]:
        draft.objective = lambda: _objective(read, *instance["objectives"])
    return draft


def _objective(read: Expressions, objective: Any, *others: Any) -> Quantity:
    if others:
        raise InputError("there are several, so say with `of` (--of) what to count by")
    if isinstance(objective, str):
        raise InputError(objective)
    kind, terms, scales = objective
    if kind not in _OBJECTIVES:
        raise InputError(f"the type {kind} is not supported")
    if not terms or (scales is not None and len(scales) != len(terms)):
        raise InputError("it needs some terms, and as many coefficients if it has any")
    needs: list[Claim] = []
    forms = read.value(terms, needs)
    if scales is not None:
        forms = list(map(read.build.product, forms, read.value(scales, needs)))
    return read.build.quantity(_OBJECTIVES[kind](read.build, forms), needs)


def _add(read: Expressions, kind: str, children: list[tuple[str, Any]]) -> None:
    """Each child and attribute must be a parameter of the meaning, so that none is passed over."""
    if kind not in CONSTRAINTS:
        raise InputError("is not supported")
    tags = [tag for tag, _ in children]
    parameters = signature(CONSTRAINTS[kind]).parameters
    needs: list[Claim] = []
    arguments: dict[str, Any] = {}
    for tag, value in children:
        repeats = tags.count(tag) > 1
        name = f"{tag}s" if repeats else _PARAMETERS.get(tag, tag)
        if name not in parameters:
            raise InputError(f"is not supported with {tag}" + " repeated" * repeats)
        value = value if tag in _VERBATIM else read.value(value, needs)
        arguments[name] = [*arguments.get(name, []), value] if repeats else value
    read.build.require_all(needs)
    read.build.require_all(CONSTRAINTS[kind](read, **arguments))


def _parsed(data: bytes) -> Any:
    if not find_spec("pycsp3"):
        raise InputError("XCSP3 needs the package pycsp3: pip install 'symcount[xcsp3]'")
    command = [sys.executable, "-P", str(Path(__file__).with_name("parsing.py"))]
    with TemporaryFile() as file:
        file.write(data)
        file.seek(0)
        with Popen(command, stdin=file, stdout=PIPE, stderr=PIPE) as process:
            try:
                while process.returncode is None:
                    with suppress(TimeoutExpired):
                        out, _ = process.communicate(timeout=_TICK_SECONDS)
                    reserve(0)
            finally:
                process.kill()
    if process.returncode:
        raise InputError(f"pycsp3 ended with status {process.returncode}")
    if isinstance(result := pickle.loads(out), str):
        raise InputError(result)
    return result
