"""The questions that planners ask most, as scenarios to start from."""

from clspo_app.plan import Plan
from clspo_app.plan.model.scenario import Adjustment, Scenario
from clspo_app.text import tr

SHIFT_HOURS = 8
SATURDAY = 6
SATURDAYS_IN_A_MONTH = 4


def _line(plan: Plan) -> str | None:
    return plan.resources[0].code if plan.resources else None


def saturday_shift(plan: Plan) -> Scenario:
    bucket = plan.calendar.bucket
    more = Adjustment(
        field="overtime_limit",
        how="add",
        value=SHIFT_HOURS * (SATURDAYS_IN_A_MONTH if bucket == "month" else 1),
        code=_line(plan),
        weekday=SATURDAY if bucket == "day" else None,
    )
    return _named(plan, tr("Saturday shift"), more)


def demand_up(plan: Plan) -> Scenario:
    return _named(plan, tr("Demand up 10%"), Adjustment(field="demand", how="percent", value=10))


def line_down(plan: Plan) -> Scenario:
    calendar = plan.calendar
    period = calendar.periods // 3
    days = {"first_day": calendar.first_day(period), "last_day": calendar.last_day(period)}
    closed = (
        Adjustment.model_validate({"field": key, "how": "set", "value": 0, "code": _line(plan), **days})
        for key in ("regular_hours", "overtime_limit")
    )
    return _named(plan, tr("Line down"), *closed)


def blank(plan: Plan) -> Scenario:
    return _named(plan, tr("Scenario"), Adjustment(field="regular_hours", how="add", value=0))


def _named(plan: Plan, name: str, *adjustments: Adjustment) -> Scenario:
    taken = {scenario.name for scenario in plan.scenarios}
    names = (f"{name} ({count})" if count > 1 else name for count in range(1, len(taken) + 2))
    return Scenario(name=next(each for each in names if each not in taken), adjustments=adjustments)
