"""Schedules by priority rules, for a plan that is short of hours. On a long horizon they beat the dive by far."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from clspo_solver.methods.one_level.anneal.dispatching import dispatch
from clspo_solver.methods.one_level.netted.netting import Model, round_up
from clspo_solver.methods.one_level.prices.cumulative import hours_per_pack
from clspo_solver.model.problem import Array, Indices

PERIODS_AHEAD = (2, 0, 6)
"""How long before its stock runs out an item is made."""
PERIODS_COVERED = (2, 8, 0)
"""How many more periods' demand a lot then covers."""


def by_urgency(model: Model, hour_prices: Array) -> Indices:
    """The items by their cost of shortage over the worth of their hours: the cμ rule (Cox and Smith 1961)."""
    cells = model.cells
    shortage_cost = (cells["backlog_cost"] + cells["dip_cost"]).sum(1)
    shortage_cost[(cells["floor"] >= cells["due_level"]).all(1) & (cells["floor"][:, -1] > 0)] = np.inf
    scarcity = hour_prices.mean(1)
    scarcity = scarcity + (0.02 * scarcity.max(initial=0.0) or 1.0)
    worth_of_hours = np.maximum(scarcity @ hours_per_pack(model), 1e-100)
    return np.argsort(-shortage_cost / worth_of_hours, kind="stable").astype(np.int64)


def greedy_schedules(model: Model, order: Indices) -> Iterator[Array]:
    cells = model.cells
    periods = cells.shape[1]
    wanted = round_up(
        model,
        np.where(cells["dip_cost"] > 0, np.maximum(cells["due_level"], cells["safety_level"]), cells["due_level"]),
    )

    def wanted_in(ahead: int) -> Array:
        return wanted[:, np.minimum(np.arange(periods) + ahead, periods - 1)]

    for ahead, covered in product(PERIODS_AHEAD, PERIODS_COVERED):
        needed_now = (wanted_in(ahead), wanted_in(ahead + covered))
        needed_soon = (wanted_in(ahead + 1 + covered // 2), wanted_in(2 * (ahead + covered) + 1))
        needed_ever = (wanted_in(periods), wanted_in(periods))
        rules = [needed_now, needed_soon]
        # Spare hours are better used than lost, unless stock has a cost.
        yield dispatch(model, order, rules if cells["holding_cost"].any() else [*rules, needed_ever])


def delayed_to_fit(model: Model, order: Indices, packs: Array) -> Array:
    """Trade overload for lateness: what does not fit joins the item's next lot, or is made once it is due."""
    levels = packs.cumsum(1)
    as_planned = (np.where(packs > 0, levels, 0.0), levels)
    once_due = (np.minimum(levels, model.cells["due_level"]), levels)
    return dispatch(model, order, [as_planned, once_due])
