"""Where the search's schedule is overloaded or short, so that half of the moves can be tried there."""

import numpy as np

from clspo_solver.methods.plant.anneal.tables import Tables
from clspo_solver.model.arrays import Indices, Mask
from clspo_solver.model.hours import hours_over

MOST_SLOTS = 16
LARGEST_SHARE = 0.1
"""Of all cells. Shortages that are more common than this are met often enough by chance."""


def _overloaded(tables: Tables) -> Mask:
    slots = tables.slots
    return np.asarray((hours_over(slots["load"], slots["limit"]) > 0) & ~slots["is_overloaded_by_pins"])


def is_overloaded(tables: Tables) -> bool:
    return bool(_overloaded(tables).any())


def set_focus(tables: Tables, *, at_limits: bool, at_service: bool) -> None:
    walk = tables.walk[0]
    cells = _in_overloaded_slots(tables) if at_limits else np.zeros((0, 2), np.int64)
    if at_service and not len(cells) and (walk["late"] > 1e-9 or walk["shortfall"] > 1e-9):
        cells = _running_short(tables)
    spread = np.linspace(0, len(cells) - 1, min(len(cells), len(tables.focus))).astype(np.int64)
    tables.focus[: len(spread)] = cells[spread]
    walk["focused"] = len(spread)


def _in_overloaded_slots(tables: Tables) -> Indices:
    cells = [np.zeros((0, 2), np.int64)]
    slots = np.argwhere(_overloaded(tables))
    for row, period in slots.tolist() if len(slots) <= MOST_SLOTS else ():
        line = tables.lines[row]
        ways = tables.line_steps["way"][line["first_step"] : line["end_step"]]
        made = tables.ways["item"][ways[tables.lots["lot"][ways, period] > 0]]
        items = np.concatenate([made, np.flatnonzero(tables.items["store_row"] == row)])
        cells.append(np.c_[items, np.full(len(items), period)])
    return np.concatenate(cells)


def _running_short(tables: Tables) -> Indices:
    items, stock = tables.items, tables.stocks["stock"]
    is_late = stock < -items["noise"][:, None]
    is_late[items["is_late_priced"], :-1] = False
    safety_stock = tables.stocks["safety_stock"]
    is_low = (safety_stock > 0) & (stock < safety_stock - items["noise"][:, None]) & ~items["is_dip_priced"][:, None]
    cells = np.argwhere(is_late | is_low)
    return cells if len(cells) <= LARGEST_SHARE * stock.size else cells[:0]
