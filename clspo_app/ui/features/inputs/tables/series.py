"""A field with a value for each period, as a row of cells."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from clspo_app.plan import Plan
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.fields import About, compact, per_period, pins_or_none
from clspo_app.plan.model.records import Item
from clspo_app.ui.features.inputs.tables.fields import decimals_of
from clspo_app.ui.widgets.grid import Column, period_columns
from clspo_solver.model.forecast import quantities_due
from clspo_solver.model.structures import Forecast


def series_columns(calendar: Calendar, about: About, hide_zero: bool) -> list[Column]:
    is_amount = about.unit == "units" or about.over_time == "adds up"
    return period_columns(
        calendar, editable=True, width=7, decimals=decimals_of(about), hide_zero=hide_zero, summed=is_amount
    )


def with_cells(about: About, present: Any, typed: Mapping[int, Any], periods: int, follows: Any = None) -> Any:
    """The field with these periods' cells typed in.

    A field that is None `follows` another one. An emptied cell then takes that one's value, and where all have it,
    the field is None again.
    """
    nothing = None if about.shape == "pins" else 0.0
    empty: tuple[Any, ...] = (nothing,) * periods if follows is None else per_period(follows, periods)
    values = list(empty if present is None else per_period(present, periods))
    for period, value in typed.items():
        values[period] = empty[period] if value is None else value
    if about.shape == "pins":
        return pins_or_none(tuple(values))
    return None if follows is not None and tuple(values) == empty else compact(tuple(values))


def due_of(plan: Plan, item: Item) -> list[float]:
    """One item's row of what the solver takes to be due."""
    demand, orders = (np.array([per_period(row, plan.calendar.periods)], float) for row in (item.demand, item.orders))
    window = Forecast(plan.forecast.back, plan.forecast.ahead, plan.forecast.fence)
    return list(quantities_due(demand, orders, np.array([item.overdue]), window)[0].tolist())
