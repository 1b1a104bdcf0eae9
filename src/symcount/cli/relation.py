"""What `symcount relation` prints."""

import json
from argparse import Namespace

from symcount.engines.relation import plan
from symcount.questions.relations.api import as_relation
from symcount.questions.relations.histogram import histogram
from symcount.support.limits import Budget
from symcount.support.numbers import digits


def answer(model: object, flags: Namespace, engine: str | None, budget: Budget) -> str:
    engine = plan.choose(engine)
    relation, _ = as_relation(model, flags.by, flags.over, budget)
    parts = [{"structure": plan.NAME, "engine": engine, "description": str(relation)}]
    if flags.explain:
        outlook = f"{plan.NAME}: {relation}\n  engine: {engine}"
        return json.dumps({"parts": parts}) if flags.json else outlook
    counts = histogram(plan.counting_bits(relation, engine, budget), len(relation.by), budget)
    total = sum(count * arguments for count, arguments in counts.items())
    summary = {"total": digits(total), "min": digits(min(counts)), "max": digits(max(counts))}
    table = {digits(count): digits(arguments) for count, arguments in counts.items()}
    if flags.json:
        how = {"exact": True, "parts": parts, "seconds": round(budget.elapsed(), 6)}
        return json.dumps({"count": summary["total"], **summary, "histogram": table, **how})
    rows = [*summary.items(), ("count", "arguments"), *table.items()]
    return "\n".join(map(" ".join, rows))
