"""Successive shortest paths: make the hours bought equal the load in every period again, at least cost."""

import numpy as np

from clspo_solver.methods.one_level.anneal.network import Network, can_give, can_take, save_item, shift, unit_price
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.runtime.compiling import inlined, routine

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
            paths[node].distance = network.open_distances[node] = 0.0 if excess > BALANCED else np.inf
            paths[node].source = -1
            surplus += excess if excess > BALANCED else 0.0
        if surplus == 0:
            return cost
        end = _nearest_deficit(network, (allowed - cost) / surplus)
        if end < 0:
            return cost if surplus < 100 * BALANCED else np.inf
        distance = paths[end].distance
        cost += distance * surplus
        for node in range(root + 1):
            nodes[node].price += min(paths[root].distance, distance) - min(paths[node].distance, distance)
        _augment(model, network, end)
    return np.inf


@inlined
def _nearest_deficit(network: Network, farthest: float) -> int:
    """Dijkstra's search from every overfull node at once."""
    root = len(network.supply)
    while True:
        node, distance = -1, farthest
        for other in range(root + 1):
            nearer = network.open_distances[other] < distance
            node, distance = other if nearer else node, network.open_distances[other] if nearer else distance
        if node < 0 or network.nodes[node].load - network.nodes[node].bought < -0.1 * BALANCED:
            return node
        network.open_distances[node] = np.inf
        if node == root:
            for other in range(root):
                rate, room = _hours_arc(network, other, -1)
                _reach(network, root, other, distance + max(network.nodes[other].price - rate, 0.0), -1, room)
        else:
            rate, room = _hours_arc(network, node, +1)
            _reach(network, node, root, distance + max(rate - network.nodes[node].price, 0.0), -1, room)
        # Listed first, and without a branch, since which items have a setup here is unpredictable.
        present = 0
        for item in range(len(network.makers)):
            network.scratch[present] = item
            present += (network.positions[node, item] > 0) & (network.makers[item].unit_time > 0)
        for index in range(present):
            _reach_by_item(network, node, network.scratch[index], distance)


@inlined
def _hours_arc(network: Network, node: int, way: int) -> tuple[float, float]:
    """The rate for buying more hours or fewer, and for how many hours it holds."""
    hours, bought = network.supply[node], network.nodes[node].bought
    inside = bought + 0.1 * BALANCED * way
    if inside < hours.regular:
        return hours.regular_cost, hours.regular - bought if way > 0 else np.inf
    if inside < hours.room:
        return hours.regular_cost + hours.premium, hours.room - bought if way > 0 else bought - hours.regular
    return hours.regular_cost + hours.premium + hours.penalty, np.inf if way > 0 else bought - hours.room


@inlined
def _reach(network: Network, source: int, target: int, distance: float, item: int, room: float) -> None:
    path = network.paths[target]
    if distance < path.distance:
        path.distance, path.source, path.item, path.room = distance, source, item, room
        network.open_distances[target] = distance


@inlined
def _reach_by_item(network: Network, node: int, item: int, distance: float) -> None:
    spans, maker, count = network.spans[item], network.makers[item], network.counts[item]
    source = network.positions[node, item]
    can, price = can_give(spans, source, count, maker), unit_price(network, maker, spans[source])
    for way in (-1, 1):
        slope, room, target = 0.0, can, source + way
        while 0 < target <= count:
            crossed = spans[target if way < 0 else target - 1]
            slope += crossed.up if way < 0 else crossed.down
            room = min(room, crossed.up_room if way < 0 else crossed.down_room)
            if room <= maker.dust:
                break
            space = can_take(spans, target)
            if space > maker.dust:
                length = max(slope + unit_price(network, maker, spans[target]) - price, 0.0) / maker.unit_time
                _reach(network, node, spans[target].node, distance + length, item, min(room, space) * maker.unit_time)
                if can_give(spans, target, count, maker) > maker.dust:
                    break
            target += way


@inlined
def _augment(model: Model, network: Network, end: int) -> None:
    nodes, paths = network.nodes, network.paths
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
            giver, taker, maker = network.positions[source, item], network.positions[node, item], network.makers[item]
            shift(model.cells[item], network.spans[item], maker, giver, taker, hours / maker.unit_time)
            nodes[source].load -= hours
            nodes[node].load += hours
        node = source
