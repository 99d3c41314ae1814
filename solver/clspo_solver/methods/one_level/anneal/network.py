"""A schedule as setups alone. Where each item uses one resource, the best amounts for them are a min-cost flow.

The nodes are the resources' periods and a root. Load flows from one period to another when an item makes less in the
one and more in the other; it flows to the root when hours are bought or less is made in all. Each node has a price,
and no arc may be cheaper than the difference of its ends' prices: then no change of amounts can save anything
(the reduced-cost optimality conditions of Ahuja, Magnanti and Orlin 1993, Network Flows, section 9.3).
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import Record, stock_cost
from clspo_solver.methods.one_level.netted.netting import HOURS, Model, Records, has_minimum
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.compiling import inlined, routine
from clspo_solver.runtime.random_numbers import RandomState, random_state

MOST_NODES = 160
"""A path search takes the square of this."""

SPAN = np.dtype(
    [
        ("period", "i8"),  # of the setup; the span lasts until the next one
        ("level", "f8"),
        ("cost", "f8"),  # of the stock over the span
        ("up", "f8"),  # what one more pack of level costs,
        ("up_room", "f8"),  # and for how many packs that holds
        ("down", "f8"),
        ("down_room", "f8"),
        ("is_stale", "i8"),
        ("node", "i8"),  # this and the rest are copied from the model, to be read quickly
        ("max_lot", "f8"),
        ("unit_cost", "f8"),
    ]
)
ITEM_RULES = np.dtype(
    [("first_node", "i8"), ("unit_time", "f8"), ("setup_time", "f8"), ("min_lot", "f8"), ("noise", "f8")]
)
NODE = np.dtype([("price", "f8"), ("load", "f8"), ("bought", "f8")])
CAPACITY = np.dtype(
    [*HOURS.descr, ("overload_price", "f8"), ("hour_value", "f8"), ("penalty_factor", "f8"), ("penalty", "f8")]
)
PATH = np.dtype([("distance", "f8"), ("source", "i8"), ("item", "i8"), ("room", "f8")])


class Network(NamedTuple):
    spans: Records
    """By item: the span before its first setup, one for each setup, and one for the horizon's end."""
    counts: Indices
    """By item: the position of that last span."""
    positions: Indices
    """By node and item: the position of the span that starts there, or 0."""
    item_rules: Records
    nodes: Records
    capacity: Records
    saved_spans: Records
    saved_counts: Indices
    """By item: 0 unless the move under way has touched it."""
    saved_nodes: Records
    paths: Records
    open_distances: Array
    scratch: Indices
    required: Array
    window: Indices
    """The first period whose setups a move starts from, and the one after the last."""
    random: RandomState
    lots: Array
    best_lots: Array
    best_value: Array


def suits_network(model: Model) -> bool:
    steps = model.items["end_step"] - model.items["first_step"]
    return bool(steps.max() == 1 and model.hours.size <= MOST_NODES and not model.cells["change_cost"].any())


def start_network(model: Model, lots: Array, usage: Records, seed: np.random.Generator) -> Network:
    (items, periods) = lots.shape
    root = model.hours.size
    spans = np.zeros((items, periods + 2), SPAN)
    counts = (lots > 0).sum(1).astype(np.int64) + 1
    item, period = np.nonzero(lots)
    position = (lots > 0).cumsum(1)[item, period]
    spans["period"] = periods
    spans["node"] = root
    spans["max_lot"] = np.inf
    spans["period"][:, 0] = -1
    spans["period"][item, position] = period
    spans["level"][item, position] = lots.cumsum(1)[item, period]

    # An item with no routing sits on the first resource and takes none of its hours.
    item_rules = np.zeros(items, ITEM_RULES)
    routed = model.steps["item"]
    item_rules["first_node"][routed] = model.steps["resource"] * periods
    item_rules["unit_time"][routed] = model.steps["unit_time"]
    item_rules["setup_time"][routed] = model.steps["setup_time"]
    # A lot may shrink to nothing while its setup is still paid for, unless it has a minimum of its own.
    item_rules["min_lot"] = np.where(has_minimum(model), model.items["min_lot"], 0.0)
    item_rules["noise"] = model.items["noise"]

    nodes = np.zeros(root + 1, NODE)
    capacity = np.zeros(root, CAPACITY)
    nodes["price"][:-1] = (model.hours["regular_cost"] + usage["overtime_price"] + usage["overload_price"]).ravel()
    for name in CAPACITY.names or ():
        capacity[name] = (model.hours if name in (HOURS.names or ()) else usage)[name].ravel()
    return Network(
        spans=spans,
        counts=counts,
        positions=np.zeros((root + 1, items), np.int64),
        item_rules=item_rules,
        nodes=nodes,
        capacity=capacity,
        saved_spans=spans.copy(),
        saved_counts=np.zeros_like(counts),
        saved_nodes=nodes.copy(),
        paths=np.zeros(root + 1, PATH),
        open_distances=np.zeros(root + 1),
        scratch=np.zeros(items + 1, np.int64),
        required=np.zeros(periods + 2),
        window=np.array([0, periods], np.int64),
        random=random_state(seed),
        lots=lots.copy(),
        best_lots=lots.copy(),
        best_value=np.array([np.inf]),
    )


