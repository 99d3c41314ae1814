"""A schedule as setups alone. Where each item uses one resource, the best amounts for them are a min-cost flow.

The nodes are the resources' periods and a root. Load flows from one period to another when an item makes less in the
one and more in the other; it flows to the root when hours are bought or less is made in all. Each node has a price,
and no arc may be cheaper than the difference of its ends' prices: then no change of amounts can save anything.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.compiling import inlined, routine
from clspo_solver.netting import Model, Records
from clspo_solver.problem import Array, Indices
from clspo_solver.search.costs import RandomState, stock_cost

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
    ]
)
NODE = np.dtype([("price", "f8"), ("load", "f8"), ("bought", "f8")])
PATH = np.dtype([("distance", "f8"), ("is_done", "i8"), ("source", "i8"), ("item", "i8"), ("room", "f8")])


class Network(NamedTuple):
    spans: Records
    """By item: the span before its first setup, one for each setup, and one for the horizon's end."""
    counts: Indices
    """By item: the position of that last span."""
    positions: Indices
    """By period and item: the position of the span that starts there, or 0."""
    nodes: Records
    markets: Records
    """Only the penalties are used."""
    saved_spans: Records
    saved_counts: Indices
    """By item: 0 unless the move under way has touched it."""
    saved_nodes: Records
    paths: Records
    required: Array
    window: Indices
    """The first period whose setups a move starts from, and the one after the last."""
    random: RandomState
    lots: Array
    best_lots: Array
    best_value: Array


def suits_network(model: Model) -> bool:
    steps = model.items["end_step"] - model.items["first_step"]
    return bool(steps.max() == 1 and not model.cells["change_cost"].any())


def start_network(model: Model, lots: Array, markets: Records, seed: np.random.Generator) -> Network:
    items, periods = lots.shape
    spans, counts = np.zeros((items, periods + 2), SPAN), (lots > 0).sum(1).astype(np.int64) + 1
    item, period = np.nonzero(lots)
    position = (lots > 0).cumsum(1)[item, period]
    spans["period"], spans["is_stale"] = periods, 1
    spans["period"][:, 0] = -1
    spans["period"][item, position], spans["level"][item, position] = period, lots.cumsum(1)[item, period]
    positions = np.zeros((periods, items), np.int64)
    positions[period, item] = position
    nodes = np.zeros(model.hours.size + 1, NODE)
    nodes["price"][:-1] = (model.hours["regular_cost"] + markets["overtime_price"] + markets["overload_price"]).ravel()
    return Network(
        *(spans, counts, positions, nodes, markets, spans.copy(), np.zeros_like(counts), nodes.copy()),
        *(np.zeros(len(nodes), PATH), np.zeros(periods + 2), np.array([0, periods], np.int64)),
        *(seed.integers(2**63, size=16, dtype=np.uint64), lots.copy(), lots.copy(), np.array([np.inf])),
    )


@inlined
def node_of(model: Model, item: int, period: int) -> int:
    periods, rules = model.cells.shape[1], model.items[item]
    if period == periods or rules.end_step == rules.first_step:
        return int(model.hours.size)
    return int(model.steps[rules.first_step].resource * periods + period)


@inlined
def unit_time_of(model: Model, item: int) -> float:
    rules = model.items[item]
    return float(model.steps[rules.first_step].unit_time) if rules.end_step > rules.first_step else 0.0


@inlined
def setup_time_of(model: Model, item: int) -> float:
    rules = model.items[item]
    return float(model.steps[rules.first_step].setup_time) if rules.end_step > rules.first_step else 0.0


@inlined
def unit_price(model: Model, network: Network, item: int, period: int) -> float:
    if period == model.cells.shape[1]:
        return 0.0
    price = network.nodes[node_of(model, item, period)].price
    return float(model.cells[item, period].unit_cost + unit_time_of(model, item) * price)


@inlined
def smallest_lot(model: Model, item: int) -> float:
    """A lot may shrink to nothing while its setup is still paid for, unless it has a minimum of its own."""
    rules = model.items[item]
    return float(rules.least) if rules.least > rules.whole else 0.0


@inlined
def can_give(model: Model, network: Network, item: int, position: int) -> float:
    if position == network.counts[item]:
        return np.inf
    lot = network.spans[item, position].level - network.spans[item, position - 1].level
    return float(lot - smallest_lot(model, item))


@inlined
def can_take(model: Model, network: Network, item: int, position: int) -> float:
    if position == network.counts[item]:
        return np.inf
    span = network.spans[item, position]
    return float(model.cells[item, span.period].most - span.level + network.spans[item, position - 1].level)


@routine
def refresh(model: Model, network: Network, item: int, position: int) -> None:
    span, dust = network.spans[item, position], model.items[item].dust
    level, cost, up, down, up_room, down_room = span.level, 0.0, 0.0, 0.0, np.inf, np.inf
    for period in range(max(span.period, 0), network.spans[item, position + 1].period):
        cell = model.cells[item, period]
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
    span.is_stale = 0


@inlined
def shift(model: Model, network: Network, item: int, source: int, target: int, packs: float) -> None:
    """Make less at one position and more at another. The loads are the caller's to change."""
    for position in range(min(source, target), max(source, target)):
        network.spans[item, position].level += packs if target < source else -packs
        refresh(model, network, item, position)


@routine
def settle_item(model: Model, network: Network, item: int) -> None:
    """Give the item its cheapest amounts at the present prices."""
    spans, dust, source = network.spans[item], model.items[item].dust, 1
    for _ in range(20 * len(spans) ** 2):
        if source > network.counts[item]:
            return
        can, moved = can_give(model, network, item, source), False
        price = unit_price(model, network, item, spans[source].period)
        for way in (-1, 1):
            slope, room, target = 0.0, can, source + way
            while room > dust and not moved and 0 < target <= network.counts[item]:
                crossed = spans[target if way < 0 else target - 1]
                slope += crossed.up if way < 0 else crossed.down
                room = min(room, crossed.up_room if way < 0 else crossed.down_room)
                there, space = (
                    unit_price(model, network, item, spans[target].period),
                    can_take(model, network, item, target),
                )
                if min(room, space) > dust and slope + there - price < -1e-9 * (abs(slope) + abs(price)) - 1e-13:
                    shift(model, network, item, source, target, min(room, space))
                    moved = True
                elif space > dust and can_give(model, network, item, target) > dust:
                    break  # this lot can pass anything on by itself
                target += way
        source = 1 if moved else source + 1


@inlined
def priced_cost(model: Model, network: Network, item: int, spans: Records, count: int, price_share: float) -> float:
    """The item's own cost, and this share of its hours at their prices."""
    cost = spans[0].cost
    unit_time, setup_time = unit_time_of(model, item), setup_time_of(model, item)
    for position in range(1, count):
        span = spans[position]
        cell, lot = model.cells[item, span.period], span.level - spans[position - 1].level
        cost += span.cost + cell.setup_cost + cell.unit_cost * lot
        cost += price_share * network.nodes[node_of(model, item, span.period)].price * (setup_time + unit_time * lot)
    return float(cost)


@inlined
def book(model: Model, network: Network, item: int, spans: Records, count: int, sign: int) -> None:
    """Add these spans' hours to the loads and their setups to `positions`, or take them off."""
    unit_time, setup_time = unit_time_of(model, item), setup_time_of(model, item)
    for position in range(1, count):
        period, lot = spans[position].period, spans[position].level - spans[position - 1].level
        network.nodes[node_of(model, item, period)].load += sign * (setup_time + unit_time * lot)
        network.positions[period, item] = position if sign > 0 else 0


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
