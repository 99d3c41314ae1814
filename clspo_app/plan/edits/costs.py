"""Costs from what a planner knows: an interest rate, a labour rate and an overtime premium."""

from collections.abc import Sequence

from clspo_app.plan.edits.durations import DAYS_IN
from clspo_app.plan.edits.records import edited, records_of, with_records
from clspo_app.plan.model.fields import compact
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Item, Resource

Series = float | tuple[float, ...]


def _times(series: Series, factor: float) -> Series:
    if isinstance(series, tuple):
        return compact(tuple(float(f"{value * factor:.9g}") for value in series))
    return float(f"{series * factor:.9g}")


def _is_set(series: Series) -> bool:
    return any(series) if isinstance(series, tuple) else series > 0


def holding_costs(plan: Plan, items: Sequence[Item], yearly_share: float) -> dict[str, Series]:
    """By code, for the items that have a unit cost, which stands for their value."""
    share = yearly_share * DAYS_IN[plan.calendar.bucket] / 365.25
    return {item.code: _times(item.unit_cost, share) for item in items if _is_set(item.unit_cost)}


def setup_costs(plan: Plan, items: Sequence[Item], labour_rate: float) -> dict[str, Series]:
    """Only setups on lines without a regular rate count: that rate charges their hours already."""
    unpriced = {line.code for line in plan.resources if not _is_set(line.regular_cost)}
    hours = {item.code: sum(step.setup_time for step in item.routing if step.resource in unpriced) for item in items}
    return {code: _times(total, labour_rate) for code, total in hours.items() if total}


def overtime_rates(plan: Plan, premium: float, labour_rate: float) -> dict[str, Series]:
    """On top of the line's regular rate, or of the labour rate where it has none."""
    bases = {line.code: line.regular_cost if _is_set(line.regular_cost) else labour_rate for line in plan.resources}
    return {code: _times(base, 1 + premium) if premium else base for code, base in bases.items() if base}


def with_costs(plan: Plan, costs: dict[str, dict[str, Series]]) -> Plan:
    """`costs` holds, for each field of items or lines, the new values by code."""
    for kind in (Item, Resource):
        fields = {key: values for key, values in costs.items() if key in kind.model_fields}
        changed = {}
        for row, record in enumerate(records_of(plan, kind)):
            if changes := {key: values[record.code] for key, values in fields.items() if record.code in values}:
                changed[row] = edited(plan, record, **changes)
        plan = with_records(plan, kind, changed)
    return plan
