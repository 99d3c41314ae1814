"""What a line's hours, or a store's room, cost the search.

Until a run's exact end, each corner of that cost is rounded off as in the method of multipliers (Rockafellar 1976): a
price per hour, which learns what the hour is worth, and a spring. So a lot can enter a full period, to stay if
another leaves it.
"""

from math import ceil, floor

from clspo_solver.methods.plant.anneal.tables import Record, Tables
from clspo_solver.runtime.compiling import inlined


@inlined
def tolerance_of(slot: Record) -> float:
    """Well within what the evaluation calls noise."""
    return float(1e-7 + 1e-10 * slot.limit)


@inlined
def add_load(tables: Tables, row: int, period: int, hours: float) -> None:
    walk, slot = tables.walk[0], tables.slots[row, period]
    if not slot.is_saved:
        saved = tables.saved_slots[walk.slots_saved]
        walk.slots_saved += 1
        saved.row = row
        saved.period = period
        saved.load = slot.load
        saved.early = slot.early
        slot.is_saved = True
    slot.load += hours


@inlined
def _rounded_corner(past: float, price: float, stiffness: float, steepest: float) -> float:
    """The integral of a slope that is `price` at the corner, and runs from 0 to `steepest`."""
    slope = price + stiffness * past
    if slope <= 0:
        return -0.5 * price * price / stiffness
    if slope < steepest:
        return (price + 0.5 * stiffness * past) * past
    return steepest * past - 0.5 * (steepest - price) ** 2 / stiffness


@inlined
def unworked_overtime(slot: Record, load: float) -> float:
    """The rest of the last block, which is paid and not worked."""
    worked, most = load - slot.regular, slot.limit - slot.regular
    if slot.block <= 0 or worked <= 0 or worked >= most:
        return 0.0
    return float(min(ceil((worked - tolerance_of(slot)) / slot.block) * slot.block, most) - worked)


@inlined
def load_cost(walk: Record, line: Record, slot: Record, load: float) -> float:
    cost = slot.regular_cost * load + walk.block_share * (slot.regular_cost + slot.premium) * unworked_overtime(
        slot, load
    )
    if walk.is_exact:
        cost += slot.premium * max(load - slot.regular, 0.0)
    elif slot.regular < slot.limit:
        cost += _rounded_corner(load - slot.regular, slot.overtime_price, line.stiffness, slot.premium)
    if not (walk.is_exact or walk.limits_are_hard or slot.is_overloaded_by_pins):
        cost += _rounded_corner(load - slot.limit, slot.limit_price, line.stiffness, 1e300)
    elif load > slot.limit + tolerance_of(slot):
        cost += walk.wall * (0.01 + (load - slot.limit) / line.lot_hours)
    return float(cost)


@inlined
def hour_price(slot: Record) -> float:
    return float(slot.regular_cost + slot.overtime_price + slot.limit_price)


@inlined
def update_prices(tables: Tables) -> None:
    step = tables.walk[0].price_step
    for row in range(len(tables.lines)):
        pull = step * tables.lines[row].stiffness
        for period in range(tables.slots.shape[1]):
            slot = tables.slots[row, period]
            if slot.regular < slot.limit:
                slot.overtime_price = min(
                    max(slot.overtime_price + pull * (slot.load - slot.regular), 0.0), slot.premium
                )
            if not slot.is_overloaded_by_pins:
                slot.limit_price = max(slot.limit_price + pull * (slot.load - slot.limit), 0.0)


@inlined
def room_to_next_corner(slot: Record) -> float:
    """What can be added before an hour becomes dearer."""
    if slot.load < slot.regular - tolerance_of(slot):
        return float(slot.regular - slot.load)
    unworked = unworked_overtime(slot, slot.load)
    return unworked if unworked > tolerance_of(slot) else float(slot.limit - slot.load)


@inlined
def load_past_corner(slot: Record) -> float:
    """What must go before an hour becomes cheaper."""
    if slot.load > slot.limit + tolerance_of(slot):
        return float(slot.load - slot.limit)
    worked = slot.load - slot.regular
    if slot.block > 0 and worked > 0:
        return float(worked - floor((worked - tolerance_of(slot)) / slot.block) * slot.block)
    return float(worked)
