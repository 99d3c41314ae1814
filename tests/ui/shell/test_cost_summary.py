from clspo_app.plan import to_problem, with_result
from clspo_app.plan.edits.pins import change_pins
from clspo_app.ui.shell import cost_summary
from clspo_solver import Settings, solve
from tiny_plans import item, plan_of


def test_a_large_plan_works_out_its_saving_after_a_solve_and_not_after_each_move(monkeypatch):
    plan = plan_of(item("A", [5, 5], setup_cost=90), item("B", [5, 0]))
    solved = with_result(plan, solve(to_problem(plan), Settings(method="exact")))
    by_hand = change_pins(solved, {(1, 0): 6})
    assert "85" in cost_summary.saving_of_plan(by_hand)
    monkeypatch.setattr(cost_summary, "MOST_CELLS_FOR_A_SAVING_BY_HAND", 3)
    assert "85" in cost_summary.saving_of_plan(solved)
    assert cost_summary.saving_of_plan(by_hand) == ""
