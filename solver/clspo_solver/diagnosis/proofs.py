"""What the inputs alone prove about lateness. Nothing here looks at a schedule, so it holds for every legal one."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Array, Mask, Problem

Cause = Literal["pins", "maximum lot", "smallest lot", "hours"]
BEYOND_HOURS: tuple[Cause, ...] = ("pins", "maximum lot")
"""The causes that no extra hours can cure."""


@dataclass(frozen=True)
class Shortage:
    """Up to the end of a period, the lots still to choose need more hours than the firm lots leave on a resource."""

    resource: int
    period: int
    needed: float
    available: float
    first_period: int
    """`period` is where the gap is widest, and this is where it opens."""

    @property
    def hours(self) -> float:
        return self.needed - self.available


@dataclass(frozen=True)
class Obstacle:
    """An item falls short even with the plant to itself: by this period it needs more than it can make."""

    cause: Cause
    period: int
    needed: float
    possible: float


def must_be_on_time(problem: Problem) -> Mask:
    """The cells whose backlog counts as late. A late cost permits it in all periods but the last."""
    strict = np.repeat(np.isnan(problem.late_cost)[:, None], problem.periods, axis=1)
    strict[:, -1] = True
    return strict


def requirement(problem: Problem, *, safety: bool = False) -> Array:
    """What must be made beside the firm lots by each period's end, to be on time and, if asked, hold safety stock."""
    stock = problem.stock(problem.firm_lots)
    missing = np.where(must_be_on_time(problem), -stock, 0)
    if safety:
        held = (problem.safety_stock > 0) & np.isnan(problem.shortfall_cost)[:, None]
        missing = np.where(held, problem.safety_stock - stock, missing)
    return np.maximum.accumulate(np.where(missing >= problem.noise[:, None], missing, 0), axis=1)


def spare_hours(problem: Problem, hours: Array) -> Array:
    """What the firm lots leave of these hours. Where every lot on a resource is firm, nothing can use them."""
    in_use = uses(problem).astype(float) @ problem.free > 0
    return np.where(in_use, np.maximum(hours - problem.load(problem.firm_lots), 0), 0)


def uses(problem: Problem) -> Mask:
    """By resource and item, whether a lot takes any of its hours."""
    return np.asarray(problem.unit_time + problem.setup_time > 0)


def most_per_period(problem: Problem) -> Array:
    """The largest lot that can be chosen, whatever the hours."""
    return np.where(problem.free, problem.largest_lot[:, None], 0)


def hours_needed(problem: Problem, *, safety: bool = False) -> Array:
    """By resource, the fewest hours beside the firm lots up to each period's end, to make all that hours can make."""
    most = most_per_period(problem)
    made = np.minimum(requirement(problem, safety=safety), most.cumsum(1))
    for period in reversed(range(problem.periods - 1)):
        made[:, period] = np.maximum(made[:, period], made[:, period + 1] - most[:, period + 1])
    made -= problem.noise[:, None]
    any_lot, multiple = made > 0, problem.lot_multiple[:, None]
    lots = any_lot * np.maximum(np.ceil(made / np.maximum(problem.largest_lot, 1e-12)[:, None]), 1)
    packed = np.where(multiple > 0, np.ceil(made / np.where(multiple > 0, multiple, 1)) * multiple, made)
    units = any_lot * np.maximum(packed, lots * problem.smallest_lot[:, None])
    return np.asarray(problem.unit_time @ units + problem.setup_time @ lots)


def shortages(problem: Problem, *, safety: bool = False) -> list[Shortage]:
    """The widest proved gap of each resource that has one."""
    needed = hours_needed(problem, safety=safety)
    available = spare_hours(problem, problem.hours_limit).cumsum(1)
    # Each period may hide its own rounding noise.
    gap = hours_over(needed - 1e-6 * np.arange(problem.periods), available)
    found = []
    for resource in np.flatnonzero(gap.any(1)).tolist():
        period, first = int(gap[resource].argmax()), int((gap[resource] > 0).argmax())
        found.append(
            Shortage(resource, period, float(needed[resource, period]), float(available[resource, period]), first)
        )
    return found


def units_that_fit(problem: Problem, hours: Array, set_up: Mask | None = None) -> Array:
    """By item and period, the units that fit in these hours on all its resources, after a setup unless it has one."""
    fits = np.full(problem.demand.shape, np.inf)
    for resource, used in enumerate(uses(problem)):
        setups = problem.setup_time[resource, used, None] * (1 if set_up is None else ~set_up[used])
        left, unit_time = np.maximum(hours[resource], 0) - setups, problem.unit_time[resource, used, None]
        units = np.where(unit_time > 0, left / np.maximum(unit_time, 1e-100), np.inf)
        fits[used] = np.minimum(fits[used], np.where(left >= 0, units, 0))
    return fits


def whole_packs(units: Array, multiple: Array) -> Array:
    """Rounded down to the multiple, where there is one."""
    step = np.where(multiple > 0, multiple, 1)
    return np.where(multiple > 0, np.floor(units / step + 1e-9) * step, units)


def obstacles(problem: Problem, *, safety: bool = False) -> dict[int, Obstacle]:
    """The items that fall short on their own, each with the most basic cause and the first period that shows it."""
    needed, most = requirement(problem, safety=safety), most_per_period(problem)
    spare = spare_hours(problem, problem.hours_limit)
    fits = np.minimum(units_that_fit(problem, spare + 1e-6 + 1e-9 * problem.hours_limit), most)
    packed = whole_packs(fits, problem.lot_multiple[:, None])
    reach = np.where(packed >= problem.smallest_lot[:, None] - 1e-6, packed, 0).cumsum(1)
    reach_with_any_hours, noise = most.cumsum(1), problem.noise[:, None]
    short, short_with_any_hours = needed - reach >= noise, needed - reach_with_any_hours >= noise
    room_for_a_part = np.maximum.accumulate(fits, axis=1) > np.maximum(1e-3 * problem.smallest_lot[:, None], noise)
    found = {}
    for item in np.flatnonzero(short.any(1)).tolist():
        cause: Cause
        if short_with_any_hours[item].any():
            period = int(short_with_any_hours[item].argmax())
            possible = reach_with_any_hours[item, period]
            unpinned = needed[item, period] + problem.firm_lots[item, : period + 1].sum()
            cause = "pins" if not possible or unpinned <= problem.largest_lot[item] * (period + 1) else "maximum lot"
        else:
            period = int(short[item].argmax())
            possible = reach[item, period]
            cause = "smallest lot" if not possible and room_for_a_part[item, period] else "hours"
        found[item] = Obstacle(cause, period, float(needed[item, period]), float(possible))
    return found
