"""An item answers a change in its supply, or in what its parents take, in one pass over the periods."""

from clspo_solver.methods.plant.anneal.hours import add_load
from clspo_solver.methods.plant.anneal.lots import change_lot, is_chosen, lot_at_least, lot_at_most, save_stock
from clspo_solver.methods.plant.anneal.tables import FOLLOW, LAZY, STAY, TIGHT, UNSET, Record, Tables
from clspo_solver.model.arrays import NONE
from clspo_solver.runtime.compiling import inlined
from clspo_solver.runtime.random_numbers import one_in, random_below

OWN_POLICY_ONE_IN = 6
"""How often a component does not answer as the move's others do."""


@inlined
def settle_items(tables: Tables) -> None:
    """Let every queued item answer, parents before their components."""
    walk = tables.walk[0]
    while walk.queued and not walk.has_failed:
        top = 0
        for index in range(1, walk.queued):
            if tables.items[tables.queue[index]].level < tables.items[tables.queue[top]].level:
                top = index
        row = tables.queue[top]
        _settle(tables, row)
        tables.items[row].is_queued = False
        walk.queued -= 1
        tables.queue[top] = tables.queue[walk.queued]


@inlined
def chosen_way_arriving(tables: Tables, item: Record, arrival: int) -> int:
    for row in range(item.first_way, item.end_way):
        period = arrival - tables.ways[row].lead_time
        if period >= 0 and is_chosen(tables.lots[row, period]):
            return row
    return NONE


@inlined
def free_way_arriving(tables: Tables, item: Record, arrival: int, usual: int) -> int:
    """The usual way if it can arrive then, and else the first that can."""
    for turn in range(item.first_way - 1, item.end_way):
        row = usual if turn < item.first_way else turn
        period = arrival - tables.ways[row].lead_time
        if period >= 0 and tables.lots[row, period].is_choosable:
            return row
    return NONE


@inlined
def _still_good(tables: Tables, row: int, period: int, stock: float) -> float:
    """What outlasts this period, of this much stock."""
    item = tables.items[row]
    if not item.perishes:
        return stock
    fresh = tables.stocks[row, period].opening_left
    arrival = period
    while fresh < stock and arrival > max(period - item.shelf_life, -1):
        fresh += tables.stocks[row, arrival].supply
        arrival -= 1
    return float(min(fresh, stock))


@inlined
def _floor(cell: Record) -> float:
    """An answer makes no period shorter than it was."""
    return float(min(cell.stock, cell.safety_stock))


@inlined
def _settle(tables: Tables, row: int) -> None:
    walk, item, periods = tables.walk[0], tables.items[row], tables.stocks.shape[1]
    policy, opens, closes = item.policy, False, False
    if policy == UNSET:
        policy, opens, closes = walk.component_policy, walk.opens, walk.closes
        if one_in(tables.random, OWN_POLICY_ONE_IN):
            policy, opens, closes = LAZY + random_below(tables.random, 3), one_in(tables.random, 2), False
    if closes:
        _close_relieved_lots(tables, row)
    last_cause = item.last_changed
    usual = item.first_way
    period = item.first_changed
    if policy != STAY:
        # Back to the lot that has served this period so far.
        for arrival in range(period, max(period - item.shelf_life - 1, item.kept_until), -1):
            way = chosen_way_arriving(tables, item, arrival)
            if way != NONE:
                period = arrival
                break
    stock = tables.stocks[row, period - 1].stock if period else item.opening_stock

    is_as_before = True
    while period < periods:
        cell = tables.stocks[row, period]
        if policy != STAY and period > item.kept_until and (period <= last_cause or not is_as_before):
            way = chosen_way_arriving(tables, item, period)
            if way != NONE:
                usual = way
            elif (opens and cell.taken_change > 0) or _runs_short(tables, row, period, stock):
                way = free_way_arriving(tables, item, period, usual)
            if way != NONE:
                answer = policy if period <= last_cause else FOLLOW
                lot = _answering_lot(tables, way, period, stock, answer, opens)
                change_lot(tables, way, period - tables.ways[way].lead_time, lot)
        if walk.has_failed or walk.stocks_saved == len(tables.saved_stocks):
            walk.has_failed = True
            return
        lacks = cell.taken - max(stock, 0.0) - cell.supply > 0.25 * item.noise
        if lacks and _has_chosen_parent(tables, item, period):
            walk.has_failed = True
            return
        unexpired = stock + cell.supply - cell.due - cell.taken
        stock = _still_good(tables, row, period, unexpired)
        is_as_before = abs(stock - cell.stock) < 1e-4 * item.noise
        if not is_as_before or abs(unexpired - stock - cell.expired) > 1e-4 * item.noise:
            _record(tables, row, period, stock, unexpired - stock)
        cell.taken_change = 0.0
        if is_as_before and period >= item.last_changed and not _may_expire_otherwise(item, period, stock):
            return
        period += 1


