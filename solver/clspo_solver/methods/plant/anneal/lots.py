"""Changing a lot, with a record of all that it touches, so that a move can be taken back."""

from math import ceil, floor

from clspo_solver.methods.plant.anneal.tables import LAZY, STAY, UNSET, Record, Tables
from clspo_solver.model.legality import LOT_TOLERANCE
from clspo_solver.runtime.compiling import inlined


@inlined
def lot_at_least(way: Record, cell: Record, amount: float, noise: float) -> float:
    """The smallest legal lot that covers the amount, or the largest legal one."""
    if amount <= cell.pinned + noise:
        return float(cell.pinned)
    if way.multiple > 0:
        amount = ceil((amount - noise) / way.multiple) * way.multiple
    return float(max(min(max(amount, way.smallest), way.largest), cell.pinned))


@inlined
def lot_at_most(way: Record, cell: Record, amount: float, noise: float) -> float:
    """The largest legal lot within the amount, or what is pinned."""
    amount = min(amount, way.largest)
    if way.multiple > 0:
        amount = floor((amount + noise) / way.multiple) * way.multiple
    if amount <= cell.pinned + noise or amount < way.smallest - noise:
        return float(cell.pinned)
    return float(max(amount, way.smallest))


@inlined
def rounding_of(tables: Tables, way: Record) -> float:
    """An amount of this way that is far below what the evaluation calls noise."""
    return float(0.01 * tables.items[way.item].noise)


@inlined
def is_chosen(cell: Record) -> bool:
    return bool(cell.lot > cell.pinned)


@inlined
def save_stock(tables: Tables, item: int, period: int) -> None:
    walk = tables.walk[0]
    cell, saved = tables.stocks[item, period], tables.saved_stocks[walk.stocks_saved]
    walk.stocks_saved += 1
    saved.item = item
    saved.period = period
    saved.supply = cell.supply
    saved.taken = cell.taken
    saved.stock = cell.stock
    saved.expired = cell.expired


@inlined
def _enqueue(tables: Tables, row: int, period: int, surplus: float) -> None:
    walk, item = tables.walk[0], tables.items[row]
    if not item.is_queued:
        item.is_queued = True
        item.first_changed = period
        item.last_changed = period
        item.kept_until = -1
        item.policy = UNSET
        item.surplus = 0.0
        tables.queue[walk.queued] = row
        walk.queued += 1
    item.first_changed = min(item.first_changed, period)
    item.last_changed = max(item.last_changed, period)
    item.surplus += surplus


@inlined
def change_lot(tables: Tables, row: int, period: int, lot: float) -> None:
    """The item and its components are queued to answer. The hours follow later, from the record."""
    walk, way, cell = tables.walk[0], tables.ways[row], tables.lots[row, period]
    added = lot - cell.lot
    if added == 0:
        return
    stocks_needed = way.end_use - way.first_use + 1 + tables.lots.shape[1]
    if walk.lots_saved == len(tables.saved_lots) or walk.stocks_saved + stocks_needed > len(tables.saved_stocks):
        walk.has_failed = True
        return
    saved = tables.saved_lots[walk.lots_saved]
    walk.lots_saved += 1
    saved.way = row
    saved.period = period
    saved.before = cell.lot
    saved.after = lot

    setups_added = int(lot > 0) - int(cell.lot > 0)
    changes_added = int(abs(lot - cell.steady_lot) > LOT_TOLERANCE) - int(
        abs(cell.lot - cell.steady_lot) > LOT_TOLERANCE
    )
    walk.cost_change += cell.unit_cost * added + cell.setup_cost * setups_added + cell.change_cost * changes_added
    walk.setup_change += cell.setup_cost * setups_added
    cell.lot = lot

    arrival = period + way.lead_time
    save_stock(tables, way.item, arrival)
    tables.stocks[way.item, arrival].supply += added * way.good_share
    _enqueue(tables, way.item, arrival, added * way.good_share)
    for index in range(way.first_use, way.end_use):
        use = tables.uses[index]
        save_stock(tables, use.item, period)
        stock = tables.stocks[use.item, period]
        stock.taken += use.quantity * added
        stock.taken_change += use.quantity * added
        _enqueue(tables, use.item, period, -use.quantity * added)


@inlined
def ask_shift(tables: Tables, way: int, period: int, to_way: int, to_period: int, amount: float) -> Record:
    """Ask for good units to be moved from one lot to another. Either way may be NONE, to add or to drop them."""
    walk = tables.walk[0]
    shift = tables.shifts[min(walk.shifts, len(tables.shifts) - 1)]
    walk.shifts = min(walk.shifts + 1, len(tables.shifts))
    shift.way = way
    shift.period = period
    shift.to_way = to_way
    shift.to_period = to_period
    shift.amount = amount
    shift.policy = STAY
    shift.place = 0
    shift.takes_more = False
    return shift


@inlined
def make_shift(tables: Tables, shift: Record) -> None:
    """An amount that is no legal lot is rounded down, or with `takes_more` up."""
    amount = shift.amount
    left = target = 0.0
    if shift.to_way >= 0:
        to_way, to_cell = tables.ways[shift.to_way], tables.lots[shift.to_way, shift.to_period]
        if not to_cell.is_choosable:
            return
        amount = max(amount, (to_way.smallest - to_cell.lot) * to_way.good_share)
        amount = min(amount, (to_way.largest - to_cell.lot) * to_way.good_share)
    if shift.way >= 0:
        way, cell = tables.ways[shift.way], tables.lots[shift.way, shift.period]
        rest = cell.lot - amount / way.good_share
        left = lot_at_least(way, cell, rest, rounding_of(tables, way))
        if shift.takes_more or left >= cell.lot:
            left = lot_at_most(way, cell, rest, rounding_of(tables, way))
        amount = (cell.lot - left) * way.good_share
    if amount <= 0:
        return
    if shift.to_way >= 0:
        to_way, to_cell = tables.ways[shift.to_way], tables.lots[shift.to_way, shift.to_period]
        target = lot_at_least(to_way, to_cell, to_cell.lot + amount / to_way.good_share, rounding_of(tables, to_way))

    for side in range(2):
        row = shift.to_way if side else shift.way
        if row >= 0:
            change_lot(tables, row, shift.to_period if side else shift.period, target if side else left)
    item = tables.items[tables.ways[max(shift.way, shift.to_way)].item]
    item.policy = max(item.policy, shift.policy)
    if shift.way < 0:
        item.kept_until = shift.to_period + tables.ways[shift.to_way].lead_time
    elif shift.to_way < 0:
        item.kept_until = shift.period + tables.ways[shift.way].lead_time
    elif item.policy == STAY and abs(item.surplus) > item.noise:
        item.policy = LAZY  # the two lots' rules round differently
