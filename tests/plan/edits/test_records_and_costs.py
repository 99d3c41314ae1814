from datetime import date

import pytest

from clspo_app.plan import InputError, Plan
from clspo_app.plan.edits import edited, with_records, without_records
from clspo_app.plan.edits.costs import holding_costs, overtime_rates, setup_costs
from clspo_app.plan.edits.hours import Shifts, with_shifts
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.records import Item, Resource, Step
from clspo_app.plan.model.scenario import Adjustment, Scenario
from clspo_app.plan.model.schedule import Release, Schedule


@pytest.fixture
def plan():
    """An item and a line share the code X, and must not be confused."""
    lots = {"X": (1, 2), "B": (3, 4)}
    changes = [Adjustment(field=field, how="percent", value=10, code="X") for field in ("demand", "regular_hours")]
    routing = (Step(resource="X", setup_time=2), Step(resource="Paid", setup_time=5))
    return Plan(
        calendar=Calendar(start=date(2027, 1, 1), bucket="month", periods=2),
        resources=(Resource(code="X", overtime_limit=9), Resource(code="Paid", regular_cost=(40, 44))),
        items=(Item(code="X", demand=(1, 2), unit_cost=120, routing=routing), Item(code="B")),
        schedule=Schedule(production=lots),
        released=Release(on=date(2027, 1, 1), production=lots),
        scenarios=(Scenario(name="More", adjustments=changes, schedule=Schedule(production=lots)),),
    )


def productions(plan):
    return [lots.production for lots in (plan.schedule, plan.released, plan.scenarios[0].schedule)]


def adjusted(plan):
    return [(each.field, each.code) for each in plan.scenarios[0].adjustments]


def test_a_renamed_item_keeps_its_lots_and_scenarios(plan):
    renamed = with_records(plan, Item, {0: edited(plan, plan.items[0], code="Y")})
    assert productions(renamed) == [{"Y": (1, 2), "B": (3, 4)}] * 3
    assert adjusted(renamed) == [("demand", "Y"), ("regular_hours", "X")]
    assert renamed.items[0].demand is plan.items[0].demand


def test_a_renamed_line_stays_in_routings_and_scenarios(plan):
    renamed = with_records(plan, Resource, {0: edited(plan, plan.resources[0], code="Y")})
    assert [step.resource for step in renamed.items[0].routing] == ["Y", "Paid"]
    assert adjusted(renamed) == [("demand", "X"), ("regular_hours", "Y")]
    assert productions(renamed) == productions(plan)


def test_what_is_removed_leaves_no_trace(plan):
    no_item, no_line = without_records(plan, Item, ["X"]), without_records(plan, Resource, ["X"])
    assert (productions(no_item), adjusted(no_item)) == ([{"B": (3, 4)}] * 3, [("regular_hours", "X")])
    assert (no_line.items[0].routing, adjusted(no_line)) == (plan.items[0].routing[1:], [("demand", "X")])


def test_repeated_codes_and_too_many_lines_are_refused(plan):
    with pytest.raises(InputError, match="Another item"):
        with_records(plan, Item, {2: Item(code="N"), 3: Item(code="N")})
    with pytest.raises(InputError, match="limit is 2,000"):
        with_records(plan, Resource, {row: Resource(code=str(row)) for row in range(2, 2001)})


def test_a_month_has_the_hours_of_its_own_working_days(plan):
    new_year = (date(2027, 1, 1), date(2027, 1, 1))
    pattern = Shifts(shifts=2, hours=7.5, efficiency=0.8, overtime=1, closed=(new_year,))
    line = with_shifts(plan, ["X"], range(1), pattern).resources[0]
    assert (line.regular_hours, line.overtime_limit) == ((20 * 12, 0), (20 * 0.8, 9))


def test_costs_come_from_what_a_planner_knows(plan):
    assert holding_costs(plan, plan.items, 0.2) == {"X": 2}
    assert setup_costs(plan, plan.items, 30) == {"X": 60}, "the paid line charges its five hours already"
    assert overtime_rates(plan, 0.5, 30) == {"X": 45, "Paid": (60, 66)}
    assert overtime_rates(plan, 0.5, 0) == {"Paid": (60, 66)}
