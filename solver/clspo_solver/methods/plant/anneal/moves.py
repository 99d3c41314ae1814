"""Drawing a move. It only asks for shifts and placings: the components and the hours follow from those."""

from clspo_solver.methods.plant.anneal.amounts import EVERYTHING, drawn_amount, spare_stock, units_in_excess
from clspo_solver.methods.plant.anneal.lots import ask_shift, is_chosen
from clspo_solver.methods.plant.anneal.odds import (
    BY_EXCHANGE,
    BY_RIPPLE,
    CLOSES,
    JOINS,
    MOVE_GROUP,
    MOVE_SETUP,
    OPENS,
    REORDER,
    RESIZE,
    RESTORE,
    SHIFT,
    TO_NEIGHBOUR,
    TO_OTHER_LOT,
    TO_OTHER_WAY,
)
from clspo_solver.methods.plant.anneal.reordering import ask_join, draw_reordering
from clspo_solver.methods.plant.anneal.stock import free_way_arriving
from clspo_solver.methods.plant.anneal.tables import (
    EXCHANGE,
    FOLLOW,
    LAZY,
    NO_RELIEF,
    RIPPLE,
    STAY,
    TIGHT,
    Record,
    Tables,
)
from clspo_solver.model.arrays import NONE
from clspo_solver.runtime.compiling import inlined
from clspo_solver.runtime.random_numbers import one_in, random_below, random_share

MOVES_PER_ITEM = 8
"""In a row, on average, so that its figures stay in the processor's cache."""


@inlined
def _happens(tables: Tables, chance: float) -> bool:
    return random_share(tables.random) < chance


@inlined
def _draw_kind(tables: Tables) -> int:
    draw, kind = random_share(tables.random), 0
    while draw >= tables.kind_shares[kind]:
        kind += 1
    return kind


@inlined
def _draw_place(tables: Tables) -> tuple[int, bool]:
    """Sets the walk's `moved_item`. Returns a period, and whether that is one in focus in which the item is short."""
    walk, random = tables.walk[0], tables.random
    if walk.focused and one_in(random, 2):
        row = random_below(random, walk.focused)
        walk.moved_item = tables.focus[row, 0]
        period = min(max(tables.focus[row, 1] + random_below(random, 3) - 1, 0), tables.lots.shape[1] - 1)
        return period, spare_stock(tables, walk.moved_item, period, period + 1) < 0
    if walk.focused or one_in(random, MOVES_PER_ITEM):
        walk.moved_item = tables.movable_items[random_below(random, len(tables.movable_items))]
    return walk.first_period + random_below(random, walk.end_period - walk.first_period), False


@inlined
def draw_move(tables: Tables) -> None:
    walk, random = tables.walk[0], tables.random
    _draw_answers(tables)
    some_period, is_short = _draw_place(tables)
    kind = RESIZE if is_short and one_in(random, 3) else _draw_kind(tables)
    item = tables.items[walk.moved_item]
    if kind == RESTORE:
        _restore(tables, item, some_period)
        return
    way, period = _lot_from(tables, item, some_period, 1 if one_in(random, 2) else -1, kind == REORDER)
    if way == NONE or (kind == RESIZE and one_in(random, 2)):
        _add(tables, walk.moved_item, some_period)
    elif kind == RESIZE:
        _drop(tables, way, period)
    elif kind == REORDER:
        draw_reordering(tables, way, period)
    elif kind in (SHIFT, MOVE_SETUP, MOVE_GROUP):
        _move_lot(tables, kind, way, period)


@inlined
def _draw_answers(tables: Tables) -> None:
    walk = tables.walk[0]
    walk.opens = _happens(tables, OPENS)
    walk.closes = _happens(tables, CLOSES)
    walk.component_policy = TIGHT if walk.closes else FOLLOW
    if one_in(tables.random, 4):
        walk.component_policy = LAZY + random_below(tables.random, 3)
    walk.relief = NO_RELIEF
    if _happens(tables, BY_RIPPLE):
        walk.relief = RIPPLE
    elif _happens(tables, BY_EXCHANGE):
        walk.relief = EXCHANGE


@inlined
def _lot_from(tables: Tables, item: Record, period: int, direction: int, or_pinned: bool) -> tuple[int, int]:
    """The item's nearest chosen lot from this period on, in one direction and round the window's end."""
    first, end, ways = tables.walk[0].first_period, tables.walk[0].end_period, item.end_way - item.first_way
    first_tried = random_below(tables.random, ways)
    for _ in range(end - first):
        if period >= end:
            period = first
        elif period < first:
            period = end - 1
        for turn in range(first_tried, first_tried + ways):
            way = item.first_way + (turn if turn < ways else turn - ways)
            if is_chosen(tables.lots[way, period]) or (or_pinned and tables.lots[way, period].lot > 0):
                return way, period
        period += direction
    return NONE, NONE


