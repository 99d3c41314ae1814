"""The most of each item that could arrive if the whole plant worked for it alone."""

from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.proofs.pinned import per_problem, pinned_flows, spare_hours
from clspo_solver.diagnosis.quantities import at_arrival, rounded_down, units_that_fit
from clspo_solver.model.arrays import Array, Indices
from clspo_solver.model.flows import on_hand, stock_after
from clspo_solver.model.hours import hours_noise, needs_setup
from clspo_solver.model.legality import LOT_TOLERANCE
from clspo_solver.model.problem import Problem


class Supply(NamedTuple):
    """Upper bounds on the good units that arrive beside the pinned lots, by item and period. They may be infinite."""

    per_period: Array
    so_far: Array


class Offer(NamedTuple):
    """Upper bounds on what the parents' chosen lots can take, by item and period."""

    per_period: Array
    so_far: Array


@per_problem
def within_lot_rules(problem: Problem) -> Supply:
    """Held back by the item's own pins, maximum lot and lead time."""
    return _supply_of(problem, _largest_additions(problem))


@per_problem
def within_hours(problem: Problem) -> Supply:
    """Held back by the hours of its lines too."""
    return _supply_of(problem, _additions_that_fit(problem))


@per_problem
def within_components(problem: Problem) -> Supply:
    """Held back by its lot rules and by its components, with any number of hours."""
    return _up_the_bill(problem, _largest_additions(problem))


@per_problem
def within_components_and_hours(problem: Problem) -> Supply:
    return _up_the_bill(problem, _additions_that_fit(problem))


@per_problem
def units_in_spare_hours(problem: Problem) -> Array:
    """By way and period, whatever the lot rules."""
    spare = spare_hours(problem, problem.hours_limit) + hours_noise(problem.hours_limit)
    return units_that_fit(problem, np.arange(problem.ways), spare, needs_setup(problem.pinned_lots))


def highest_stock(problem: Problem, supply: Supply) -> Array:
    """No schedule has more at a period's end: a unit more that arrives adds at most a unit, and none once expired."""
    pinned = pinned_flows(problem)
    if not problem.perishable.any():
        return pinned.stock + supply.so_far
    use = problem.due + pinned.taken
    # An arrival that covers all use does what an infinite one would, and keeps the sums finite.
    ample = use.sum(1) + abs(problem.opening_stock)
    is_ample = supply.per_period > ample[:, None]
    arriving = np.where(is_ample, ample[:, None], supply.per_period)
    stock, _ = stock_after(problem, pinned.arrivals + problem.receipts + arriving, use)
    periods = np.arange(problem.periods)
    last_ample = np.maximum.accumulate(np.where(is_ample, periods, -np.inf), axis=1)
    ample_is_fresh = periods - last_ample < problem.shelf_life[:, None]
    return np.minimum(np.where(ample_is_fresh, np.inf, stock), pinned.stock + supply.so_far)


@per_problem
def first_open_period(problem: Problem) -> Indices:
    """By item: the first period in which a parent's lot can be chosen. Before it, only pinned lots take the item."""
    bill = problem.components
    first_of_way = np.where(problem.choosable.any(1), problem.choosable.argmax(1), problem.periods)
    first = np.full(problem.items, problem.periods)
    np.minimum.at(first, bill.item, first_of_way[bill.way])
    return np.where(first < problem.periods, first, 0)


def stock_and_deliveries(problem: Problem) -> tuple[Array, Array]:
    """Each item's stock before its first open period, and its receipts and pinned lots from then up to each period."""
    pinned, first = pinned_flows(problem), first_open_period(problem)
    stock_before = np.where(first > 0, pinned.stock[np.arange(problem.items), first - 1], problem.opening_stock)
    is_open = np.arange(problem.periods) >= first[:, None]
    deliveries = np.where(is_open, pinned.arrivals + problem.receipts, 0.0).cumsum(1)
    return np.maximum(stock_before, 0), deliveries


def offer_to_parents(problem: Problem, supply: Supply) -> Offer:
    pinned, noise = pinned_flows(problem), problem.noise[:, None]
    most_on_hand = on_hand(problem, highest_stock(problem, supply), pinned.arrivals + supply.per_period)
    stock, deliveries = stock_and_deliveries(problem)
    return Offer(
        per_period=np.maximum(most_on_hand - pinned.taken, 0) + noise,
        so_far=stock[:, None] + deliveries + supply.so_far + noise,
    )


