"""How much a move shifts. Good schedules have no stock, no backlog or no spare hour left, so those are the amounts."""

from clspo_solver.methods.plant.anneal.hours import load_past_corner, room_to_next_corner
from clspo_solver.methods.plant.anneal.tables import Tables
from clspo_solver.runtime.compiling import inlined
from clspo_solver.runtime.random_numbers import one_in, random_below, random_share

EVERYTHING = 1e100


@inlined
def spare_stock(tables: Tables, item: int, first: int, end: int) -> float:
    """What need not have arrived before `end`: the least stock above safety, with what expired on the way."""
    spare, expired = EVERYTHING, 0.0
    for period in range(first, end):
        cell = tables.stocks[item, period]
        expired += cell.expired
        spare = min(spare, cell.stock + expired - cell.safety_stock)
    return spare


@inlined
def _units_that_fit(tables: Tables, row: int, period: int) -> float:
    way = tables.ways[row]
    units = EVERYTHING
    for index in range(way.first_step, way.end_step):
        step = tables.steps[index]
        if step.unit_time > 0:
            setup = 0.0 if tables.lots[row, period].lot > 0 else step.setup_time
            units = min(units, (room_to_next_corner(tables.slots[step.line, period]) - setup) / step.unit_time)
    return float(units * way.good_share)


@inlined
def units_in_excess(tables: Tables, row: int, period: int) -> float:
    """Of this lot, what takes dear hours on a line, or room that its store has not."""
    way = tables.ways[row]
    units = 0.0
    for index in range(way.first_step, way.end_step):
        step = tables.steps[index]
        if step.unit_time > 0:
            units = max(units, load_past_corner(tables.slots[step.line, period]) / step.unit_time * way.good_share)
    item = tables.items[way.item]
    if item.store_row >= 0:
        units = max(units, load_past_corner(tables.slots[item.store_row, period + way.lead_time]) / item.space)
    return units


@inlined
def _units_from_components(tables: Tables, row: int, period: int, to_period: int) -> float:
    """What one component's stock allows to be made earlier, or what would save a batch of it."""
    way = tables.ways[row]
    if way.first_use == way.end_use:
        return 0.0
    use = tables.uses[way.first_use + random_below(tables.random, way.end_use - way.first_use)]
    if to_period < period:
        spare = spare_stock(tables, use.item, to_period, period)
    else:
        supplier = tables.ways[tables.items[use.item].first_way]
        spare = supplier.multiple * supplier.good_share - spare_stock(tables, use.item, period, period + 1)
    return float(spare / use.quantity * way.good_share)


@inlined
def drawn_amount(tables: Tables, row: int, period: int, to_row: int, to_period: int) -> tuple[float, bool]:
    """Good units, and whether they are rounded up. Zero if this lot has nothing to give."""
    way, random = tables.ways[row], tables.random
    item = tables.items[way.item]
    arrival, to_arrival = period + way.lead_time, to_period + tables.ways[to_row].lead_time
    most = (tables.lots[row, period].lot - tables.lots[row, period].pinned) * way.good_share
    if to_arrival > arrival:
        spare = spare_stock(tables, way.item, arrival, to_arrival)
        may_run_short = item.is_late_priced or item.is_dip_priced or tables.walk[0].late_weight > 0
        if not may_run_short or (spare > item.noise and not one_in(random, 4)):
            most = min(most, spare)
    if most < item.noise:
        return 0.0, False

    amount, takes_more = 0.0, False
    kind = random_below(random, 8)
    if kind == 0:
        amount = _units_that_fit(tables, to_row, to_period)
    elif kind == 1:
        amount, takes_more = units_in_excess(tables, row, period), True
    elif kind == 2:
        amount = _units_from_components(tables, row, period, to_period)
        takes_more = to_period >= period
    elif kind == 3 and to_arrival < arrival:
        short_in = to_arrival + random_below(random, arrival - to_arrival)
        amount, takes_more = -spare_stock(tables, way.item, short_in, short_in + 1), True
    elif kind == 3 and to_arrival > arrival:
        last_served = arrival + random_below(random, to_arrival - arrival)
        amount = spare_stock(tables, way.item, arrival, last_served + 1)
    elif kind == 4:
        amount = most * random_share(random) ** 3
    if amount < item.noise:
        amount = most * random_share(random) ** 2 if one_in(random, 4) else most
    return min(amount, most), takes_more and amount < most
