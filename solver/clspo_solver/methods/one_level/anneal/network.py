"""A schedule as setups alone. Where each item uses one resource, the best amounts for them are a min-cost flow.

The nodes are the resources' periods and a root. Load flows from one period to another when an item makes less in the
one and more in the other; it flows to the root when hours are bought or less is made in all. Each node has a price,
and no arc may be cheaper than the difference of its ends' prices: then no change of amounts can save anything.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import RandomState, Record, stock_cost
from clspo_solver.methods.one_level.netted.netting import HOURS, Model, Records
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.compiling import inlined, routine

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
        ("node", "i8"),  # this and the rest are copied from the model, to be at hand
        ("most", "f8"),
        ("unit_cost", "f8"),
    ]
)
MAKER = np.dtype([("first_node", "i8"), ("unit_time", "f8"), ("setup_time", "f8"), ("least", "f8"), ("dust", "f8")])
NODE = np.dtype([("price", "f8"), ("load", "f8"), ("bought", "f8")])
SUPPLY = np.dtype([*HOURS.descr, ("overload_price", "f8"), ("hour_value", "f8"), ("boost", "f8"), ("penalty", "f8")])
PATH = np.dtype([("distance", "f8"), ("source", "i8"), ("item", "i8"), ("room", "f8")])


class Network(NamedTuple):
    spans: Records
    """By item: the span before its first setup, one for each setup, and one for the horizon's end."""
    counts: Indices
    """By item: the position of that last span."""
    positions: Indices
    """By node and item: the position of the span that starts there, or 0."""
    makers: Records
    nodes: Records
    supply: Records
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


def start_network(model: Model, lots: Array, markets: Records, seed: np.random.Generator) -> Network:
    (items, periods), root = lots.shape, model.hours.size
    spans, counts = np.zeros((items, periods + 2), SPAN), (lots > 0).sum(1).astype(np.int64) + 1
    item, period = np.nonzero(lots)
    position = (lots > 0).cumsum(1)[item, period]
    spans["period"], spans["node"], spans["most"] = periods, root, np.inf
    spans["period"][:, 0] = -1
    spans["period"][item, position], spans["level"][item, position] = period, lots.cumsum(1)[item, period]

    # An item with no routing sits on the first resource and takes none of its hours.
    makers, routed = np.zeros(items, MAKER), model.steps["item"]
    makers["first_node"][routed] = model.steps["resource"] * periods
    makers["unit_time"][routed], makers["setup_time"][routed] = model.steps["unit_time"], model.steps["setup_time"]
    # A lot may shrink to nothing while its setup is still paid for, unless it has a minimum of its own.
    makers["least"] = model.items["least"] * (model.items["least"] > model.items["whole"])
    makers["dust"] = model.items["dust"]

    nodes, supply = np.zeros(root + 1, NODE), np.zeros(root, SUPPLY)
    nodes["price"][:-1] = (model.hours["regular_cost"] + markets["overtime_price"] + markets["overload_price"]).ravel()
    for name in SUPPLY.names or ():
        supply[name] = (model.hours if name in (HOURS.names or ()) else markets)[name].ravel()
    return Network(
        spans=spans,
        counts=counts,
        positions=np.zeros((root + 1, items), np.int64),
        makers=makers,
        nodes=nodes,
        supply=supply,
        saved_spans=spans.copy(),
        saved_counts=np.zeros_like(counts),
        saved_nodes=nodes.copy(),
        paths=np.zeros(root + 1, PATH),
        open_distances=np.zeros(root + 1),
        scratch=np.zeros(items + 1, np.int64),
        required=np.zeros(periods + 2),
        window=np.array([0, periods], np.int64),
        random=seed.integers(2**63, size=16, dtype=np.uint64),
        lots=lots.copy(),
        best_lots=lots.copy(),
        best_value=np.array([np.inf]),
    )


@inlined
def unit_price(network: Network, maker: Record, span: Record) -> float:
    return float(span.unit_cost + maker.unit_time * network.nodes[span.node].price)


