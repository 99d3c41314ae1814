"""The order of the lots on the sequenced lines, and the hours that changed lots take on every line."""

from clspo_solver.methods.plant.anneal.hours import add_load, hour_price
from clspo_solver.methods.plant.anneal.tables import CHEAPEST, FIRST, IF_NEW, LAST, Record, Tables
from clspo_solver.model.arrays import NONE
from clspo_solver.runtime.compiling import inlined
from clspo_solver.runtime.random_numbers import random_share

PLACE_NOISE = 0.3
"""Of the temperature: how much dearer a place may be and still be taken for the cheapest."""


@inlined
def run_at_or_before(tables: Tables, line: Record, node: int) -> int:
    """The lot that the line is set up by at this node, or NONE."""
    while node != NONE and tables.nodes[node].way == NONE:
        node = tables.nodes[node].previous if line.carries_over else NONE
    return node


@inlined
def run_at_or_after(tables: Tables, line: Record, node: int) -> int:
    """The lot whose changeover depends on what comes before this node, or NONE."""
    while node != NONE and tables.nodes[node].way == NONE:
        node = tables.nodes[node].next if line.carries_over else NONE
    return node


@inlined
def changeover(tables: Tables, line: Record, before: int, node: int) -> tuple[float, float]:
    """Hours and cost. The tests hold this against the evaluation."""
    if node == NONE:
        return 0.0, 0.0
    run = tables.nodes[node]
    item = line.set_up_for if before == NONE else tables.nodes[before].item
    if item == run.item:
        return 0.0, 0.0
    family = line.set_up_family if before == NONE else tables.nodes[before].family
    listed = tables.changeovers[line.first_changeover + family * line.families + run.family]
    return (listed.time if listed.time >= 0 else run.setup_time), (listed.cost if listed.cost >= 0 else run.setup_cost)


@inlined
def bearing_period(tables: Tables, row: int, before: int, node: int) -> int:
    """The period that bears a lot's changeover: its own, or one in which the line is made ready for it."""
    period = int(tables.nodes[node].period)
    early = tables.slots[row, period].early
    if not early:
        return period
    bearer = max(period - early, 0 if before == NONE else tables.nodes[before].period)
    return period if tables.slots[row, bearer].is_overloaded_by_pins else int(bearer)


@inlined
def _charge(tables: Tables, row: int, before: int, node: int, sign: float) -> None:
    if node != NONE:
        bearer = bearing_period(tables, row, before, node)
        # A step's nodes are numbered by period, and the own setup cost is that of the bearing period.
        hours, cost = changeover(tables, tables.lines[row], before, node - (tables.nodes[node].period - bearer))
        tables.walk[0].cost_change += sign * cost
        tables.walk[0].setup_change += sign * (cost + hours)
        if hours:
            add_load(tables, row, bearer, sign * hours)


@inlined
def set_early(tables: Tables, row: int, period: int, early: int) -> None:
    """Make the line ready for this period's first lot so many periods ahead."""
    line = tables.lines[row]
    divider = line.first_divider + period
    before, first = run_at_or_before(tables, line, divider), run_at_or_after(tables, line, divider)
    add_load(tables, row, period, 0.0)
    for side in range(2):
        if side:
            tables.slots[row, period].early = early
        _charge(tables, row, before, first, 2.0 * side - 1)


@inlined
def relink(tables: Tables, node: int, previous: int, is_linked: bool) -> None:
    """Put a node behind `previous`, or take it out from there."""
    run = tables.nodes[node]
    following = tables.nodes[previous].next if is_linked else run.next
    run.is_linked = is_linked
    run.previous = previous
    run.next = following
    tables.nodes[previous].next = node if is_linked else following
    tables.nodes[following].previous = node if is_linked else previous


