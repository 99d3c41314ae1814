"""Section 4 of the paper: small plans against their optimum, and larger ones."""

import statistics
from collections import Counter
from dataclasses import dataclass

from clspo_solver.model.result import OPTIMAL_GAP, Result
from clspo_solver.runtime.settings import Method
from clspo_solver.study.experiment import Experiment, Spread
from clspo_solver.study.plans import B1, B1_SETUPS, B2, B2_SETUPS, A, draw_plan

COMPARED: tuple[Method, ...] = ("lot-for-lot", "paper", "auto")
B_CLASSES = (B1, B2, B1_SETUPS, B2_SETUPS)


@dataclass(frozen=True)
class SmallPlan:
    optimum: float
    costs: dict[Method, float]
    overloaded: list[Method]


@dataclass(frozen=True)
class Gaps:
    gaps: dict[str, Spread]
    optimal: int


@dataclass(frozen=True)
class ClassA:
    plans: list[SmallPlan]
    paper: Gaps
    auto: Gaps


@dataclass(frozen=True)
class ClassB:
    """The means over a class's plans, for one method."""

    name: str
    method: Method
    cost: float
    gap: float | None
    """In percent above the lower bound that `auto` proves."""
    overloaded: int
    seconds: float
    stop_reasons: dict[str, int]


def class_a(experiment: Experiment) -> ClassA:
    plans = []
    for seed in experiment.counted(experiment.seeds(experiment.scope.class_a_plans)):
        problem = draw_plan(A, seed)
        figures = {method: experiment.solve(problem, method, seed).figures for method in COMPARED}
        costs = {method: each.cost for method, each in figures.items()}
        plans.append(
            SmallPlan(experiment.optimum(problem, seed), costs, [key for key in figures if figures[key].overload])
        )
    return ClassA(plans, table_1(plans, "paper"), table_1(plans, "auto"))


def table_1(plans: list[SmallPlan], method: Method) -> Gaps:
    """The paper's H is the cost found, O the optimum and C the start, lot-for-lot. All but GAP5 are percentages."""
    costs = [(plan.costs[method], plan.optimum, plan.costs["lot-for-lot"]) for plan in plans]
    # A share of the way from the start to the optimum means nothing where there is no way to go.
    improvable = [(found, optimum, start) for found, optimum, start in costs if start > optimum * (1 + OPTIMAL_GAP)]
    gaps = {
        "GAP1": [100 * (found - optimum) / optimum for found, optimum, _ in costs],
        "GAP2": [100 * (start - optimum) / optimum for _, optimum, start in costs],
        "GAP3": [100 * (start - found) / start for found, _, start in costs],
        "GAP3*": [100 * (start - found) / (start - optimum) for found, optimum, start in improvable],
        "GAP4": [100 * (found - optimum) / (start - optimum) for found, optimum, start in improvable],
        "GAP5": [found - optimum for found, optimum, _ in costs],
    }
    optimal = sum(
        method not in plan.overloaded and plan.costs[method] <= plan.optimum * (1 + OPTIMAL_GAP) for plan in plans
    )
    return Gaps({name: Spread.of(values) for name, values in gaps.items() if values}, optimal)


def class_b(experiment: Experiment) -> list[ClassB]:
    results: dict[str, list[dict[Method, Result]]] = {kind.name: [] for kind in B_CLASSES}
    seeds = experiment.seeds(experiment.scope.class_b_plans)
    for kind, seed in experiment.counted([(kind, seed) for kind in B_CLASSES for seed in seeds]):
        problem = draw_plan(kind, seed)
        results[kind.name].append({method: experiment.solve(problem, method, seed) for method in COMPARED})
    return [_means(name, method, plans) for name, plans in results.items() for method in COMPARED]


def _means(name: str, method: Method, plans: list[dict[Method, Result]]) -> ClassB:
    own = [plan[method] for plan in plans]
    gaps = [100 * (plan[method].figures.cost / bound - 1) for plan in plans if (bound := plan["auto"].lower_bound)]
    return ClassB(
        name,
        method,
        cost=statistics.fmean(result.figures.cost for result in own),
        gap=statistics.fmean(gaps) if len(gaps) == len(plans) else None,
        overloaded=sum(result.figures.overload > 0 for result in own),
        seconds=statistics.fmean(result.seconds for result in own),
        stop_reasons=dict(Counter(result.stop_reason for result in own).most_common()),
    )
