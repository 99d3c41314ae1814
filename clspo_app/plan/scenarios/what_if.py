"""Trying scenarios: the plan that each stands for, solving them, and adopting one."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from pydantic import ValidationError

from clspo_app.plan.analysis.arrays import is_out_of_date, schedule_of, standing_result, to_problem, with_result
from clspo_app.plan.edits.records import edited
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.errors import Fault, InputError
from clspo_app.plan.model.fields import compact, described, per_period
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.records import Alternative, Item, Resource
from clspo_app.plan.model.scenario import ADJUSTABLE, Adjustment, Scenario
from clspo_app.plan.model.schedule import Schedule
from clspo_app.plan.model.validation import check_record, faults_in
from clspo_app.plan.model.ways import way_rows
from clspo_app.text import conventions, number, tr
from clspo_solver import Result, Settings, solve

R = TypeVar("R", Item, Resource)
Solver = Callable[..., Result]
"""`clspo_solver.solve`, or something called in the same way."""


def plan_under(plan: Plan, scenario: Scenario) -> Plan:
    """The plan with the scenario's changes and schedule. Raises InputError if that breaks a rule."""
    return plan.replace(
        items=tuple(_adjusted(plan, plan.items, scenario)),
        resources=tuple(_adjusted(plan, plan.resources, scenario)),
        schedule=scenario.schedule,
    )


def adopt(plan: Plan, scenario: Scenario) -> Plan:
    """Make the scenario the plan. It leaves the list, or its changes would be made twice."""
    return plan_under(plan, scenario).replace(
        schedule=scenario.schedule or plan.schedule,
        scenarios=tuple(other for other in plan.scenarios if other.name != scenario.name),
    )


def periods_of(adjustment: Adjustment, calendar: Calendar) -> list[int]:
    """Those that hold one of its days."""
    first = max(calendar.period_of(adjustment.first_day), 0) if adjustment.first_day else 0
    last = min(
        calendar.period_of(adjustment.last_day) if adjustment.last_day else calendar.periods, calendar.periods - 1
    )
    weekday = adjustment.weekday if calendar.bucket == "day" else None
    return [period for period in range(first, last + 1) if weekday in (None, calendar.first_day(period).isoweekday())]


def _adjusted(plan: Plan, records: tuple[R, ...], scenario: Scenario) -> Iterator[R]:
    relevant = [
        (adjustment, periods)
        for adjustment in scenario.adjustments
        if records and ADJUSTABLE[adjustment.field] is type(records[0])
        if (periods := periods_of(adjustment, plan.calendar))
    ]
    for record in records:
        changes: dict[str, Any] = {}
        for adjustment, periods in relevant:
            if adjustment.code in (None, record.code):
                values = record.__dict__ | changes
                old = values["regular_cost"] if values[adjustment.field] is None else values[adjustment.field]
                changes[adjustment.field] = _changed(per_period(old, plan.calendar.periods), adjustment, periods)
        if isinstance(record, Item) and record.alternatives and changes:
            own = [(adjustment, periods) for adjustment, periods in relevant if adjustment.code in (None, record.code)]
            changes["alternatives"] = tuple(_adjusted_alternative(plan, way, own) for way in record.alternatives)
        yield _checked(plan, record, changes) if changes else record


def _adjusted_alternative(plan: Plan, way: Alternative, adjustments: list[tuple[Adjustment, list[int]]]) -> Alternative:
    """A change to an item's cost is one to all its ways, so also to those with a cost of their own."""
    for adjustment, periods in adjustments:
        if (old := way.overrides.get(adjustment.field)) is not None:
            new = _changed(per_period(old, plan.calendar.periods), adjustment, periods)
            way = edited(plan, way, **{adjustment.field: new})
    return way


def _changed(old: tuple[float, ...], adjustment: Adjustment, periods: list[int]) -> float | tuple[float, ...]:
    values = np.array(old)
    part = values[periods]
    if adjustment.how == "percent":
        are_pieces = described(ADJUSTABLE[adjustment.field])[adjustment.field].unit == "units" and not (part % 1).any()
        part = part * (1 + adjustment.value / 100)
        if are_pieces:
            # Rounding the running total keeps pieces whole, and 10% more of 1 a week is not rounded away.
            part = np.diff(np.floor(part.cumsum() + 0.5), prepend=0)
    else:
        part = part * (adjustment.how == "add") + adjustment.value
    values[periods] = np.maximum(part.round(9), 0)
    return compact(tuple(values.tolist()))


