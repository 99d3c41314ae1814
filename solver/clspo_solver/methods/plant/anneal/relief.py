"""A move that would pay at the hours' prices may leave a line too full, or valuable hours idle. Other lots answer that.

Each answer may call for another, as in an ejection chain (Glover 1996).
"""

from clspo_solver.methods.plant.anneal.amounts import EVERYTHING, spare_stock
from clspo_solver.methods.plant.anneal.hours import hour_price, load_cost, tolerance_of
from clspo_solver.methods.plant.anneal.lots import ask_shift, is_chosen
from clspo_solver.methods.plant.anneal.order import ask_placing
from clspo_solver.methods.plant.anneal.tables import FIRST, FOLLOW, LAST, RIPPLE, Record, Tables
from clspo_solver.model.arrays import NONE
from clspo_solver.runtime.compiling import inlined
from clspo_solver.runtime.random_numbers import one_in, random_below, random_share

STEPS_LOOKED_AT = 32
LOTS_WEIGHED = 6
FARTHEST_LOT = 8
WEIGHING_NOISE = 3.0
"""In temperatures."""
IMPOSSIBLE = 1e300


@inlined
def ask_relief(tables: Tables, upset: Record) -> None:
    """`upset` is the saved slot whose cost is furthest from what its price promised."""
    walk, slot = tables.walk[0], tables.slots[upset.row, upset.period]
    if slot.load > upset.load:
        corner = slot.limit if slot.load > slot.limit + tolerance_of(slot) else slot.regular
        excess = slot.load - max(upset.load, corner)
    else:
        excess = slot.load - min(upset.load, slot.limit if slot.limit_price > 0 else slot.regular)
    if abs(excess) <= tolerance_of(slot):
        return
    walk.component_policy = FOLLOW
    walk.closes = False
    other_line, other_period = _counterpart(tables, upset.row, upset.period, excess)
    if walk.relief == RIPPLE and excess > 0:
        direction = 1 if other_period > upset.period else -1
        if _ask_ripple(tables, upset.row, upset.period, direction, excess):
            return
    _ask_cheapest(tables, upset.row, upset.period, excess, other_line, other_period)


@inlined
def _counterpart(tables: Tables, line: int, period: int, excess: float) -> tuple[int, int]:
    """Where the move has changed the load most in the other direction, on this line above all; else a neighbour."""
    walk = tables.walk[0]
    moved = tables.items[walk.moved_item]
    other_lines_count = 0.2 if moved.end_way > moved.first_way + 1 else 0.0
    best_line, best_period, most = line, period + (1 if one_in(tables.random, 2) else -1), 0.0
    for index in range(walk.slots_saved):
        saved = tables.saved_slots[index]
        opposite = excess * (saved.load - tables.slots[saved.row, saved.period].load)
        if saved.row != line:
            opposite *= other_lines_count
        if opposite > most and saved.row < walk.lines:
            best_line, best_period, most = saved.row, saved.period, opposite
    return best_line, best_period


@inlined
def _ask_ripple(tables: Tables, row: int, period: int, direction: int, hours: float) -> bool:
    """On a line that carries over, a period's last lot runs on into the next, or its first begins sooner."""
    line, to_period = tables.lines[row], period + direction
    if not line.carries_over or not 0 <= to_period < tables.lots.shape[1]:
        return False
    divider = line.first_divider + period
    node = tables.nodes[divider + 1].previous if direction > 0 else tables.nodes[divider].next
    run = tables.nodes[node]
    if (
        run.way == NONE
        or not is_chosen(tables.lots[run.way, period])
        or not tables.lots[run.way, to_period].is_choosable
    ):
        return False
    way = tables.ways[run.way]
    amount = hours / run.unit_time * way.good_share if run.unit_time > 0 else EVERYTHING
    most = EVERYTHING
    if direction > 0 and not tables.items[way.item].is_late_priced:
        most = spare_stock(tables, way.item, period + way.lead_time, to_period + way.lead_time)
    if most < tables.items[way.item].noise:
        return False
    ask_shift(tables, run.way, period, run.way, to_period, min(amount, most)).takes_more = amount < most
    if tables.lots[run.way, to_period].lot == 0:
        ask_placing(tables, row, node + direction, FIRST if direction > 0 else LAST)
    return True


@inlined
def _ask_cheapest(tables: Tables, row: int, period: int, excess: float, other_line: int, other_period: int) -> None:
    """Weigh a few of the period's lots, each against its item's nearest lots, a neighbour and the counterpart."""
    line, random, periods = tables.lines[row], tables.random, tables.lots.shape[1]
    count = line.end_step - line.first_step
    first_tried = random_below(random, count)
    least, best_way, best_other_way, best_period, best_amount, weighed = IMPOSSIBLE, NONE, NONE, NONE, 0.0, 0
    for turn in range(first_tried, first_tried + min(count, STEPS_LOOKED_AT)):
        step = tables.line_steps[line.first_step + (turn if turn < count else turn - count)]
        cell, item = tables.lots[step.way, period], tables.ways[step.way].item
        is_candidate = is_chosen(cell) if excess > 0 else cell.is_choosable and (cell.lot > 0 or one_in(random, 3))
        if not is_candidate or step.unit_time == 0 or item == tables.walk[0].moved_item:
            continue
        for partner in range(4):
            way, to_period = step.way, period + (1 if one_in(random, 2) else -1)
            if partner < 2:
                way, to_period = _nearest_lot(tables, item, period, 2 * partner - 1)
            elif partner == 2:
                way, to_period = (way if other_line == row else _way_on(tables, item, other_line)), other_period
            if way != NONE and 0 <= to_period < periods:
                cost, amount = _weigh(tables, step, period, way, to_period, excess)
                if cost < least:
                    least, best_way, best_other_way, best_period, best_amount = cost, step.way, way, to_period, amount
        if tables.walk[0].late_weight:
            cost, amount = _weigh_resizing(tables, step, period, excess)
            if cost < least:
                least, best_way, best_other_way, best_period, best_amount = cost, step.way, NONE, NONE, amount
        weighed += 1
        if weighed == LOTS_WEIGHED:
            break
    if best_way != NONE and excess > 0:
        ask_shift(tables, best_way, period, best_other_way, best_period, best_amount).takes_more = True
    elif best_way != NONE:
        ask_shift(tables, best_other_way, best_period, best_way, period, best_amount)


