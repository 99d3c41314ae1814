"""The plant and the search's place in it, as the tables of records that the kernels read and change.

Ways are renumbered so that those of one item are neighbours. A store is a row of `slots` below the lines.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]
Record = Any


def _record(reals: str, wholes: str = "", flags: str = "") -> np.dtype[Any]:
    kinds = ((reals, np.float64), (wholes, np.int32), (flags, np.bool_))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


ITEM = _record(
    "noise weight late_cost shortfall_cost waste_cost space opening_stock surplus",
    "level first_way end_way first_parent end_parent shelf_life store_row first_changed last_changed kept_until policy",
    "is_late_priced is_dip_priced perishes is_queued",
)
"""`surplus`, the changed periods, `kept_until`, `policy` and `is_queued` belong to the move at hand."""

STOCK = _record("supply due taken taken_change stock expired holding_cost safety_stock opening_left")
"""By item and period. `taken_change` is what the move at hand has added to `taken`, until the item has answered it."""

WAY = _record(
    "usual_setup_cost good_share multiple smallest largest", "item lead_time first_step end_step first_use end_use"
)
LOT = _record("lot pinned unit_cost setup_cost steady_lot change_cost", flags="is_choosable is_held")
"""By way and period. `setup_cost` is zero where a sequenced line bears it.

A lot that `is_held` is pinned for this round only, and so still needs its components."""

USE = _record("quantity", "item way")
STEP = _record("unit_time setup_time", "way line first_node family")
"""`first_node` is NONE on an unsequenced line."""

LINE = _record(
    "stiffness lot_hours",
    "first_step end_step first_divider first_changeover families set_up_for set_up_family",
    "is_sequenced carries_over",
)
SLOT = _record(
    "load regular limit regular_cost premium block overtime_price limit_price",
    "early",
    "is_overloaded_by_pins is_saved",
)
"""By line or store, and period. `early` is how many periods ahead the line is made ready for its first lot."""

NODE = _record("unit_time setup_time setup_cost", "previous next way item family period pinned_place", "is_linked")
"""A lot on a sequenced line, in a list over the whole horizon. A node whose `way` is NONE begins a period."""

CHANGEOVER = _record("time cost")

SHIFT = _record("amount", "way period to_way to_period policy place", "takes_more")
PLACING = _record("", "line node after")
SAVED_LOT = _record("before after", "way period")
SAVED_STOCK = _record("supply taken stock expired", "item period")
SAVED_SLOT = _record("load", "row period early")
SAVED_LINK = _record("", "node previous", "was_linked")

WALK = _record(
    "relief_margin temperature wall block_share price_step late shortfall late_limit shortfall_limit"
    " late_weight shortfall_weight"
    " cost heat trials setup_change cost_change late_change shortfall_change",
    "first_period end_period focused lines moves_per_pricing moves_to_pricing trim_cell"
    " lots_saved lots_settled stocks_saved slots_saved links_saved queued shifts placings"
    " component_policy relief moved_item",
    "counts_all limits_are_hard is_exact is_trimming has_failed opens closes",
)
"""The annealing's settings and totals, and the counts and changes of the move at hand.

`heat` and `trials` are the sum and the count behind the heat of cooling.py.
Moves begin from `first_period` up to `end_period`.
`focused` is how many rows of `Tables.focus`, each an item and a period that is overloaded or short, are in use."""


class Tables(NamedTuple):
    walk: Records
    random: NDArray[np.uint64]
    kind_shares: NDArray[np.float64]
    items: Records
    stocks: Records
    ways: Records
    lots: Records
    uses: Records
    parents: Records
    steps: Records
    line_steps: Records
    lines: Records
    slots: Records
    nodes: Records
    changeovers: Records
    movable_items: NDArray[np.int32]
    focus: NDArray[np.int32]
    queue: NDArray[np.int32]
    shifts: Records
    placings: Records
    saved_lots: Records
    saved_stocks: Records
    saved_slots: Records
    saved_links: Records


# How an item's lots answer a change in its supply or in what its parents take.
UNSET = 0
STAY = 1
"""They do not."""
LAZY = 2
"""They cover what would be missing, and later lots give that back."""
FOLLOW = 3
"""Each covers the change in its own periods, and hands on the stock that it did before."""
TIGHT = 4
"""Each covers its own periods and no more."""

# Where a lot goes in its period's order. A node's number means behind that node.
IF_NEW = -1
CHEAPEST = -2
FIRST = -3
LAST = -4

# What is done about a line that a move leaves too full, or idle.
NO_RELIEF = 0
EXCHANGE = 1
"""Whichever lot it seems cheapest to move."""
RIPPLE = 2
"""Each period hands its first or last lot to its neighbour."""
