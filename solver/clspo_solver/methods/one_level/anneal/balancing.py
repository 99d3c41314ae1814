"""Make the hours bought equal the load in every period again, at least cost.

This is the method of successive shortest paths (Ahuja, Magnanti and Orlin 1993, Network Flows, section 9.7).
"""

import numpy as np

from clspo_solver.methods.one_level.anneal.network import Network, can_give, can_take, save_item, shift, unit_price
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.runtime.compiling import inlined, routine

BALANCED = 1e-8
"""In hours."""


@routine
def balance(model: Model, network: Network, allowed: float) -> float:
    """What it costs beyond the prices. That only grows on the way, so this gives up once it passes `allowed`."""
    nodes = network.nodes
    paths = network.paths
    root = len(network.nodes) - 1
    cost = 0.0
    for _ in range(50 * len(nodes) + 20 * model.cells.size):
        surplus = total = 0.0
        for node in range(root + 1):
            if node == root:
                nodes[root].load = 0.0
                nodes[root].bought = total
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
    root = len(network.capacity)
    while True:
        node = -1
        distance = farthest
        for other in range(root + 1):
            nearer = network.open_distances[other] < distance
            node = other if nearer else node
            distance = network.open_distances[other] if nearer else distance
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
        for item in range(len(network.item_rules)):
            network.scratch[present] = item
            present += (network.positions[node, item] > 0) & (network.item_rules[item].unit_time > 0)
        for index in range(present):
            _reach_by_item(network, node, network.scratch[index], distance)


@inlined
def _hours_arc(network: Network, node: int, direction: int) -> tuple[float, float]:
    """The rate for buying more hours or fewer, and for how many hours it holds."""
    hours = network.capacity[node]
    bought = network.nodes[node].bought
    inside = bought + 0.1 * BALANCED * direction
    buys_more = direction > 0
    if inside < hours.regular:
        return hours.regular_cost, (hours.regular - bought if buys_more else np.inf)
    overtime_rate = hours.regular_cost + hours.overtime_premium
    if inside < hours.limit:
        return overtime_rate, (hours.limit - bought if buys_more else bought - hours.regular)
    return overtime_rate + hours.penalty, (np.inf if buys_more else bought - hours.limit)


@inlined
def _reach(network: Network, source: int, target: int, distance: float, item: int, room: float) -> None:
    path = network.paths[target]
    if distance < path.distance:
        path.distance = distance
        path.source = source
        path.item = item
        path.room = room
        network.open_distances[target] = distance


@inlined
def _reach_by_item(network: Network, node: int, item: int, distance: float) -> None:
    spans = network.spans[item]
    rules = network.item_rules[item]
    count = network.counts[item]
    source = network.positions[node, item]
    spare_packs = can_give(spans, source, count, rules)
    price = unit_price(network, rules, spans[source])
    for direction in (-1, 1):
        slope = 0.0
        room = spare_packs
        target = source + direction
        while 0 < target <= count:
            crossed = spans[target if direction < 0 else target - 1]
            slope += crossed.up if direction < 0 else crossed.down
            room = min(room, crossed.up_room if direction < 0 else crossed.down_room)
            if room <= rules.noise:
                break
            space = can_take(spans, target)
            if space > rules.noise:
                length = max(slope + unit_price(network, rules, spans[target]) - price, 0.0) / rules.unit_time
                _reach(network, node, spans[target].node, distance + length, item, min(room, space) * rules.unit_time)
                if can_give(spans, target, count, rules) > rules.noise:
                    break
            target += direction


@inlined
def _augment(model: Model, network: Network, end: int) -> None:
    nodes = network.nodes
    paths = network.paths
    node = end
    hours = nodes[end].bought - nodes[end].load
    while paths[node].source >= 0:
        hours = min(hours, paths[node].room)
        node = paths[node].source
    hours = min(hours, nodes[node].load - nodes[node].bought)
    node = end
    while paths[node].source >= 0:
        source = paths[node].source
        item = paths[node].item
        if item < 0:
            nodes[source].bought += hours
            nodes[node].bought -= hours
        else:
            save_item(network, item)
            giver = network.positions[source, item]
            taker = network.positions[node, item]
            rules = network.item_rules[item]
            shift(model.cells[item], network.spans[item], rules, giver, taker, hours / rules.unit_time)
            nodes[source].load -= hours
            nodes[node].load += hours
        node = source
