import math

import numpy as np
import pytest

from clspo_solver import Settings, solve
from clspo_solver.study import Scope
from clspo_solver.study.classes import ClassA, ClassB, SmallPlan, class_a, table_1
from clspo_solver.study.experiment import Experiment, Spread
from clspo_solver.study.findings import findings, rise
from clspo_solver.study.plans import B1, A, PlanClass, draw_plan
from clspo_solver.study.robustness import Robustness
from clspo_solver.study.sweep import judge, tune


def test_plans_follow_the_papers_distributions():
    plan = draw_plan(PlanClass("long", 4, 4000), (0, 0))
    assert (plan.demand.mean(), plan.demand.std()) == pytest.approx((140, 60), rel=0.02)
    ratio = plan.unit_cost / plan.holding_cost
    assert np.median(ratio, axis=1) == pytest.approx([12, 14, 7, 2], rel=0.05)
    assert np.percentile(ratio, 84.13, axis=1) == pytest.approx([20, 26, 10, 3], rel=0.05)
    levels = [draw_plan(A, (0, index)) for index in range(2)]
    assert [each.holding_cost[0, 0] / each.overtime_cost[0, 0] for each in levels] == pytest.approx([1.1, 0.9])


@pytest.mark.parametrize("kind", [A, B1])
def test_every_plan_has_the_hours_to_be_on_time(kind):
    for seed in range(200):
        plan = draw_plan(kind, (0, seed), demand_spread=210)
        assert (plan.demand.sum(0).cumsum() <= plan.hours_limit.cumsum()).all()


def test_table_1_by_hand():
    plans = [
        SmallPlan(100, {"lot-for-lot": 125, "paper": 105}, []),
        SmallPlan(200, {"lot-for-lot": 250, "paper": 200}, []),
    ]
    table = table_1(plans, "paper")
    means = {"GAP1": 2.5, "GAP2": 25, "GAP3": 18, "GAP3*": 90, "GAP4": 10, "GAP5": 2.5}
    assert {name: spread.mean for name, spread in table.gaps.items()} == pytest.approx(means)
    assert (table.gaps["GAP5"].deviation, table.optimal) == (pytest.approx(5 / math.sqrt(2)), 1)
    assert table_1([SmallPlan(100, {"lot-for-lot": 90, "paper": 90}, ["paper"])], "paper").optimal == 0


def test_auto_is_optimal_on_all_of_class_a_and_the_heuristic_never_beats_the_optimum():
    found = class_a(Experiment(Scope(paper_iterations=300), 0, lambda _: None))
    assert (len(found.plans), found.auto.optimal) == (20, 20)
    fitting = [plan for plan in found.plans if "paper" not in plan.overloaded]
    assert fitting and all(plan.costs["paper"] >= plan.optimum * (1 - 1e-6) for plan in fitting)


def test_the_sweep_ranks_its_trials_and_the_winner_is_judged_on_other_plans():
    scope = Scope(tuning_plans=2, held_out_plans=2, paper_iterations=40)
    tuned = tune(Experiment(scope, 3, lambda _: None))
    assert len({trial.settings for trial in tuned}) == 36
    ranks = [(trial.overloaded, -trial.saving.mean) for trial in tuned]
    assert ranks == sorted(ranks)
    winner, savings = judge(Experiment(scope, 4, lambda _: None), tuned)["winner"], []
    for index, kind in enumerate((A, B1)):
        plan = draw_plan(kind, (0, 4, index))
        cost = solve(plan, Settings(method="paper", iterations=40, seed=index, paper=tuned[0].settings)).figures.cost
        savings.append(100 * (1 - cost / solve(plan, Settings(method="lot-for-lot")).figures.cost))
    assert winner.saving == Spread.of(savings) != tuned[0].saving


@pytest.mark.parametrize(
    ("factors", "verdict"),
    [((1.1, 1.11, 1.12), "holds"), ((0.9, 0.91, 0.92), "does not hold"), ((0.8, 1, 1.3), "unclear")],
)
def test_a_finding_holds_only_beyond_chance(factors, verdict):
    def scenario(number):
        costs = [100 * factor ** (number - 1) if number <= 3 else 100 for factor in factors]
        return Robustness(number, 70, (7, 3), "uniform", 0, Spread.of(costs), Spread.of(costs), 140, costs, costs)

    large = [ClassB(name, "paper", 1, 1, 0, 1, {"iterations": 3, "no move": 1}) for name in ("B1", "B2")]
    found = findings(ClassA([], None, None), large, [scenario(number) for number in range(1, 12)])
    assert found[0].verdict == verdict
    assert [each.verdict for each in found[2:]] == ["holds", "unclear", "holds", "does not hold"]
    assert rise([100, 100], [110, 130]) == pytest.approx((20, 20))
