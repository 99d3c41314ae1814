from datetime import date

import pytest

from clspo_app.plan import to_problem
from clspo_app.plan.analysis.warnings import warnings_of
from clspo_app.plan.model.ways import way_rows
from clspo_app.plan.storage.examples import EXAMPLES, load_example
from clspo_solver import Settings, evaluate, solve


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.key)
def test_an_example_is_labelled_clean_and_not_in_the_past(example):
    today = date(2031, 5, 14)
    plan = load_example(example.key, today)
    assert "made-up" in plan.name
    assert warnings_of(plan) == ()
    assert plan.calendar.start == (date(2031, 6, 1) if plan.calendar.bucket == "month" else date(2031, 5, 19))


@pytest.mark.parametrize("key", ["shafts", "shafts-monthly", "four-by-four"])
def test_dearer_overtime_is_traded_for_building_ahead(key):
    problem = to_problem(load_example(key))
    cheap, dear = (
        evaluate(problem, solve(problem.replace(overtime_cost=rate), Settings(iterations=200_000, threads=1)).lots)
        for rate in (problem.regular_cost, 10 * problem.overtime_cost)
    )
    assert cheap.figures[:3] == dear.figures[:3] == (0, 0, 0)
    assert dear.overtime.sum() < cheap.overtime.sum()
    assert dear.costs.holding > cheap.costs.holding


def test_the_dip_kitchen_tells_its_story():
    plan = load_example("dips")
    problem, rows = to_problem(plan), way_rows(plan)
    solved = evaluate(problem, solve(problem, Settings(iterations=1_000_000, threads=1)).schedule)
    lots = solved.schedule.lots
    assert solved.figures[:3] == (0, 0, 0)
    assert lots[rows["RM-TAHINI", "Wholesaler"], :2].any(), "the wholesaler bridges the late delivery"
    assert any(lots[row].any() for name, row in rows.items() if name[-1] == "Old filler")
    assert solved.paid_overtime[0].any(), "the mixer works a Saturday"
    assert solved.expired[rows["GUA-500"], 0] > 0
