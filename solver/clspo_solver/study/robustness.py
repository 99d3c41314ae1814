"""Section 5 of the paper: its eleven scenarios, each on the same draws."""

from dataclasses import dataclass
from functools import cache

from clspo_solver.runtime.paper_settings import AmountPattern, PaperSettings
from clspo_solver.study.experiment import Experiment, Spread
from clspo_solver.study.plans import A, draw_plan
from clspo_solver.study.published import TABLE_2


@dataclass(frozen=True)
class Robustness:
    scenario: int
    demand_spread: float
    cost_ratio: tuple[float, float]
    pattern: AmountPattern
    published_cost: float
    cost: Spread
    optimum: Spread
    mean_demand: float
    """Above 140 where the spread is wide, since no demand is negative."""
    costs: list[float]
    optima: list[float]


def table_2(experiment: Experiment) -> list[Robustness]:
    seeds = experiment.seeds(experiment.scope.scenario_plans)

    # Scenarios 8 to 11 have the plans of 1 and 3.
    @cache
    def optima(spread: float, ratio: tuple[float, float]) -> list[float]:
        return [experiment.optimum(draw_plan(A, seed, spread, [ratio]), seed) for seed in seeds]

    rows = []
    for number, (spread, ratio, pattern, published) in experiment.counted(list(TABLE_2.items())):
        plans = [draw_plan(A, seed, spread, [ratio]) for seed in seeds]
        settings = PaperSettings(amount_pattern=pattern)
        costs = [
            experiment.solve(plan, "paper", seed, settings).figures.cost
            for plan, seed in zip(plans, seeds, strict=True)
        ]
        best = optima(spread, ratio)
        demand = Spread.of([float(plan.demand.mean()) for plan in plans]).mean
        rows.append(
            Robustness(
                number, spread, ratio, pattern, published, Spread.of(costs), Spread.of(best), demand, costs, best
            )
        )
    return rows
