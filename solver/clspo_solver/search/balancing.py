"""Successive shortest paths: make the hours bought equal the load in every period again, at least cost."""

import numpy as np

from clspo_solver.compiling import inlined, routine
from clspo_solver.netting import Model
from clspo_solver.search.network import (
    Network,
    can_give,
    can_take,
    node_of,
    save_item,
    shift,
    unit_price,
    unit_time_of,
)

BALANCED = 1e-8
"""In hours."""


@routine
def balance(model: Model, network: Network, allowed: float) -> float:
    """What it costs beyond the prices. That only grows on the way, so this gives up once it passes `allowed`."""
    nodes, paths, root, cost = network.nodes, network.paths, len(network.nodes) - 1, 0.0
    for _ in range(50 * len(nodes) + 20 * model.cells.size):
        surplus = total = 0.0
        for node in range(root + 1):
            if node == root:
                nodes[root].load, nodes[root].bought = 0.0, total
            excess = nodes[node].load - nodes[node].bought
            total += excess
            path = paths[node]
            path.distance, path.is_done, path.source = 0.0 if excess > BALANCED else np.inf, 0, -1
            surplus += excess if excess > BALANCED else 0.0
        if surplus == 0:
            return cost
        end = _nearest_deficit(model, network, (allowed - cost) / surplus)
        if end < 0:
            return cost if surplus < 100 * BALANCED else np.inf
        distance = paths[end].distance
        cost += distance * surplus
        for node in range(root + 1):
            nodes[node].price += min(paths[root].distance, distance) - min(paths[node].distance, distance)
        _augment(model, network, end)
    return np.inf


@inlined
def _nearest_deficit(model: Model, network: Network, farthest: float) -> int:
    """Dijkstra's search from every overfull node at once."""
    paths, root, periods = network.paths, len(network.nodes) - 1, model.cells.shape[1]
    while True:
        node, distance = -1, farthest
        for other in range(root + 1):
            if paths[other].distance < distance and not paths[other].is_done:
                node, distance = other, paths[other].distance
        if node < 0:
            return node
        paths[node].is_done = 1
        if network.nodes[node].load - network.nodes[node].bought < -0.1 * BALANCED:
            return node
        if node == root:
            for other in range(root):
                slope, room = _hours_arc(model, network, other, -1)
                _reach(network, root, other, network.nodes[other].price - slope, -1, room)
        else:
            slope, room = _hours_arc(model, network, node, +1)
            _reach(network, node, root, slope - network.nodes[node].price, -1, room)
        period = periods if node == root else node % periods
        for item in range(len(model.items)):
            position = network.counts[item] if node == root else network.positions[period, item]
            if position and node_of(model, item, period) == node and unit_time_of(model, item) > 0:
                _reach_by_item(model, network, node, item, position)


@inlined
def _hours_arc(model: Model, network: Network, node: int, way: int) -> tuple[float, float]:
    """The rate for buying more hours or fewer, and for how many hours it holds."""
    resource, period = divmod(node, model.cells.shape[1])
    hours, bought = model.hours[resource, period], network.nodes[node].bought
    inside = bought + 0.1 * BALANCED * way
    if inside < hours.regular:
        return hours.regular_cost, hours.regular - bought if way > 0 else np.inf
    if inside < hours.room:
        return hours.regular_cost + hours.premium, hours.room - bought if way > 0 else bought - hours.regular
    rate = hours.regular_cost + hours.premium + network.markets[resource, period].penalty
    return rate, np.inf if way > 0 else bought - hours.room


@inlined
def _reach(network: Network, source: int, target: int, length: float, item: int, room: float) -> None:
    path, distance = network.paths[target], network.paths[source].distance + max(length, 0.0)
    if distance < path.distance:
        path.distance, path.source, path.item, path.room = distance, source, item, room


@inlined
def _reach_by_item(model: Model, network: Network, node: int, item: int, source: int) -> None:
    spans, dust, unit_time = network.spans[item], model.items[item].dust, unit_time_of(model, item)
    can, price = can_give(model, network, item, source), unit_price(model, network, item, spans[source].period)
    for way in (-1, 1):
        slope, room, target = 0.0, can, source + way
        while 0 < target <= network.counts[item]:
            crossed = spans[target if way < 0 else target - 1]
            slope += crossed.up if way < 0 else crossed.down
            room = min(room, crossed.up_room if way < 0 else crossed.down_room)
            if room <= dust:
                break
            period, space = spans[target].period, can_take(model, network, item, target)
            if space > dust:
                length = (slope + unit_price(model, network, item, period) - price) / unit_time
                _reach(network, node, node_of(model, item, period), length, item, min(room, space) * unit_time)
                if can_give(model, network, item, target) > dust:
                    break
            target += way


@inlined
def _augment(model: Model, network: Network, end: int) -> None:
    nodes, paths, root, periods = network.nodes, network.paths, len(network.nodes) - 1, model.cells.shape[1]
    node, hours = end, nodes[end].bought - nodes[end].load
    while paths[node].source >= 0:
        node, hours = paths[node].source, min(hours, paths[node].room)
    hours, node = min(hours, nodes[node].load - nodes[node].bought), end
    while paths[node].source >= 0:
        source, item = paths[node].source, paths[node].item
        if item < 0:
            nodes[source].bought += hours
            nodes[node].bought -= hours
        else:
            save_item(network, item)
            giver = network.counts[item] if source == root else network.positions[source % periods, item]
            taker = network.counts[item] if node == root else network.positions[node % periods, item]
            shift(model, network, item, giver, taker, hours / unit_time_of(model, item))
            nodes[source].load -= hours
            nodes[node].load += hours
        node = source
