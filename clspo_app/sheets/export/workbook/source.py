"""What every sheet is made from."""

from functools import cached_property

import numpy as np

from clspo_app.plan import InputError, Plan
from clspo_app.plan.analysis.arrays import evaluation_of, is_out_of_date, to_problem
from clspo_app.plan.model.fields import described
from clspo_app.plan.model.records import Item, Resource
from clspo_app.sheets.export.tables import Column, Kind, column, shown, text_width
from clspo_app.text import tr
from clspo_solver.model.problem import Array


class Source:
    def __init__(self, plan: Plan, periods: int | None = None) -> None:
        """`periods` keeps to the first few, in the sheets that go by period."""
        schedule = evaluation_of(plan)
        if schedule is None:
            raise InputError(tr("The plan has no schedule yet. Solve it first."))
        self.plan, self.problem, self.schedule = plan, to_problem(plan), schedule
        self.calendar = plan.calendar
        self.periods = min(periods or plan.calendar.periods, plan.calendar.periods)
        self.warning = tr("Out of date") if is_out_of_date(plan) else ""

    @property
    def title(self) -> str:
        first, last = self.calendar.label(0), self.calendar.label(self.periods - 1)
        span = first if first == last else tr("{first} to {last}").format(first=first, last=last)
        return f"{self.plan.name[:44]}, {span}" if self.plan.name else span

    def cut(self, values: Array) -> Array:
        """The periods that are shown, without the dust of binary sums."""
        part = values[:, : self.periods]
        return np.where(abs(part) < 1e6, part.round(9), part) + 0.0

    @cached_property
    def item_columns(self) -> dict[str, Column]:
        """By field. A name or a unit that no item has takes no room."""
        return {
            key: column(tr(described(Item)[key].label), "code" if key == "code" else "text", values, least)
            for key, least in (("code", 12), ("name", 0), ("unit", 0))
            if any(values := {getattr(item, key) for item in self.plan.items}) or key == "code"
        }

    @cached_property
    def item_cells(self) -> list[tuple[str, ...]]:
        return [tuple(getattr(item, key) for key in self.item_columns) for item in self.plan.items]

    @cached_property
    def line_column(self) -> Column:
        return column(tr(described(Resource)["code"].label), "code", [line.code for line in self.plan.resources], 12)

    def period_columns(self, kind: Kind, values: Array) -> list[Column]:
        """Headed by a real date, with the week's number, the weekday or the year above it."""
        calendar, width = self.calendar, number_column("", kind, values).width
        title_kind: Kind = "month" if calendar.bucket == "month" else "day"
        days = [calendar.first_day(period) for period in range(self.periods)]
        width = max(width, *(text_width(shown(day, title_kind)) + 1 for day in days))
        named = calendar.has_iso_weeks or calendar.bucket == "day"
        return [
            Column(day, kind, width, calendar.heading(period)[0] if named else str(day.year), title_kind)
            for period, day in enumerate(days)
        ]

    def in_money(self, label: str) -> str:
        return f"{label} ({self.plan.currency})" if self.plan.currency else label


def number_column(title: str, kind: Kind, values: Array) -> Column:
    """Wide enough for every value and a mark: Excel shows #### for a number that does not fit."""
    fractions = values[abs(values - values.round()) > 1e-7]
    widest = [float(values.max(initial=0)), float(values.min(initial=0))]
    if fractions.size:
        widest += [np.floor(fractions.max()) + 0.11, np.floor(fractions.min()) + 0.11]
        small = fractions[abs(fractions) < 1]
        if (abs(small - small.round(2)) > 1e-7).any() and (kind == "quantity" or (abs(small) < 0.05).any()):
            widest.append(-0.011111)
    return column(title, kind, widest)


def line_title(line: Resource) -> str:
    return f"{line.code} – {line.name}" if line.name else line.code