@inlined
def unit_price(network: Network, rules: Record, span: Record) -> float:
    return float(span.unit_cost + rules.unit_time * network.nodes[span.node].price)


@inlined
def can_give(spans: Records, position: int, count: int, rules: Record) -> float:
    return np.inf if position == count else float(spans[position].level - spans[position - 1].level - rules.min_lot)


@inlined
def can_take(spans: Records, position: int) -> float:
    return float(spans[position].max_lot - spans[position].level + spans[position - 1].level)


@routine
def refresh(cells: Records, spans: Records, position: int, rules: Record) -> None:
    span = spans[position]
    noise = rules.noise
    level = span.level
    cost = 0.0
    up = 0.0
    down = 0.0
    up_room = np.inf
    down_room = np.inf
    first = max(span.period, 0)
    for period in range(first, spans[position + 1].period):
        cell = cells[period]
        cost += stock_cost(cell, level, noise)
        down_room = min(down_room, level - cell.floor)
        for corner, above, under in (
            (cell.due_level, cell.holding_cost, cell.backlog_cost),
            (cell.safety_level, 0.0, cell.dip_cost),
        ):
            if level > corner + noise:
                up = up + above
                down = down - above
                down_room = min(down_room, level - corner)
            elif level < corner - noise:
                up = up - under
                down = down + under
                up_room = min(up_room, corner - level)
            else:
                up = up + above
                down = down + under
    span.cost = cost
    span.up = up
    span.up_room = up_room
    span.down = down
    span.down_room = down_room
    span.node = rules.first_node + first
    span.max_lot = cells[first].max_lot
    span.unit_cost = cells[first].unit_cost
    span.is_stale = 0


@inlined
def shift(cells: Records, spans: Records, rules: Record, source: int, target: int, packs: float) -> None:
    """Make less at one position and more at another. The loads are the caller's to change."""
    for position in range(min(source, target), max(source, target)):
        spans[position].level += packs if target < source else -packs
        refresh(cells, spans, position, rules)


@inlined
def optimise_amounts(model: Model, network: Network, item: int) -> None:
    """Give the item its cheapest amounts at the present prices."""
    spans = network.spans[item]
    rules = network.item_rules[item]
    count = network.counts[item]
    source = 1
    for _ in range(20 * len(spans) ** 2):
        if source > count:
            return
        spare_packs = can_give(spans, source, count, rules)
        price = unit_price(network, rules, spans[source])
        moved = False
        for direction in (-1, 1):
            slope = 0.0
            room = spare_packs
            target = source + direction
            while room > rules.noise and not moved and 0 < target <= count:
                crossed = spans[target if direction < 0 else target - 1]
                slope += crossed.up if direction < 0 else crossed.down
                room = min(room, crossed.up_room if direction < 0 else crossed.down_room)
                change = slope + unit_price(network, rules, spans[target]) - price
                space = can_take(spans, target)
                if min(room, space) > rules.noise and change < -1e-9 * (abs(slope) + abs(price)) - 1e-13:
                    shift(model.cells[item], spans, rules, source, target, min(room, space))
                    moved = True
                elif space > rules.noise and can_give(spans, target, count, rules) > rules.noise:
                    break  # this lot can pass anything on by itself
                target += direction
        source = 1 if moved else source + 1


@inlined
def priced_cost(model: Model, network: Network, item: int, spans: Records, count: int, price_share: float) -> float:
    """The item's own cost, and this share of its hours at their prices."""
    cost = spans[0].cost
    rules = network.item_rules[item]
    for position in range(1, count):
        span = spans[position]
        lot = spans[position].level - spans[position - 1].level
        cost += span.cost + model.cells[item, span.period].setup_cost + span.unit_cost * lot
        cost += price_share * network.nodes[span.node].price * (rules.setup_time + rules.unit_time * lot)
    return float(cost)


@inlined
def add_load(network: Network, item: int, spans: Records, count: int, sign: int) -> None:
    """Add these spans' hours to the loads and their setups to `positions`, or take them off."""
    rules = network.item_rules[item]
    for position in range(1, count):
        node = spans[position].node
        lot = spans[position].level - spans[position - 1].level
        network.nodes[node].load += sign * (rules.setup_time + rules.unit_time * lot)
        network.positions[node, item] = position if sign > 0 else 0
    network.positions[len(network.capacity), item] = count


@inlined
def save_item(network: Network, item: int) -> None:
    if not network.saved_counts[item]:
        network.saved_counts[item] = network.counts[item]
        for position in range(network.counts[item] + 1):
            network.saved_spans[item, position] = network.spans[item, position]


@inlined
def restore_item(network: Network, item: int) -> None:
    network.counts[item] = network.saved_counts[item]
    for position in range(network.counts[item] + 1):
        network.spans[item, position] = network.saved_spans[item, position]
    network.saved_counts[item] = 0
