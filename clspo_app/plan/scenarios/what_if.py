"""Trying scenarios: the plan that each stands for, solving them, and adopting one."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from clspo_app.plan.analysis.arrays import is_out_of_date, schedule_of, standing_result, to_problem, with_result
from clspo_app.plan.model.errors import InputError
from clspo_app.plan.model.plan import Plan
from clspo_app.plan.model.scenario import Scenario
from clspo_app.plan.model.schedule import Schedule
from clspo_app.plan.model.ways import way_rows
from clspo_app.plan.scenarios.adjusting import adjusted
from clspo_solver import Result, Settings

Solver = Callable[..., Result]
"""A method of `clspo_app.solving`'s solver, or anything else that is called like `clspo_solver.solve`."""


def plan_under(plan: Plan, scenario: Scenario) -> Plan:
    """The plan with the scenario's changes and schedule. Raises InputError if that breaks a rule."""
    return plan.replace(
        items=tuple(adjusted(plan, plan.items, scenario)),
        resources=tuple(adjusted(plan, plan.resources, scenario)),
        stores=tuple(adjusted(plan, plan.stores, scenario)),
        schedule=scenario.schedule,
    )


def adopt(plan: Plan, scenario: Scenario) -> Plan:
    """Make the scenario the plan. It leaves the list, or its changes would be made twice."""
    return plan_under(plan, scenario).replace(
        schedule=scenario.schedule or plan.schedule,
        scenarios=tuple(other for other in plan.scenarios if other.name != scenario.name),
    )


def solve_scenarios(
    plan: Plan,
    settings: Settings,
    solver: Solver,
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
