"""Material that no schedule can change neither leads the figures nor flatters the gap."""

from clspo_app.ui.shell.cost_summary import saving_of_plan, summary_of_plan
from clspo_app.ui.shell.first_steps import steps_of
from tiny_plans import item, plan_of, scheduled


def with_dear_material(lower_bound):
    """2,000 of material, a setup of 30 and 10 of stock."""
    return scheduled(plan_of(item("A", [10, 10], unit_cost=100, setup_cost=30)), [20, 0], lower_bound=lower_bound)


def test_the_panel_leads_with_what_planning_controls():
    summary = summary_of_plan(with_dear_material(2039))
    assert (summary.lead, summary.verdict) == ("40 EUR", ("At most 2.6% above the best possible", "good"))
    assert (summary.costs["Total cost"], summary.costs["Fixed by demand"]) == ("2,040 EUR", "2,000 EUR")
    assert saving_of_plan(with_dear_material(2039)).startswith("Saves 20 EUR (33.3%)")


def test_a_wide_gap_is_not_green():
    assert summary_of_plan(with_dear_material(2020)).verdict == ("At most 100% above the best possible", "muted")


def test_prices_alone_are_not_costs_entered():
    plan = plan_of(item("A", [10], unit_cost=100, holding_cost=0), regular_cost=30)
    assert not steps_of(plan)[-1].is_done
    assert summary_of_plan(scheduled(plan, [10])).verdict[1] == "warning"
