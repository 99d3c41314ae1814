from clspo_app.commands.report import print_report
from clspo_app.plan import to_problem, with_result
from clspo_solver import Settings, solve
from tiny_plans import item, plan_of


def test_the_report_leads_with_the_cost_that_planning_controls(capsys):
    plan, settings = plan_of(item("A", [10, 10], unit_cost=100, setup_cost=30)), Settings(method="exact", threads=1)
    result = solve(to_problem(plan), settings)
    print_report(with_result(plan, result), result, settings, lambda: False)
    report = capsys.readouterr().out
    assert "Controllable cost: 40 EUR\nThe best possible, proved to within 0.01%.\nCost: 2,040 EUR\n" in report
    assert "Demand fixes 2,000 EUR of that" in report