@inlined
def _change_link(tables: Tables, row: int, node: int, previous: int, is_linked: bool) -> None:
    walk, line = tables.walk[0], tables.lines[row]
    if walk.links_saved == len(tables.saved_links):
        walk.has_failed = True
        return
    saved = tables.saved_links[walk.links_saved]
    walk.links_saved += 1
    saved.node = node
    saved.previous = previous
    saved.was_linked = not is_linked
    relink(tables, node, previous, is_linked)
    before, after = run_at_or_before(tables, line, previous), run_at_or_after(tables, line, tables.nodes[node].next)
    sign = 1.0 if is_linked else -1.0
    _charge(tables, row, before, node, sign)
    _charge(tables, row, node, after, sign)
    _charge(tables, row, before, after, -sign)


@inlined
def _cheapest_place(tables: Tables, row: int, node: int) -> int:
    """The node to go behind. A lot whose place is pinned stays between its pinned neighbours."""
    line, run = tables.lines[row], tables.nodes[node]
    noise = PLACE_NOISE * tables.walk[0].temperature
    price = hour_price(tables.slots[row, run.period]) + 4 * noise / line.lot_hours
    previous = line.first_divider + run.period
    end = previous + 1
    before = run_at_or_before(tables, line, previous)
    best, least = previous, 1e300
    while previous != end:
        following = tables.nodes[previous].next
        after = run_at_or_after(tables, line, following)
        hours_in, cost_in = changeover(tables, line, before, node)
        hours_out, cost_out = changeover(tables, line, node, after)
        hours_saved, cost_saved = changeover(tables, line, before, after)
        added = cost_in + cost_out - cost_saved + price * (hours_in + hours_out - hours_saved)
        added += noise * random_share(tables.random)
        if added < least:
            best, least = previous, added
        if run.pinned_place and tables.nodes[following].pinned_place:
            if tables.nodes[following].pinned_place > run.pinned_place:
                break
            least = 1e300
        previous = before = following
    return int(best)


@inlined
def ask_placing(tables: Tables, row: int, node: int, after: int) -> None:
    walk = tables.walk[0]
    if walk.placings == len(tables.placings):
        walk.has_failed = True
        return
    placing = tables.placings[walk.placings]
    walk.placings += 1
    placing.line = row
    placing.node = node
    placing.after = after


@inlined
def settle_hours(tables: Tables) -> None:
    """Bring the loads and the orders up to date with the lots changed, and the placings asked for, since last time."""
    walk = tables.walk[0]
    for index in range(walk.lots_settled, walk.lots_saved):
        saved = tables.saved_lots[index]
        way = tables.ways[saved.way]
        setups_added = int(saved.after > 0) - int(saved.before > 0)
        for step_row in range(way.first_step, way.end_step):
            step = tables.steps[step_row]
            hours = step.unit_time * (saved.after - saved.before)
            if step.first_node == NONE:
                hours += step.setup_time * setups_added
                walk.setup_change += step.setup_time * setups_added
            elif setups_added:
                ask_placing(tables, step.line, step.first_node + saved.period, IF_NEW)
            add_load(tables, step.line, saved.period, hours)
    walk.lots_settled = walk.lots_saved

    # All that leave go first, so that the others find their places among those that stay.
    for turn in range(2 * walk.placings):
        is_joining = turn >= walk.placings
        placing = tables.placings[turn - walk.placings if is_joining else turn]
        run = tables.nodes[placing.node]
        is_made = tables.lots[run.way, run.period].lot > 0
        is_leaving = not is_joining and run.is_linked and (not is_made or placing.after != IF_NEW)
        if is_leaving or (is_joining and is_made and not run.is_linked):
            previous = run.previous if is_leaving else _place_for(tables, placing)
            _change_link(tables, placing.line, placing.node, previous, is_joining)
    walk.placings = 0


@inlined
def _place_for(tables: Tables, placing: Record) -> int:
    run = tables.nodes[placing.node]
    divider = tables.lines[placing.line].first_divider + run.period
    after = CHEAPEST if run.pinned_place else placing.after
    if after == FIRST:
        return int(divider)
    if after == LAST:
        return int(tables.nodes[divider + 1].previous)
    if after >= 0 and tables.nodes[after].is_linked:
        return int(after)
    return _cheapest_place(tables, placing.line, placing.node)
