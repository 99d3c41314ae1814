"""The annealing loop (Kirkpatrick, Gelatt and Vecchi 1983): move, let the plant answer, keep it or take it back."""

from math import log

from clspo_solver.methods.plant.anneal.hours import hour_price, load_cost, update_prices
from clspo_solver.methods.plant.anneal.lots import is_chosen, make_shift
from clspo_solver.methods.plant.anneal.moves import ask_trim, draw_move
from clspo_solver.methods.plant.anneal.order import relink, settle_hours
from clspo_solver.methods.plant.anneal.relief import ask_relief
from clspo_solver.methods.plant.anneal.stock import settle_items
from clspo_solver.methods.plant.anneal.tables import LAZY, NO_RELIEF, RIPPLE, Record, Tables
from clspo_solver.model.arrays import NONE
from clspo_solver.runtime.compiling import inlined, kernel
from clspo_solver.runtime.random_numbers import random_share

LONGEST_EXCHANGE = 8
LONGEST_RIPPLE = 24


@kernel
def anneal(tables: Tables, moves: int) -> None:
    walk = tables.walk[0]
    for _ in range(moves):
        if walk.is_trimming:
            _draw_trim(tables)
        else:
            draw_move(tables)
        threshold = -walk.temperature * log(random_share(tables.random))
        _finish(tables, _is_accepted(tables, threshold))
        walk.moves_to_pricing -= 1
        if walk.moves_to_pricing <= 0:
            walk.moves_to_pricing = walk.moves_per_pricing
            update_prices(tables)


@inlined
def _draw_trim(tables: Tables) -> None:
    """The next lot of a parent, latest first, that makes more than is needed. Its components' lots shrink with it."""
    walk, periods = tables.walk[0], tables.lots.shape[1]
    walk.component_policy = LAZY
    walk.opens = False
    walk.closes = False
    walk.relief = NO_RELIEF
    row, period = walk.trim_cell // periods, periods - 1 - walk.trim_cell % periods
    walk.trim_cell += 1
    if tables.ways[row].first_use < tables.ways[row].end_use and is_chosen(tables.lots[row, period]):
        ask_trim(tables, row, period)


@inlined
def _is_accepted(tables: Tables, threshold: float) -> bool:
    """Carry out the move, and then its reliefs, until the whole is within the threshold or looks hopeless."""
    walk = tables.walk[0]
    for turn in range(1 + (LONGEST_RIPPLE if walk.relief == RIPPLE else LONGEST_EXCHANGE)):
        if not _carry_out(tables, turn > 0):
            return False
        change, change_at_prices, most_upset = _costed(tables)
        is_counted = walk.counts_all or abs(walk.setup_change) > 1e-9
        if is_counted and not turn:
            walk.trials += 1
        if change <= threshold:
            if is_counted and change > 0:
                walk.heat += change / walk.temperature
            return True
        is_hopeless = change_at_prices > threshold + walk.relief_margin * walk.temperature
        if walk.relief == NO_RELIEF or most_upset == NONE or is_hopeless:
            return False
        ask_relief(tables, tables.saved_slots[most_upset])
    return False


@inlined
def _carry_out(tables: Tables, is_relief: bool) -> bool:
    """Make the shifts and placings asked for, with all that follows. False if that is nothing, or breaks a rule."""
    walk = tables.walk[0]
    lots_before = walk.lots_saved
    for index in range(walk.shifts):
        make_shift(tables, tables.shifts[index])
    walk.shifts = 0
    changes_order = not is_relief and (walk.placings > 0 or walk.slots_saved > 0)
    if walk.lots_saved == lots_before and not changes_order:
        return False
    settle_items(tables)
    if walk.has_failed or _breaks_service(walk):
        return False
    settle_hours(tables)
    return not walk.has_failed


@inlined
def _costed(tables: Tables) -> tuple[float, float, int]:
    """The move's change so far; what it would be if every hour cost just its price; and where the two differ most."""
    walk = tables.walk[0]
    change = walk.late_weight * walk.late_change + walk.shortfall_weight * walk.shortfall_change
    if not walk.is_trimming:  # nothing is made only to use up components, whatever that would save
        change += walk.cost_change
    change_at_prices, most_upset, highest_surcharge = change, NONE, 0.0
    for index in range(walk.slots_saved):
        saved = tables.saved_slots[index]
        line, slot = tables.lines[saved.row], tables.slots[saved.row, saved.period]
        rise = load_cost(walk, line, slot, slot.load) - load_cost(walk, line, slot, saved.load)
        rise_at_price = hour_price(slot) * (slot.load - saved.load)
        change += rise
        change_at_prices += min(rise, rise_at_price)
        if rise - rise_at_price > highest_surcharge and saved.row < walk.lines:
            most_upset, highest_surcharge = index, rise - rise_at_price
    return change, change_at_prices, most_upset


@inlined
def _breaks_service(walk: Record) -> bool:
    is_later = walk.late_change > 1e-13 and walk.late + walk.late_change > walk.late_limit
    is_shorter = walk.shortfall_change > 1e-13 and walk.shortfall + walk.shortfall_change > walk.shortfall_limit
    return bool(is_later or is_shorter)


@inlined
def _finish(tables: Tables, is_kept: bool) -> None:
    walk = tables.walk[0]
    if is_kept:
        walk.cost += walk.cost_change
        walk.late += walk.late_change
        walk.shortfall += walk.shortfall_change
    else:
        _take_back(tables)
    for index in range(walk.slots_saved):
        tables.slots[tables.saved_slots[index].row, tables.saved_slots[index].period].is_saved = False
    for index in range(walk.queued):
        tables.items[tables.queue[index]].is_queued = False
    walk.lots_saved = walk.lots_settled = walk.stocks_saved = walk.slots_saved = walk.links_saved = 0
    walk.queued = walk.shifts = walk.placings = 0
    walk.cost_change = walk.setup_change = walk.late_change = walk.shortfall_change = 0.0
    walk.has_failed = False


@inlined
def _take_back(tables: Tables) -> None:
    walk = tables.walk[0]
    for index in range(walk.lots_saved - 1, -1, -1):
        lot = tables.saved_lots[index]
        tables.lots[lot.way, lot.period].lot = lot.before
    for index in range(walk.stocks_saved - 1, -1, -1):
        saved = tables.saved_stocks[index]
        cell = tables.stocks[saved.item, saved.period]
        cell.supply = saved.supply
        cell.taken = saved.taken
        cell.stock = saved.stock
        cell.expired = saved.expired
        cell.taken_change = 0.0
    for index in range(walk.slots_saved):
        saved_slot = tables.saved_slots[index]
        slot = tables.slots[saved_slot.row, saved_slot.period]
        slot.load = saved_slot.load
        slot.early = saved_slot.early
    for index in range(walk.links_saved - 1, -1, -1):
        link = tables.saved_links[index]
        relink(tables, link.node, link.previous, link.was_linked)
