"""Orders consume the forecast."""

import numpy as np

from clspo_solver.model.arrays import Array
from clspo_solver.model.structures import Forecast


def forecast_left(demand: Array, orders: Array, window: Forecast, until: int | None = None) -> Array:
    """What the orders leave of the forecast, the fence aside. With `until`, only earlier periods' orders reach out."""
    left = np.maximum(demand - orders, 0)
    if not window.back and not window.ahead:
        return left
    beyond_forecast = np.maximum(orders - demand, 0)[:, :until]
    periods = demand.shape[1]
    for period in np.flatnonzero(beyond_forecast.any(0)).tolist():
        items = np.flatnonzero(beyond_forecast[:, period])
        before = np.arange(period - 1, max(period - window.back, 0) - 1, -1)
        after = np.arange(period + 1, min(period + window.ahead + 1, periods))
        cells = np.ix_(items, np.concatenate([before, after]))
        within_reach = left[cells]
        taken_nearer = within_reach.cumsum(1) - within_reach
        left[cells] -= np.clip(beyond_forecast[items, period, None] - taken_nearer, 0, within_reach)
    return left


def quantities_due(demand: Array, orders: Array, overdue: Array, window: Forecast) -> Array:
    reaches_out = window.back or window.ahead
    due = orders + forecast_left(demand, orders, window) if reaches_out else np.maximum(demand, orders)
    due[:, : window.fence] = orders[:, : window.fence]
    due[:, 0] += overdue
    return due