@inlined
def _close_relieved_lots(tables: Tables, row: int) -> None:
    """Drop the lots that arrive in a period in which parents now take less. Other lots then cover what they did."""
    item = tables.items[row]
    for arrival in range(item.first_changed, item.last_changed + 1):
        if tables.stocks[row, arrival].taken_change < 0:
            way = chosen_way_arriving(tables, item, arrival)
            if way != NONE:
                period = arrival - tables.ways[way].lead_time
                change_lot(tables, way, period, tables.lots[way, period].pinned)


@inlined
def _may_expire_otherwise(item: Record, period: int, stock: float) -> bool:
    """The same stock may be of another age, for as long as a changed lot keeps."""
    return bool(item.perishes and stock > item.noise and period < item.last_changed + item.shelf_life)


@inlined
def _runs_short(tables: Tables, row: int, period: int, before: float) -> bool:
    cell = tables.stocks[row, period]
    stock = _still_good(tables, row, period, before + cell.supply - cell.due - cell.taken)
    return bool(stock < _floor(cell) - 0.1 * tables.items[row].noise)


@inlined
def _answering_lot(tables: Tables, way_row: int, arrival: int, stock: float, policy: int, opens: bool) -> float:
    """Look ahead over the periods that this lot serves, up to the next lot or the end of its shelf life."""
    way = tables.ways[way_row]
    row, item, lot = way.item, tables.items[way.item], tables.lots[way_row, arrival - way.lead_time]
    slack, gain = 1e300, 0.0
    last_good = arrival + item.shelf_life
    for period in range(arrival, min(last_good + 1, tables.stocks.shape[1])):
        cell = tables.stocks[row, period]
        is_opened = opens and cell.taken_change > 0
        if period > arrival and (is_opened or chosen_way_arriving(tables, item, period) != NONE):
            break
        stock += cell.supply - cell.due - cell.taken
        if period < last_good:
            stock = _still_good(tables, row, period, stock)
            slack = min(slack, stock - _floor(cell))
        else:
            slack = min(slack, stock - min(cell.stock, 0.0))
        gain = stock - cell.stock

    rounding = 0.01 * item.noise
    least = lot_at_least(way, lot, lot.lot - slack / way.good_share, rounding)
    if policy == TIGHT:
        return least
    unwanted = gain if policy == FOLLOW else max(item.surplus, 0.0)
    if abs(unwanted) < rounding:
        return float(max(least, lot.lot))
    return max(least, lot_at_most(way, lot, lot.lot - unwanted / way.good_share, rounding))


@inlined
def _has_chosen_parent(tables: Tables, item: Record, period: int) -> bool:
    found = False
    for index in range(item.first_parent, item.end_parent):
        cell = tables.lots[tables.parents[index].way, period]
        found |= is_chosen(cell) or cell.is_held
    return found


@inlined
def _record(tables: Tables, row: int, period: int, stock: float, expired: float) -> None:
    """Write a period's new stock, and count what that changes in the figures and in the store."""
    walk, item, cell = tables.walk[0], tables.items[row], tables.stocks[row, period]
    held = max(stock, 0.0) - max(cell.stock, 0.0)
    walk.cost_change += cell.holding_cost * held + item.waste_cost * (expired - cell.expired)
    if item.store_row != NONE and held != 0:
        add_load(tables, item.store_row, period, item.space * held)
    if min(stock, cell.stock) < cell.safety_stock:
        backlog = _beyond_noise(-stock, item) - _beyond_noise(-cell.stock, item)
        walk.cost_change += item.late_cost * backlog
        if not item.is_late_priced or period == tables.stocks.shape[1] - 1:
            walk.late_change += item.weight * backlog
        if cell.safety_stock > 0:
            dip = _beyond_noise(cell.safety_stock - stock, item) - _beyond_noise(cell.safety_stock - cell.stock, item)
            walk.cost_change += item.shortfall_cost * dip
            if not item.is_dip_priced:
                walk.shortfall_change += item.weight * dip
    save_stock(tables, row, period)
    cell.stock = stock
    cell.expired = expired


@inlined
def _beyond_noise(amount: float, item: Record) -> float:
    return amount if amount > 0.25 * item.noise else 0.0
