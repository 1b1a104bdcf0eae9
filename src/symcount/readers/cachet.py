"""What the `w` lines of a `p cnf` file mean.

Cachet's line `w V P` gives a variable the probability P, or with -1 leaves it unweighted, and a
variable without a line has the probability 1/2. Other counters write the same lines for literals.
They disagree about a literal that is left out, so such a file must weigh both or neither.
"""

from fractions import Fraction

from symcount.readers.annotations import Annotations
from symcount.support.limits import metered, reserve

_UNWEIGHTED = -1
_DEFAULT = Fraction(1, 2)
_BYTES_A_VARIABLE = 600


def complete_weights(annotations: Annotations) -> None:
    """The formula has each `w` line as the weight of a literal."""
    source, lines = annotations.source, annotations.weight_lines
    if min(lines) > 0:
        _complete_probabilities(annotations)
    elif lone := annotations.lone_literals():
        cause = f"these `w` lines weigh literals, not Cachet's variables, but {-lone[0]} has none"
        raise source.error(cause, lines[lone[0]])


def _complete_probabilities(annotations: Annotations) -> None:
    source, formula, weights = annotations.source, annotations.formula, annotations.formula.weights
    for variable, line in metered(annotations.weight_lines.items()):
        if weights[variable] == _UNWEIGHTED:
            weights[variable] = weights[-variable] = 1
        elif 0 <= weights[variable] <= 1:
            weights[-variable] = 1 - weights[variable]
        else:
            raise source.error("a weight of Cachet's is from 0 to 1, or -1 for none", line)
    counted = range(1, formula.variables + 1) if formula.shown is None else formula.shown
    reserve(_BYTES_A_VARIABLE * len(counted))
    if rest := [variable for variable in metered(counted) if variable not in weights]:
        weights.update({literal: _DEFAULT for v in metered(rest) for literal in (v, -v)})
        others = f", nor have {len(rest) - 1} more" if rest[1:] else ""
        source.warn(
            f"variable {min(rest)} has no `w` line{others}; "
            "as in Cachet, such a variable's literals weigh 1/2 each"
        )
