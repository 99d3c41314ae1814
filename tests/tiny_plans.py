"""Made-up plans that are small enough to work out by hand."""

from pathlib import Path

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import inputs_digest, named_schedule, read_schedule
from clspo_app.plan.model.plan import Schedule
from clspo_app.plan.storage.file import plan_from_bytes
from clspo_app.plan.storage.json_writing import plan_bytes

W1, W2, W3, W4 = (f"2027-W0{week}" for week in range(1, 5))

WHOLE_PLANT = Path(__file__).parent / "plan" / "storage" / "whole_plant.clspo"
"""A solved plan that uses every key of format 2. It must open whole for good."""


def item(code, demand, setup_time=0, line="L1", **fields):
    """One unit takes one hour."""
    routing = [{"resource": line, "unit_time": 1, "setup_time": setup_time}]
    return {"code": code, "demand": demand, "holding_cost": 1, "routing": routing} | fields


def plan_of(*items, lines=None, **line):
    """With one line, L1, of 40 regular hours unless told otherwise."""
    return Plan.model_validate(
        {
            "currency": "EUR",
            "calendar": {"start": "2027-01-04", "bucket": "week", "periods": len(items[0]["demand"])},
            "resources": lines or [{"code": "L1", "regular_hours": 40} | line],
            "items": items,
        }
    )


def scheduled(plan, *lots, **bounds):
    production = {entry.code: tuple(map(float, row)) for entry, row in zip(plan.items, lots, strict=True)}
    return plan.replace(schedule=Schedule(production=production, inputs=inputs_digest(plan), **bounds))


def five_hours_short():
    return scheduled(plan_of(item("A", [50, 0]), overtime_limit=5, overtime_cost=2), [45, 5])


def reopened(plan):
    return plan_from_bytes(plan_bytes(plan))


def assert_consistent(plan):
    """It opens again, and each saved order lists each lot of each sequenced line once, as it stands in the file."""
    assert reopened(plan) == plan
    for saved in plan.saved_schedules:
        assert saved.sequence == named_schedule(plan, read_schedule(plan, saved)).get("sequence", {})