@inlined
def can_give(spans: Records, position: int, count: int, maker: Record) -> float:
    return np.inf if position == count else float(spans[position].level - spans[position - 1].level - maker.least)


@inlined
def can_take(spans: Records, position: int) -> float:
    return float(spans[position].most - spans[position].level + spans[position - 1].level)


@routine
def refresh(cells: Records, spans: Records, position: int, maker: Record) -> None:
    span, dust = spans[position], maker.dust
    level, cost, up, down, up_room, down_room = span.level, 0.0, 0.0, 0.0, np.inf, np.inf
    first = max(span.period, 0)
    for period in range(first, spans[position + 1].period):
        cell = cells[period]
        cost += stock_cost(cell, level, dust)
        down_room = min(down_room, level - cell.floor)
        for corner, above, under in (
            (cell.need, cell.holding_cost, cell.backlog_cost),
            (cell.safe, 0.0, cell.dip_cost),
        ):
            if level > corner + dust:
                up, down, down_room = up + above, down - above, min(down_room, level - corner)
            elif level < corner - dust:
                up, down, up_room = up - under, down + under, min(up_room, corner - level)
            else:
                up, down = up + above, down + under
    span.cost, span.up, span.up_room, span.down, span.down_room = cost, up, up_room, down, down_room
    span.node, span.most, span.unit_cost = maker.first_node + first, cells[first].most, cells[first].unit_cost
    span.is_stale = 0


@inlined
def shift(cells: Records, spans: Records, maker: Record, source: int, target: int, packs: float) -> None:
    """Make less at one position and more at another. The loads are the caller's to change."""
    for position in range(min(source, target), max(source, target)):
        spans[position].level += packs if target < source else -packs
        refresh(cells, spans, position, maker)


@inlined
def settle_item(model: Model, network: Network, item: int) -> None:
    """Give the item its cheapest amounts at the present prices."""
    spans, maker, count, source = network.spans[item], network.makers[item], network.counts[item], 1
    for _ in range(20 * len(spans) ** 2):
        if source > count:
            return
        can, price, moved = can_give(spans, source, count, maker), unit_price(network, maker, spans[source]), False
        for way in (-1, 1):
            slope, room, target = 0.0, can, source + way
            while room > maker.dust and not moved and 0 < target <= count:
                crossed = spans[target if way < 0 else target - 1]
                slope += crossed.up if way < 0 else crossed.down
                room = min(room, crossed.up_room if way < 0 else crossed.down_room)
                change, space = slope + unit_price(network, maker, spans[target]) - price, can_take(spans, target)
                if min(room, space) > maker.dust and change < -1e-9 * (abs(slope) + abs(price)) - 1e-13:
                    shift(model.cells[item], spans, maker, source, target, min(room, space))
                    moved = True
                elif space > maker.dust and can_give(spans, target, count, maker) > maker.dust:
                    break  # this lot can pass anything on by itself
                target += way
        source = 1 if moved else source + 1


@inlined
def priced_cost(model: Model, network: Network, item: int, spans: Records, count: int, price_share: float) -> float:
    """The item's own cost, and this share of its hours at their prices."""
    cost, maker = spans[0].cost, network.makers[item]
    for position in range(1, count):
        span, lot = spans[position], spans[position].level - spans[position - 1].level
        cost += span.cost + model.cells[item, span.period].setup_cost + span.unit_cost * lot
        cost += price_share * network.nodes[span.node].price * (maker.setup_time + maker.unit_time * lot)
    return float(cost)


@inlined
def book(network: Network, item: int, spans: Records, count: int, sign: int) -> None:
    """Add these spans' hours to the loads and their setups to `positions`, or take them off."""
    maker = network.makers[item]
    for position in range(1, count):
        node, lot = spans[position].node, spans[position].level - spans[position - 1].level
        network.nodes[node].load += sign * (maker.setup_time + maker.unit_time * lot)
        network.positions[node, item] = position if sign > 0 else 0
    network.positions[len(network.supply), item] = count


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
