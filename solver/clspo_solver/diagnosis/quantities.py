"""Sums about lots that proofs and trials share: whole packs, what fits in some hours, and when a lot must start."""

import numpy as np

from clspo_solver.model.arrays import Array, Indices, Mask
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Problem


def must_be_on_time(problem: Problem) -> Mask:
    """The cells whose backlog counts as late. A late cost permits it in all periods but the last."""
    strict = np.repeat(np.isnan(problem.late_cost)[:, None], problem.periods, axis=1)
    strict[:, -1] = True
    return strict


def late_backlog(now: Evaluation) -> Array:
    return np.where(must_be_on_time(now.problem), now.backlog, 0.0)


def unpriced_dip(now: Evaluation) -> Array:
    """The dips below safety stock that no shortfall cost permits."""
    return np.where(np.isnan(now.problem.shortfall_cost)[:, None], now.dip, 0.0)


def uses(problem: Problem) -> Mask:
    """By resource and way, whether a lot can take any of its hours."""
    used = np.asarray(problem.unit_time + problem.setup_time > 0)
    used[problem.sequenced_steps.resource, problem.sequenced_steps.way] = True
    return used


def rounded_down(units: Array, multiple: Array) -> Array:
    """To whole packs, where there is a multiple."""
    pack = np.where(multiple > 0, multiple, 1)
    return np.where(multiple > 0, np.floor(units / pack + 1e-9) * pack, units)


def rounded_up(units: Array, multiple: Array) -> Array:
    return 0.0 - rounded_down(-units, multiple)


def legal_lot(problem: Problem, way: int, at_least: float) -> float:
    """The smallest lot of this size or more that the minimum and the multiple allow."""
    packed = float(rounded_up(np.array(at_least), problem.lot_multiple[way]))
    return max(packed, float(problem.smallest_lot[way]))


def units_that_fit(problem: Problem, ways: Indices, hours: Array, set_up: Mask) -> Array:
    """The units of each of these ways, by period, that fit in the hours of all its lines.

    `set_up` has a row for each of the ways: there the lot needs no setup. A changeover may take no time, so none is
    counted on a sequenced line.
    """
    fits = np.full(set_up.shape, np.inf)
    unit_times = problem.unit_time[:, ways]
    setup_times = np.where(problem.sequenced[:, None], 0.0, problem.setup_time[:, ways])
    takes_hours = unit_times + setup_times > 0
    for line in np.flatnonzero(takes_hours.any(1)).tolist():
        rows = takes_hours[line]
        unit_time = unit_times[line, rows, None]
        setup_hours = np.where(set_up[rows], 0.0, setup_times[line, rows, None])
        running_hours = np.maximum(hours[line], 0) - setup_hours
        units = np.where(unit_time > 0, running_hours / np.maximum(unit_time, 1e-100), np.inf)
        fits[rows] = np.minimum(fits[rows], np.where(running_hours >= 0, units, 0))
    return fits


def at_start(by_arrival: Array, lead_time: Indices) -> Array:
    """Each row moved earlier by its lead time. The last periods repeat the last value."""
    if not lead_time.any():
        return by_arrival
    periods = by_arrival.shape[1]
    arrival = np.minimum(np.arange(periods) + lead_time[:, None], periods - 1)
    return np.take_along_axis(by_arrival, arrival, axis=1)


def at_arrival(by_start: Array, lead_time: Indices) -> Array:
    """Each row moved later by its lead time. The first periods are zero."""
    if not lead_time.any():
        return by_start
    start = np.arange(by_start.shape[1]) - lead_time[:, None]
    return np.where(start >= 0, np.take_along_axis(by_start, np.maximum(start, 0), axis=1), 0.0)


def ways_of_item(problem: Problem, item: int) -> list[int]:
    ways: list[int] = problem.ways_of(np.array([item])).tolist()
    return ways
