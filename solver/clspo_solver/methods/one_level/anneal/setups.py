"""Annealing over setups, with the best amounts for each found exactly by the network."""

import numpy as np

from clspo_solver.methods.one_level.anneal.annealing import allowed_loss
from clspo_solver.methods.one_level.anneal.balancing import balance
from clspo_solver.methods.one_level.anneal.cooling import Cooling, next_penalty_factor, penalty_at, temperature_at
from clspo_solver.methods.one_level.anneal.network import (
    Network,
    add_load,
    optimise_amounts,
    priced_cost,
    refresh,
    restore_item,
    save_item,
)
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.model.problem import Array
from clspo_solver.runtime.compiling import inlined, kernel, routine
from clspo_solver.runtime.random_numbers import random_below, random_share


@kernel
def cool_setups(model: Model, network: Network, cooling: Cooling, start: float, end: float, moves: int) -> None:
    """Take the run from one progress to another in this many moves."""
    steps = max(min(int((end - start) * cooling.steps + 0.5), moves // 50), 1)
    for step in range(steps):
        progress = start + (end - start) * (step + 0.5) / steps
        _adjust_penalties(network, cooling, progress)
        value = reoptimise(model, network)
        temperature = temperature_at(cooling, progress)
        for _ in range(moves // steps + 1):
            change = try_setups(model, network, allowed_loss(network.random, temperature), cooling.counter_share)
            value += change
            if change < 0 and value < network.best_value[0] and not _has_overload(network):
                network.best_value[0] = value
                _write_lots(network, network.best_lots)
    _write_lots(network, network.lots)


@inlined
def _adjust_penalties(network: Network, cooling: Cooling, progress: float) -> None:
    for node in range(len(network.capacity)):
        hours = network.capacity[node]
        overloaded = _is_overloaded(network, node)
        hours.penalty_factor = next_penalty_factor(hours.penalty_factor, overloaded, progress, 1.0)
        hours.penalty = hours.overload_price + hours.hour_value * hours.penalty_factor * penalty_at(cooling, progress)


@routine
def reoptimise(model: Model, network: Network) -> float:
    """Find the best amounts from any prices. Returns the objective with its penalties, less the model's constant."""
    for index in range(len(network.capacity)):
        hours = network.capacity[index]
        node = network.nodes[index]
        scarcity_price = min(max(node.price - hours.regular_cost, 0.0), hours.overtime_premium + hours.penalty)
        node.price = hours.regular_cost + scarcity_price
        node.load = 0.0
        node.bought = hours.limit if scarcity_price > hours.overtime_premium else hours.regular
    for item in range(len(model.items)):
        for position in range(network.counts[item]):
            refresh(model.cells[item], network.spans[item], position, network.item_rules[item])
        optimise_amounts(model, network, item)
        add_load(network, item, network.spans[item], network.counts[item], 1)
    balance(model, network, np.inf)
    _accept(network)
    value = 0.0
    for item in range(len(model.items)):
        value += priced_cost(model, network, item, network.spans[item], network.counts[item], 0.0)
    for index in range(len(network.capacity)):
        hours = network.capacity[index]
        load = network.nodes[index].load
        value += hours.regular_cost * load + hours.overtime_premium * max(load - hours.regular, 0.0)
        value += hours.penalty * max(load - hours.limit, 0.0)
    return value


@routine
def try_setups(model: Model, network: Network, allowed: float, pair_share: float) -> float:
    """Change one item's setups, or two items' in opposite ways. Returns the change, or 0 if it was not allowed."""
    random = network.random
    items = len(model.items)
    item = random_below(random, items)
    other = -1
    vacated, filled = _random_edit(model, network, item)
    change = _reprice(model, network, item) if vacated >= 0 or filled >= 0 else np.inf
    if change < allowed and random_share(random) < pair_share:
        first = random_below(random, items)
        for offset in range(items):
            candidate = first + offset if first + offset < items else first + offset - items
            if candidate != item and _counter_edit(model, network, candidate, vacated, filled):
                other = candidate
                change += _reprice(model, network, other)
                break
    if change >= allowed:
        for touched in (item, other):
            if touched >= 0 and network.saved_counts[touched]:
                restore_item(network, touched)
        return 0.0
    for touched in (item, other):
        if touched >= 0:
            add_load(network, touched, network.saved_spans[touched], network.saved_counts[touched], -1)
            add_load(network, touched, network.spans[touched], network.counts[touched], 1)
    change += balance(model, network, allowed - change)
    if change < allowed:
        _accept(network)
        return change
    for touched in range(items):
        if network.saved_counts[touched]:
            add_load(network, touched, network.spans[touched], network.counts[touched], -1)
            restore_item(network, touched)
            add_load(network, touched, network.spans[touched], network.counts[touched], 1)
    for node in range(len(network.nodes)):
        network.nodes[node] = network.saved_nodes[node]
    return 0.0


@inlined
def _accept(network: Network) -> None:
    for item in range(len(network.counts)):
        network.saved_counts[item] = 0
    for node in range(len(network.nodes)):
        network.saved_nodes[node] = network.nodes[node]


@inlined
def _random_edit(model: Model, network: Network, item: int) -> tuple[int, int]:
    """Returns a period that lost a setup and one that gained one; -1 for none."""
    random = network.random
    spans = network.spans[item]
    count = network.counts[item]
    kind = random_below(random, 12)
    period = network.window[0] + random_below(random, network.window[1] - network.window[0])
    if kind < 2 or count == 1:  # one more setup
        return -1, period if _add(model, network, item, period) else -1
    position = 1
    while position < count - 1 and 2 * period > spans[position].period + spans[position + 1].period:
        position += 1
    vacated = spans[position].period
    direction = 1 if random_below(random, 2) else -1
    filled = -1
    before = spans[position - 1].period
    after = spans[position + 1].period
    _drop(network, item, position)
    if kind < 7:  # it moves by a period or two; kind 7 just drops it
        filled = vacated + direction * (1 if random_below(random, 4) else 2)
    elif kind == 8:  # one setup becomes two
        _add(model, network, item, before + 1 + random_below(random, after - before - 1))
        filled = before + 1 + random_below(random, after - before - 1)
    elif kind == 9 and position < count - 1:  # two become one
        _drop(network, item, position)
        filled = vacated + random_below(random, after - vacated + 1)
    elif kind > 9:  # this one goes, or not, and the next few move along
        filled = vacated + direction if kind == 10 else -1
        first = position
        last = min(position + 1 + random_below(random, 3), network.counts[item])
        if kind == 11 and direction > 0:
            first = max(position - 1 - random_below(random, 3), 1)
            last = position
        for index in range(last - first):
            moving = last - 1 - index if direction > 0 else first + index
            period = spans[moving].period + direction
            if spans[moving - 1].period < period < spans[moving + 1].period and model.cells[item, period].max_lot > 0:
                spans[moving].period = period
                spans[moving].is_stale = spans[moving - 1].is_stale = 1
    return vacated, filled if _add(model, network, item, filled) else -1


@inlined
def _counter_edit(model: Model, network: Network, item: int, vacated: int, filled: int) -> bool:
    """Leave the period that another item has filled, or move into the one that it left."""
    random = network.random
    if filled < 0:
        filled = vacated + (1 if random_below(random, 2) else -1)
    if not 0 <= filled < model.cells.shape[1]:
        return False
    position = network.positions[network.item_rules[item].first_node + filled, item]
    if not position:
        return False
    if vacated < 0 or not random_below(random, 4):
        vacated = filled + random_below(random, 3) - 1
    _drop(network, item, position)
    if vacated != filled:
        _add(model, network, item, vacated)
    return True


@inlined
def _drop(network: Network, item: int, position: int) -> None:
    save_item(network, item)
    spans = network.spans[item]
    spans[position - 1].is_stale = 1
    for later in range(position, network.counts[item]):
        spans[later] = spans[later + 1]
    network.counts[item] -= 1


@routine
def _add(model: Model, network: Network, item: int, period: int) -> bool:
    if not 0 <= period < model.cells.shape[1] or model.cells[item, period].max_lot == 0:
        return False
    spans = network.spans[item]
    position = 1
    while spans[position].period < period:
        position += 1
    if spans[position].period == period:
        return False
    save_item(network, item)
    for later in range(network.counts[item], position - 1, -1):
        spans[later + 1] = spans[later]
    spans[position].period = period
    spans[position].is_stale = spans[position - 1].is_stale = 1
    network.counts[item] += 1
    return True


@routine
def _reprice(model: Model, network: Network, item: int) -> float:
    """Give the edited item legal amounts, then its cheapest ones. Returns its change in cost at the present prices."""
    spans = network.spans[item]
    count = network.counts[item]
    required = network.required
    min_lot = network.item_rules[item].min_lot
    noise = network.item_rules[item].noise
    lowest = 0.0
    for position in range(count - 1, -1, -1):
        end = spans[position + 1].period
        required[position] = max(lowest, model.cells[item, end - 1].floor if end else 0.0)
        lowest = required[position] - model.cells[item, max(spans[position].period, 0)].max_lot
    if required[0] > noise:
        return np.inf
    for position in range(count):
        span = spans[position]
        if position:
            last = model.cells[item, spans[position + 1].period - 1]
            before = spans[position - 1].level
            level = max(max(last.due_level, last.safety_level) if span.is_stale else span.level, required[position])
            level = min(max(level, before + min_lot), before + model.cells[item, span.period].max_lot)
            span.is_stale |= level != span.level
            span.level = level
        if span.is_stale:
            refresh(model.cells[item], spans, position, network.item_rules[item])
    optimise_amounts(model, network, item)
    now = priced_cost(model, network, item, network.spans[item], count, 1.0)
    return now - priced_cost(model, network, item, network.saved_spans[item], network.saved_counts[item], 1.0)


@inlined
def _is_overloaded(network: Network, node: int) -> bool:
    return bool(network.nodes[node].load - network.capacity[node].limit > network.capacity[node].noise)


@inlined
def _has_overload(network: Network) -> bool:
    overloaded = False
    for node in range(len(network.capacity)):
        overloaded |= _is_overloaded(network, node)
    return overloaded


@inlined
def _write_lots(network: Network, lots: Array) -> None:
    for item in range(lots.shape[0]):
        spans = network.spans[item]
        for period in range(lots.shape[1]):
            lots[item, period] = 0.0
        for position in range(1, network.counts[item]):
            lots[item, spans[position].period] = max(spans[position].level - spans[position - 1].level, 0.0)
