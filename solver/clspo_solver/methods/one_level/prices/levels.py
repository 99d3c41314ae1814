"""The levels that an item's cheapest schedule can pass through, whatever the prices.

Between two periods whose level is at a corner of the stock cost, a cheapest schedule has at most one lot that is
neither the smallest nor the largest allowed. So the corners, with runs of such lots before and after them, are enough.
Where even those are too many, a lot limit is left out: the bound is then weaker, and still true.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, has_minimum, wanted_levels
from clspo_solver.model.problem import Array, Indices

STEPS_PER_ROUND = 6e7
MOST_LEVELS = 6000
SPREAD_UP_TO_MIN_LOTS = 1.5


class Levels(NamedTuple):
    values: Array
    """Ascending, item after item."""
    starts: Indices
    min_lot: Array
    """By item: the smallest lot, or 0 where that rule is left out."""
    max_lot: Array
    """By item and period: the largest lot, infinite where that rule is left out."""


class ItemLevels(NamedTuple):
    values: Array
    min_lot: float
    max_lot: Array
    """The lot limits that these levels are exact for, as in `Levels`."""


def candidate_levels(model: Model, first: int, end: int, affordable: float) -> list[ItemLevels]:
    """For the items from `first` to before `end`."""
    model = model._replace(cells=model.cells[first:end], items=model.items[first:end])
    cells = model.cells
    whole = model.items["whole"][:, None] > 0
    floor = cells["floor"]
    bends = np.hstack([np.where(cells[name] > floor, cells[name], 0.0) for name in ("due_level", "safety_level")])
    corners = np.hstack([floor, np.where(whole, np.floor(bends), bends), np.where(whole, np.ceil(bends), 0.0)])
    wanted = wanted_levels(model)
    min_lots = np.where(has_minimum(model), model.items["min_lot"], 0.0)
    peaks = np.diff(wanted, axis=1, prepend=0).max(1)
    return [
        _item_levels(
            corners=np.unique(np.append(corners[row], 0.0)),
            volume=float(wanted[row, -1]),
            peak=float(peaks[row]),
            min_lot=float(min_lots[row]),
            max_lots=cells["max_lot"][row],
            is_whole=bool(whole[row, 0]),
            has_bends=bool(bends[row].max() > 0),
            affordable=affordable,
        )
        for row in range(len(cells))
    ]


def _item_levels(
    *,
    corners: Array,
    volume: float,
    peak: float,
    min_lot: float,
    max_lots: Array,
    is_whole: bool,
    has_bends: bool,
    affordable: float,
) -> ItemLevels:
    """`peak` is the most that one period needs. `has_bends` says that the stock cost bends above the floor."""
    ceiling = volume + min_lot
    max_lot = float(max_lots.max())
    # Only a largest lot that covers a few periods is worth the levels that it takes.
    is_tight = 0 < max_lot < min(volume, 6 * peak)
    if is_whole and ceiling < (affordable if is_tight else 4 * len(corners)):
        return ItemLevels(np.arange(ceiling + 1), min_lot, max_lots)

    levels = corners
    limits = np.where(max_lots > 0, np.inf, 0.0)
    # Where there is room for only one of the limits, the minimum matters more, unless the largest lot binds often.
    minimum_comes_first = min_lot > 0 and max_lot * len(max_lots) > 6 * volume
    growth_by_minimum = 2 * ceiling / min_lot if minimum_comes_first else 1
    is_capped = is_tight and len(levels) * ceiling / max_lot * growth_by_minimum < affordable
    if is_capped:
        levels = _with_runs(levels, max_lot, ceiling, backwards=True)
        limits = np.minimum(limits, max_lot)
    if not min_lot:
        return ItemLevels(levels, 0.0, limits)

    # With straight stock costs and no largest lot, smallest lots only ever follow a corner.
    backwards = has_bends or is_capped
    count = len(levels) * ceiling / min_lot / (1 if backwards else 2)
    many_coincide = is_whole and ceiling < affordable and count < 20 * affordable
    if count < affordable or many_coincide:
        return ItemLevels(_with_runs(levels, min_lot, ceiling, backwards), min_lot, limits)
    return ItemLevels(levels, 0.0, limits)


def _with_runs(levels: Array, lot: float, ceiling: float, backwards: bool) -> Array:
    count = int(ceiling / lot) + 1
    reached = (levels[:, None] + lot * np.arange(-count if backwards else 0, count + 1)).ravel()
    return np.unique(reached[(reached >= 0) & (reached <= ceiling * (1 + 1e-12))])


def affordable_levels(model: Model) -> float:
    return float(min(STEPS_PER_ROUND / model.cells.size, MOST_LEVELS))


def joined(items: list[ItemLevels]) -> Levels:
    return Levels(
        values=np.concatenate([item.values for item in items]),
        starts=np.cumsum([0, *(len(item.values) for item in items)], dtype=np.int64),
        min_lot=np.array([item.min_lot for item in items]),
        max_lot=np.array([item.max_lot for item in items]),
    )


def with_setups_spread(model: Model, levels: Levels) -> Model:
    """Where a tight largest lot is left out, one setup could serve the whole horizon.

    It is more telling, and as true, to charge each pack its share of the largest lot's setup.
    """
    largest_lot = model.cells["max_lot"].max(1)
    is_left_out = np.isinf(levels.max_lot).any(1)
    is_spread = is_left_out & (largest_lot < SPREAD_UP_TO_MIN_LOTS * model.items["min_lot"])
    if not is_spread.any():
        return model
    cells = model.cells.copy()
    cells["unit_cost"][is_spread] += cells["setup_cost"][is_spread] / largest_lot[is_spread, None]
    cells["setup_cost"][is_spread] = 0.0
    steps = model.steps.copy()
    rows = is_spread[steps["item"]]
    steps["unit_time"][rows] += steps["setup_time"][rows] / largest_lot[steps["item"][rows]]
    steps["setup_time"][rows] = 0.0
    return model._replace(cells=cells, steps=steps)