@inlined
def _weigh(
    tables: Tables, step: Record, period: int, other: int, other_period: int, excess: float
) -> tuple[float, float]:
    """A rough cost of settling the excess through these two lots, components left out, and the good units moved."""
    walk = tables.walk[0]
    source, source_period, target, target_period = step.way, period, other, other_period
    if excess < 0:
        source, source_period, target, target_period = other, other_period, step.way, period
    source_cell, target_cell = tables.lots[source, source_period], tables.lots[target, target_period]
    if not is_chosen(source_cell) or not target_cell.is_choosable:
        return IMPOSSIBLE, 0.0
    way = tables.ways[step.way]
    item = tables.items[way.item]
    whole = (source_cell.lot - source_cell.pinned) * tables.ways[source].good_share
    wanted = abs(excess) / step.unit_time * way.good_share
    amount = min(wanted, whole)
    arrival = source_period + tables.ways[source].lead_time
    to_arrival = target_period + tables.ways[target].lead_time
    first, end = min(arrival, to_arrival), max(arrival, to_arrival)
    spare = spare_stock(tables, way.item, first, end)
    late_rate = item.late_cost if item.is_late_priced else item.weight * walk.late_weight
    rate = tables.stocks[way.item, first].holding_cost
    if to_arrival > arrival and spare > item.noise:
        amount = min(amount, spare)
    elif to_arrival > arrival and not item.is_late_priced and not walk.late_weight:
        return IMPOSSIBLE, 0.0
    elif spare < -item.noise or to_arrival > arrival:
        rate = -late_rate
    cost = amount * (rate * (arrival - to_arrival) + target_cell.unit_cost - source_cell.unit_cost)

    # A family's setup may be there already, so a setup counts by chance.
    if target_cell.lot == 0:
        cost += _setup_worth(tables, target, target_period) * random_share(tables.random)
    if amount >= whole:
        cost -= _setup_worth(tables, source, source_period) * random_share(tables.random)
    other_way = tables.ways[other]
    for index in range(other_way.first_step, other_way.end_step):
        other_step = tables.steps[index]
        line, slot = tables.lines[other_step.line], tables.slots[other_step.line, other_period]
        hours = other_step.unit_time * (amount if excess > 0 else -amount)
        cost += load_cost(walk, line, slot, slot.load + hours) - load_cost(walk, line, slot, slot.load)
    return cost + _cost_of_settling(tables, step.line, period, excess * amount / wanted), amount


@inlined
def _weigh_resizing(tables: Tables, step: Record, period: int, excess: float) -> tuple[float, float]:
    """The same for making less, and so being late for good, or for making what is still missing at the end."""
    way, cell, periods = tables.ways[step.way], tables.lots[step.way, period], tables.lots.shape[1]
    item = tables.items[way.item]
    wanted = abs(excess) / step.unit_time * way.good_share
    missing = -spare_stock(tables, way.item, periods - 1, periods)
    amount = min(wanted, (cell.lot - cell.pinned) * way.good_share if excess > 0 else missing)
    if amount < item.noise or item.first_parent < item.end_parent:
        return IMPOSSIBLE, 0.0
    periods_late = periods - period - way.lead_time
    late_rate = tables.walk[0].late_weight * item.weight
    rate = late_rate + item.late_cost * periods_late if item.is_late_priced else late_rate * periods_late
    cost = amount * (rate if excess > 0 else -rate)
    return cost + _cost_of_settling(tables, step.line, period, excess * amount / wanted), amount


@inlined
def _cost_of_settling(tables: Tables, row: int, period: int, hours: float) -> float:
    """Of taking these hours off the line, with some noise, so that it is not always the same lot that answers."""
    walk, line, slot = tables.walk[0], tables.lines[row], tables.slots[row, period]
    cost = load_cost(walk, line, slot, slot.load - hours) - load_cost(walk, line, slot, slot.load)
    return float(cost + WEIGHING_NOISE * walk.temperature * random_share(tables.random))


@inlined
def _setup_worth(tables: Tables, row: int, period: int) -> float:
    way = tables.ways[row]
    if way.first_step == way.end_step:
        return float(way.usual_setup_cost)
    step = tables.steps[way.first_step]
    return float(way.usual_setup_cost + step.setup_time * hour_price(tables.slots[step.line, period]))


@inlined
def _nearest_lot(tables: Tables, row: int, period: int, direction: int) -> tuple[int, int]:
    item = tables.items[row]
    for _ in range(FARTHEST_LOT):
        period += direction
        if not 0 <= period < tables.lots.shape[1]:
            break
        for way in range(item.first_way, item.end_way):
            if tables.lots[way, period].lot > 0:
                return way, period
    return NONE, NONE


@inlined
def _way_on(tables: Tables, item: int, line: int) -> int:
    for row in range(tables.items[item].first_way, tables.items[item].end_way):
        way = tables.ways[row]
        if way.first_step < way.end_step and tables.steps[way.first_step].line == line:
            return row
    return NONE
