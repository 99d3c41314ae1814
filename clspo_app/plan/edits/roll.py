"""Moving a plan on in time: the first periods are taken as made and sold as scheduled."""

from datetime import date
from typing import Any

import numpy as np
from pydantic import ValidationError

from clspo_app.plan.analysis.arrays import evaluation_of, to_problem
from clspo_app.plan.analysis.words import Words
from clspo_app.plan.edits.overlap import usual_hours
from clspo_app.plan.edits.pins import freeze, frozen_periods
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.fields import compact, per_period
from clspo_app.plan.model.plan import Plan, map_productions
from clspo_app.plan.model.records import AMOUNTS, HOURS, PINS, Item, Resource
from clspo_app.plan.model.schedule import Schedule
from clspo_app.plan.model.validation import faults_in
from clspo_app.text import number, tr, tr_count


def periods_past(plan: Plan, today: date) -> int:
    """How many of the plan's periods ended before today."""
    return min(max(plan.calendar.period_of(today), 0), plan.calendar.periods)


def past_notice(plan: Plan, today: date) -> str:
    """Says which periods are past; empty if none is."""
    past = periods_past(plan, today)
    if past == plan.calendar.periods:
        return tr("All of this plan is in the past: it ends with {period}.").format(
            period=plan.calendar.label(past - 1)
        )
    text = tr_count(
        "The plan's first period, {span}, is past.", "The plan's first {count} periods, {span}, are past.", past
    )
    return text.format(count=past, span=Words(plan).span(0, past - 1)) if past else ""


def why_not_roll(plan: Plan) -> str:
    """Empty if it can."""
    if plan.schedule is None:
        return tr("The plan holds no schedule to carry forward. Solve it first.")
    if plan.calendar.periods == 1:
        return tr("A plan of one period cannot roll forward: nothing of it would be left.")
    return ""


def roll(plan: Plan, periods: int = 1, frozen: int = 0) -> Plan:
    """The plan `periods` later, with a horizon of the same length whose first `frozen` periods are firm."""
    horizon = plan.calendar.periods
    if obstacle := why_not_roll(plan):
        raise InputError(obstacle)
    assert plan.schedule is not None
    if not 0 < periods < horizon:
        cause = tr("The plan has {horizon} periods, so it can roll forward by 1 to {most}, not by {periods}.")
        raise InputError(cause.format(horizon=horizon, most=horizon - 1, periods=periods))
    if not 0 <= frozen < horizon:
        cause = tr("The plan has {horizon} periods, so 0 to {most} of them can be frozen, not {frozen}.")
        raise InputError(cause.format(horizon=horizon, most=horizon - 1, frozen=frozen))
    try:
        rolled = plan.replace(
            calendar=plan.calendar.replace(start=plan.calendar.first_day(periods)),
            resources=tuple(_rolled_resource(resource, plan.calendar, periods) for resource in plan.resources),
            items=tuple(
                _rolled_item(item, stock, horizon, periods)
                for item, stock in zip(plan.items, closing_stock(plan, periods), strict=True)
            ),
            # What was proved or compared was of the old horizon.
            schedule=Schedule.model_construct(production=plan.schedule.production),
            scenarios=tuple(scenario.replace(schedule=None) for scenario in plan.scenarios),
        )
    except ValidationError as error:
        raise InputError(faults_in(error)) from None
    none = (0.0,) * periods
    rolled = map_productions(rolled, lambda table: {code: lots[periods:] + none for code, lots in table.items()})
    return freeze(rolled, frozen) if frozen > frozen_periods(rolled) else rolled


def roll_summary(plan: Plan, periods: int, frozen: int) -> list[str]:
    """What rolling this plan does, a sentence a line."""
    words, horizon, schedule = Words(plan), plan.calendar.periods, evaluation_of(plan)
    assert schedule is not None
    lots = int((schedule.lots[:, :periods] > 0).sum())
    overdue = int(schedule.backlog[:, periods - 1].astype(bool).sum())
    lines = [
        tr_count(
            "{span}: {count} lot is taken as made, and the demand as sold.",
            "{span}: {count} lots are taken as made, and the demand as sold.",
            lots,
        ).format(span=words.span(0, periods - 1), count=number(lots)),
        tr("The plan then runs from {span}.").format(span=words.span(periods, horizon + periods - 1)),
        tr("There is no demand yet {when}.").format(when=words.during(horizon, horizon + periods - 1)),
    ]
    if frozen:
        lines.append(
            tr("A solve will not change the lots of {span}.").format(span=words.span(periods, periods + frozen - 1))
        )
    if overdue:
        text = tr_count("{count} item starts with overdue orders.", "{count} items start with overdue orders.", overdue)
        lines.append(text.format(count=number(overdue)))
    return lines


def closing_stock(plan: Plan, periods: int) -> list[float]:
    """Each item's stock after the first periods, without the dust that adding fractions leaves."""
    schedule = evaluation_of(plan)
    assert schedule is not None
    stock = schedule.stock[:, periods - 1]
    # Only a backlog is noise by the ranking's rule: a little stock may be just what a later period needs.
    stock = np.where((stock < 0) & (-stock < to_problem(plan).noise), 0.0, stock)
    return [round(value, 9) + 0.0 for value in stock.tolist()]


def _carried(record: Item | Resource, periods: int) -> dict[str, Any]:
    """Every list of numbers or pins moved on, with its last value repeated."""
    return {
        key: values[periods:] + values[-1:] * periods
        for key, values in record.__dict__.items()
        if type(values) is tuple and key != "routing"
    }


def _rolled_item(item: Item, stock: float, horizon: int, periods: int) -> Item:
    changes = _carried(item, periods)
    for key in AMOUNTS:
        if values := getattr(item, key):
            changes[key] = per_period(values, horizon)[periods:] + (0.0,) * periods
    for key in PINS:
        if pins := getattr(item, key):
            left = pins[periods:] + (None,) * periods
            changes[key] = None if left.count(None) == horizon else left
    return item.replace(opening_stock=stock, **changes)


def _rolled_resource(resource: Resource, calendar: Calendar, periods: int) -> Resource:
    changes = _carried(resource, periods)
    for key in HOURS:
        if isinstance(hours := getattr(resource, key), tuple):
            usual = [usual_hours(hours, calendar, calendar.periods + new) for new in range(min(periods, 7))]
            changes[key] = compact((*hours[periods:], *(usual[new % 7] for new in range(periods))))
    return resource.replace(**changes)
