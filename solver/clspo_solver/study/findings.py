"""Whether what the paper found is found here too."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from clspo_solver.model.result import OPTIMAL_GAP
from clspo_solver.study.classes import ClassA, ClassB
from clspo_solver.study.experiment import Spread
from clspo_solver.study.published import NO_IMPROVEMENT_BELOW_GAP2
from clspo_solver.study.robustness import Robustness

Verdict = Literal["holds", "does not hold", "unclear"]

STANDARD_ERRORS = 2


@dataclass(frozen=True)
class Finding:
    claim: str
    verdict: Verdict
    evidence: str


def findings(small: ClassA, large: Sequence[ClassB], table_2: Sequence[Robustness]) -> list[Finding]:
    scenario = {row.scenario: row for row in table_2}
    return [
        _rises("Cost rises with the spread of demand", [scenario[number] for number in (1, 2, 3)]),
        _rises("Cost rises as the spread of c/h falls", [scenario[number] for number in (5, 6, 1, 7)]),
        _no_pattern_wins([(scenario[8], scenario[10]), (scenario[9], scenario[11])]),
        _near_starts_stay(small),
        _stops("B1", "iterations", "B1 mostly stops at the iteration limit", large),
        _stops("B2", "no move", "B2 mostly stops with no move left", large),
    ]


def rise(before: Sequence[float], after: Sequence[float]) -> tuple[float, float]:
    """The mean change from plan to paired plan, and the margin within which it could be chance: both in percent."""
    change = Spread.of([100 * (later / earlier - 1) for earlier, later in zip(before, after, strict=True)])
    return change.mean, STANDARD_ERRORS * change.deviation / math.sqrt(len(before))


def _in_words(changes: Sequence[tuple[float, float]]) -> str:
    return ", ".join(f"{mean:+.2f}% ± {margin:.2f}" for mean, margin in changes)


def _rises(claim: str, rows: Sequence[Robustness]) -> Finding:
    changes = [rise(one.costs, other.costs) for one, other in pairwise(rows)]
    of_optimum = [rise(one.optima, other.optima) for one, other in pairwise(rows)]
    verdict: Verdict = "holds" if all(mean > margin for mean, margin in changes) else "unclear"
    if any(mean < -margin for mean, margin in changes):
        verdict = "does not hold"
    order = " to ".join(str(row.scenario) for row in rows)
    return Finding(claim, verdict, f"Scenario {order}: {_in_words(changes)}. The optimum: {_in_words(of_optimum)}.")


def _no_pattern_wins(pairs: Sequence[tuple[Robustness, Robustness]]) -> Finding:
    changes = [rise(one.costs, other.costs) for one, other in pairs]
    evidence = " ".join(
        f"From {one.pattern} to {other.pattern}: {_in_words([change])}."
        for (one, other), change in zip(pairs, changes, strict=True)
    )
    differ = any(abs(mean) > margin for mean, margin in changes)
    return Finding("No amount pattern wins", "does not hold" if differ else "holds", evidence)


def _near_starts_stay(small: ClassA) -> Finding:
    gaps = [(100 * (plan.costs["lot-for-lot"] / plan.optimum - 1), plan.costs) for plan in small.plans]
    near = [costs for gap, costs in gaps if 100 * OPTIMAL_GAP < gap < NO_IMPROVEMENT_BELOW_GAP2]
    improved = sum(costs["paper"] < costs["lot-for-lot"] * (1 - OPTIMAL_GAP) for costs in near)
    verdict: Verdict = "holds" if near else "unclear"
    if improved:
        verdict = "does not hold"
    return Finding(
        f"Lot-for-lot within {NO_IMPROVEMENT_BELOW_GAP2:g}% of the optimum is not improved",
        verdict,
        f"Improved in {improved} of {len(near)} such plans of class A.",
    )


def _stops(name: str, reason: str, claim: str, large: Sequence[ClassB]) -> Finding:
    reasons = next(row.stop_reasons for row in large if (row.name, row.method) == (name, "paper"))
    count = reasons.get(reason, 0)
    runs = sum(reasons.values())
    return Finding(claim, "holds" if 2 * count > runs else "does not hold", f"So it did in {count} of {runs} runs.")
