"""The least of each item that being on time takes: MRP's explosion, with every choice made in the plant's favour."""

from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.proofs.pinned import pinned_flows, requirement, stock_wanted
from clspo_solver.diagnosis.proofs.supply import Supply, common_components, shortest_lead_time, stock_and_deliveries
from clspo_solver.diagnosis.quantities import at_start, rounded_up
from clspo_solver.model.arrays import Array, beyond_noise, sum_by
from clspo_solver.model.problem import Problem


class Needs(NamedTuple):
    """Lower bounds on what is chosen beside the pinned lots, by item, from the start up to each period's end."""

    arrived: Array
    """Good units, for customers and parents."""
    started: Array
    """Good units, as far as the supply allows, counted in the period in which their lots start."""
    lots: Array
    """How many lots that takes, where that is known."""


def needs_of(problem: Problem, supply: Supply, *, safety: bool = False) -> Needs:
    """What `supply` cannot deliver of an item is not asked of its lines or its components."""
    own = requirement(problem, safety=safety)
    arrived = own
    started, lots = _to_start(problem, supply, arrived)
    parent, part, per_good_unit = common_components(problem)
    for _ in range(int(problem.level.max(initial=0))):  # Each pass settles one more level.
        taken = sum_by(part, per_good_unit[:, None] * started[parent], problem.items)
        arrived = np.maximum(own, _net_of_stock(problem, taken, safety))
        started, lots = _to_start(problem, supply, arrived)
    return Needs(arrived, started, lots)


def _net_of_stock(problem: Problem, taken: Array, safety: bool) -> Array:
    """What must arrive so that parents can take this much. They may take stock before it expires, so none does."""
    pinned = pinned_flows(problem)
    stock, deliveries = stock_and_deliveries(problem)
    to_have_on_hand = taken - stock[:, None] - deliveries
    left_by_parents = pinned.stock + pinned.expired.cumsum(1) - taken
    to_serve_customers_too = stock_wanted(problem, safety=safety) - left_by_parents
    missing = beyond_noise(np.maximum(to_have_on_hand, to_serve_customers_too), problem.noise[:, None])
    return np.maximum.accumulate(missing, axis=1)


def _to_start(problem: Problem, supply: Supply, arrived: Array) -> tuple[Array, Array]:
    made = np.minimum(arrived, supply.so_far)
    # What a later period cannot deliver must come before it.
    for period in reversed(range(problem.periods - 1)):
        made[:, period] = np.maximum(made[:, period], made[:, period + 1] - supply.per_period[:, period + 1])
    made = np.maximum(np.minimum(made, supply.so_far) - problem.noise[:, None], 0)
    return _in_whole_lots(problem, at_start(made, shortest_lead_time(problem)))


def _in_whole_lots(problem: Problem, good_units: Array) -> tuple[Array, Array]:
    """Lot rules count only for an item with one way and no released order, to which any amount might be added."""
    own_ways = slice(problem.items)
    has_one_way = np.bincount(problem.item_of, minlength=problem.items) == 1
    is_counted = (has_one_way & ~problem.at_least[own_ways].any(1))[:, None] & (good_units > 0)
    good_share = 1 - problem.scrap[own_ways, None]
    units = good_units / good_share
    largest = np.maximum(problem.largest_lot[own_ways, None], 1e-12)
    lots = np.where(is_counted, np.maximum(np.ceil(units / largest), 1), 0.0)
    in_packs = rounded_up(units, problem.lot_multiple[own_ways, None])
    in_lots = np.maximum(in_packs, lots * problem.smallest_lot[own_ways, None])
    return np.where(is_counted, in_lots * good_share, good_units), lots
