"""Moves that change only the order on a sequenced line, or the period that bears a changeover."""

from clspo_solver.methods.plant.anneal.order import ask_placing, set_early
from clspo_solver.methods.plant.anneal.tables import CHEAPEST, FIRST, LAST, Tables
from clspo_solver.model.arrays import NONE
from clspo_solver.runtime.compiling import inlined
from clspo_solver.runtime.random_numbers import one_in, random_below

LONGEST_STRETCH = 12


@inlined
def draw_reordering(tables: Tables, row: int, period: int) -> None:
    way, random = tables.ways[row], tables.random
    if way.first_step == way.end_step:
        return
    step = tables.steps[way.first_step + random_below(random, way.end_step - way.first_step)]
    if step.first_node == NONE:
        return
    node = step.first_node + period
    kind = random_below(random, 6 if tables.lines[step.line].carries_over else 3)
    if kind == 0:
        ask_placing(tables, step.line, node, CHEAPEST)
    elif kind <= 2:
        _move_stretch(tables, step.line, node, kind == 1)
    elif kind <= 4:
        ask_join(tables, row, period)
    else:
        early = 0 if tables.slots[step.line, period].early else 1
        if one_in(random, 4):
            early = 1 + random_below(random, 8)
        set_early(tables, step.line, period, early)


@inlined
def _move_stretch(tables: Tables, line: int, node: int, keeps_together: bool) -> None:
    """Take out a few neighbouring lots. They go back one by one, or as they are: first, last or somewhere cheap."""
    random = tables.random
    is_whole_family = one_in(random, 2)
    family = tables.nodes[node].family
    while is_whole_family and family and tables.nodes[tables.nodes[node].previous].family == family:
        node = tables.nodes[node].previous
    after = CHEAPEST - random_below(random, 3)
    for _ in range(LONGEST_STRETCH if is_whole_family else 1 + random_below(random, 4)):
        run = tables.nodes[node]
        if run.way == NONE or (is_whole_family and run.family != family):
            break
        ask_placing(tables, line, node, after)
        after = node if keeps_together else CHEAPEST
        node = run.next


@inlined
def ask_join(tables: Tables, row: int, period: int) -> None:
    """Let a lot run on from the period before, or into the next, without a changeover."""
    way = tables.ways[row]
    other = period + (1 if one_in(tables.random, 2) else -1)
    if not 0 <= other < tables.lots.shape[1] or tables.lots[row, other].lot == 0:
        other = 2 * period - other
    if not 0 <= other < tables.lots.shape[1] or tables.lots[row, other].lot == 0:
        return
    for index in range(way.first_step, way.end_step):
        step = tables.steps[index]
        if tables.lines[step.line].carries_over:
            ask_placing(tables, step.line, step.first_node + min(period, other), LAST)
            ask_placing(tables, step.line, step.first_node + max(period, other), FIRST)
