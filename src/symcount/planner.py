"""Makes the Plan for a problem: its structures go to their engines, the rest to the fallback."""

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
from symcount.plan import Plan, Step
from symcount.recognisers.verdict import Declined
from symcount.structures import Structure

_ENGINES: dict[str, tuple[str, ...]] = {**families.ENGINES, "cnf": fallback.NAMES}
_MOST_REASONS = 5


def make_plan(
    problem: Model | IntegerProblem | Structure, options: Options, budget: Budget
) -> Plan:
    wanted = _check_names(options)
    if not isinstance(problem, Model | IntegerProblem):
        offer = families.offer(problem, options.engine, budget)
        if wanted not in (None, offer.structure):
            choices = ", ".join(_ENGINES[offer.structure])
            raise InputError(
                f"the engine {options.engine} is not for this input; it takes {choices}"
            )
        return Plan(1, [Step(*offer)], budget.threads)
    if options.engine in fallback.NAMES:
        model = problem if isinstance(problem, Model) else encode(problem, budget)
        step = Step("cnf", str(model), fallback.prepare(model, options.engine))
        return Plan(1, [step], budget.threads)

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
    return Plan(factor, steps, budget.threads)


def _check_names(options: Options) -> str | None:
    """Returns the structure that the named engine counts."""
    fallback.check(options.fallback)
    if options.engine is None:
        return None
    for structure, names in _ENGINES.items():
        if options.engine in names:
            return structure
    known = "; ".join(f"{structure}: {', '.join(names)}" for structure, names in _ENGINES.items())
    raise InputError(f"there is no engine {options.engine!r}; the engines are, for {known}")


def _fallback_steps(unknown: list[tuple[Model, Declined]], name: str) -> list[Step]:
    """All unrecognised parts go to the general counter together, at the price of one process."""
    if not unknown:
        return []
    model = passes.join([part for part, _ in unknown])
    reasons = list(dict.fromkeys(why.reason for _, why in unknown))[:_MOST_REASONS]
    job = None if name == "none" else fallback.prepare(model, name)
    return [Step("cnf", str(model), job, reasons)]