def _checked(plan: Plan, record: R, changes: dict[str, Any]) -> R:
    try:
        changed = record.replace(**changes)
        check_record(plan, changed)
    except (ValidationError, InputError) as error:
        faults = error.faults if isinstance(error, InputError) else faults_in(error)
        raise InputError(Fault(f"{record.code}, {fault.place}", fault.cause) for fault in faults) from None
    return changed


def describe(adjustment: Adjustment, calendar: Calendar) -> str:
    """Such as "Overtime limit of L1: +8, from 2027-W03 to 2027-W05"."""
    kind, amount = ADJUSTABLE[adjustment.field], number(abs(adjustment.value), 6)
    sign = "−" if adjustment.value < 0 else "+"
    change = {"add": sign + amount, "percent": f"{sign}{amount}%"}.get(adjustment.how)
    text = tr("{field} of {whom}: {change}").format(
        field=tr(described(kind)[adjustment.field].label),
        whom=adjustment.code or (tr("all items") if kind is Item else tr("all lines")),
        change=change or tr("set to {value}").format(value=number(max(adjustment.value, 0), 6)),
    )
    periods = periods_of(adjustment, calendar)
    if not periods:
        return tr("{change}, outside the plan's periods").format(change=text)
    first, last = calendar.label(periods[0]), calendar.label(periods[-1])
    if first == last:
        when = calendar.when(periods[0])
    elif adjustment.first_day or adjustment.last_day:
        when = tr("from {first} to {last}").format(first=first, last=last)
    else:
        when = tr("throughout")
    if adjustment.weekday and calendar.bucket == "day":
        when = tr("{when}, on {day} only").format(when=when, day=conventions.weekday(calendar.first_day(periods[0])))
    return f"{text}, {when}"


def solve_scenarios(
    plan: Plan,
    settings: Settings,
    solver: Solver = solve,
    should_stop: Callable[[], bool] = lambda: False,
    on_start: Callable[[Scenario | None], None] = lambda _: None,
) -> Iterator[tuple[Scenario | None, Schedule]]:
    """A schedule for the plan itself (None) and for each scenario, where it is missing or out of date.

    Each starts from the plan's schedule, so that what differs is the scenario's doing and not the search's luck. For
    the same reason a schedule that was changed by hand is solved too, around its pins.
    """
    for scenario in (None, *plan.scenarios):
        try:
            case = plan if scenario is None else plan_under(plan, scenario)
        except InputError:
            continue  # the comparison shows why
        if should_stop():
            return
        is_solved = case.schedule is not None and not is_out_of_date(case)
        if not is_solved or (scenario is None and standing_result(case) is None):
            on_start(scenario)
            start = schedule_of(plan)
            chosen = replace(settings, steady=settings.steady and start is not None)
            result = solver(to_problem(case), chosen, start, None, should_stop)
            if result.stop_reason == "stopped":
                return  # a solve that was cut short would make its case look worse than it is
            solved = with_result(case, result)
            assert solved.schedule is not None
            plan = solved if scenario is None else plan
            yield scenario, solved.schedule


def with_schedules(plan: Plan, solved_for: Plan, found: list[tuple[Scenario | None, Schedule]]) -> Plan:
    """Put what `solve_scenarios` found into the plan as it is now, without undoing an edit made meanwhile."""
    if plan.calendar != solved_for.calendar or _names(plan) != _names(solved_for):
        return plan
    schedules = {scenario and scenario.name: schedule for scenario, schedule in found}
    changes: dict[str, Any] = {}
    if None in schedules and plan.schedule is solved_for.schedule:
        changes["schedule"] = schedules[None]
    if any(scenario.name in schedules for scenario in plan.scenarios):
        changes["scenarios"] = tuple(
            scenario.replace(schedule=schedules.get(scenario.name, scenario.schedule)) for scenario in plan.scenarios
        )
    return plan.replace(**changes) if changes else plan


def _names(plan: Plan) -> tuple[list[Any], list[str]]:
    """All that a schedule calls by name."""
    return list(way_rows(plan)), [line.code for line in plan.resources if line.is_sequenced]
