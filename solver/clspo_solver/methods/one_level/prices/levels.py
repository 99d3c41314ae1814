"""The levels that an item's cheapest schedule can pass through, whatever the prices.

Between two periods whose level is at a corner of the stock cost, a cheapest schedule has at most one lot that is
neither the smallest nor the largest allowed. So the corners, with runs of such lots before and after them, are enough.
Where even those are too many, a lot limit is left out: the bound is then weaker, and still true.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, wanted_levels
from clspo_solver.model.problem import Array, Indices

STEPS_PER_ROUND = 6e7
MOST_LEVELS = 6000


class Levels(NamedTuple):
    values: Array
    """Ascending, item after item."""
    starts: Indices
    least: Array
    """By item: the smallest lot, or 0 where that rule is left out."""
    most: Array
    """By item and period: the largest lot, infinite where that rule is left out."""


def candidate_levels(model: Model, first: int, end: int, affordable: float) -> tuple[list[Array], Array, Array]:
    """For the items from `first` to before `end`: their levels, and the lot limits that those are exact for."""
    model = model._replace(cells=model.cells[first:end], items=model.items[first:end])
    cells, items = model.cells, model.items
    whole, floor = items["whole"][:, None] > 0, cells["floor"]
    soft = np.hstack([np.where(cells[name] > floor, cells[name], 0.0) for name in ("need", "safe")])
    corners = np.hstack([floor, np.where(whole, np.floor(soft), soft), np.where(whole, np.ceil(soft), 0.0)])
    wanted = wanted_levels(model)
    tops, bent = wanted[:, -1], soft.max(1) > 0
    least = np.where(items["least"] > items["whole"], items["least"], 0.0)
    most = np.where(cells["most"] > 0, np.inf, 0.0)
    largest, peaks = cells["most"].max(1), np.diff(wanted, axis=1, prepend=0).max(1)
    found = []
    for row, (top, smallest, cap) in enumerate(zip(tops.tolist(), least.tolist(), largest.tolist(), strict=True)):
        levels, ceiling, is_whole = np.unique(np.append(corners[row], 0.0)), top + smallest, items["whole"][row]
        # Only a largest lot that covers a few periods is worth the levels that it takes.
        is_tight = 0 < cap < min(top, 6 * peaks[row])
        if is_whole and ceiling < (affordable if is_tight else 4 * len(levels)):
            found.append(np.arange(ceiling + 1))
            most[row] = cells["most"][row]
            continue
        # Where there is room for only one of the limits, the minimum matters more, unless the largest lot binds often.
        also = 2 * ceiling / smallest if smallest and cap * floor.shape[1] > 6 * top else 1
        is_capped = is_tight and len(levels) * ceiling / cap * also < affordable
        if is_capped:
            levels, most[row] = _with_runs(levels, cap, ceiling, backwards=True), np.minimum(most[row], cap)
        # With straight stock costs and no largest lot, smallest lots only ever follow a corner.
        backwards = bool(bent[row] or is_capped)
        runs = len(levels) * ceiling / smallest / (1 if backwards else 2) if smallest else np.inf
        if runs < affordable or (is_whole and ceiling < affordable and runs < 20 * affordable):
            levels = _with_runs(levels, smallest, ceiling, backwards)
        else:
            least[row] = 0.0
        found.append(levels)
    return found, least, most


def _with_runs(levels: Array, lot: float, ceiling: float, backwards: bool) -> Array:
    count = int(ceiling / lot) + 1
    reached = (levels[:, None] + lot * np.arange(-count if backwards else 0, count + 1)).ravel()
    return np.unique(reached[(reached >= 0) & (reached <= ceiling * (1 + 1e-12))])


def affordable_levels(model: Model) -> float:
    return float(min(STEPS_PER_ROUND / model.cells.size, MOST_LEVELS))


def joined(parts: list[tuple[list[Array], Array, Array]]) -> Levels:
    rows = [levels for found, _, _ in parts for levels in found]
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    least, most = (np.concatenate([part[index] for part in parts]) for index in (1, 2))
    return Levels(np.concatenate(rows), starts, np.asarray(least), np.asarray(most))