def _largest_additions(problem: Problem) -> Array:
    """By way and period: the most that can be added to the pinned lot."""
    return _legal_additions(problem, np.full(problem.firm.shape, np.inf))


def _additions_that_fit(problem: Problem) -> Array:
    return _legal_additions(problem, units_in_spare_hours(problem))


def _legal_additions(problem: Problem, most: Array) -> Array:
    """The largest additions up to `most` after which the whole lot obeys the lot rules."""
    lot = np.minimum(problem.at_least + most, problem.largest_lot[:, None])
    lot = rounded_down(lot, problem.lot_multiple[:, None])
    is_allowed = problem.choosable & (lot >= problem.smallest_lot[:, None] - LOT_TOLERANCE)
    return np.where(is_allowed, np.maximum(lot - problem.at_least, 0), 0.0)


def _arriving(problem: Problem, started: Array) -> Array:
    return problem.by_item(at_arrival(started * (1 - problem.scrap[:, None]), problem.lead_time))


def _supply_of(problem: Problem, additions: Array) -> Supply:
    per_period = _arriving(problem, additions)
    return Supply(per_period, per_period.cumsum(1))


def _up_the_bill(problem: Problem, additions: Array) -> Supply:
    """From the raw materials upwards, each level's lots are cut to what its components allow."""
    bill = problem.components
    supply = _supply_of(problem, additions)
    is_taken = bill.quantity > 0
    parent_level = problem.level[problem.item_of[bill.way]]
    for level in np.unique(parent_level[is_taken])[::-1].tolist():
        rows = is_taken & (parent_level == level)
        way, part, quantity = bill.way[rows], bill.item[rows], bill.quantity[rows, None]
        offer = offer_to_parents(problem, supply)
        most, most_so_far = additions.copy(), np.full(additions.shape, np.inf)
        np.minimum.at(most, way, offer.per_period[part] / quantity)
        np.minimum.at(most_so_far, way, offer.so_far[part] / quantity)
        most = _legal_additions(problem, most)
        so_far = _arriving(problem, _running_total(most, most_so_far))
        so_far = np.minimum(so_far, _by_common_components(problem, offer))
        on_level = (problem.level == level)[:, None]
        supply = Supply(
            np.where(on_level, np.minimum(_arriving(problem, most), so_far), supply.per_period),
            np.where(on_level, so_far, supply.so_far),
        )
    return supply


def _running_total(per_period: Array, limit: Array) -> Array:
    """The sum so far, which at no period passes the limit."""
    total = np.zeros(per_period.shape)
    before = np.zeros(len(per_period))
    for period in range(per_period.shape[1]):
        before = np.minimum(before + per_period[:, period], limit[:, period])
        total[:, period] = before
    return total


def _by_common_components(problem: Problem, offer: Offer) -> Array:
    """An item's ways cannot each have all of a component that they share."""
    parent, part, per_good_unit = common_components(problem)
    started = np.full(offer.so_far.shape, np.inf)
    np.minimum.at(started, parent, offer.so_far[part] / per_good_unit[:, None])
    return at_arrival(started, shortest_lead_time(problem))


@per_problem
def common_components(problem: Problem) -> tuple[Indices, Indices, Array]:
    """The parents, the components that every way of them takes, and the least that a good unit takes."""
    bill = problem.components
    pairs, pair_of_row = np.unique(problem.item_of[bill.way] * problem.items + bill.item, return_inverse=True)
    parent, part = np.divmod(pairs, max(problem.items, 1))
    least = np.full(len(pairs), np.inf)
    np.minimum.at(least, pair_of_row, bill.quantity / (1 - problem.scrap[bill.way]))
    is_common = (np.bincount(pair_of_row) == np.bincount(problem.item_of)[parent]) & (least > 0)
    return parent[is_common], part[is_common], least[is_common]


def essential_components(problem: Problem, item: int) -> list[int]:
    """All that the item cannot be made without, down to the raw materials, nearest first."""
    parents, parts, _ = common_components(problem)
    found: dict[int, None] = {}
    level = [item]
    while level:
        level = [part for part in np.unique(parts[np.isin(parents, level)]).tolist() if part not in found]
        found |= dict.fromkeys(level)
    return list(found)


def shortest_lead_time(problem: Problem) -> Indices:
    """By item."""
    shortest = problem.lead_time[: problem.items].copy()
    np.minimum.at(shortest, problem.item_of, problem.lead_time)
    return shortest
