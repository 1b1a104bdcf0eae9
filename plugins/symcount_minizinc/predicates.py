"""The table of supported predicates: FlatZinc's builtins, and those that library/ declares.

A signature has a letter an argument: `i` an integer and `b` a Boolean, fixed or not, `c` a fixed
integer or Boolean, `s` a fixed set, `f` a float, and `r` a fixed one. A capital is an array of the
same.
"""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from symcount import InputError
from symcount.limits import metered
from symcount_minizinc import constraints as c
from symcount_minizinc import floats
from symcount_minizinc.constraints import Operand
from symcount_minizinc.sets import INFINITY, Set
from symcount_minizinc.syntax import Call, Variable


def constraint(call: Call) -> c.Constraint:
    try:
        built = _build(call.name, call.arguments)
    except InputError as error:
        raise InputError(f"line {call.line}: {call.name} {error}") from None
    return replace(built, target=call.defines) if isinstance(built, floats.FloatEquation) else built


def _build(name: str, arguments: list[Any]) -> c.Constraint:
    if name in _OTHERS:
        signature, build = _OTHERS[name]
        _check(signature, arguments)
        return build(*arguments)
    base = name.removesuffix("_imp") if name.endswith("_imp") else name.removesuffix("_reif")
    if base not in _SUMS:
        raise InputError(
            "constrains floats, which are not supported" if "float" in name else "is not supported"
        )
    signature, build_sum = _SUMS[base]
    if name == base and not (base in _CONNECTIVES and len(arguments) > len(signature)):
        _check(signature, arguments)
        return build_sum(*arguments)
    _check(signature + "b", arguments)
    return replace(
        build_sum(*arguments[:-1]), control=arguments[-1], reified=not name.endswith("_imp")
    )


def _check(signature: str, arguments: list[Any]) -> None:
    if len(arguments) != len(signature):
        raise InputError(f"takes {len(signature)} arguments, not {len(arguments)}")
    for place, (letter, argument) in enumerate(zip(signature, arguments, strict=True), 1):
        noun, fits = _KINDS[letter.lower()]
        if letter.islower() and not fits(argument):
            raise InputError(f"needs one {noun} as argument {place}")
        is_array = isinstance(argument, list)
        if letter.isupper() and not (is_array and all(map(fits, metered(argument)))):
            raise InputError(f"needs an array of {noun}s as argument {place}")


_KINDS: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "i": ("integer", lambda x: not x.interval if isinstance(x, Variable) else isinstance(x, int)),
    "b": ("Boolean", lambda x: x.boolean if isinstance(x, Variable) else isinstance(x, bool)),
    "c": ("constant", lambda x: isinstance(x, int)),
    "s": ("fixed set", lambda x: type(x) is tuple),
    "f": ("float", lambda x: bool(x.interval) if isinstance(x, Variable) else type(x) is float),
    "r": ("fixed float", lambda x: type(x) is float),
}

_COMPARISONS: dict[str, Callable[[int], Set]] = {
    "eq": lambda bound: (range(bound, bound + 1),),
    "ne": lambda bound: (range(-INFINITY, bound), range(bound + 1, INFINITY)),
    "le": lambda bound: (range(-INFINITY, bound + 1),),
    "lt": lambda bound: (range(-INFINITY, bound),),
    "ge": lambda bound: (range(bound, INFINITY),),
    "gt": lambda bound: (range(bound + 1, INFINITY),),
}


def _linear(relation: str, scales: list[int], operands: list[Operand], bound: Operand) -> c.Sum:
    if len(scales) != len(operands):
        raise InputError("needs a coefficient for each variable")
    if isinstance(bound, Variable):
        return c.Sum([*scales, -1], [*operands, bound], _COMPARISONS[relation](0))
    return c.Sum(scales, operands, _COMPARISONS[relation](bound))


def _compare(relation: str, left: Operand, right: Operand) -> c.Sum:
    return _linear(relation, [1], [left], right)


def _at_least(least: int, true: Sequence[Operand], false: Sequence[Operand] = ()) -> c.Sum:
    scales = [1] * len(true) + [-1] * len(false)
    return c.Sum(scales, [*true, *false], _COMPARISONS["ge"](least - len(false)))


def _odd(operands: list[Operand]) -> c.Sum:
    odd = tuple(range(k, k + 1) for k in metered(range(1, len(operands) + 1, 2)))
    return c.Sum([1] * len(operands), operands, odd)


def _quotient(a: int, b: int) -> int | None:
    """Rounded towards zero."""
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1) if b else None


def _remainder(a: int, b: int) -> int | None:
    return abs(a) % abs(b) * (-1 if a < 0 else 1) if b else None


def _power(base: int, exponent: int) -> int | None:
    """Exponents are cut at 64 with their parity kept: beyond it, no variable holds the result."""
    power: int = base ** min(abs(exponent), 64 + exponent % 2)
    return power if exponent >= 0 else _quotient(1, power)


def _function(name: str, compute: Callable[..., int | None], *operands: Operand) -> c.Function:
    return c.Function(name, operands[:-1], operands[-1], compute)


def _table(operands: list[Operand], cells: list[int]) -> c.Table:
    if not operands or len(cells) % len(operands):
        raise InputError("needs at least one variable, and in each row a value for each")
    return c.Table(operands, cells)