@inlined
def _draw_target(tables: Tables, way: int, period: int) -> tuple[int, int]:
    """Another lot of the item, a period nearby, or the same period by another way."""
    random, item, periods = tables.random, tables.items[tables.ways[way].item], tables.lots.shape[1]
    direction = 1 if one_in(random, 2) else -1
    to_way, to_period = way, period + direction
    ways = item.end_way - item.first_way
    if ways > 1 and _happens(tables, TO_OTHER_WAY):
        to_way = item.first_way + random_below(random, ways - 1)
        to_way += to_way >= way
        same_arrival = period + tables.ways[way].lead_time - tables.ways[to_way].lead_time
        to_period = same_arrival + (0 if one_in(random, 2) else direction * (1 + random_below(random, 2)))
    elif _happens(tables, TO_OTHER_LOT):
        skipped = random_below(random, min(periods, 16)) if one_in(random, 4) else 0
        beginning = min(max(to_period + direction * skipped, 0), periods - 1)
        to_way, to_period = _lot_from(tables, item, beginning, direction, True)
    elif not _happens(tables, TO_NEIGHBOUR):
        reach = min(4 << random_below(random, 3), periods)
        to_period += direction * random_below(random, reach)
    is_itself = to_way == way and to_period == period
    if is_itself or not 0 <= to_period < periods or not tables.lots[to_way, to_period].is_choosable:
        return NONE, NONE
    return to_way, to_period


@inlined
def _move_lot(tables: Tables, kind: int, way: int, period: int) -> None:
    to_way, to_period = _draw_target(tables, way, period)
    if to_way == NONE:
        return
    amount, takes_more, policy = 0.0, False, STAY
    if kind == SHIFT:
        amount, takes_more = drawn_amount(tables, way, period, to_way, to_period)
    if amount == 0:
        amount = EVERYTHING
        policy = TIGHT if one_in(tables.random, 2) else LAZY
    shift = ask_shift(tables, way, period, to_way, to_period, amount)
    shift.takes_more = takes_more
    shift.policy = policy
    if kind == MOVE_GROUP and to_period != period:
        if tables.items[tables.ways[way].item].is_late_priced and one_in(tables.random, 2):
            shift.policy = STAY
        _move_companions(tables, shift)
    elif _happens(tables, JOINS):
        ask_join(tables, to_way, to_period)


@inlined
def _move_companions(tables: Tables, shift: Record) -> None:
    """Move along the lot's parents, which may need it, or the rest of its family, which shares its changeover."""
    way = tables.ways[shift.way]
    item = tables.items[way.item]
    first, end, period, family = item.first_parent, item.end_parent, shift.period + way.lead_time, NONE
    is_sequenced = way.first_step < way.end_step and tables.steps[way.first_step].first_node != NONE
    if is_sequenced and (first == end or one_in(tables.random, 2)):
        step = tables.steps[way.first_step]
        first, end = tables.lines[step.line].first_step, tables.lines[step.line].end_step
        period, family = shift.period, step.family
    to_period = period + shift.to_period - shift.period
    if not 0 <= to_period < tables.lots.shape[1]:
        return
    for index in range(first, end):
        other = tables.parents[index].way if family == NONE else tables.line_steps[index].way
        is_companion = family == NONE or (family > 0 and tables.line_steps[index].family == family)
        if is_companion and other != shift.way and is_chosen(tables.lots[other, period]):
            ask_shift(tables, other, period, other, to_period, EVERYTHING).policy = shift.policy


@inlined
def _add(tables: Tables, row: int, period: int) -> None:
    """Make what is missing in the first short period from this one on, and let later lots give it back."""
    item, periods, random = tables.items[row], tables.lots.shape[1], tables.random
    while period < periods and spare_stock(tables, row, period, period + 1) > -item.noise:
        period += 1
    if period == periods:
        return
    missing = -spare_stock(tables, row, period, min(period + 1 + random_below(random, 3), periods))
    usual = item.first_way + random_below(random, item.end_way - item.first_way)
    arrival = period if one_in(random, 2) else max(period - random_below(random, 8), 0)
    way = free_way_arriving(tables, item, arrival, usual)
    if way != NONE:
        amount = missing if one_in(random, 2) else missing * random_share(random)
        shift = ask_shift(tables, NONE, NONE, way, arrival - tables.ways[way].lead_time, amount)
        ends_short = spare_stock(tables, row, periods - 1, periods) < -item.noise
        shift.policy = STAY if ends_short and one_in(random, 2) else LAZY


@inlined
def _drop(tables: Tables, way: int, period: int) -> None:
    """Cut a lot by what nobody needs. Where there is none, by what overloads, and let later lots make up for it."""
    if not ask_trim(tables, way, period):
        excess = units_in_excess(tables, way, period)
        shift = ask_shift(tables, way, period, NONE, NONE, excess if excess > 0 else EVERYTHING)
        shift.takes_more = True
        shift.policy = STAY if one_in(tables.random, 2) else LAZY


@inlined
def ask_trim(tables: Tables, row: int, period: int) -> bool:
    way = tables.ways[row]
    unneeded = spare_stock(tables, way.item, period + way.lead_time, tables.lots.shape[1])
    if unneeded < max(tables.items[way.item].noise, way.multiple * way.good_share * (1 - 1e-9)):
        return False
    ask_shift(tables, row, period, NONE, NONE, unneeded)
    return True


@inlined
def _restore(tables: Tables, item: Record, period: int) -> None:
    """In a steady solve, put a lot back to what it was."""
    way = item.first_way + random_below(tables.random, item.end_way - item.first_way)
    cell = tables.lots[way, period]
    missing = (cell.steady_lot - cell.lot) * tables.ways[way].good_share
    if missing > 0:
        ask_shift(tables, NONE, NONE, way, period, missing).policy = LAZY
    elif missing < 0 and is_chosen(cell):
        ask_shift(tables, way, period, NONE, NONE, -missing).policy = LAZY
