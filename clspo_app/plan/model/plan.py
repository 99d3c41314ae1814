"""The whole document, as the plan file holds it."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Literal, TypeVar

from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import Record, Text
from clspo_app.plan.model.import_mapping import ImportMapping
from clspo_app.plan.model.records import Item, Resource
from clspo_app.plan.model.scenario import Scenario
from clspo_app.plan.model.schedule import Production, Release, Schedule
from clspo_app.plan.model.settings import EFFORT_SECONDS, PlanSettings
from clspo_solver import Settings

__all__ = ["FORMAT_NAME", "FORMAT_VERSION", "Plan", "Schedule", "map_productions", "new_plan"]

FORMAT_NAME = "clspo-plan"
FORMAT_VERSION = 1

Lots = TypeVar("Lots", Schedule, Release)


class Plan(Record):
    format: Literal["clspo-plan"] = "clspo-plan"
    version: Literal[1] = 1
    name: Text = ""
    currency: Text = ""
    calendar: Calendar
    settings: PlanSettings = PlanSettings()
    resources: tuple[Resource, ...] = ()
    items: tuple[Item, ...] = ()
    schedule: Schedule | None = None
    released: Release | None = None
    scenarios: tuple[Scenario, ...] = ()
    import_mappings: tuple[ImportMapping, ...] = ()

    @property
    def is_steady(self) -> bool:
        """Whether the window's Solve keeps close to the present schedule."""
        wanted = self.released is not None if self.settings.steady is None else self.settings.steady
        return wanted and self.schedule is not None

    def solver_settings(self) -> Settings:
        """What the window solves this plan with."""
        chosen = self.settings
        return Settings(
            method=chosen.method,
            seconds=EFFORT_SECONDS[chosen.effort],
            seed=chosen.seed,
            steady=self.is_steady,
            paper=chosen.paper,
        )


def new_plan(today: date, weeks: int = 13) -> Plan:
    """An empty plan that starts on this week's Monday."""
    return Plan(calendar=Calendar(start=today - timedelta(days=today.weekday()), bucket="week", periods=weeks))


def map_productions(plan: Plan, change: Callable[[Production], Production]) -> Plan:
    """Change every table of lots alike: the schedule, the released one and those of the scenarios."""

    def changed(lots: Lots | None) -> Lots | None:
        return None if lots is None else lots.model_copy(update={"production": change(lots.production)})

    return plan.replace(
        schedule=changed(plan.schedule),
        released=changed(plan.released),
        scenarios=tuple(scenario.replace(schedule=changed(scenario.schedule)) for scenario in plan.scenarios),
    )
