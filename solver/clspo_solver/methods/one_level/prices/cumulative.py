"""First prices for a plan that is short of hours, from each period's totals alone.

By the end of a period the items' levels cannot have taken more than all the hours so far. Asked for each period
separately, that is a continuous knapsack (Dantzig 1957): the hours go to the items whose shortage costs most per hour.
An hour is then worth the sum of these marginal costs from its own period on. Column generation needs hundreds of rounds
to find that shape on a long horizon.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.model.problem import Array

SWEEPS = 6
"""Over the resources, each of which is priced with the others' prices held."""


class CumulativePrices(NamedTuple):
    bound: float
    """A proved floor under what backlog and dips add to the objective."""
    hour_prices: Array
    """By resource and period."""


def hours_per_pack(model: Model) -> Array:
    """By resource and item: the fewest possible, which is with the setup spread over the largest lot."""
    steps = model.steps
    largest_lot = model.cells["max_lot"].max(1)[steps["item"]]
    hours = np.zeros((len(model.hours), len(model.items)))
    hours[steps["resource"], steps["item"]] = steps["unit_time"] + steps["setup_time"] / np.maximum(largest_lot, 1e-9)
    return hours


def cumulative_prices(model: Model) -> CumulativePrices:
    amounts, savings = _layers(model)
    hours = np.tile(hours_per_pack(model), 3)
    hours_so_far = (model.hours["limit"] + model.hours["noise"]).cumsum(1)
    marginal = np.zeros(hours_so_far.shape)
    is_shared = ((hours > 0).sum(0) > 1).any()
    for _ in range(SWEEPS if is_shared else 1):
        for resource in np.flatnonzero(hours.any(1)):
            users = np.flatnonzero(hours[resource])
            marginal[resource] = 0.0
            net_savings = savings[users] - hours[:, users].T @ marginal
            own_hours = hours[resource, users, None]
            marginal[resource] = _marginal_cost(
                net_savings / own_hours, amounts[users] * own_hours, hours_so_far[resource]
            )
    # Each pack is either made, at the price of its hours, or goes short.
    bound = (amounts * np.minimum(savings, hours.T @ marginal)).sum() - (marginal * hours_so_far).sum()
    return CumulativePrices(float(bound), marginal[:, ::-1].cumsum(1)[:, ::-1])


def _layers(model: Model) -> tuple[Array, Array]:
    """Each item's level in three layers: up to its floor, out of backlog, and up to its safety level.

    Returns the packs in each layer, by period, and what each of them saves there.
    """
    cells = model.cells
    noise = model.items["noise"][:, None]
    floor = cells["floor"]
    due = np.maximum(cells["due_level"] - 4 * noise, floor)
    safe = np.maximum(cells["safety_level"] - 4 * noise, due)
    dip_cost = np.where(cells["safety_level"] >= cells["due_level"], cells["dip_cost"], 0.0)
    amounts = np.vstack([floor, due - floor, safe - due])
    savings = np.vstack([np.full(floor.shape, np.inf), cells["backlog_cost"] + dip_cost, dip_cost])
    return amounts, savings


def _marginal_cost(savings_per_hour: Array, hours_asked: Array, hours_available: Array) -> Array:
    """By period: the saving per hour of the first layer that does not fit, or 0 if all do."""
    order = np.argsort(-savings_per_hour, axis=0, kind="stable")
    does_not_fit = np.take_along_axis(hours_asked, order, 0).cumsum(0) > hours_available
    savings = np.take_along_axis(savings_per_hour, order, 0)
    return np.asarray(np.where(does_not_fit & np.isfinite(savings), savings, 0.0).max(0, initial=0.0))
