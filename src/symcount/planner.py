"""Makes a problem's Schedule: its structures go to their engines, the rest to the fallback."""

from itertools import chain

from symcount import fallback
from symcount.engines import families
from symcount.errors import InputError, LimitError
from symcount.finder import Finder
from symcount.integer.constraints import IntegerProblem
from symcount.integer.encode import encode
from symcount.limits import Budget
from symcount.model import passes
from symcount.model.model import Model
from symcount.numbers import product
from symcount.options import Options
from symcount.recognisers.verdict import Declined
from symcount.schedule import Schedule, Step
from symcount.structures import Structure

_ENGINES: dict[str, tuple[str, ...]] = {**families.ENGINES, "cnf": fallback.NAMES}
_MOST_REASONS = 5


def make_schedule(
    problem: Model | IntegerProblem | Structure, options: Options, budget: Budget
) -> Schedule:
    wanted = _check_names(options)
    if not isinstance(problem, Model | IntegerProblem):
        offer = families.offer(problem, options.engine, budget)
        if wanted not in (None, offer.structure):
            choices = ", ".join(_ENGINES[offer.structure])
            raise InputError(
                f"the engine {options.engine} is not for this input; it takes {choices}"
            )
        return Schedule(1, [Step(*offer, subject=problem)], budget.threads)
    if options.engine in fallback.NAMES:
        model = problem if isinstance(problem, Model) else encode(problem, budget)
        step = Step("cnf", str(model), fallback.prepare(model, options.engine))
        return Schedule(1, [step], budget.threads)

    finder = Finder(options, budget)
    found = (
        finder.in_model(problem)
        if isinstance(problem, Model)
        else finder.in_integer_problem(problem)
    )
    steps = found.steps + _fallback_steps(found.unknown, options.fallback)
    factor = product(found.factors)
    if wanted and factor and steps and all(step.structure != wanted for step in steps):
        raise LimitError(f"the engine {options.engine} does not apply: no {wanted} is recognised")
    return Schedule(factor, steps, budget.threads)


def _check_names(options: Options) -> str | None:
    """Returns the structure that the named engine counts."""
    fallback.check(options.fallback)
    if options.engine is None:
        return None
    for structure, names in _ENGINES.items():
        if options.engine in names:
            return structure
    raise _no_such_engine(options.engine)


def _no_such_engine(name: str) -> InputError:
    from difflib import get_close_matches

    # The name of a structure is a likely slip, and the nearest engines are then its own.
    near = _ENGINES.get(name) or get_close_matches(name.lower(), [*chain(*_ENGINES.values())])
    guess = f"did you mean {' or '.join(near)}? " if near else ""
    return InputError(
        f"there is no engine {name!r}: {guess}docs/usage.md lists them all under Engines"
    )


def _fallback_steps(unknown: list[tuple[Model, Declined]], name: str) -> list[Step]:
    """All unrecognised parts go to the general counter together, at the price of one process."""
    if not unknown:
        return []
    model = passes.join([part for part, _ in unknown])
    reasons = list(dict.fromkeys(why.reason for _, why in unknown))[:_MOST_REASONS]
    job = None if name == "none" else fallback.prepare(model, name)
    return [Step("cnf", str(model), job, reasons=reasons)]
