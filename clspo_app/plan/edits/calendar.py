"""Giving a plan another start, period length or horizon. Data stays on its dates."""

import math
from typing import Any

from clspo_app.plan.analysis.arrays import table, to_problem
from clspo_app.plan.edits.overlap import Overlap
from clspo_app.plan.edits.records import Entry, edited
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.fields import compact, described, per_period
from clspo_app.plan.model.limits import limit_faults
from clspo_app.plan.model.plan import Plan, map_periods
from clspo_app.plan.model.records import AMOUNTS, COSTS_PER_PERIOD, HOURS, PINS, Item
from clspo_app.text import number, tr, tr_count


def change_calendar(plan: Plan, calendar: Calendar) -> Plan:
    """`losses` and `consequences` say what this does. Raises InputError if the plan would pass a limit."""
    if calendar == plan.calendar:
        return plan
    overlap, moved = Overlap(plan.calendar, calendar), check_calendar(plan, calendar)
    kept = plan.schedule if overlap.is_aligned else None
    moved = moved.replace(
        resources=tuple(_moved(moved, resource, overlap) for resource in plan.resources),
        items=tuple(_moved(moved, item, overlap) for item in plan.items),
        # What was proved or compared was of the old horizon.
        schedule=kept and kept.unproved(),
        scenarios=tuple(scenario.replace(schedule=None) for scenario in plan.scenarios),
    )
    return map_periods(moved, overlap.lots, overlap.orders)


def check_calendar(plan: Plan, calendar: Calendar) -> Plan:
    """The plan with nothing but its calendar exchanged, if that is within the limits."""
    exchanged = plan.replace(calendar=calendar)
    if beyond := list(limit_faults(exchanged)):
        raise InputError(beyond)
    return exchanged


def _moved(plan: Plan, record: Entry, overlap: Overlap) -> Entry:
    changes: dict[str, Any] = {}
    for key, about in described(type(record)).items():
        value = getattr(record, key)
        if about.shape != "series" or not value:
            continue
        values = per_period(value, overlap.old.periods)
        if key in AMOUNTS:
            changes[key] = compact(overlap.amounts(values))
        elif key in HOURS:
            changes[key] = compact(overlap.hours(values))
        elif isinstance(value, tuple):
            changes[key] = compact(overlap.levels(values))
    if isinstance(record, Item):
        changes |= {key: overlap.pins(pins) for key in PINS if (pins := getattr(record, key))}
        if overlap.length_ratio != 1:
            changes |= _rescaled(record.model_copy(update=changes), overlap.length_ratio)
    return edited(plan, record, **changes)


def _rescaled(item: Item, ratio: float) -> dict[str, Any]:
    def scaled(value: float) -> float:
        return float(f"{value * ratio:.12g}")

    changes: dict[str, Any] = {}
    for key in COSTS_PER_PERIOD:
        if value := getattr(item, key):
            changes[key] = tuple(map(scaled, value)) if isinstance(value, tuple) else scaled(value)
    if item.max_lot is not None:
        pack = item.lot_multiple
        smallest = max(math.ceil(item.min_lot / pack - 1e-9), 1) * pack if pack > 1e-12 else item.min_lot
        changes["max_lot"] = max(scaled(item.max_lot), smallest, item.min_lot)
    return changes


def losses(plan: Plan, calendar: Calendar) -> list[str]:
    """What a change to this calendar would delete, in sentences."""
    overlap, problem, said = Overlap(plan.calendar, calendar), to_problem(plan), []
    lost = overlap.lost_shares()
    for key in AMOUNTS:
        by_item = table([getattr(item, key) for item in plan.items], plan.calendar.periods) @ lost
        if items := int((by_item > 0).sum()):
            text = tr_count(
                "{field}: {units} units of {count} item fall outside the new dates, and are deleted.",
                "{field}: {units} units of {count} items fall outside the new dates, and are deleted.",
                items,
            )
            units = float(by_item.sum())
            label = tr(described(Item)[key].label)
            said.append(text.format(field=label, units=number(units, 0 if units > 10 else 2), count=number(items)))
    dropped = [period for period in range(plan.calendar.periods) if period not in overlap.homes]
    if pins := int((problem.firm[:, dropped] > 0).sum()):
        text = tr_count("{count} pinned lot is deleted.", "{count} pinned lots are deleted.", pins)
        said.append(text.format(count=number(pins)))
    if plan.schedule and not overlap.is_aligned:
        said.append(tr("The schedule does not fit the new periods, and is deleted. Solve again afterwards."))
    elif plan.schedule and any(lots[period] for lots in plan.schedule.production.values() for period in dropped):
        said.append(tr("The schedule's lots outside the new dates are deleted."))
    if plan.released and any(lots[period] for lots in plan.released.production.values() for period in dropped):
        said.append(tr("The released lots outside the new dates are deleted."))
    return said


def consequences(plan: Plan, calendar: Calendar) -> list[str]:
    """What else the planner should know before the change."""
    overlap, said = Overlap(plan.calendar, calendar), []
    if calendar == plan.calendar or not (plan.items or plan.resources):
        return []
    if not overlap.is_aligned:
        said.append(tr("Quantities and hours are shared out evenly over the days, weekends too. Totals are kept."))
        if any(item.firm for item in plan.items):
            said.append(tr("Each pinned lot moves whole to the period of its first day, and fixes that period's lot."))
    if overlap.length_ratio != 1:
        said.append(tr("Holding, late and shortfall costs and maximum lots are per period, so they are rescaled."))
        if any(each.how != "percent" for scenario in plan.scenarios for each in scenario.adjustments):
            said.append(tr("The amounts in scenarios are not rescaled: check them."))
    if overlap.has_new_days:
        said.append(tr("The added dates have no demand yet, and each line's usual hours."))
    if calendar.start > plan.calendar.start and plan.items:
        said.append(tr("Opening stock stays as it is. To carry stock into a later week, use Roll forward instead."))
    return said
