"""FlatZinc text as variables and calls, with every name replaced by what it stands for.

Source: the FlatZinc specification in the MiniZinc handbook.

>>> program = parse(b"var 1..3: x; constraint int_le(x, 2); solve satisfy;")
>>> list(program.variables["x"].values), program.calls[0].name
([1, 2, 3], 'int_le')
"""

import codecs
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from symcount.constraints.domain import BOOLEAN, INFINITY, INTEGERS, Domain
from symcount.support.errors import InputError
from symcount.support.limits import metered

LARGEST = 2**63
"""FlatZinc's integers have 64 bits."""

_MOST_ELEMENTS = 10_000_000
_NUMBERS = ("integer", "float", "infinity")
_TOKEN = re.compile(
    r"""(?P<blank> \s+ | %[^\n]* | /\*.*?(?:\*/|\Z) )
      | (?P<float> -?\d+ (?: \.\d+ (?:[eE][-+]?\d+)? | [eE][-+]?\d+ ) )
      | (?P<integer> -? (?: 0x[0-9A-Fa-f]+ | 0o[0-7]+ | \d+ ) )
      | (?P<infinity> [-+]?infinity\b )
      | (?P<name> [A-Za-z_]\w* | '[^'\n]*' )
      | (?P<symbol> \.\. | :: | "(?:[^"\\\n]|\\.)*+"? | . )""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)


class Interval(NamedTuple):
    low: float
    high: float


_ALL_FLOATS = Interval(-math.inf, math.inf)


@dataclass(eq=False)
class Variable:
    name: str
    line: int
    values: Domain
    boolean: bool
    introduced: bool
    output: bool = False
    interval: Interval | None = None
    """The bounds of a float, which has no `values`."""


class Call(NamedTuple):
    name: str
    arguments: list[Any]
    """Each is an int, a bool, a float, a Domain, a Variable, or a list of those."""
    line: int
    defines: Variable | None = None
    """What the compiler says that it computes. This is a hint, and never taken on trust."""

    def variables(self) -> list[Variable]:
        """Each as often as it occurs."""
        arrays = (x if isinstance(x, list) else [x] for x in self.arguments)
        return [x for array in arrays for x in metered(array) if isinstance(x, Variable)]


@dataclass
class Program:
    variables: dict[str, Variable] = field(default_factory=dict)
    calls: list[Call] = field(default_factory=list)
    outputs: dict[str, Any] = field(default_factory=dict)
    """By the user's name for it, such as `x[0,1]`, each value that the output shows."""
    objective: Any = None
    """A Variable or a constant, if there is one."""


def parse(data: bytes) -> Program:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    return _Parser(re.sub(r"\r\n?", "\n", text)).program()


def _elements(name: str, value: Any, shape: Sequence[str]) -> dict[str, Any]:
    """The shape is a list of index sets, as in `[0..1,1..2]`."""
    if not isinstance(value, list):
        return {name: value}
    axes = [range(int(a), int(b) + 1) for a, b in re.findall(r"(-?\d+)\.\.(-?\d+)", "".join(shape))]
    if math.prod(axis.stop - axis.start for axis in axes) != len(value) or not axes or not value:
        axes = [range(1, len(value) + 1)]
    places = zip(product(*axes), metered(value), strict=False)
    return {f"{name}[{','.join(map(str, place))}]": element for place, element in places}


def _unescaped(string: str) -> str:
    return re.sub(r"\\(.)", r"\1", string[1:-1])


class _Token(NamedTuple):
    kind: str | None
    text: str
    line: int


def _tokens(text: str) -> Iterator[_Token]:
    line = last = 1
    for match in metered(_TOKEN.finditer(text)):
        if match.lastgroup == "blank":
            line += match[0].count("\n")
        else:
            yield _Token(match.lastgroup, match[0], last := line)
    yield _Token("end", "", last)


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self._next = next(self._tokens)
        self._line = 1
        self._names: dict[str, Any] = {"true": True, "false": False}
        self._program = Program()

    def program(self) -> Program:
        while not self._accept("solve"):
            if self._next.kind == "end":
                raise self._error("there is no solve item: the file may be cut off")
            if self._accept("predicate"):
                self._take("name")
                self._skip_brackets()
            elif self._accept("constraint"):
                self._constraint()
            else:
                self._declaration()
            self._expect(";")
        self._goal()
        return self._program

    def _goal(self) -> None:
        self._annotations()
        if self._accept("minimize") or self._accept("maximize"):
            self._program.objective = self._scalar()
        else:
            self._expect("satisfy")
        self._expect(";")
        if self._next.kind != "end":
            raise self._unexpected("nothing after the solve item")

    def _constraint(self) -> None:
        name, line = self._take("name"), self._line
        self._expect("(")
        arguments = self._list(self._expression, ")")
        notes = self._annotations()
        defined = self._program.variables.get("".join(notes.get("defines_var", ())))
        self._program.calls.append(Call(name, arguments, line, defined))

    def _declaration(self) -> None:
        size = self._array_size() if self._accept("array") else None
        is_variable = self._accept("var")
        kind, domain = self._type()
        self._expect(":")
        name = self._take("name")
        if name in self._names:
            raise self._error(f"{name} is declared twice")
        if is_variable and kind in ("set", "string"):
            raise self._error(f"{name}: {kind} variables are not supported")
        notes = self._annotations()

        def declare(name: str) -> Variable:
            variable = Variable(
                name, self._line, INTEGERS, kind == "bool", "var_is_introduced" in notes
            )
            if isinstance(domain, Interval):
                variable.interval = domain
            elif domain is not None:
                variable.values = domain
            return self._program.variables.setdefault(name, variable)

        def restrict(element: Any) -> None:
            if kind == "int" and domain is not None:
                self._imply("set_in", element, domain)
            elif kind == "float" and domain != _ALL_FLOATS:
                raise self._error(f"{name}: floats are not supported")

        value: Any
        if not is_variable:
            self._expect("=")
            value = self._expression()
        elif size is None:
            value = declare(name)
            if self._accept("="):
                self._imply(f"{kind}_eq", value, self._scalar())
        elif self._accept("="):
            self._expect("[")
            value = self._list(self._scalar, "]")
            for element in metered(value):
                restrict(element)
        else:
            value = [declare(f"{name}[{k + 1}]") for k in metered(range(size))]
        if size != (len(value) if isinstance(value, list) else None):
            raise self._error(f"the value of {name} does not have the declared size")
        if notes.keys() & {"output_var", "output_array"}:
            for element in metered(value) if isinstance(value, list) else [value]:
                if isinstance(element, Variable):
                    element.output = True
            self._program.outputs |= _elements(name, value, notes.get("output_array", ()))
        self._names[name] = value

    def _imply(self, name: str, *arguments: Any) -> None:
        self._program.calls.append(Call(name, list(arguments), self._line))

    def _array_size(self) -> int:
        self._expect("[", "1", "..")
        size = max(self._integer(), 0)
        if size > _MOST_ELEMENTS:
            raise self._error(f"the array is over the limit of {_MOST_ELEMENTS:,} elements")
        self._expect("]", "of")
        return size

    def _type(self) -> tuple[str, Domain | Interval | None]:
        if self._accept("set"):
            self._expect("of")
            if not self._accept("int"):
                self._scalar()
            return "set", None
        if self._accept("bool"):
            return "bool", BOOLEAN
        if self._accept("int"):
            return "int", None
        if self._accept("string"):
            return "string", None
        if self._accept("float"):
            return "float", _ALL_FLOATS
        kind, text, _ = self._next
        if kind not in _NUMBERS and text != "{" and text not in self._names:
            raise self._unexpected("a FlatZinc item or type")
        if not isinstance(domain := self._scalar(), Domain | Interval):
            raise self._error("a domain must be a range or a set")
        return "float" if isinstance(domain, Interval) else "int", domain

    def _expression(self) -> Any:
        return self._list(self._scalar, "]") if self._accept("[") else self._value()

    def _scalar(self) -> Any:
        if isinstance(value := self._value(), list):
            raise self._error("expected a single value, found an array")
        return value

    def _value(self) -> Any:
        if self._next.kind == "name":
            return self._named()
        if self._next.text.startswith('"'):
            return _unescaped(self._advance())
        parts = [self._literal()]
        while self._accept("union"):
            parts.append(self._literal())
        if len(parts) == 1:
            return parts[0]
        if not all(isinstance(part, Domain) for part in parts):
            raise self._error("only sets of integers can be united: floats are not supported")
        return Domain.spanning(span for part in parts for span in part.intervals)

    def _literal(self) -> Any:
        if self._accept("{"):
            return Domain.of(self._list(self._integer, "}"))
        kinds, low = {self._next.kind}, self._number()
        if not self._accept(".."):
            return low
        kinds, high = kinds | {self._next.kind}, self._number()
        if "float" in kinds:
            return Interval(low, high)
        return Domain.between(*(int(max(-INFINITY, min(end, INFINITY))) for end in (low, high)))

    def _number(self) -> float:
        is_float = self._next.kind in ("float", "infinity")
        return float(self._advance()) if is_float else self._integer()

    def _named(self) -> Any:
        if (name := self._advance()) not in self._names:
            raise self._error(f"{name} is not declared")
        value = self._names[name]
        if not self._accept("["):
            return value
        index = self._integer()
        self._expect("]")
        if not isinstance(value, list) or not 1 <= index <= len(value):
            raise self._error(f"there is no {name}[{index}]")
        return value[index - 1]

    def _integer(self) -> int:
        if self._next.kind == "float":
            raise self._error(f"{self._advance()}: floats are not supported")
        text = self._take("integer")
        if len(text) > 64 or abs(value := int(text, 0 if {*text} & {*"xo"} else 10)) > LARGEST:
            raise self._error("an integer is over the limit of 64 bits")
        return value

    def _list(self, element: Callable[[], Any], closing: str) -> list[Any]:
        elements = []
        while not self._accept(closing):
            elements.append(element())
            if not self._accept(",") and self._next.text != closing:
                raise self._unexpected(f"',' or '{closing}'")
        return elements

    def _annotations(self) -> dict[str, list[str]]:
        """Each one's name, and the tokens of its arguments."""
        notes = {}
        while self._accept("::"):
            name = self._advance() if self._next.text.startswith('"') else self._take("name")
            notes[name] = self._skip_brackets() if self._next.text == "(" else []
        return notes

    def _skip_brackets(self) -> list[str]:
        """Returns the tokens within them."""
        self._expect("(")
        depth, words = 1, []
        while depth:
            if self._next.text in (";", ""):
                raise self._unexpected("')'")
            words.append(self._advance())
            depth += {"(": 1, ")": -1}.get(words[-1], 0)
        return words[:-1]

    def _advance(self) -> str:
        _, text, self._line = self._next
        self._next = next(self._tokens)
        return text

    def _accept(self, text: str) -> bool:
        return self._next.text == text and bool(self._advance())

    def _expect(self, *texts: str) -> None:
        for text in texts:
            if not self._accept(text):
                raise self._unexpected(f"'{text}'")

    def _take(self, kind: str) -> str:
        if self._next.kind != kind:
            raise self._unexpected("a name" if kind == "name" else "an integer")
        return self._advance()

    def _unexpected(self, wanted: str) -> InputError:
        found = repr(self._next.text[:40]) if self._next.text else "the end of the file"
        return InputError(f"line {self._next.line}: expected {wanted}, found {found}")

    def _error(self, cause: str) -> InputError:
        return InputError(f"line {self._line}: {cause}")