def _float_function(image: Callable[..., Any], *operands: floats.Real) -> c.Constraint:
    return floats.FloatFunction(image, operands[:-1], operands[-1])


def _float_element(index: Operand, choices: list[floats.Real], target: floats.Real) -> c.Constraint:
    return floats.FloatFunction(floats.element, [index, *choices], target)


def _float_extremum(pick: Any, target: floats.Real, operands: list[floats.Real]) -> c.Constraint:
    return floats.FloatFunction(floats.rising(lambda *ends: pick(ends)), operands, target)


def _float_equation(scales: list[float], operands: list[floats.Real], total: float) -> c.Constraint:
    if len(scales) != len(operands):
        raise InputError("needs a coefficient for each variable")
    return floats.FloatEquation(scales, operands, total)


_FLOAT_FUNCTIONS: dict[str, tuple[str, Any]] = {
    "int2float": ("if", floats.rising(float)),
    "float_eq": ("ff", floats.rising(float)),
    "float_abs": ("ff", floats.absolute),
    "float_sqrt": ("ff", floats.rising(math.sqrt)),
    "float_exp": ("ff", floats.rising(math.exp)),
    "float_ln": ("ff", floats.rising(math.log)),
    "float_plus": ("fff", floats.rising(operator.add)),
    "float_max": ("fff", floats.rising(max)),
    "float_min": ("fff", floats.rising(min)),
    "float_times": ("fff", floats.times),
    "float_div": ("fff", floats.quotient),
}

_CONNECTIVES: dict[str, tuple[str, Callable[..., c.Sum]]] = {
    "bool_and": ("bb", lambda a, b: _at_least(2, [a, b])),
    "bool_or": ("bb", lambda a, b: _at_least(1, [a, b])),
    "bool_xor": ("bb", partial(_compare, "ne")),
    "array_bool_and": ("B", lambda operands: _at_least(len(operands), operands)),
    "array_bool_or": ("B", partial(_at_least, 1)),
    "array_bool_xor": ("B", _odd),
}
"""These take their result as a further argument, also without `_reif` in their name."""

_SUMS: dict[str, tuple[str, Callable[..., c.Sum]]] = {
    **{f"int_{name}": ("ii", partial(_compare, name)) for name in _COMPARISONS},
    **{f"bool_{name}": ("bb", partial(_compare, name)) for name in _COMPARISONS},
    **{f"int_lin_{name}": ("CIi", partial(_linear, name)) for name in _COMPARISONS},
    **{f"bool_lin_{name}": ("CBi", partial(_linear, name)) for name in _COMPARISONS},
    **_CONNECTIVES,
    "bool_clause": ("BB", partial(_at_least, 1)),
    "bool_not": ("bb", lambda a, b: _linear("eq", [1, 1], [a, b], 1)),
    "bool2int": ("bi", partial(_compare, "eq")),
    "int_plus": ("iii", lambda a, b, total: _linear("eq", [1, 1], [a, b], total)),
    "set_in": ("is", lambda operand, values: c.Sum([1], [operand], values)),
}
"""Each also has the forms `_reif` and `_imp`."""

_OTHERS: dict[str, tuple[str, Callable[..., c.Constraint]]] = {
    "int_abs": ("ii", partial(_function, "int_abs", abs)),
    "int_times": ("iii", partial(_function, "int_times", operator.mul)),
    "int_div": ("iii", partial(_function, "int_div", _quotient)),
    "int_mod": ("iii", partial(_function, "int_mod", _remainder)),
    "int_pow": ("iii", partial(_function, "int_pow", _power)),
    "int_pow_fixed": ("ici", partial(_function, "int_pow_fixed", _power)),
    "int_max": ("iii", lambda a, b, target: c.Extremum(1, target, [a, b])),
    "int_min": ("iii", lambda a, b, target: c.Extremum(-1, target, [a, b])),
    "array_int_maximum": ("iI", partial(c.Extremum, 1)),
    "array_int_minimum": ("iI", partial(c.Extremum, -1)),
    "array_int_element": ("iCi", c.Element),
    "array_bool_element": ("iBb", c.Element),
    "array_var_int_element": ("iIi", c.Element),
    "array_var_bool_element": ("iBb", c.Element),
    "fzn_all_different_int": ("I", c.AllDifferent),
    "all_different_int": ("I", c.AllDifferent),
    "fzn_table_int": ("IC", _table),
    "fzn_table_bool": ("BC", _table),
    "symcount_table_int": ("IC", _table),
    "symcount_table_bool": ("BC", _table),
    "symcount_inverse": ("IcIc", c.Inverse),
    "symcount_circuit": ("Ic", c.Circuit),
    **{
        name: (signature, partial(_float_function, image))
        for name, (signature, image) in _FLOAT_FUNCTIONS.items()
    },
    "float_lin_eq": ("RFr", _float_equation),
    "array_float_element": ("iRf", _float_element),
    "array_var_float_element": ("iFf", _float_element),
    "array_float_maximum": ("fF", partial(_float_extremum, max)),
    "array_float_minimum": ("fF", partial(_float_extremum, min)),
}
