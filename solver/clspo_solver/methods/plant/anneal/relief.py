"""A move that would pay at today's prices, but fills a line too full, is answered by moving another lot out."""

from clspo_solver.methods.plant.anneal.amounts import EVERYTHING, spare_stock
from clspo_solver.methods.plant.anneal.hours import tolerance_of
from clspo_solver.methods.plant.anneal.lots import ask_shift, is_chosen
from clspo_solver.methods.plant.anneal.order import ask_placing
from clspo_solver.methods.plant.anneal.tables import FIRST, FOLLOW, LAST, RIPPLE, Tables
from clspo_solver.model.arrays import NONE
from clspo_solver.runtime.compiling import inlined
from clspo_solver.runtime.random_numbers import one_in, random_below

CANDIDATES = 24


@inlined
def ask_relief(tables: Tables, dearest: int) -> None:
    """`dearest` is the saved slot whose cost the move has raised most."""
    walk, full = tables.walk[0], tables.saved_slots[dearest]
    slot = tables.slots[full.row, full.period]
    corner = slot.limit if slot.load > slot.limit + tolerance_of(slot) else slot.regular
    hours = slot.load - max(full.load, corner)
    if hours <= tolerance_of(slot):
        return
    to_line, to_period = _most_freed(tables, full.row, full.period)
    direction = 1 if to_period > full.period else -1
    node = NONE
    if walk.relief == RIPPLE:
        to_line, to_period = full.row, full.period + direction
        node = _outermost(tables, full.row, full.period, direction)
    if not 0 <= to_period < tables.lots.shape[1]:
        return
    step_row, to_way = _lot_to_move(tables, full.row, full.period, to_line, to_period, node)
    if step_row == NONE:
        return
    step = tables.line_steps[step_row]
    way = tables.ways[step.way]
    amount = hours / step.unit_time * way.good_share if step.unit_time > 0 else EVERYTHING
    most = _most_to_move(tables, step.way, full.period, to_period + tables.ways[to_way].lead_time)
    ask_shift(tables, step.way, full.period, to_way, to_period, min(amount, most)).takes_more = amount < most
    if node != NONE and tables.nodes[node].way == to_way and tables.lots[to_way, to_period].lot == 0:
        ask_placing(tables, step.line, step.first_node + to_period, FIRST if direction > 0 else LAST)
    walk.component_policy = FOLLOW
    walk.closes = False


@inlined
def _most_freed(tables: Tables, line: int, period: int) -> tuple[int, int]:
    """Where the move has freed most hours, on this line if it has; else a period next to this one."""
    best_line, best_period, most = line, period + (1 if one_in(tables.random, 2) else -1), 0.0
    has_ways = tables.items[tables.walk[0].moved_item].end_way > tables.items[tables.walk[0].moved_item].first_way + 1
    for index in range(tables.walk[0].slots_saved):
        saved = tables.saved_slots[index]
        freed = saved.load - tables.slots[saved.row, saved.period].load
        if saved.row != line:
            freed = 0.2 * freed if has_ways and saved.row < tables.walk[0].lines else 0.0
        if freed > most:
            best_line, best_period, most = saved.row, saved.period, freed
    return best_line, best_period


@inlined
def _outermost(tables: Tables, row: int, period: int, direction: int) -> int:
    """On a line that carries over, the period's last lot, or its first."""
    line = tables.lines[row]
    if not line.carries_over:
        return NONE
    divider = line.first_divider + period
    node = tables.nodes[divider + 1].previous if direction > 0 else tables.nodes[divider].next
    return NONE if tables.nodes[node].way == NONE else int(node)


@inlined
def _most_to_move(tables: Tables, row: int, period: int, to_arrival: int) -> float:
    way = tables.ways[row]
    arrival = period + way.lead_time
    if to_arrival <= arrival or tables.items[way.item].is_late_priced:
        return EVERYTHING
    return spare_stock(tables, way.item, arrival, min(to_arrival, tables.lots.shape[1]))


@inlined
def _lot_to_move(tables: Tables, row: int, period: int, to_line: int, to_period: int, node: int) -> tuple[int, int]:
    """A step of the line, and the way that its lot goes to: the node's own, or else one that needs no new setup."""
    line = tables.lines[row]
    count = line.end_step - line.first_step
    first_tried = random_below(tables.random, count)
    best_step, best_way, best_merit = NONE, NONE, 0
    for turn in range(first_tried, first_tried + (min(count, CANDIDATES) if node == NONE else count)):
        index = line.first_step + (turn if turn < count else turn - count)
        way = tables.line_steps[index].way
        if not is_chosen(tables.lots[way, period]):
            continue
        is_outermost = node != NONE and tables.nodes[node].way == way
        item = tables.ways[way].item
        to_way = way if to_line == row else _way_on(tables, item, to_line)
        if to_way == NONE or not tables.lots[to_way, to_period].is_choosable:
            continue
        if item == tables.walk[0].moved_item and not is_outermost and tables.walk[0].relief != RIPPLE:
            continue
        if _most_to_move(tables, way, period, to_period + tables.ways[to_way].lead_time) < tables.items[item].noise:
            continue
        merit = 1 + int(tables.lots[to_way, to_period].lot > 0) + 2 * int(is_outermost)
        if merit > best_merit:
            best_step, best_way, best_merit = index, to_way, merit
        if is_outermost or (merit == 2 and node == NONE):
            break
    return best_step, best_way


@inlined
def _way_on(tables: Tables, item: int, line: int) -> int:
    for row in range(tables.items[item].first_way, tables.items[item].end_way):
        way = tables.ways[row]
        if way.first_step < way.end_step and tables.steps[way.first_step].line == line:
            return row
    return NONE
